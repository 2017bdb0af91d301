package control

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/process"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/store"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// The steps of setup_call_cleanup/3. The goal runs under a cleanup point, in a frame whose
// Cut is the cleanup point's barrier. The setup and the cleanup run once, with the mask on, in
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
	process.DefineControl("$setup_call_cleanup", 3, setUp)
	process.DefineControl("$clean_up", 1, cleanUp)
}

// setUp is '$setup_call_cleanup'(+Setup, +Goal, +Cleanup).
//
//wasm:tail
func setUp() Status {
	module, setup := unqualified(*vm.Arg(0))
	if setup == vm.Atom("true") {
		return callWithCleanup(*vm.Arg(1), *vm.Arg(2))
	}
	enterMasked(exitSetup, failSetup, *vm.Arg(1), *vm.Arg(2))
	return callDirectly(module, setup)
}

//wasm:tail
func exitSetup(h mem.Addr) Status {
	if vm.H = h; process.CleanupPoint > process.Env.At().Cut {
		return cutCleanupsOfMasked()
	}
	slots := process.SlotsOf(process.Env)
	goal, cleanup := *slots.At(slotGoal), *slots.At(slotCleanup)
	leaveMasked()
	process.Caller = 0
	return callWithCleanup(goal, cleanup)
}

//wasm:tail
func failSetup() Status {
	process.Restore()
	leaveMasked()
	return process.Backtrack()
}

//wasm:tail
func callWithCleanup(goal, cleanup Word) Status {
	if _, plain := unqualified(cleanup); !plain.IsCallable() {
		return refuseCleanup(plain)
	}
	process.EnterFrame(process.NewFrame(0), 0)
	process.Cont = process.ContinueAt(exitWithCleanup, 0)
	PushCleanupPoint(cleanup)
	process.Env.At().Cut = process.CleanupPoint
	vm.Fuel -= layout.Tick
	return callDirectly(unqualified(goal))
}

//wasm:tail
//wasm:noinline
func refuseCleanup(cleanup Word) Status {
	formal := vm.Atom("instantiation_error")
	if !cleanup.IsVar() {
		formal = process.PushTerm2("type_error", vm.Atom("callable"), cleanup)
	}
	culprit := process.PushTerm2("/", vm.Atom("setup_call_cleanup"), layout.Int(3))
	*vm.Arg(0) = process.PushTerm2("error", formal, process.PushTerm2("context", culprit, store.PushVar()))
	return Throw()
}

//wasm:tail
func exitWithCleanup(h mem.Addr) Status {
	done := process.CleanupPoint == process.Env.At().Cut && process.CleanupPoint == process.Barrier()
	if process.LeaveFrame(); !done {
		return mem.FuncAt[process.ResumeCode](process.Cont.Code())(h)
	}
	vm.H, *vm.Arg(0) = h, popCleanupPoint()
	return cleanUp()
}

// cleanUp is '$clean_up'(+Goal): runs a cleanup goal, and succeeds even if that fails.
//
//wasm:tail
func cleanUp() Status {
	process.Own.ShieldedUntil, process.Caller = 0, 0
	module, cleanup := unqualified(*vm.Arg(0))
	if cleanup == vm.Atom("true") {
		return process.Proceed()
	}
	enterMasked(exitCleanup, failCleanup, vm.Nil(), vm.Nil())
	return callDirectly(module, cleanup)
}

//wasm:tail
func exitCleanup(h mem.Addr) Status {
	if vm.H = h; process.CleanupPoint > process.Env.At().Cut {
		return cutCleanupsOfMasked()
	}
	leaveMasked()
	return process.Proceed()
}

//wasm:tail
func failCleanup() Status {
	process.Restore()
	leaveMasked()
	return process.Proceed()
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

func enterMasked(onExit process.ResumeCode, onFailure process.ControlCode, goal, cleanup Word) {
	frame := process.NewFrame(maskedSlots)
	slots := process.SlotsOf(frame)
	*slots.At(slotCleanup), *slots.At(slotGoal), *slots.At(slotOuterMask) = cleanup, goal, vm.Bool(vm.Masked)
	process.EnterFrame(frame, process.Barrier())
	process.Cont, vm.Masked = process.ContinueAt(onExit, mem.AddrOf(&maskedMap)), true
	process.PushChoice(onFailure, 0)
	vm.Fuel -= layout.Tick
}

func leaveMasked() {
	process.CutTo(process.ChoiceAt(min(process.Env.At().Cut, process.Barrier())))
	restoreMask()
	process.LeaveFrame()
}

func isMasked(c layout.Continuation) bool { return c.Site() == mem.AddrOf(&maskedMap) }

func restoreMask() { setMask(*process.SlotsOf(process.Env).At(slotOuterMask) == vm.Atom("true")) }

// cutCleanupsOfMasked runs the cleanups that a masked goal has left pending, and then takes its exit again.
//
//wasm:tail
//wasm:noinline
func cutCleanupsOfMasked() Status {
	shield()
	*vm.Arg(0), vm.Callee = layout.Int(int64(process.Env.At().Cut+layout.ChoiceSize)), CutPred
	return Dispatch()
}
