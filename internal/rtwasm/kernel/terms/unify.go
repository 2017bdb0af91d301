package terms

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

func init() {
	vm.Define2("\\=", notUnifiable)
	vm.Define2("?=", decided)
	vm.Define3("unifiable", unifiable)
	vm.Define2("unify_with_occurs_check", unifyWithOccursCheck)
	vm.Define2("subsumes_term", subsumesTerm)
}

// canUnify reports whether two dereferenced terms unify, and binds nothing.
func canUnify(a, b Word) bool {
	switch {
	case a == b || a.IsVar() || b.IsVar():
		return true
	case a.Key() != b.Key() || a.IsInt():
		return false
	}
	vm.BeginTrial()
	unifies := vm.Unify(a, b)
	vm.EndTrial()
	return unifies
}

// notUnifiable is \=(@A, @B): A and B do not unify, or a goal that unifying them wakes fails.
func notUnifiable(a, b Word) bool {
	if !canUnify(a, b) {
		return true
	}
	if !wakes(a, b) {
		return false
	}
	vm.ThenAlso(vm.Atom("system"), vm.Term1("\\+", vm.Term2("=", a, b)))
	return true
}

// wakes reports whether unifying two terms would bind an attributed variable. Only
// Prolog can then tell whether they unify, so a built-in must not commit to it.
func wakes(a, b Word) bool {
	if vm.Attributed.Used == 0 {
		return false
	}
	vm.BeginTrial()
	vm.Unify(a, b)
	vm.EndTrial()
	return vm.TrialTouchedAttributed()
}

// decided is ?=(@A, @B): A and B are identical or do not unify, so that no
// binding can change the outcome of A == B.
func decided(a, b Word) bool { return identical(a, b) || !canUnify(a, b) }

// unifiable is unifiable(@A, @B, -Unifier): Unifier lists, as Var = Value, the
// bindings that unifying A and B would make.
func unifiable(a, b, unifier Word) bool {
	vm.BeginTrial()
	if !vm.Unify(a, b) {
		vm.EndTrial()
		return false
	}
	bindings := vm.Nil()
	for _, v := range vm.TrialBindings() {
		vm.CheckPoint()
		bindings = vm.Cons(vm.Term2("=", v, *layout.Cell(v.Addr())), bindings)
	}
	vm.EndTrial()
	return vm.Unify(unifier, bindings)
}

// unifyWithOccursCheck is unify_with_occurs_check(?A, ?B): A and B unify, and
// no variable is bound to a term that contains it.
func unifyWithOccursCheck(a, b Word) bool {
	vm.BeginTrial()
	sound := vm.Unify(a, b) && !closesCycle(vm.TrialBindings())
	vm.EndTrial()
	return sound && vm.Unify(a, b)
}

// closesCycle reports whether any of the bound variables occurs in its own value.
func closesCycle(bound []Word) bool {
	if vm.Acyclic(vm.ListOf(bound, vm.Nil())) {
		return false
	}
	// The cycle may be an old one, which is allowed.
	for _, v := range bound {
		cell := layout.Cell(v.Addr())
		value := *cell
		*cell = v
		found := occurs(v, value)
		*cell = value
		if found {
			return true
		}
	}
	return false
}

func occurs(v, t Word) bool {
	walk := vm.Vars(t)
	next := walk.Next()
	for next != 0 && next != v {
		next = walk.Next()
	}
	walk.Stop()
	return next == v
}

// subsumesTerm is subsumes_term(@General, @Specific): binding variables of
// General alone can make it identical to Specific, and their constraints allow that.
func subsumesTerm(general, specific Word) bool {
	vars := variablesOf(specific, vm.Nil())
	vm.BeginTrial()
	subsumes := vm.Unify(general, specific)
	for ; subsumes && vars != vm.Nil(); vars = vars.Arg(1) {
		vm.CheckPoint()
		v := vars.Arg(0)
		if subsumes = v.IsVar(); subsumes {
			vm.MarkVar(v, vm.Nil()) // so that an alias of v shows as bound
		}
	}
	vm.UnmarkVars(0)
	if vm.EndTrial(); subsumes && vm.TrialTouchedAttributed() {
		vm.ThenAlso(vm.Atom("system"), vm.Term1("\\+", vm.Term2("\\=", general, specific)))
	}
	return subsumes
}
