package emulator

import (
	"math/bits"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/control"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/process"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/store"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// Native code has only the quick cases. For any other, errors included, it
// hands the rest of the clause to the emulator.

// site is the FrameMap of a handover, or the Clause from which to emulate a call.
//
//wasm:register Site
var site mem.Addr

// EmulateCall goes on with a native call from the clause in site. The native
// code has left no choice point for the call.
//
//wasm:export EmulateCall
//wasm:tail
func EmulateCall(h mem.Addr, a1, a2, a3, a4 Word) Status {
	control.Spill(h, a1, a2, a3, a4)
	clause := mem.At[layout.Clause](site)
	if clause.Died != layout.Alive {
		vm.Callee = clause.Pred
		return control.Dispatch()
	}
	Cursor.OpenAfter(clause, layout.ArgsAddr)
	return tryFirst(clause)
}

// EmulateClause runs the clause in site for a native call, whose choice point holds the others.
//
//wasm:export EmulateClause
//wasm:tail
func EmulateClause(h mem.Addr, a1, a2, a3, a4 Word) Status {
	control.Spill(h, a1, a2, a3, a4)
	return tryClause(mem.At[layout.Clause](site), nil, process.Barrier()-process.Choice.At().Size)
}

// EmulateLastClause runs the clause in site for a native call that has no others left.
//
//wasm:export EmulateLastClause
//wasm:tail
func EmulateLastClause(h mem.Addr, a1, a2, a3, a4 Word) Status {
	control.Spill(h, a1, a2, a3, a4)
	return tryClause(mem.At[layout.Clause](site), nil, process.Barrier())
}

// EmulateSelected runs the clause in site, whose native body has declined its head.
//
//wasm:export EmulateSelected
//wasm:tail
func EmulateSelected(h mem.Addr, a1, a2, a3, a4 Word) Status {
	control.Spill(h, a1, a2, a3, a4)
	return tryClause(mem.At[layout.Clause](site), nil, clauseCut)
}

// HandOver goes on with a native clause from the FrameMap in site.
//
//wasm:export HandOver
//wasm:tail
func HandOver(h mem.Addr, a1, a2, a3, a4 Word) Status {
	control.Spill(h, a1, a2, a3, a4)
	return takeOver(mem.At[layout.FrameMap](site))
}

//wasm:tail
func takeOver(m *layout.FrameMap) Status {
	instr := m.Instr.At()
	size := store.RuleOf(instr.Clause.At()).Slots
	native, frame := process.Env, process.NewFrame(size)
	slots := process.SlotsOf(frame)
	slots.Clear(0, size)
	frame.At().Cut = process.Barrier()
	if m.Framed {
		for kept, i := m.Kept, uint32(0); kept != 0; kept, i = kept&(kept-1), i+1 {
			if m.Live>>i&1 != 0 {
				transfer(*native.At().Slot(i), frame.At(), kept)
			}
		}
		process.LeaveFrame()
	}
	for passed, i := m.Passed, 0; passed != 0; passed, i = passed&(passed-1), i+1 {
		transfer(*vm.Arg(i), frame.At(), passed)
	}
	for n := range instr.Seen {
		if *slots.At(n) == 0 {
			*slots.At(n) = store.PushVar()
		}
	}
	process.EnterFrame(frame, frame.At().Cut)
	vm.Fuel -= int64(store.Ticks(instr.Clause.At())) << layout.TickShift
	process.Cont = emulateFrom(instr)
	return resumeClause(vm.H)
}

// transfer puts a value in the lowest of a set of slots.
func transfer(value Word, frame *layout.Frame, slots uint64) {
	if n := uint32(bits.TrailingZeros64(slots)); n == layout.CutSlot {
		frame.Cut = uint32(value.Int())
	} else {
		*frame.Slot(n) = value
	}
}

// ResumeRetired stands in for a native continuation that is out of date.
//
//wasm:tail
func ResumeRetired(h mem.Addr) Status {
	vm.H = h
	return takeOver(mem.At[layout.FrameMap](process.Cont.Site()))
}
