// Package packing defines the form in which a built module holds its memory, and
// unpacks it. Package link does the packing.
//
// Memory is mostly zeros, small numbers and addresses. The packed form has one
// operation for each 32-bit word that is not zero, and gives an address as a
// distance, so that like records come out alike. Operands of one kind share a
// stream, which suits a compressor such as a web server's.
package packing

import "github.com/plwasm/plwasm/internal/wasmgen/mem"

// The streams, in order. Packed data starts with the length of each, as a number.
// A number is unsigned LEB128, and a distance is a number in zigzag form.
const (
	Operations = iota // a byte each: Op<<SkipBits, plus the zero words that come first
	Distances
	Bytes
	Numbers
	Steps
	Changes
	Texts
	StreamCount
)

// SkipBits of an operation's byte count zero words.
const SkipBits = 2

// Op says what the next word is. Addresses are multiples of 8, and count in cells.
type Op uint8

// The operations.
const (
	Small   Op = 0  // up to Close: the word is Op itself, but 0 stands for all ones
	Close   Op = 16 // up to Like: an address, Op-Here cells from the word's own
	Here    Op = 35
	Like    Op = 47 // the word in History.Like
	Changed Op = 48 // that word, plus one of the Changes
	Near    Op = 49 // an address, at one of the Distances from the word's own
	Far     Op = 50 // an address, at one of the Steps from the last Far one
	Name    Op = 51 // one of the Numbers is its low byte, and one of the Steps leads from the rest of the last Name
	Byte    Op = 52 // one of the Bytes
	Number  Op = 53 // one of the Numbers
	Same    Op = 54 // the last word again
	Recent  Op = 55 // the last word from Far, Name or Number whose Slot is one of the Bytes
	Text    Op = 56 // the words that one of the Texts fills, which ends with a zero byte
	LongGap Op = 57 // no word, but as many more zero words as one of the Distances says
	Raw     Op = 58 // as many words from the Texts as one of the Distances says
	Gap     Op = 59 // and above: no word, but (Op-Gap+1)<<SkipBits more zero words
)

// History is what packing and unpacking both remember.
type History struct {
	Last, Far, Name uint32
	Recent          [256]uint32

	// Like fields of like records follow the same pattern of zeros.
	pattern   uint8 // bit i: the word i+1 places back was not zero
	next      uint32
	byPattern [256]uint32
}

// Like returns the latest word that came after the same pattern as the one at an address.
// The caller sets it to that word.
func (h *History) Like(at uint32) *uint32 {
	like := h.pattern << ((at - h.next) / 4)
	h.pattern, h.next = like<<1|1, at+4
	return &h.byPattern[like]
}

// Slot returns the place of word in History.Recent.
func Slot(word uint32) uint8 { return uint8(word * 0x9E3779B1 >> 24) }

type stream []byte

//wasm:noinline
func (s *stream) number() (n uint32) {
	for shift := uint(0); ; shift += 7 {
		b := s.byte()
		if n |= b & 0x7F << shift; b < 0x80 {
			return n
		}
	}
}

func (s *stream) distance() uint32 {
	n := s.number()
	return n>>1 ^ -(n & 1)
}

func (s *stream) byte() uint32 {
	b := (*s)[0]
	*s = (*s)[1:]
	return uint32(b)
}

// Coding is what has been done to packed data.
type Coding byte

// The codings.
const (
	Plain    Coding = iota
	Deflated        // for a module that must be small without a server's help
	Repeats         // for the many like clauses of a large program
)

// Restore unpacks the data of a module, and zeroes it. It starts with its Coding. Unless that is
// Plain, the next number is the length that the rest decodes to, and as many zero bytes follow the data.
func Restore(data []byte) {
	packed, length := stream(data), uint32(0)
	if coding := Coding(packed.byte()); coding != Plain {
		length = packed.number()
		plain := mem.Slice[byte](mem.SliceAddr(data)+mem.Addr(len(data)), int(length))
		if coding == Repeats {
			Expand(plain, packed)
		} else {
			Inflate(plain, packed)
		}
		packed = plain
	}
	Unpack(packed)
	mem.Fill(mem.SliceAddr(data), 0, uint32(len(data))+length)
}

// Unpack writes the words that packed describes. It leaves the others as they are.
func Unpack(packed []byte) {
	var streams [StreamCount]stream
	var lengths [StreamCount]uint32
	rest := stream(packed)
	for i := range lengths {
		lengths[i] = rest.number()
	}
	for i := range streams {
		streams[i], rest = rest[:lengths[i]], rest[lengths[i]:]
	}
	var history History
	var at mem.Addr
	for _, operation := range streams[Operations] {
		at += 4 * mem.Addr(operation&(1<<SkipBits-1))
		switch op := Op(operation >> SkipBits); {
		case op < Text:
			like := history.Like(uint32(at))
			history.Last = history.word(op, uint32(at), *like, &streams)
			*mem.At[uint32](at), *like = history.Last, history.Last
			at += 4
		case op == Text:
			for b := streams[Texts].byte(); b != 0; b = streams[Texts].byte() {
				*mem.At[byte](at) = byte(b)
				at++
			}
			at = (at + 3) &^ 3
		case op == Raw:
			for range 4 * streams[Distances].number() {
				*mem.At[byte](at) = byte(streams[Texts].byte())
				at++
			}
		case op == LongGap:
			at += 4 * mem.Addr(streams[Distances].number())
		default:
			at += 4 * mem.Addr(op-Gap+1) << SkipBits
		}
	}
}

func (h *History) word(op Op, at, like uint32, streams *[StreamCount]stream) (word uint32) {
	switch {
	case op == Small:
		return 1<<32 - 1
	case op < Close:
		return uint32(op)
	case op == Like:
		return like
	case op == Changed:
		return like + streams[Changes].distance()
	case op < Like:
		return (at/8 + uint32(op) - uint32(Here)) * 8
	case op == Near:
		return (at/8 + streams[Distances].distance()) * 8
	case op == Byte:
		return streams[Bytes].byte()
	case op == Same:
		return h.Last
	case op == Recent:
		return h.Recent[streams[Bytes].byte()]
	case op == Far:
		h.Far += streams[Steps].distance()
		word = h.Far * 8
	case op == Name:
		h.Name += streams[Steps].distance()
		word = h.Name<<8 | streams[Numbers].byte()
	default:
		word = streams[Numbers].number()
	}
	h.Recent[Slot(word)] = word
	return word
}
