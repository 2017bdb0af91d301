package vm

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/wasi"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

// The state of interruption.
var (
	// Deadline is the monotonic time of the earliest alarm, or 0 for none.
	Deadline uint64

	// Timer is the monotonic time at which the program's timers need a turn, or 0 for none.
	Timer uint64

	// Masked holds alarms back. It does not hold back the host.
	Masked bool

	// StopRequested says that the host wants the running query to end.
	StopRequested bool
)

// Work counts in ticks, whether it is a call or a step of a built-in, so the
// polls and the pauses come as often whatever a program spends its time on.
var (
	// TicksSpent counts the ticks granted and not taken back.
	TicksSpent int64

	// checkBudget is the steps that are left until a check point looks.
	checkBudget int64
)

const checkInterval = 1 << 15

// Ticks returns the work done so far.
func Ticks() int64 { return TicksSpent - Fuel>>layout.TickShift }

// RequestPoll makes the next poll take its slow path.
func RequestPoll() {
	TicksSpent = Ticks() - 1
	Fuel = Fuel&(layout.Tick-1) - layout.Tick
}

// Charge counts n steps where nothing may unwind. The next poll or check point comes so much sooner.
//
//wasm:inline
func Charge(n uint32) {
	checkBudget -= int64(n)
	Fuel -= int64(n) << layout.TickShift
}

// ChargeBytes is Charge for a pass over memory. A short one is part of the step around it.
//
//wasm:inline
func ChargeBytes(size uint32) {
	const bytesPerStep = 64
	if size >= 4*bytesPerStep {
		Charge(size / bytesPerStep)
	}
}

// AlarmDue reports whether an alarm should go off now.
func AlarmDue() bool {
	return Deadline != 0 && !Masked && wasi.Now(wasi.Monotonic) >= Deadline
}

// TimerDue reports whether the timers should have their turn now.
func TimerDue() bool {
	return Timer != 0 && !Masked && wasi.Now(wasi.Monotonic) >= Timer
}

// CheckPoint marks one step of a long built-in. Every so many steps it abandons
// the built-in if an alarm is due or the host wants to stop.
func CheckPoint() { CheckPoints(1) }

// CheckPoints is CheckPoint for n steps of some tens of nanoseconds each.
func CheckPoints(n int32) {
	checkBudget -= int64(n)
	if checkBudget < 0 {
		checkOverdue()
	}
}

//wasm:noinline
func checkOverdue() {
	Fuel -= (checkInterval - checkBudget) << layout.TickShift
	CheckNow()
}

// HoldCheckPoints makes them do nothing, for work that must not be abandoned, or ends that.
func HoldCheckPoints(held bool) {
	const credit = 1 << 62
	if held {
		checkBudget += credit
	} else {
		checkBudget -= credit
	}
}

// CheckNow is a CheckPoint that always looks. Call it around a wait, and when
// a WASI call answers wasi.Interrupted.
//
//wasm:noinline
func CheckNow() {
	checkBudget = checkInterval
	if wasi.SchedYield() == wasi.Interrupted {
		StopRequested = true
	}
	if StopRequested || AlarmDue() {
		unwind(Interrupted)
	}
}

// Pause abandons a built-in that must wait on a host that cannot block. The
// machine returns to the host, and calls the built-in again when it resumes.
func Pause() { unwind(Interrupted) }
