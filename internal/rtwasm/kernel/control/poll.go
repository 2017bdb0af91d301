package control

import (
	"math"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/collector"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/process"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

const (
	maxSlice  = 1 << 13 // ticks between slow polls; far below layout.Tick, so inferences do not carry
	countdown = 1 << 15 // ticks between returns to the host
	never     = math.MaxInt64
)

var attention struct {
	inferences int64 // up to the latest slow poll
	ceiling    int64 // the count at which the query is aborted
	nextPause  int64 // in vm.TicksSpent
	signalled  bool
}

var signalPred, undoPred, resumePred layout.Ptr[layout.Pred]

func init() {
	ResetPoll()
	signalPred, undoPred, resumePred = process.SystemPred("$signal", 0), process.SystemPred("$run_undo", 0), process.SystemPred("$interrupted", 2)
	vm.Define2("$mask", swapMask)
	vm.Define2("$deadline", swapDeadline)
	vm.Define3("$inference_limit", swapInferenceLimit)
	vm.Define3("$set_limit", setLimit)
}

// ResetPoll forgets every count, limit and request.
func ResetPoll() {
	a := &attention
	a.inferences, process.Own.InferenceLimit, a.ceiling, a.nextPause, a.signalled = 0, never, never, countdown, false
	vm.TicksSpent, vm.Deadline, vm.Masked, vm.StopRequested = 0, 0, false, false
	process.Own.ShieldedUntil, process.Own.UndoDue, process.Own.UndosDue = 0, false, 0
}

// Interrupt makes the next poll throw '$abort'(stop). The machine must not be running.
func Interrupt() {
	vm.StopRequested = true
	process.Saved.Fuel &= layout.Tick - 1
}

// Signal makes a poll call '$signal'/0 soon. The machine must not be running.
func Signal() {
	attention.signalled = true
	process.Saved.Fuel &= layout.Tick - 1
}

// Inferences returns the number of calls so far.
func Inferences() int64 { return attention.inferences + vm.Fuel&(layout.Tick-1) }

// PollEntry is the slow poll of the native predicate vm.Callee.
//
//wasm:export PollEntry
//wasm:tail
func PollEntry(h mem.Addr, a1, a2, a3, a4 Word) Status {
	Spill(h, a1, a2, a3, a4)
	vm.Fuel--
	return PollAtCall(max(uint32(vm.Callee.At().Ticks), 1))
}

// PollAtCall is the slow poll of a call that charges so many ticks.
//
//wasm:tail
func PollAtCall(ticks uint32) Status {
	process.LiveArgs = vm.Callee.At().Arity
	if !refuel(ticks) {
		return Throw()
	}
	if handler := dueHandler(); handler != 0 {
		*vm.Arg(1) = process.PushTerm2(":", vm.Context(), process.PushGoal())
		*vm.Arg(0), vm.Callee = Word(handler.At().Name), resumePred
	}
	if pauseDue() {
		return process.Leave(process.Paused, Dispatch)
	}
	return Dispatch()
}

// PollReturn is the slow poll of the native continuation in cont.
//
//wasm:export PollReturn
//wasm:tail
func PollReturn(h mem.Addr) Status {
	vm.H = h
	return PollAtReturn(uint32(mem.At[layout.FrameMap](process.Cont.Site()).Ticks))
}

// PollAtReturn is the slow poll of a continuation that charges so many ticks.
//
//wasm:tail
func PollAtReturn(ticks uint32) Status {
	process.LiveArgs = 0
	if !refuel(ticks) {
		return Throw()
	}
	if handler := dueHandler(); handler != 0 {
		vm.Callee = handler
		return Dispatch()
	}
	if pauseDue() {
		return process.Leave(process.Paused, process.Proceed)
	}
	return process.Proceed()
}

// dueHandler returns a predicate to run before the machine goes on, or nil.
func dueHandler() layout.Ptr[layout.Pred] {
	switch {
	case process.Own.UndoDue:
		process.Own.UndoDue = false
		return undoPred
	case attention.signalled && !vm.Masked:
		attention.signalled = false
		return signalPred
	case Inferences() >= process.Own.ShieldedUntil && vm.TimerDue():
		vm.Timer = 0
		return timersPred
	}
	return 0
}

func pauseDue() bool {
	if vm.TicksSpent < attention.nextPause {
		return false
	}
	attention.nextPause = vm.TicksSpent + countdown
	return true
}

// refuel makes room on the stacks and grants at least so many ticks. It reports
// false if there is a ball in the first argument register to throw instead.
func refuel(ticks uint32) bool {
	a := &attention
	a.inferences = Inferences()
	vm.TicksSpent, vm.Fuel = vm.Ticks(), 0
	var thrown Word
	if a.inferences >= process.Own.ShieldedUntil {
		thrown = interruption()
	}
	if thrown == 0 && !collector.MakeRoom() {
		thrown = collector.Shortage()
	}
	if thrown != 0 {
		*vm.Arg(0) = thrown
		return false
	}
	slice := int64(min(collector.TicksOfRoom(), maxSlice))
	if !vm.Masked {
		slice = min(slice, min(process.Own.InferenceLimit, a.ceiling)-a.inferences)
	}
	if a.inferences < process.Own.ShieldedUntil {
		slice = min(slice, process.Own.ShieldedUntil-a.inferences)
	}
	if collector.Stress {
		slice = min(slice, collector.StressSlice())
	}
	slice = max(slice, int64(ticks))
	vm.TicksSpent, vm.Fuel = vm.Ticks()+slice, slice<<layout.TickShift
	collector.SetSoftLimits(uint32(slice))
	return true
}

// interruption returns the ball that should end what is running, or 0.
func interruption() Word {
	a := &attention
	switch {
	case vm.StopRequested:
		vm.StopRequested = false
		return process.PushTerm1("$abort", vm.Atom("stop"))
	case vm.Masked:
		return 0
	case vm.AlarmDue():
		vm.Deadline = 0
		return vm.Atom("time_limit_exceeded")
	case Inferences() >= a.ceiling:
		a.ceiling = never
		return process.PushTerm1("$abort", vm.Atom("inferences"))
	case Inferences() >= process.Own.InferenceLimit:
		process.Own.InferenceLimit = never
		return vm.Atom("inference_limit_exceeded")
	}
	return 0
}

// swapMask is '$mask'(-Old, +New): while the mask is true, alarms, signals and inference limits wait.
func swapMask(old, mask Word) bool {
	if !vm.Unify(old, vm.Bool(vm.Masked)) {
		return false
	}
	setMask(mask == vm.Atom("true"))
	return true
}

func setMask(masked bool) {
	vm.Masked = masked
	if a := &attention; !masked && (a.signalled || min(process.Own.InferenceLimit, a.ceiling) != never) {
		vm.RequestPoll()
	}
}

// swapDeadline is '$deadline'(-Old, +New): sets the alarm, in monotonic microseconds or 0 for none. New may be Old.
func swapDeadline(old, deadline Word) bool {
	if !vm.Unify(old, vm.Int(int64(vm.Deadline/DeadlineUnit))) {
		return false
	}
	vm.Deadline = uint64(min(vm.MustNatural(deadline.Deref()), math.MaxInt64/DeadlineUnit)) * DeadlineUnit
	return true
}

// Prolog counts deadlines in microseconds, since a host's monotonic clock may pass a small integer.
const DeadlineUnit = 1000

// swapInferenceLimit is '$inference_limit'(+Kind, -Old, +New): sets the count at which to throw or to abort.
func swapInferenceLimit(kind, old, count Word) bool {
	limit := &process.Own.InferenceLimit
	if kind == vm.Atom("abort") {
		limit = &attention.ceiling
	}
	if !vm.Unify(old, vm.Int(min(*limit, layout.MaxInt))) {
		return false
	}
	if *limit = vm.MustInt(count.Deref()); *limit == layout.MaxInt {
		*limit = never
	}
	vm.RequestPoll()
	return true
}

// setLimit is '$set_limit'(+Kind, +Inferences, +Outer): allows so many more, within the limit Outer.
func setLimit(kind, allowed, outer Word) bool {
	const overhead = 5 // the calls that the library makes around the goal
	return swapInferenceLimit(kind, vm.NewVar(), vm.Int(min(vm.MustInt(outer), Inferences()+vm.MustInt(allowed)+overhead)))
}
