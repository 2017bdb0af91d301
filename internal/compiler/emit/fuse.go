package emit

import (
	"slices"

	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

// A tail call costs an engine an epilogue and a prologue. So each function that has a share
// takes in copies of the nearest that it leads to, and a cycle of them becomes a loop.

// Bounds in Wasm instructions. An engine must compile each copy that gets hot, so
// the functions of a large program take in little.
const (
	maxCopiesInOne = 1400
	maxCopies      = 120_000
)

// Fuse follows the last Add, and GuessTargets.
func (l *Linker) Fuse() {
	callees, sharers := l.directCallees(), map[int]int{}
	for _, n := range l.flow.nodes {
		sharers[n.function.Share]++
	}
	fused := map[uint32]wasm.Func{}
	for _, n := range l.flow.nodes {
		if n.function.Share == 0 {
			continue
		}
		index, room := l.index(n.function), min(maxCopiesInOne, maxCopies/sharers[n.function.Share])
		if fusion := l.nearest(index, callees, room); len(fusion.Callees) > 0 || slices.Contains(callees[index], index) {
			fused[index] = l.module.Fuse(fusion)
		}
	}
	for index, f := range fused {
		*l.module.Func(index) = f
	}
}

// directCallees returns, for each function that has a share, those that it tail-calls.
func (l *Linker) directCallees() map[uint32][]uint32 {
	callees := map[uint32][]uint32{}
	for _, n := range l.flow.nodes {
		if n.function.Share != 0 {
			callees[l.index(n.function)] = nil
		}
	}
	for index := range callees {
		for _, in := range l.module.Func(index).Body {
			if in.Op != wasm.ReturnCall {
				continue
			}
			if _, shares := callees[uint32(in.Imm)]; shares {
				callees[index] = append(callees[index], uint32(in.Imm))
			}
		}
	}
	return callees
}

// nearest chooses, breadth first, the functions that one takes in.
func (l *Linker) nearest(index uint32, callees map[uint32][]uint32, room int) *wasm.Fusion {
	root, taken := &wasm.Fusion{Index: index}, map[uint32]bool{index: true}
	for queue := []*wasm.Fusion{root}; len(queue) > 0; queue = queue[1:] {
		for _, callee := range callees[queue[0].Index] {
			if size := len(l.module.Func(callee).Body); !taken[callee] && size <= room {
				part := &wasm.Fusion{Index: callee}
				room, taken[callee] = room-size, true
				queue, queue[0].Callees = append(queue, part), append(queue[0].Callees, part)
			}
		}
	}
	return root
}
