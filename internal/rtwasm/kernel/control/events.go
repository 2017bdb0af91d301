package control

import (
	"math"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/process"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/store"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/wasi"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

// Events are SEPIA's. The handler of an error takes the place of the goal, and
// that of a timer runs between two steps. The libraries keep the handlers.

var (
	errorEventPred, timersPred layout.Ptr[layout.Pred]

	// errorsAreEvents says that the program has set a handler for some error.
	errorsAreEvents bool

	// timerEpoch is the monotonic time at which the timers' clock read 0. That
	// clock stands still in a snapshot, which counts its times from the stop.
	timerEpoch uint64
)

func init() {
	errorEventPred, timersPred = process.SystemPred("$error_event", 2), process.SystemPred("$run_timers", 0)
	vm.Define0("$raise_errors_as_events", raiseErrorsAsEvents)
	vm.Define1("$timer_clock", timerClock)
	vm.Define1("$set_timer", setTimer)
}

// raiseErrorsAsEvents is '$raise_errors_as_events': from now on, a built-in that
// the program calls gives its errors to '$error_event'(Error, Module:Goal).
func raiseErrorsAsEvents() bool {
	errorsAreEvents = true
	return true
}

// isErrorEvent reports whether the ball that vm.Callee has thrown is an event.
func isErrorEvent() bool {
	record := vm.Callee.At()
	return errorsAreEvents && vm.Is(Ball, "error", 2) && !vm.Is(Ball.Arg(0), "resource_error", 1) &&
		!store.IsLibrary(record.Module)
}

//wasm:tail
func raiseErrorEvent() Status {
	noteThrow(Ball)
	*vm.Arg(1) = process.PushTerm2(":", vm.Context(), process.PushGoal())
	*vm.Arg(0), vm.Callee = Ball, errorEventPred
	return Dispatch()
}

// timerClock is '$timer_clock'(-Microseconds): the time by which timers go.
func timerClock(reading Word) bool {
	if timerEpoch == 0 {
		timerEpoch = wasi.Now(wasi.Monotonic)
	}
	return vm.Unify(reading, vm.Int(int64(wasi.Now(wasi.Monotonic)-timerEpoch)/DeadlineUnit))
}

// setTimer is '$set_timer'(+Time): a poll calls '$run_timers'/0 at that time, or never if it is none.
func setTimer(time Word) bool {
	if vm.Timer = 0; time != vm.Atom("none") {
		vm.Timer = timerEpoch + uint64(min(vm.MustNatural(time), math.MaxInt64/DeadlineUnit/2))*DeadlineUnit
	}
	return true
}

// StopTimer stops the timers' clock for a snapshot.
func StopTimer() {
	if vm.Timer == 0 {
		timerEpoch = 0
	} else {
		timerEpoch -= wasi.Now(wasi.Monotonic)
	}
}

// StartTimer leaves it to the first poll to find out when the timer is due.
func StartTimer() {
	if vm.Timer != 0 {
		timerEpoch += wasi.Now(wasi.Monotonic)
		vm.Timer = 1
	}
}
