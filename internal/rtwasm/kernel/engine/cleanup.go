package engine

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/store"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// The steps of setup_call_cleanup/3. The goal runs under a guard, in a frame whose
// Cut is the guard's barrier. The setup and the cleanup run once, with the mask on, in
// a frame with these slots. Whatever leaves that frame puts the outer mask back.
const (
	slotOuterMask = iota
	slotGoal
	slotCleanup
	maskedSlots
)

var maskedMap layout.FrameMap

func init() {
	maskedMap.Live, maskedMap.Ticks = 1<<maskedSlots-1, 1
	defineControl("$setup_call_cleanup", 3, setUp)
	defineControl("$clean_up", 1, cleanUp)
}

// setUp is '$setup_call_cleanup'(+Setup, +Goal, +Cleanup).
//
//wasm:tail
func setUp() Status {
	module, setup := unqualified(*vm.Arg(0))
	if setup == vm.Atom("true") {
		return callGuarded(*vm.Arg(1), *vm.Arg(2))
	}
	enterMasked(exitSetup, failSetup, *vm.Arg(1), *vm.Arg(2))
	return callDirectly(module, setup)
}

//wasm:tail
func exitSetup(h mem.Addr) Status {
	if vm.H = h; guard > env.At().Cut {
		return cutGuardsOfMasked()
	}
	slots := slotsOf(env)
	goal, cleanup := *slots.At(slotGoal), *slots.At(slotCleanup)
	leaveMasked()
	caller = 0
	return callGuarded(goal, cleanup)
}

//wasm:tail
func failSetup() Status {
	restore()
	leaveMasked()
	return backtrack()
}

//wasm:tail
func callGuarded(goal, cleanup Word) Status {
	if _, plain := unqualified(cleanup); !plain.IsCallable() {
		return refuseCleanup(plain)
	}
	enterFrame(newFrame(0), 0)
	cont = continueAt(exitGuarded, 0)
	PushGuard(cleanup)
	env.At().Cut = guard
	vm.Fuel -= layout.Tick
	return callDirectly(unqualified(goal))
}

//wasm:tail
//wasm:noinline
func refuseCleanup(cleanup Word) Status {
	formal := vm.Atom("instantiation_error")
	if !cleanup.IsVar() {
		formal = pushTerm2("type_error", vm.Atom("callable"), cleanup)
	}
	culprit := pushTerm2("/", vm.Atom("setup_call_cleanup"), layout.Int(3))
	*vm.Arg(0) = pushTerm2("error", formal, pushTerm2("context", culprit, store.PushVar()))
	return throw()
}

//wasm:tail
func exitGuarded(h mem.Addr) Status {
	done := guard == env.At().Cut && guard == barrier()
	if leaveFrame(); !done {
		return mem.FuncAt[resumeCode](cont.Code())(h)
	}
	vm.H, *vm.Arg(0) = h, popGuard()
	return cleanUp()
}

// cleanUp is '$clean_up'(+Goal): runs a cleanup goal, and succeeds even if that fails.
//
//wasm:tail
func cleanUp() Status {
	shieldedUntil, caller = 0, 0
	module, cleanup := unqualified(*vm.Arg(0))
	if cleanup == vm.Atom("true") {
		return proceed()
	}
	enterMasked(exitCleanup, failCleanup, vm.Nil(), vm.Nil())
	return callDirectly(module, cleanup)
}

//wasm:tail
func exitCleanup(h mem.Addr) Status {
	if vm.H = h; guard > env.At().Cut {
		return cutGuardsOfMasked()
	}
	leaveMasked()
	return proceed()
}

//wasm:tail
func failCleanup() Status {
	restore()
	leaveMasked()
	return proceed()
}

// unqualified returns a goal and its module. It leaves any odd qualifier for call/1 to deal with.
//
//wasm:inline
func unqualified(t Word) (module, goal Word) {
	module, goal = vm.Atom("system"), t.Deref()
	for n := 0; n < 4 && vm.Is(goal, ":", 2) && goal.ArgCell(0).Deref().IsAtom(); n++ {
		goal, module = goal.ArgCell(1).Deref(), goal.ArgCell(0).Deref()
	}
	return module, goal
}

func enterMasked(onExit resumeCode, onFailure controlCode, goal, cleanup Word) {
	frame := newFrame(maskedSlots)
	slots := slotsOf(frame)
	*slots.At(slotCleanup), *slots.At(slotGoal), *slots.At(slotOuterMask) = cleanup, goal, vm.Bool(vm.Masked)
	enterFrame(frame, barrier())
	cont, vm.Masked = continueAt(onExit, mem.AddrOf(&maskedMap)), true
	pushChoice(onFailure, 0)
	vm.Fuel -= layout.Tick
}

func leaveMasked() {
	cutTo(choiceAt(min(env.At().Cut, barrier())))
	restoreMask()
	leaveFrame()
}

func isMasked(c layout.Continuation) bool { return c.Site() == mem.AddrOf(&maskedMap) }

func restoreMask() { setMask(*slotsOf(env).At(slotOuterMask) == vm.Atom("true")) }

// cutGuardsOfMasked runs the cleanups that a masked goal has left pending, and then takes its exit again.
//
//wasm:tail
//wasm:noinline
func cutGuardsOfMasked() Status {
	shield()
	*vm.Arg(0), vm.Callee = layout.Int(int64(env.At().Cut+layout.ChoiceSize)), cutPred
	return dispatch()
}
