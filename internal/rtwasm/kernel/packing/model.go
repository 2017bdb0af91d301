package packing

// A Model predicts each bit of some bytes from those before it, for an arithmetic
// coder. It counts bits in contexts of several lengths, and mixes what they say
// by weights that it learns. All its arithmetic is on integers, so the linker
// and the module agree. Its zero value needs Reset.
type Model struct {
	counters [1 << counterBits]counter
	weights  [maxOrders + 1][maxOrders]int32 // by how many of the contexts are known
	squashed [logitRange + 1]int16           // the probability for each logit from 0 up
	logits   [certain]int16

	orders   int
	history  uint64 // the latest bytes
	partial  uint32 // a 1, and then the bits of this byte so far
	contexts [maxOrders]uint32

	// The prediction of the next bit, and what went into it.
	used        [maxOrders]uint32
	inputs      [maxOrders]int32
	known       int
	probability int32
}

// How many contexts a Model uses. Each costs time.
const (
	MemoryOrders = 4
	TextOrders   = 6
	maxOrders    = TextOrders
)

const (
	counterBits     = 18
	probabilityBits = 12
	certain         = 1 << probabilityBits
	logitRange      = 8 << 8 // a logit counts in 256ths
)

// A counter is how far the probability of a 1 lies from a half, and below that how often it has been used.
type counter int16

const usesBits, maxUses = 4, 15

// Reset makes a zeroed model ready.
func (m *Model) Reset(orders int) {
	const one, decay = 1 << 24, 65281 // e to the -1/256, in 65536ths
	m.orders, m.partial = orders, 1
	for logit, odds, p := int16(0), uint64(one), int16(certain/2); logit <= logitRange; logit++ {
		m.squashed[logit] = int16(certain * one / (one + odds))
		for ; p <= m.squashed[logit] || logit == logitRange && p < certain; p++ {
			m.logits[p], m.logits[certain-p] = logit, -logit
		}
		odds = odds * decay >> 16
	}
	for known := range m.weights {
		for i := range maxOrders {
			m.weights[known][i] = 1 << 16 / 3
		}
	}
}

// Predict returns the probability that the next bit is 1, in 4096ths.
func (m *Model) Predict() uint32 {
	m.known = 0
	for i := range m.orders {
		m.used[i] = (m.contexts[i] + m.partial*0x2F0B4A87) * 0x9E3779B1 >> (32 - counterBits)
		c := m.counters[m.used[i]]
		if m.inputs[i] = int32(m.logits[c>>usesBits+certain/2]); c != 0 {
			m.known++
		}
	}
	var sum int64
	for i := range m.orders {
		sum += int64(m.inputs[i]) * int64(m.weights[m.known][i])
	}
	logit := int32(sum >> 16)
	if m.probability = int32(m.squashed[min(max(logit, -logit), logitRange)]); logit < 0 {
		m.probability = certain - m.probability
	}
	return uint32(m.probability)
}

// Learn follows Predict with the bit that came.
func (m *Model) Learn(bit uint32) {
	const learningShift = 10
	miss := int32(bit<<probabilityBits) - m.probability
	for i := range m.orders {
		m.weights[m.known][i] += (m.inputs[i]*miss + 1<<(learningShift-1)) >> learningShift
		c := &m.counters[m.used[i]]
		offset, uses := int32(*c>>usesBits), int32(*c&maxUses)
		offset += 2 * (int32(bit)*(certain-2) - (certain/2 - 1) - offset) / (2*uses + 3)
		*c = counter(offset<<usesBits | min(uses+1, maxUses))
	}
	if m.partial = m.partial<<1 | bit; m.partial >= 256 {
		m.history, m.partial = m.history<<8|uint64(m.partial&0xFF), 1
		for i := 1; i < m.orders; i++ {
			length := uint(i + i/5) // the longest context skips one
			m.contexts[i] = uint32((m.history<<(64-8*length)>>(64-8*length)+1)*0x9E3779B97F4A7C15>>32) + uint32(i)
		}
	}
}

// Split returns the last number of the range that stands for a 1.
func Split(low, high, probability uint32) uint32 {
	return low + uint32(uint64(high-low)*uint64(probability)>>probabilityBits)
}

// Decode fills plain from the start of coded, of which it may read four bytes too many.
func (m *Model) Decode(plain, coded []byte) {
	var low, high, number uint32
	for i := range plain {
		for range 8 {
			for (low^high)>>24 == 0 {
				low, high, number, coded = low<<8, high<<8|0xFF, number<<8|uint32(coded[0]), coded[1:]
			}
			var bit uint32
			if split := Split(low, high, m.Predict()); number <= split {
				high, bit = split, 1
			} else {
				low = split + 1
			}
			m.Learn(bit)
		}
		plain[i] = byte(m.history)
	}
}
