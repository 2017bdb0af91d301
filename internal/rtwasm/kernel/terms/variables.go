package terms

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

func init() {
	vm.Define2("term_variables", termVariables)
	vm.Define3("term_variables", termVariablesTail)
	vm.Define2("term_singletons", termSingletons)
	vm.Define4("$free_variables", freeVariables)
	shared.Scratch()
}

// numbered returns t or, for a variable, the slot word that gives its place
// among the marked variables. It marks the variable when it first meets it.
func numbered(t Word) Word {
	if t = t.Deref(); !t.IsVar() {
		return t
	}
	slot := layout.SlotWord(uint32(len(vm.MarkedVars())))
	vm.MarkVar(t, slot)
	return slot
}

// markVariables marks the variables of t that are not marked yet.
func markVariables(t Word) {
	walk := vm.Vars(t)
	for v := walk.Next(); v != 0; v = walk.Next() {
		vm.CheckPoint()
		vm.MarkVar(v, vm.Nil())
	}
}

// variablesOf lists the unmarked variables of t, then clears every mark.
func variablesOf(t, tail Word) Word {
	known := len(vm.MarkedVars())
	markVariables(t)
	list := vm.ListOf(vm.MarkedVars()[known:], tail)
	vm.UnmarkVars(0)
	return list
}

// termVariables is term_variables(@Term, -Vars): the variables of Term, in the
// order of their first occurrence.
func termVariables(t, vars Word) bool {
	checkResultList(vars)
	return vm.Unify(vars, variablesOf(t, vm.Nil()))
}

// termVariablesTail is term_variables(@Term, -Vars, ?Tail): term_variables/2 as
// a difference list.
func termVariablesTail(t, vars, tail Word) bool { return vm.Unify(vars, variablesOf(t, tail)) }

// checkResultList makes the check that ISO asks for where others just fail.
func checkResultList(result Word) {
	if vm.ISO {
		vm.MustPartialList(result)
	}
}

// shared holds the subterms that term_singletons/2 has met twice and skipped.
var shared arena.Vector[Word]

// termSingletons is term_singletons(@Term, -Vars): the variables that occur
// just once in Term.
func termSingletons(t, vars Word) bool {
	walk := vm.Subterms()
	for ; t != 0; t = walk.Next() {
		switch {
		case !t.IsCompound():
			noteRepeat(t)
			numbered(t)
		case vm.Revisited(t):
			shared.Push(t)
		default:
			walk.Enter(t)
		}
	}
	walk = vm.Subterms()
	for t = vm.ListOf(shared.Items(), vm.Nil()); t != 0; t = walk.Next() {
		noteRepeat(t)
		if t.IsCompound() && !vm.Revisited(t) {
			walk.Enter(t)
		}
	}
	shared.Truncate(0)

	var singletons vm.ListBuilder
	for _, v := range vm.MarkedVars() {
		vm.CheckPoint()
		if v.Deref() != vm.Nil() {
			singletons.Add(v)
		}
	}
	vm.UnmarkVars(0)
	return vm.Unify(vars, singletons.End(vm.Nil()))
}

// noteRepeat changes the mark of a numbered variable to [].
func noteRepeat(t Word) {
	if t.Tag() == layout.TagSlot {
		*layout.Cell(vm.MarkedVars()[t.Slot()].Addr()) = vm.Nil()
	}
}

// freeVariables is '$free_variables'(@Template, +Goal0, -Goal, -Vars): Goal is
// Goal0 without its prefixes Var^, and Vars are its variables that are in
// neither those prefixes nor Template (ISO 7.1.1.4).
func freeVariables(template, goal, plain, vars Word) bool {
	module, bound := vm.Context(), template
	vm.BeginWalk()
	for ; vm.Is(goal, "^", 2) || vm.Is(goal, ":", 2) && goal.Arg(0).IsAtom(); goal = goal.Arg(1) {
		if vm.Revisited(goal) {
			vm.TypeError("acyclic_term", goal)
		}
		if vm.Is(goal, ":", 2) {
			module = goal.Arg(0)
		} else {
			bound = vm.Cons(goal.Arg(0), bound)
		}
	}
	markVariables(bound)
	free, qualified := variablesOf(goal, vm.Nil()), vm.Term2(":", module, goal)
	return vm.Unify(plain, qualified) && vm.Unify(vars, free)
}
