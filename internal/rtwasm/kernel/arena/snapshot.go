package arena

import "github.com/plwasm/plwasm/internal/wasmgen/mem"

// ClearPadding zeroes the end of a new block, which its owner may not fill.
func ClearPadding(block mem.Addr) { *mem.At[uint64](after(block) - tagSize - 8) = 0 }

// Scrub zeroes the free blocks, so that a snapshot holds no stale bytes.
func Scrub() {
	for _, free := range bins {
		for ; free != nil; free = free.next {
			const links = 8
			block := mem.AddrOf(free)
			mem.Fill(block+links, 0, sizeOf(block)-links-2*tagSize)
		}
	}
}

var binsForgotten bool

// ForgetBins leaves only the tags of the free blocks, since their links do not
// compress. RestoreBins must come before any other use of the arena.
func ForgetBins() {
	for block := bottom; block != top; block = after(block) {
		if *tag(block)&inUse == 0 {
			mem.Fill(block, 0, sizeOf(block)-tagSize)
		}
	}
	clear(bins[:])
	occupied, binsForgotten = 0, true
}

// RestoreBins undoes ForgetBins, if there is that to undo.
func RestoreBins() {
	if !binsForgotten {
		return
	}
	for block := bottom; block != top; block = after(block) {
		if *tag(block)&inUse == 0 {
			file(block, sizeOf(block))
		}
	}
	binsForgotten = false
}
