// Package coroutine has the built-ins on attributed variables and suspensions.
// The mechanism itself is in vm, where unification needs it.
package coroutine

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

// Word is a Prolog term.
type Word = layout.Word

func init() {
	vm.Define1("attvar", isAttributed)
	vm.Define3("put_attr", putAttribute)
	vm.Define3("get_attr", getAttribute)
	vm.Define2("del_attr", deleteAttribute)
	vm.Define2("get_attrs", getAttributes)
	vm.Define2("term_attvars", termAttributed)
	vm.Define2("copy_term_nat", copyPlainly)
	vm.Define2("$declare_attribute", declareAttribute)
	vm.Define2("$residue", swapResidue)
	vm.Define3("$bind_verified", bindVerified)
	vm.MakesAttributes("put_attr", 3)
}

// isAttributed is attvar(@Term): Term is a variable that has attributes, or that a goal waits on.
func isAttributed(t Word) bool { return vm.IsAttributed(t) }

// putAttribute is put_attr(-Var, +Module, ?Value): Var has the attribute Module with
// Value, until backtracking. Binding Var then calls Module:attr_unify_hook(Value, Other).
func putAttribute(v, name, value Word) bool {
	if !v.IsVar() {
		vm.UninstantiationError(v)
	}
	vm.PutAttribute(v, vm.MustAtom(name), value)
	return true
}

// getAttribute is get_attr(@Var, +Module, ?Value): Var is a variable whose attribute Module has Value.
func getAttribute(v, name, value Word) bool {
	found := vm.Attribute(v, vm.MustAtom(name))
	return found != 0 && vm.Unify(value, found)
}

// deleteAttribute is del_attr(@Var, +Module): Var has no attribute Module, until backtracking.
func deleteAttribute(v, name Word) bool {
	vm.DeleteAttribute(v, vm.MustAtom(name))
	return true
}

// getAttributes is get_attrs(@Var, -Attributes): Var is an attributed variable, and
// Attributes is att(Module, Value, More) for its first attribute, where More is [] after the last.
func getAttributes(v, attributes Word) bool {
	if !vm.IsAttributed(v) {
		return false
	}
	// The program gets links of its own, so that setarg/3 cannot harm the chain.
	first := vm.Term3("att", vm.Nil(), vm.Nil(), vm.Nil())
	last := first
	for link := *vm.Attributes(v); vm.IsAttribute(link); link = *link.ArgCell(2) {
		next := vm.Term3("att", *link.ArgCell(0), *link.ArgCell(1), vm.Nil())
		*last.ArgCell(2), last = next, next
	}
	return vm.Unify(attributes, *first.ArgCell(2))
}

// termAttributed is term_attvars(@Term, -Vars): Vars are the attributed variables in
// Term, and in their attributes in turn.
func termAttributed(t, vars Word) bool {
	if vm.Attributed.Used == 0 {
		return vm.Unify(vars, vm.Nil())
	}
	walk := vm.Subterms()
	for followed := 0; t != 0; {
		if vm.IsAttributed(t) {
			vm.MarkVar(t, vm.Nil())
		} else if t.IsCompound() && !vm.Revisited(t) {
			walk.Enter(t)
		}
		if t = walk.Next(); t == 0 && followed < len(vm.MarkedVars()) {
			t = *vm.Attributes(vm.MarkedVars()[followed])
			followed++
		}
	}
	list := vm.ListOf(vm.MarkedVars(), vm.Nil())
	vm.UnmarkVars(0)
	return vm.Unify(vars, list)
}

// copyPlainly is copy_term_nat(@Term, -Copy): Copy is Term with fresh variables that have no attributes.
func copyPlainly(t, result Word) bool {
	if !vm.Ground(t) {
		t = vm.Copy(t)
	}
	return vm.Unify(result, t)
}

// declareAttribute is '$declare_attribute'(+Name, +Handler): Handler is Module:Head, of two or three arguments, or none.
func declareAttribute(name, handler Word) bool {
	var pred *layout.Pred
	if module, head := vm.StripModule(vm.Context(), handler); head != vm.Atom("none") {
		if arity := vm.MustCallable(head).Arity(); arity != 2 && arity != 3 {
			vm.DomainError("unify_handler", vm.Indicator(head.Name(), arity))
		}
		pred = vm.PredFor(module, head, head.Arity())
		pred.Kept = true
	}
	vm.DeclareAttribute(vm.MustAtom(name), pred)
	return true
}

// swapResidue is '$residue'(-Old, +New): replaces what vm.Residue holds.
func swapResidue(old, residue Word) bool {
	if !vm.Unify(old, *vm.Residue()) {
		return false
	}
	*vm.Residue() = residue
	return true
}

// bindVerified is '$bind_verified'(-Var, ?Value, :Goal): binds Var without asking
// library(atts) again, and calls Goal before whatever that wakes.
func bindVerified(v, value, goal Word) bool {
	if vm.Pending == 0 { // else the built-in has started again
		vm.Then(vm.Context(), goal)
	}
	if !vm.IsAttributed(v) || v == value || value.IsVar() && !vm.IsAttributed(value) {
		return vm.Unify(v, value)
	}
	vm.BindAndWake(v, value)
	return true
}
