package control

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/process"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// A cleanup point is a choice point that holds a cleanup goal. Whatever removes it,
// be that failure, an exception or a cut, runs the goal.
const (
	savedCleanup = iota
	savedOuterPoint
	cleanupWords
)

const shieldSteps = 64

var failCleanupPred layout.Ptr[layout.Pred]

func init() {
	failCleanupPred = process.SystemPred("$cleanup_and_fail", 1)
	vm.Define1("$choice", currentChoice)
	vm.Define2("$cut_to_cleanup", cutToCleanup)
	vm.Define0("$shield", shield)
}

// currentChoice is '$choice'(-Barrier): Barrier names the newest choice point.
func currentChoice(b Word) bool { return vm.Unify(b, barrierTerm()) }

// A barrier that a library holds has a tag in its high bits, so that a continuation can tell it from a number.
const barrierTag = 0x5BA221E << 32

func barrierTerm() Word { return vm.Int(barrierTag | int64(process.Barrier())) }

func isBarrierTerm(w Word) bool { return w.IsInt() && w.Int()>>32 == barrierTag>>32 }

// PushCleanupPoint pushes a cleanup point. A built-in may do so last.
func PushCleanupPoint(cleanup Word) {
	saved := process.PushChoice(failCleanupPoint, cleanupWords).Saved()
	saved[savedCleanup], saved[savedOuterPoint] = cleanup, layout.Int(int64(process.CleanupPoint))
	process.CleanupPoint = process.Barrier()
}

// NewestCleanup returns the goal of the newest choice point, or [] if that is no cleanup point.
func NewestCleanup() Word {
	if process.CleanupPoint != process.Barrier() {
		return vm.Nil()
	}
	return process.Choice.At().Saved()[savedCleanup].Deref()
}

// DropCleanupPoint removes the newest choice point, a cleanup point whose work has been done.
func DropCleanupPoint() {
	process.CleanupPoint = uint32(process.Choice.At().Saved()[savedOuterPoint].Int())
	process.PopChoice()
}

// popCleanupPoint removes the newest choice point, a cleanup point, and returns its goal. Now
// nothing else holds that, so interruptions wait until it starts.
func popCleanupPoint() Word {
	cleanup := process.Choice.At().Saved()[savedCleanup]
	DropCleanupPoint()
	shield()
	return cleanup
}

//wasm:tail
func failCleanupPoint() Status {
	process.Restore()
	*vm.Arg(0), vm.Callee = popCleanupPoint(), failCleanupPred
	return Dispatch()
}

// cutToCleanup is '$cut_to_cleanup'(+Barrier, -Next): cuts back to Barrier and gives done, or
// only through the newest cleanup point and gives cleanup(Goal).
func cutToCleanup(b, next Word) bool {
	target := mustBarrier(b)
	if target >= process.CleanupPoint {
		if !vm.Unify(next, vm.Atom("done")) {
			return false
		}
		process.CutTo(process.ChoiceAt(min(target, process.Barrier())))
		return true
	}
	if !vm.Unify(next, vm.Term1("cleanup", process.ChoiceAt(process.CleanupPoint).At().Saved()[savedCleanup])) {
		return false
	}
	process.Choice = process.ChoiceAt(process.CleanupPoint)
	popCleanupPoint()
	return true
}

// mustBarrier returns the barrier of the newest choice point that is no newer
// than b, so that a stale barrier does no harm.
func mustBarrier(b Word) uint32 {
	target := vm.MustNatural(b) &^ barrierTag
	c := process.Choice.At()
	for !process.IsBottom(c) && int64(process.ControlBase-mem.AddrOf(c)) > target {
		c = c.Prev()
	}
	return uint32(process.ControlBase - mem.AddrOf(c))
}

// shield is '$shield': holds back every interruption, for a few steps.
func shield() bool {
	process.Own.ShieldedUntil = Inferences() + shieldSteps
	return true
}
