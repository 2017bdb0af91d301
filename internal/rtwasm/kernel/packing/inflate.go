package packing

// An inflater reads DEFLATE (RFC 1951). It trusts its input, and is built to be small.
type inflater struct {
	input stream
	bits  uint32 // those that are left of the latest byte, below a 1
}

// A code is a canonical Huffman code, which the lengths of its symbols determine.
type code struct {
	counts  [maxCodeLength + 1]uint32 // of the symbols of each length
	symbols [maxSymbols]uint16        // the shortest first
}

const (
	maxCodeLength = 15
	maxSymbols    = 288
	endOfBlock    = 256
)

//wasm:noinline
func (f *inflater) take(count uint32) (n uint32) {
	for place := range count {
		n |= f.bit() << place
	}
	return n
}

//wasm:inline
func (f *inflater) bit() uint32 {
	bits := f.bits
	if bits <= 1 {
		bits = f.input.byte() | 0x100
	}
	f.bits = bits >> 1
	return bits & 1
}

//wasm:noinline
func (f *inflater) symbol(c *code) uint32 {
	var rank, shorter uint32 // among the codes of this length; the symbols with a shorter one
	for length := 1; ; length++ {
		count := c.counts[length]
		if rank = rank<<1 | f.bit(); rank < count {
			return uint32(c.symbols[shorter+rank])
		}
		rank, shorter = rank-count, shorter+count
	}
}

//wasm:noinline
func (c *code) assign(lengths []byte) {
	next := 0
	for length := byte(1); length <= maxCodeLength; length++ {
		c.counts[length] = 0
		for symbol, own := range lengths {
			if own == length {
				c.symbols[next] = uint16(symbol)
				c.counts[length]++
				next++
			}
		}
	}
}

// readCodes reads those of a dynamic block, or else makes the fixed ones.
func (f *inflater) readCodes(dynamic bool, literals, distances *code) {
	var lengths [maxSymbols + 32]byte
	literalCount, total := uint32(maxSymbols), uint32(len(lengths))
	if dynamic {
		literalCount = 257 + f.take(5)
		total = literalCount + 1 + f.take(5)
		for i := range 4 + f.take(4) {
			lengths[lengthSymbol(i)] = byte(f.take(3))
		}
		literals.assign(lengths[:19])
	}
	for i, length, repeats := uint32(0), byte(0), uint32(0); i < total; i, repeats = i+1, repeats-1 {
		if !dynamic {
			length = fixedLength(i)
		} else if repeats == 0 {
			switch symbol := f.symbol(literals); symbol {
			case 16:
				repeats = 3 + f.take(2)
			case 17:
				length, repeats = 0, 3+f.take(3)
			case 18:
				length, repeats = 0, 11+f.take(7)
			default:
				length, repeats = byte(symbol), 1
			}
		}
		lengths[i] = length
	}
	literals.assign(lengths[:literalCount])
	distances.assign(lengths[literalCount:total])
}

// lengthSymbol gives the order 16, 17, 18, 0, 8, 7, 9, 6 and so on. A table would lie in memory that is still packed.
func lengthSymbol(place uint32) uint32 {
	switch {
	case place < 4:
		return (16 + place) % 19
	case place%2 == 0:
		return 6 + place/2
	}
	return 9 - place/2
}

func fixedLength(symbol uint32) byte {
	switch {
	case symbol >= maxSymbols:
		return 5
	case symbol < 144 || symbol >= 280:
		return 8
	case symbol < endOfBlock:
		return 9
	}
	return 7
}

// extent returns the number, from 0, that a symbol and its extra bits stand for. Each 1<<step symbols double it.
//
//wasm:noinline
func (f *inflater) extent(symbol, step uint32) uint32 {
	if symbol < 1<<step {
		return symbol
	}
	extra := symbol>>step - 1
	return (1<<step|symbol&(1<<step-1))<<extra + f.take(extra)
}

// Inflate fills plain from deflated.
//
//wasm:unit inflation
func Inflate(plain, deflated []byte) {
	const stored, dynamic, minMatch, longestMatch, maxMatch = 0, 2, 3, 285, 258
	var literals, distances code
	f := inflater{input: deflated}
	for at := uint32(0); int(at) < len(plain); {
		kind := f.take(3) >> 1
		if kind == stored {
			f.bits = 0
			for range uint16(f.take(32)) { // the length, and its complement
				plain[at] = byte(f.take(8))
				at++
			}
			continue
		}
		f.readCodes(kind == dynamic, &literals, &distances)
		for symbol := f.symbol(&literals); symbol != endOfBlock; symbol = f.symbol(&literals) {
			if symbol < endOfBlock {
				plain[at] = byte(symbol)
				at++
				continue
			}
			end := at + maxMatch
			if symbol != longestMatch {
				end = at + minMatch + f.extent(symbol-endOfBlock-1, 2)
			}
			for distance := 1 + f.extent(f.symbol(&distances), 1); at < end; at++ {
				plain[at] = plain[at-distance]
			}
		}
	}
}
