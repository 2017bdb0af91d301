package engine

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// Stress makes every poll collect, and every collection check the heap. It is
// for tests: a fault traps.
var Stress bool

var stressed int64

func init() { vm.Define1("$gc_stress", setStress) }

func setStress(on Word) bool {
	Stress, stressed = on == vm.Atom("true"), 0
	vm.RequestPoll()
	return true
}

// stressSlice thins the collections out once the stacks are large or the run is
// long, where one at every poll would take for ever.
func stressSlice() int64 { return int64(framesSize()+oldSize())>>14 + stressed>>13 }

// collectUnderStress takes turns at minor, full and moving collections.
func collectUnderStress() bool {
	stressed++
	if stressed%64 != 0 {
		collect(stressed%8 == 0)
		if min(heapFree(), trailFree(), controlFree(), envFree()) >= minFree {
			return true
		}
	}
	atomsDue = atomsDue || stressed%4096 == 0
	return rearrange(demand{})
}

// verify checks the cells that a collection has just moved, and its roots.
func verify() {
	for cell := gc.to; cell < vm.H; cell += cellSize {
		if w := *layout.Cell(cell); w.Tag() == layout.TagHeader {
			cell += mem.Addr(w.BoxCells()) * cellSize
		} else {
			verifyWord(w)
		}
	}
	for _, w := range arguments() {
		verifyWord(w)
	}
	for _, w := range globals.Items() {
		verifyWord(w)
	}
	heap, trail, frames := vm.H, vm.TR, envTop()
	for c := choice.At(); mem.AddrOf(c) != controlBase; c = c.Prev() {
		check(c.Heap >= vm.Heap.Base && c.Heap <= heap && c.Trail >= vm.Trail.Base && c.Trail <= trail)
		check(c.EnvTop >= frames && mem.Addr(c.Env) >= c.EnvTop && mem.Addr(c.Env) <= envBase)
		heap, trail, frames = max(c.Heap, frozenTop), c.Trail, c.EnvTop
	}
	for top := vm.TR; top > vm.Trail.Base && gc.full; {
		var e entry
		if e, top = entryBelow(top); e.value != nil {
			verifyWord(*e.value)
		}
		check(e.cell() < vm.H)
	}
}

func verifyWord(w Word) {
	if w.IsCallable() {
		check(w.AtomIndex() < vm.AtomLimit() && vm.IsAtomIndex(w.AtomIndex()))
	}
	if !w.HasAddr() {
		check(w.IsInt() || w.IsAtom() && w.Addr() == 0)
		return
	}
	check(w.Addr() >= vm.Heap.Base && w.Addr() < vm.H && w.Addr()%cellSize == 0)
	check(w.IsBox() == (layout.Cell(w.Addr()).Tag() == layout.TagHeader))
	if w.IsCompound() {
		check(w.Addr()+mem.Addr(w.Arity())*cellSize <= vm.H)
	}
}

//wasm:noinline
func check(holds bool) {
	if !holds {
		panic("the heap is corrupt")
	}
}
