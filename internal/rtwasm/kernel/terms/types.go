// Package terms holds the built-ins that test, compare, build, copy and sort
// terms. Their modes that backtrack are in lib/system/terms.pl.
package terms

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

// Word is a Prolog term.
type Word = layout.Word

func init() {
	vm.Define1("var", isVar)
	vm.Define1("nonvar", isNonvar)
	vm.Define1("atom", isAtom)
	vm.Define1("number", isNumber)
	vm.Define1("atomic", isAtomic)
	vm.Define1("compound", isCompound)
	vm.Define1("callable", isCallable)
	vm.Define1("integer", isInteger)
	vm.Define1("float", isFloat)
	vm.Define1("string", isString)
	vm.Define1("is_list", isList)
	vm.Define1("ground", isGround)
	vm.Define1("cyclic_term", isCyclic)
	vm.Define1("acyclic_term", isAcyclic)
	vm.Define2("blob", blob)
	vm.Define0("$iso", isISO)
}

// isVar is var(@Term): Term is an unbound variable.
func isVar(t Word) bool { return t.IsVar() }

// isNonvar is nonvar(@Term): Term is not an unbound variable.
func isNonvar(t Word) bool { return !t.IsVar() }

// isAtom is atom(@Term): Term is an atom.
func isAtom(t Word) bool { return t.IsAtom() }

// isNumber is number(@Term): Term is an integer, a rational or a float.
func isNumber(t Word) bool { return t.IsNumber() }

// isAtomic is atomic(@Term): Term is neither a variable nor a compound term.
func isAtomic(t Word) bool { return t.IsAtomic() }

// isCompound is compound(@Term): Term is a compound term.
func isCompound(t Word) bool { return t.IsCompound() }

// isCallable is callable(@Term): Term is an atom or a compound term.
func isCallable(t Word) bool { return t.IsCallable() }

// isInteger is integer(@Term): Term is an integer.
func isInteger(t Word) bool { return t.IsInteger() }

// isFloat is float(@Term): Term is a float.
func isFloat(t Word) bool { return t.IsFloat() }

// isString is string(@Term): Term is a string.
func isString(t Word) bool { return t.IsString() }

// isList is is_list(@Term): Term is a list that ends in [].
func isList(t Word) bool {
	_, tail := vm.SkipList(t)
	return tail == vm.Nil()
}

// isGround is ground(@Term): Term has no variables.
func isGround(t Word) bool { return vm.Ground(t) }

// isCyclic is cyclic_term(@Term): Term is infinite.
func isCyclic(t Word) bool { return !vm.Acyclic(t) }

// isAcyclic is acyclic_term(@Term): Term is finite.
func isAcyclic(t Word) bool { return vm.Acyclic(t) }

// blob is blob(@Term, ?Type): Term is an atom and Type is text, or Term is a
// handle and Type is opaque.
func blob(t, kind Word) bool {
	if t.IsAtom() {
		return vm.Unify(kind, vm.Atom("text"))
	}
	return t.Key() == layout.KeyOpaque && vm.Unify(kind, vm.Atom("opaque"))
}

// isISO is '$iso': the flag iso is true.
func isISO() bool { return vm.ISO }
