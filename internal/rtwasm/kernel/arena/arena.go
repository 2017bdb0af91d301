// Package arena shares linear memory out among clauses, atoms, buffers and the
// one block that holds the stacks, all within one limit.
//
// Blocks carry boundary tags, so neighbours merge as soon as both are free.
// Above the last block lies the wilderness, which reaches to the limit. The
// stacks prefer to be last, where they grow in place.
package arena

import (
	"math/bits"

	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// A block is named by the address of its payload, which is 8-aligned. The four
// bytes before hold its size, those four included, and two flags. A free block
// also holds its place in a bin, and ends with its size.
type freeBlock struct{ next, prev *freeBlock }

const (
	inUse     = 1
	prevInUse = 2
	tagSize   = 4
	minBlock  = 16
	exactBins = 32 // sizes below exactBins*8 have a bin each, and larger ones share by powers of two
)

var (
	bins     [64]*freeBlock
	occupied uint64   // bit i: bins[i] is not empty
	bottom   mem.Addr // the first block
	top      mem.Addr // where the next block from the wilderness would start

	// Used is the number of bytes in blocks.
	Used uint32

	// Stacks is the block that holds the stacks.
	Stacks mem.Addr

	// Wanted is the size of the request that made Alloc unwind, or 0.
	Wanted uint64

	// Urgent lets Alloc take memory above the stacks, where it hems them in,
	// instead of unwinding to have them moved.
	Urgent bool

	// Withheld is the part of the limit that is kept back, for recovering from a shortage.
	Withheld mem.Addr
)

// Init starts an empty arena at the address start.
func Init(start mem.Addr) { bottom, top = start+8, start+8 }

// Bottom returns the address of the first block.
func Bottom() mem.Addr { return bottom }

// Top returns the address above the last block.
func Top() mem.Addr { return top }

// Limit returns the address that no block may pass.
func Limit() mem.Addr { return WholeLimit() - min(Withheld, WholeLimit()/2) }

// WholeLimit is Limit with nothing withheld.
func WholeLimit() mem.Addr {
	// The last page stays unused, so that no end address wraps around to 0.
	return mem.Addr(min(mem.At[layout.Root](layout.RootAddr).MemoryLimit, 65535)) * mem.PageSize
}

func tag(block mem.Addr) *uint32 { return mem.At[uint32](block - tagSize) }

func sizeOf(block mem.Addr) uint32 { return *tag(block) &^ 7 }

func after(block mem.Addr) mem.Addr { return block + mem.Addr(sizeOf(block)) }

func blockSize(payload uint64) uint64 { return max((payload+tagSize+7)&^7, minBlock) }

func binOf(size uint32) uint32 {
	if size < exactBins*8 {
		return size / 8
	}
	return exactBins + uint32(bits.Len32(size/(exactBins*8))) - 1
}

func file(block mem.Addr, size uint32) {
	*tag(block) = size | prevInUse
	*mem.At[uint32](block + mem.Addr(size) - 2*tagSize) = size
	*tag(block + mem.Addr(size)) &^= prevInUse
	bin := binOf(size)
	free := mem.At[freeBlock](block)
	free.next, free.prev = bins[bin], nil
	if free.next != nil {
		free.next.prev = free
	}
	bins[bin] = free
	occupied |= 1 << bin
}

func unfile(block mem.Addr) {
	free := mem.At[freeBlock](block)
	if free.next != nil {
		free.next.prev = free.prev
	}
	if free.prev != nil {
		free.prev.next = free.next
		return
	}
	bin := binOf(sizeOf(block))
	bins[bin] = free.next
	if free.next == nil {
		occupied &^= 1 << bin
	}
}

// Alloc returns size uninitialised bytes, 8-aligned. When there is no room it
// sets Wanted and unwinds.
func Alloc(size uint64) mem.Addr {
	block := TryAlloc(size)
	if block == 0 {
		Wanted = blockSize(size)
		mem.Unwind()
	}
	return block
}

// AllocZeroed is Alloc for memory that must start as zeros.
func AllocZeroed(size uint64) mem.Addr {
	block := Alloc(size)
	mem.Fill(block, 0, uint32(size))
	return block
}

// TryAlloc is Alloc, but returns 0 when there is no room.
func TryAlloc(size uint64) mem.Addr {
	if blockSize(size) >= uint64(Limit()) {
		return 0
	}
	need := uint32(blockSize(size))
	if block := findFree(need); block != 0 {
		take(block)
		trimEnd(block, need)
		return block
	}
	if Stacks != 0 && after(Stacks) == top && !Urgent {
		return 0
	}
	return Append(need)
}

func findFree(need uint32) mem.Addr {
	bin := binOf(need)
	const tries = 8 // a shared bin may hold many blocks that are too small
	for free, n := bins[bin], 0; free != nil && n < tries; free, n = free.next, n+1 {
		if sizeOf(mem.AddrOf(free)) >= need {
			return mem.AddrOf(free)
		}
	}
	if larger := occupied >> bin >> 1; larger != 0 {
		return mem.AddrOf(bins[bin+1+uint32(bits.TrailingZeros64(larger))])
	}
	return 0
}

// Append makes a block of size bytes, tag included, at Top. It returns 0 when
// there is no room.
func Append(size uint32) mem.Addr {
	if !reach(uint64(top) + uint64(size)) {
		return 0
	}
	block := top
	*tag(block) = size | inUse | prevInUse
	top += mem.Addr(size)
	Used += size
	return block
}

// Borrow returns size bytes of the wilderness, which last until the arena next
// changes. It moves nothing, so the size leaves no trace if the caller clears them.
func Borrow(size int) []byte {
	if !reach(uint64(top) + uint64(size)) {
		return nil
	}
	return mem.Slice[byte](top, size)
}

// reach makes linear memory extend to the address end, if the limit allows.
func reach(end uint64) bool {
	if end > uint64(Limit()) {
		return false
	}
	pages := uint32((end + mem.PageSize - 1) / mem.PageSize)
	if pages <= mem.Pages() || mem.Grow(pages-mem.Pages()) {
		return true
	}
	// The host has less to give than the limit says, so plan with what there is.
	mem.At[layout.Root](layout.RootAddr).MemoryLimit = max(mem.Pages(), (mem.Pages()+pages)/2-1)
	return false
}

func take(block mem.Addr) {
	unfile(block)
	*tag(block) |= inUse
	*tag(after(block)) |= prevInUse
	Used += sizeOf(block)
}

// trimEnd frees all of a block but its first keep bytes.
func trimEnd(block mem.Addr, keep uint32) {
	rest := sizeOf(block) - keep
	if rest < minBlock {
		return
	}
	*tag(block) -= rest
	*tag(after(block)) = rest | inUse | prevInUse
	Free(after(block))
}

// Free gives a block back. Freeing 0 does nothing.
func Free(block mem.Addr) {
	if block == 0 {
		return
	}
	next := after(block)
	Used -= sizeOf(block)
	if gap := gapBelow(block); gap != 0 {
		block -= mem.Addr(gap)
		unfile(block)
	}
	if next == top {
		top = block
		return
	}
	if *tag(next)&inUse == 0 {
		unfile(next)
		next = after(next)
	}
	file(block, uint32(next-block))
}

// gapBelow returns the size of the free block just below block, or 0.
func gapBelow(block mem.Addr) uint32 {
	if *tag(block)&prevInUse != 0 {
		return 0
	}
	return *mem.At[uint32](block - 2*tagSize)
}

// Extend grows a block in place to hold size bytes, and reports whether it could.
func Extend(block mem.Addr, size uint64) bool {
	need, next := blockSize(size), after(block)
	switch {
	case need <= uint64(sizeOf(block)):
		return true
	case next == top:
		if !reach(uint64(block) + need) {
			return false
		}
		extra := uint32(need) - sizeOf(block)
		*tag(block) += extra
		top += mem.Addr(extra)
		Used += extra
		return true
	case *tag(next)&inUse == 0 && uint64(sizeOf(block))+uint64(sizeOf(next)) >= need:
		take(next)
		*tag(block) += sizeOf(next)
		trimEnd(block, uint32(need))
		return true
	}
	return false
}
