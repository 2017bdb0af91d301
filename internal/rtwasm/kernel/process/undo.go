package process

import "github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"

// The goals of undo/1 are a list in a global variable, the newest first, and
// each has a mark on the trail. So backtracking need only count the marks that
// it passes: the goals that are due are always at the front.

func init() {
	vm.Define1("$trail_goal", trailGoal)
	vm.Define2("$due_goals", takeDueGoals)
}

// UndoName returns the name of the global variable that holds the goals of undo/1.
func UndoName() Word { return vm.Atom("$undo_goals") }

// afterDueGoals returns the cell that holds the goals that are not yet due.
func afterDueGoals() *Word {
	cell := globalCell(UndoName())
	for range Own.UndosDue {
		cell = cell.ArgCell(1)
	}
	vm.Charge(uint32(Own.UndosDue) / 4)
	return cell
}

// trailGoal is '$trail_goal'(+Goal): backtracking makes a copy of Goal due.
func trailGoal(goal Word) bool {
	waiting := afterDueGoals()
	assignForGood(waiting, vm.Cons(vm.Copy(goal), *waiting))
	vm.PushTrail(vm.Int(0)) // the trail's margin has room
	vm.PushTrail(Word(vm.MarkGoal))
	return true
}

//wasm:nounwind
func scheduleUndo() {
	Own.UndosDue++
	Own.UndoDue = true
	vm.RequestPoll()
}

// takeDueGoals is '$due_goals'(-Count, -Goals): takes the Count goals that are due. They begin Goals.
func takeDueGoals(count, goals Word) bool {
	first := globalCell(UndoName())
	ok := vm.Unify(count, vm.Int(Own.UndosDue)) && vm.Unify(goals, *first)
	assignForGood(first, *afterDueGoals())
	Own.UndosDue = 0
	return ok
}
