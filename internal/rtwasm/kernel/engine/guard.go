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
	vm.Define2("$push_guard", pushGuard)
	vm.Define0("$shield", shield)
	vm.Define0("$unshield", unshield)
}

// currentChoice is '$choice'(-Barrier): Barrier names the newest choice point.
func currentChoice(b Word) bool { return vm.Unify(b, vm.Int(int64(barrier()))) }

// pushGuard is '$push_guard'(+Cleanup, -Barrier): pushes a guard, whose barrier is Barrier.
func pushGuard(cleanup, b Word) bool {
	if !vm.Unify(b, vm.Int(int64(barrier()+layout.ChoiceSize+guardWords*cellSize))) {
		return false
	}
	saved := pushChoice(failGuard, guardWords).Saved()
	saved[savedCleanup], saved[savedOuterGuard] = cleanup, layout.Int(int64(guard))
	guard = barrier()
	return true
}

// popGuard removes the newest choice point, a guard, and returns its goal. Now
// nothing else holds that, so interruptions wait until '$unshield'/0.
func popGuard() Word {
	saved := choice.At().Saved()
	guard = uint32(saved[savedOuterGuard].Int())
	popChoice()
	shieldedUntil = inferences() + shieldSteps
	return saved[savedCleanup]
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

// unshield is '$unshield': undoes '$shield'/0.
func unshield() bool {
	shieldedUntil = 0
	return true
}
