package collector

import (
	"math/bits"

	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// bitmap has a bit for each cell of a range of memory.
type bitmap struct {
	words mem.Addr
	first mem.Addr // the cell of bit 0
	size  uint32   // in words
}

const bytesPerBitmapWord = 64 * cellSize

// lay puts an empty bitmap of the cells from first to end, inclusive, at the
// address at, and returns the address after it.
func (b *bitmap) lay(at, first, end mem.Addr) mem.Addr {
	b.words, b.first, b.size = at, first, uint32(end-first)/bytesPerBitmapWord+1
	mem.Fill(at, 0, b.size*8)
	return at + mem.Addr(b.size)*8
}

func (b *bitmap) word(i uint32) *uint64 { return mem.At[uint64](b.words + mem.Addr(i)*8) }

//wasm:inline
func (b *bitmap) locate(cell mem.Addr) (word *uint64, bit uint64) {
	offset := uint32(cell - b.first)
	return b.word(offset / bytesPerBitmapWord), 1 << (offset / cellSize & 63)
}

//wasm:inline
func (b *bitmap) has(cell mem.Addr) bool {
	word, bit := b.locate(cell)
	return *word&bit != 0
}

// add sets the bit of a cell, and reports whether it was clear.
//
//wasm:inline
func (b *bitmap) add(cell mem.Addr) bool {
	word, bit := b.locate(cell)
	before := *word
	*word = before | bit
	return before&bit == 0
}

func (b *bitmap) remove(cell mem.Addr) {
	word, bit := b.locate(cell)
	*word &^= bit
}

// lowest returns the cell of the lowest bit in set, a part of word i.
//
//wasm:inline
func (b *bitmap) lowest(i uint32, set uint64) mem.Addr {
	return b.first + mem.Addr(i*bytesPerBitmapWord) + mem.Addr(bits.TrailingZeros64(set))*cellSize
}
