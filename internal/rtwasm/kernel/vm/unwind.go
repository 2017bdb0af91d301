package vm

import (
	"math"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/wasi"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// Cause is why a built-in unwound.
type Cause uint8

// The causes. The arena knows none of them, so its own is the default.
const (
	ArenaShort Cause = iota
	HeapShort
	TrailShort
	AttributedShort
	Thrown
	Interrupted
	Replaced
)

// Unwound describes the latest unwinding.
var Unwound struct {
	Cause Cause
	Ball  Word   // Thrown; for Replaced, the goal
	Bytes uint64 // HeapShort and AttributedShort: the size of the request
}

func unwind(cause Cause) {
	Unwound.Cause = cause
	mem.Unwind()
}

// Throw raises ball as a Prolog exception. It does not return.
func Throw(ball Word) {
	Unwound.Ball = ball
	unwind(Thrown)
}

// CallInstead ends the running built-in, and calls a goal of the module system
// in its place. It does not return.
func CallInstead(goal Word) {
	Unwound.Ball = goal
	unwind(Replaced)
}

// RewindInput gives back what an abandoned built-in had read. The stream package sets it.
var RewindInput func()

// Tidy removes what an abandoned built-in left half done.
func Tidy() {
	UnmarkVars(0)
	if trial.open {
		EndTrial()
	}
	if RewindInput != nil {
		RewindInput()
	}
	arena.EmptyScratch()
}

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

	checkBudget int32
)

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
	checkBudget -= n
	if checkBudget < 0 {
		CheckNow()
	}
}

// HoldCheckPoints makes them do nothing, for work that a stop itself needs, or ends that.
func HoldCheckPoints(held bool) {
	if checkBudget = 0; held {
		checkBudget = math.MaxInt32
	}
}

// CheckNow is a CheckPoint that always looks. Call it around a wait, and when
// a WASI call answers wasi.Interrupted.
//
//wasm:noinline
func CheckNow() {
	checkBudget = 1 << 15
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
