package collector

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/process"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// Stress makes every poll collect, and every collection check the heap. It is
// for tests: a fault traps.
var Stress bool

// The collections made under stress, and the bytes that they have covered.
var stressed, covered int64

func init() { vm.Define1("$gc_stress", setStress) }

//wasm:opens stress
func setStress(on Word) bool {
	Stress, stressed, covered = on == vm.Atom("true"), 0, 0
	vm.RequestPoll()
	return true
}

// StressSlice returns the ticks to go before the next collection. That is none
// until collections have covered stressBytes in all. After that each tick pays
// for a few bytes, so that a large or long run is slowed by a bounded factor.
func StressSlice() int64 {
	const stressBytes, bytesPerTick = 128 << 20, 64
	return (covered-stressBytes)/bytesPerTick - vm.TicksSpent
}

// collectUnderStress takes turns at minor, full and moving collections.
//
//wasm:unit stress
func collectUnderStress() bool {
	stressed++
	covered += int64(process.FramesSize()) + int64(vm.H-vm.Heap.Base) + 1<<10
	if stressed%64 != 0 {
		Collect(stressed%8 == 0)
		if min(heapFree(), trailFree(), controlFree(), envFree()) >= minFree {
			return true
		}
	}
	AtomsDue = AtomsDue || stressed%4096 == 0
	return Rearrange(Demand{})
}

// verify checks the cells that a collection has just moved, and its roots.
//
//wasm:unit stress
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
	for _, w := range process.Own.Globals.Items() {
		verifyWord(w)
	}
	heap, trail, frames := vm.H, vm.TR, process.EnvTop()
	for c := process.Choice.At(); mem.AddrOf(c) != process.ControlBase; c = c.Prev() {
		check(c.Heap >= vm.Heap.Base && c.Heap <= heap && c.Trail >= vm.Trail.Base && c.Trail <= trail)
		check(c.EnvTop >= frames && mem.Addr(c.Env) >= c.EnvTop && mem.Addr(c.Env) <= process.Own.EnvBase)
		heap, trail, frames = max(c.Heap, process.Own.FrozenTop), c.Trail, c.EnvTop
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
	check(w.Addr() >= vm.AttributedStart() && w.Addr() < vm.H && w.Addr()%cellSize == 0)
	check(w.Addr() >= vm.Heap.Base || w.IsVar() && (vm.Heap.Base-w.Addr())%vm.AttributedSize == 0)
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
