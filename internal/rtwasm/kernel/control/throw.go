package control

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/collector"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/process"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/store"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// A catch is a choice point that saves these words, and a frame whose Cut is
// that choice point's barrier. It is active while the frame is in the
// continuation, which it is again when backtracking re-enters its goal.
const (
	savedCatcher = iota
	savedRecovery
	savedModule
	savedCatchesAborts
	catchWords
)

var rethrowPred layout.Ptr[layout.Pred]

func init() {
	process.DefineControl("catch", 3, catch)
	process.DefineControl("$catch_all", 3, catch)
	process.DefineControl("$rethrow", 1, raise)
	process.DefineControl("throw", 1, throwBall)
	rethrowPred = process.SystemPred("$cleanup_and_rethrow", 2)
}

// throwBall is throw(+Ball): goes on with the innermost catch/3 whose catcher unifies with a copy of Ball.
//
//wasm:tail
func throwBall() Status {
	if t := vm.Arg(0).Deref(); t.IsVar() {
		culprit := process.PushTerm2("/", vm.Atom("throw"), layout.Int(1))
		*vm.Arg(0) = process.PushTerm2("error", vm.Atom("instantiation_error"), process.PushTerm2("context", culprit, store.PushVar()))
	}
	return Throw()
}

// catch is catch(:Goal, ?Catcher, :Recovery): calls Goal, and Recovery instead if Goal throws Catcher.
//
//wasm:tail
func catch() Status {
	saved := process.PushChoice(process.Discard, catchWords).Saved()
	saved[savedCatcher], saved[savedRecovery], saved[savedModule] = *vm.Arg(1), *vm.Arg(2), vm.Context()
	saved[savedCatchesAborts] = vm.Bool(vm.Callee.At().Name != vm.Atom("catch").Key())
	process.EnterFrame(process.NewFrame(0), process.Barrier())
	process.Cont = process.ContinueAt(exitCatch, 0)
	return callDirectly(vm.Context(), *vm.Arg(0))
}

//wasm:tail
func exitCatch(h mem.Addr) Status {
	if process.Barrier() == process.Env.At().Cut {
		process.PopChoice()
	}
	process.LeaveFrame()
	return mem.FuncAt[process.ResumeCode](process.Cont.Code())(h)
}

// Throw raises the ball in the first argument register.
//
//wasm:tail
func Throw() Status {
	noteThrow(vm.Arg(0).Deref())
	return raise()
}

// ballStart is where the copy of the ball begins. It ends at vm.H.
var ballStart mem.Addr

// packedBall is that copy as it was made. Its variables get their attributes when it is caught.
var packedBall vm.Packed

func copyBall() {
	ballStart = vm.H
	packedBall = vm.Pack(*vm.Arg(0), vm.Nil())
	if Ball = packedBall.Term; packedBall.Count != 0 {
		vm.ReserveAttributed(packedBall.Count)
	}
}

func unpackBall() { vm.Unpack(packedBall.Pairs, packedBall.Count) }

// tryWithBall runs a step that cannot be given more room, because the ball must not move.
func tryWithBall(step func()) bool {
	vm.Commit()
	vm.HoldCheckPoints(true)
	done := mem.Try(step)
	if vm.HoldCheckPoints(false); done {
		return true
	}
	vm.Tidy()
	vm.Unwound.Cause = vm.ArenaShort
	return false
}

//wasm:tail
func raise() Status {
	vm.Pending = 0
	HeapAtStart, packedBall.Count = vm.H, 0
	if t := vm.Arg(0).Deref(); isOutOfMemory(t) {
		ballStart = vm.H
		Ball = collector.OutOfMemory()
	} else if !mem.Try(copyBall) && !Retry(copyBall, 1) {
		if *vm.Arg(0) = Ball; Ball == 0 {
			*vm.Arg(0) = collector.OutOfMemory()
		}
		return raise()
	}
	vm.Fuel -= layout.Tick
	for findCatch() {
		target := process.Env.At().Cut
		if process.CleanupPoint > target {
			return cleanUpAndRethrow()
		}
		unwindTo(target)
		saved := process.Choice.At().Saved()
		process.PopChoice()
		if catches(saved) {
			if vm.Pending != 0 {
				return Wake()
			}
			return callDirectly(saved[savedModule], saved[savedRecovery])
		}
	}
	return process.Leave(process.Ended, process.Finish)
}

// isOutOfMemory tells the ball that must be thrown without asking for memory.
func isOutOfMemory(t Word) bool {
	return vm.Is(t, "error", 2) && vm.Is(t.Arg(0), "resource_error", 1) &&
		t.Arg(0).Arg(0) == vm.Atom("memory") && t.Arg(1).IsVar()
}

// findCatch drops frames until the continuation is the exit of a catch, and
// reports whether there is one.
func findCatch() bool {
	for process.Cont.Code() != mem.FuncIndex(exitCatch) {
		if mem.Addr(process.Env) == process.Own.EnvBase {
			return false
		}
		if isMasked(process.Cont) {
			restoreMask()
		}
		process.LeaveFrame()
	}
	return true
}

// unwindTo backtracks to a choice point, and takes the ball along.
func unwindTo(target uint32) {
	process.Choice = process.ChoiceAt(target)
	c, size := process.Choice.At(), vm.H-ballStart
	process.Restore()
	process.DropBags(target)
	distance := c.Heap - ballStart
	if distance != 0 {
		vm.MoveCells(c.Heap, ballStart, uint32(size)/cellSize, distance)
	}
	packedBall.Pairs = vm.Moved(packedBall.Pairs, distance)
	Ball, ballStart, vm.H = vm.Moved(Ball, distance), c.Heap, c.Heap+size
}

// cleanUpAndRethrow runs the newest cleanup goal, in the continuation of the
// catch that the ball is on its way to.
//
//wasm:tail
func cleanUpAndRethrow() Status {
	frame, exit := process.Env, process.Cont
	unwindTo(process.CleanupPoint)
	process.Env, process.Cont = frame, exit
	tryWithBall(unpackBall)
	*vm.Arg(0), *vm.Arg(1), vm.Callee = popCleanupPoint(), Ball, rethrowPred
	return Dispatch()
}

var catching []Word // the words of the catch that is being tried

func matchCatcher() {
	catcher := catching[savedCatcher].Deref()
	constrained := packedBall.Count != 0 || vm.IsAttributed(catcher)
	if succeeded = catcher.IsVar(); !succeeded {
		vm.BeginTrial()
		succeeded = vm.Unify(catcher, Ball)
		if vm.EndTrial(); !succeeded {
			return
		}
		constrained = constrained || vm.TrialTouchedAttributed()
	}
	if unpackBall(); !constrained {
		vm.Unify(catcher, Ball)
		return
	}
	// A goal that the unification wakes may yet refuse the ball.
	recovery := vm.Term2(":", catching[savedModule], catching[savedRecovery])
	vm.ThenAlso(vm.Atom("system"), vm.Term3("$catch_constrained", catcher, Ball, recovery))
}

func catches(saved []Word) bool {
	if vm.Is(Ball, "$abort", 1) && saved[savedCatchesAborts] == vm.Atom("false") {
		return false
	}
	if catcher := saved[savedCatcher].Deref(); !catcher.IsVar() && catcher.Key() != Ball.Key() {
		return false
	}
	catching = saved
	if !tryWithBall(matchCatcher) {
		vm.Pending = 0
		return false
	}
	return succeeded
}
