package coroutine

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/store"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
)

func init() {
	vm.Define3("make_suspension", makeSuspension)
	vm.Define4("make_suspension", makeSuspensionIn)
	vm.Define1("is_suspension", isSuspension)
	vm.Define1("kill_suspension", killSuspension)
	vm.Define3("get_suspension_data", getSuspensionData)
	vm.Define3("set_suspension_data", setSuspensionData)
	vm.Define1("$declare_demon", declareDemon)
	vm.Define0("$list_suspensions", listSuspensions)
	vm.Define1("$suspensions", listedSuspensions)
	vm.Define0("wake", wake)
	vm.Define1("get_priority", getPriority)
	vm.Define1("$set_priority", setPriority)
}

func mustSuspension(s Word) vm.Suspension {
	if !vm.IsSuspension(s) {
		vm.Expected("suspension", s)
	}
	return vm.Suspension(s)
}

// mustPriority takes 0 for the default.
func mustPriority(priority Word) int {
	switch n := vm.MustInt(priority); {
	case n == 0:
		return vm.DefaultPriority
	case n < vm.MostUrgent || n > vm.LeastUrgent:
		vm.DomainError("priority", priority)
	}
	return int(priority.Int())
}

// makeSuspension is make_suspension(:Goal, +Priority, -Suspension): Suspension is Goal,
// asleep and in no list. Priority is from 1, the most urgent, to 12, or 0 to mean 2.
func makeSuspension(goal, priority, s Word) bool {
	return makeSuspensionIn(goal, priority, s, vm.Context())
}

// makeSuspensionIn is make_suspension(+Goal, +Priority, -Suspension, +Module): as make_suspension/3, for a goal of Module.
func makeSuspensionIn(goal, priority, s, module Word) bool {
	module, goal = vm.StripModule(vm.MustAtom(module), goal)
	pred, urgency := store.Lookup(module, vm.MustCallable(goal), goal.Arity()), mustPriority(priority)
	if !s.IsVar() {
		vm.UninstantiationError(s)
	}
	reserveWaits(0)
	if pred != nil && pred.Demon {
		return vm.Unify(s, Word(vm.NewDemon(module, goal, urgency)))
	}
	return vm.Unify(s, Word(vm.NewSuspension(module, goal, urgency)))
}

// isSuspension is is_suspension(@Term): Term is a suspension that has been neither executed nor killed.
func isSuspension(t Word) bool { return vm.IsSuspension(t) && vm.Suspension(t).State() != vm.Executed }

// killSuspension is kill_suspension(?Suspension): Suspension will not run, until backtracking. A variable is ignored.
func killSuspension(s Word) bool {
	if !s.IsVar() {
		mustSuspension(s).Kill()
	}
	return true
}

// getSuspensionData is get_suspension_data(?Suspension, +Name, -Value): Name is goal, module,
// qualified_goal, priority or state. The state is 0 for sleeping, 1 for woken and 2 for
// executed, and it is all that an executed suspension has.
func getSuspensionData(t, name, value Word) bool {
	if t.IsVar() {
		return false
	}
	s := mustSuspension(t)
	var data Word
	switch vm.MustAtom(name) {
	case vm.Atom("state"):
		return vm.Unify(value, vm.Int(int64(s.State())))
	case vm.Atom("goal"):
		data = s.Goal()
	case vm.Atom("module"):
		data = s.Module()
	case vm.Atom("qualified_goal"):
		data = vm.Term2(":", s.Module(), s.Goal())
	case vm.Atom("priority"):
		data = vm.Int(int64(s.Priority()))
	default:
		vm.DomainError("suspension_data", name)
	}
	return s.State() != vm.Executed && vm.Unify(value, data)
}

// setSuspensionData is set_suspension_data(+Suspension, +Name, +Value): Name is priority,
// and Suspension has that one from when it is next scheduled, until backtracking.
func setSuspensionData(t, name, value Word) bool {
	s := mustSuspension(t)
	if vm.MustAtom(name) != vm.Atom("priority") {
		vm.DomainError("suspension_data", name)
	}
	s.SetPriority(mustPriority(value))
	return true
}

// declareDemon is '$declare_demon'(:Head): the suspensions of this predicate are demons.
func declareDemon(t Word) bool {
	module, head := vm.StripModule(vm.Context(), t)
	vm.PredFor(module, vm.MustCallable(head), head.Arity()).Demon = true
	return true
}

// listSuspensions is '$list_suspensions': '$suspensions'/1 will know the suspensions made from now on.
func listSuspensions() bool {
	vm.ListSuspensions = true
	return true
}

// listedSuspensions is '$suspensions'(-List): the live suspensions, oldest first.
func listedSuspensions(list Word) bool { return vm.Unify(list, vm.ListedSuspensions()) }

// wake is wake: runs the woken goals that are more urgent than the running one, most urgent first.
func wake() bool {
	if vm.AnyWoken(vm.Priority()) {
		vm.Wake()
	}
	return true
}

// getPriority is get_priority(-Priority): the priority of the running goal. That of a query is 12.
func getPriority(priority Word) bool { return vm.Unify(priority, vm.Int(int64(vm.Priority()))) }

// setPriority is '$set_priority'(+Priority): goes on at Priority, after the woken goals that are more urgent.
func setPriority(priority Word) bool {
	vm.SetPriority(mustPriority(priority))
	return wake()
}
