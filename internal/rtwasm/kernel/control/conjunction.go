package control

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/process"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// Most constructs that are called as terms are a few plain goals in a row. Those
// need neither conversion nor a cut barrier, only a frame for the goals to come.
const (
	slotRest = iota
	slotModule
	conjunctionSlots
)

const maxQuickGoals = 32

var conjunctionMap layout.FrameMap

func init() { conjunctionMap.Live, conjunctionMap.Ticks = 1<<conjunctionSlots-1, 1 }

//wasm:tail
func callConjunction() Status {
	first, rest := vm.Arg(0).Deref(), vm.Arg(1).Deref()
	for n, goal, later := 0, first, rest; n < maxQuickGoals && isPlainGoal(goal); n++ {
		if isPlainGoal(later) {
			return callFirst(vm.Context(), first, rest)
		}
		if !vm.Is(later, ",", 2) {
			break
		}
		goal, later = later.ArgCell(0).Deref(), later.ArgCell(1).Deref()
	}
	return callConstruct()
}

//wasm:inline
func isPlainGoal(t Word) bool {
	switch t.Key() {
	case vm.Functor(",", 2), vm.Functor(";", 2), vm.Functor("->", 2), vm.Functor("*->", 2), vm.Functor(":", 2), vm.Atom("!").Key():
		return false
	}
	return t.IsCallable()
}

//wasm:tail
func callFirst(module, first, rest Word) Status {
	frame := process.NewFrame(conjunctionSlots)
	*process.SlotsOf(frame).At(slotModule), *process.SlotsOf(frame).At(slotRest) = module, rest
	process.EnterFrame(frame, 0)
	process.Cont = process.ContinueAt(callRest, mem.AddrOf(&conjunctionMap))
	vm.Fuel -= layout.Tick
	return callDirectly(module, first)
}

//wasm:tail
func callRest(h mem.Addr) Status {
	module, rest := *process.SlotsOf(process.Env).At(slotModule), process.SlotsOf(process.Env).At(slotRest).Deref()
	vm.H, process.Caller = h, 0
	if process.LeaveFrame(); vm.Is(rest, ",", 2) {
		return callFirst(module, *rest.ArgCell(0), *rest.ArgCell(1))
	}
	return callDirectly(module, rest)
}
