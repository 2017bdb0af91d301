package packing

// A Model predicts each bit of some bytes from those before it, for an arithmetic
// coder. It counts bits in contexts of several lengths, and mixes what they say
// by weights that it learns. All its arithmetic is on integers, so the linker
// and the module agree. Its zero value needs Reset.
type Model struct {
	history  uint32 // the latest bytes
	partial  uint32 // a 1, and then the bits of this byte so far
	contexts [orders]uint32

	// The prediction of the next bit, and what went into it.
	used        [orders]uint32
	inputs      [orders]int32
	known       int
	probability int32

	weights  [orders + 1][orders]int32 // by how many of the contexts are known, less evenWeight
	squashed [logitRange + 1]int16     // the probability for each logit from 0 up
	logits   [certain]int16
	counters [1 << counterBits]counter
}

const (
	orders          = 4 // contexts of no bytes, and of one to three
	counterBits     = 18
	probabilityBits = 12
	certain         = 1 << probabilityBits
	logitRange      = 8 << 8 // a logit counts in 256ths
	evenWeight      = 1 << 16 / 3
)

// A counter is how far the probability of a 1 lies from a half, and below that how often it has been used.
type counter int16

const usesBits, maxUses = 4, 15

// Reset makes a zeroed model ready.
func (m *Model) Reset() {
	const one, decay = 1 << 24, 65281 // e to the -1/256, in 65536ths
	m.partial = 1
	for logit, odds, p := int16(0), uint64(one), int16(certain/2); logit <= logitRange; logit++ {
		m.squashed[logit] = int16(certain * one / (one + odds))
		for ; p <= m.squashed[logit] || logit == logitRange && p < certain; p++ {
			m.logits[p], m.logits[certain-p] = logit, -logit
		}
		odds = odds * decay >> 16
	}
}

// Split returns the last number from low to high that stands for a 1 as the next bit.
func (m *Model) Split(low, high uint32) uint32 {
	known := 0
	for i := range orders {
		used := (m.contexts[i] + m.partial*0x2F0B4A87) * 0x9E3779B1 >> (32 - counterBits)
		c := m.counters[used]
		if m.used[i], m.inputs[i] = used, int32(m.logits[c>>usesBits+certain/2]); c != 0 {
			known++
		}
	}
	var sum int64
	for i := range orders {
		sum += int64(m.inputs[i]) * int64(m.weights[known][i]+evenWeight)
	}
	logit := int32(sum >> 16)
	p := int32(m.squashed[min(max(logit, -logit), logitRange)])
	if logit < 0 {
		p = certain - p
	}
	m.known, m.probability = known, p
	return low + uint32(uint64(high-low)*uint64(p)>>probabilityBits)
}

// Learn follows Split with the bit that came.
func (m *Model) Learn(bit uint32) {
	const learningShift = 12
	miss, weights := int32(bit<<probabilityBits)-m.probability, &m.weights[m.known]
	for i := range orders {
		weights[i] += (m.inputs[i]*miss + 1<<(learningShift-1)) >> learningShift
		c := &m.counters[m.used[i]]
		offset, uses := int32(*c>>usesBits), int32(*c&maxUses)
		offset += 2 * (int32(bit)*(certain-2) - (certain/2 - 1) - offset) / (2*uses + 3)
		*c = counter(offset<<usesBits | min(uses+1, maxUses))
	}
	if m.partial = m.partial<<1 | bit; m.partial >= 256 {
		m.history, m.partial = m.history<<8|m.partial&0xFF, 1
		for i := 1; i < orders; i++ {
			m.contexts[i] = (m.history<<(32-8*i)>>(32-8*i) | uint32(i)<<24) * 0x2C9277B5
		}
	}
}

// Decode fills plain from coded, which ends with four bytes that fix the last range.
func (m *Model) Decode(plain, coded []byte) {
	var low, high, number uint32
	for i := range plain {
		for range 8 {
			for (low^high)>>24 == 0 {
				low, high, number, coded = low<<8, high<<8|0xFF, number<<8|uint32(coded[0]), coded[1:]
			}
			var bit uint32
			if split := m.Split(low, high); number <= split {
				high, bit = split, 1
			} else {
				low = split + 1
			}
			m.Learn(bit)
		}
		plain[i] = byte(m.history)
	}
}
