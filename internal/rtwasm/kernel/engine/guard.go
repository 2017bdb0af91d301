package engine

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// A guard is a choice point that holds a cleanup goal. Whatever removes it,
// be that failure, an exception or a cut, runs the goal.
const (
	savedCleanup = iota
	savedOuterGuard
	guardWords
)

// No interruption comes before this count of inferences. The bound keeps a
// program from holding the host off.
var shieldedUntil int64

const shieldSteps = 64

var failCleanupPred layout.Ptr[layout.Pred]

func init() {
	failCleanupPred = systemPred("$cleanup_and_fail", 1)
	vm.Define1("$choice", currentChoice)
	vm.Define2("$cut_to_guard", cutToGuard)
	vm.Define0("$shield", shield)
}

// currentChoice is '$choice'(-Barrier): Barrier names the newest choice point.
func currentChoice(b Word) bool { return vm.Unify(b, vm.Int(int64(barrier()))) }

// PushGuard pushes a guard. A built-in may do so last.
func PushGuard(cleanup Word) {
	saved := pushChoice(failGuard, guardWords).Saved()
	saved[savedCleanup], saved[savedOuterGuard] = cleanup, layout.Int(int64(guard))
	guard = barrier()
}

// NewestCleanup returns the goal of the newest choice point, or [] if that is no guard.
func NewestCleanup() Word {
	if guard != barrier() {
		return vm.Nil()
	}
	return choice.At().Saved()[savedCleanup].Deref()
}

// DropGuard removes the newest choice point, a guard whose work has been done.
func DropGuard() {
	guard = uint32(choice.At().Saved()[savedOuterGuard].Int())
	popChoice()
}

// popGuard removes the newest choice point, a guard, and returns its goal. Now
// nothing else holds that, so interruptions wait until it starts.
func popGuard() Word {
	cleanup := choice.At().Saved()[savedCleanup]
	DropGuard()
	shield()
	return cleanup
}

//wasm:tail
func failGuard() Status {
	restore()
	*vm.Arg(0), vm.Callee = popGuard(), failCleanupPred
	return dispatch()
}

// cutToGuard is '$cut_to_guard'(+Barrier, -Next): cuts back to Barrier and gives done, or
// only through the newest guard and gives cleanup(Goal).
func cutToGuard(b, next Word) bool {
	target := mustBarrier(b)
	if target >= guard {
		if !vm.Unify(next, vm.Atom("done")) {
			return false
		}
		cutTo(choiceAt(min(target, barrier())))
		return true
	}
	if !vm.Unify(next, vm.Term1("cleanup", choiceAt(guard).At().Saved()[savedCleanup])) {
		return false
	}
	choice = choiceAt(guard)
	popGuard()
	return true
}

// mustBarrier returns the barrier of the newest choice point that is no newer
// than b, so that a stale barrier does no harm.
func mustBarrier(b Word) uint32 {
	target := vm.MustNatural(b)
	c := choice.At()
	for !isBottom(c) && int64(controlBase-mem.AddrOf(c)) > target {
		c = c.Prev()
	}
	return uint32(controlBase - mem.AddrOf(c))
}

// shield is '$shield': holds back every interruption, for a few steps.
func shield() bool {
	shieldedUntil = inferences() + shieldSteps
	return true
}
