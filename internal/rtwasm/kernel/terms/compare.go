package terms

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

func init() {
	vm.Define2("==", identical)
	vm.Define2("\\==", notIdentical)
	vm.Define2("@<", precedes)
	vm.Define2("@>", follows)
	vm.Define2("@=<", doesNotFollow)
	vm.Define2("@>=", doesNotPrecede)
	vm.Define3("compare", compare)
	vm.Define2("same_term", sameTerm)
	vm.Define2("=@=", variant)
	vm.Define2("\\=@=", notVariant)
	pairings.Scratch()
}

// order gives the standard order of two terms, as -1, 0 or 1.
func order(a, b Word) int {
	if quick := vm.QuickCompare(a, b); quick != vm.Unordered {
		return quick
	}
	return vm.Compare(a, b)
}

// identical is ==(@A, @B): A and B are the same term.
func identical(a, b Word) bool { return a == b || a.Key() == b.Key() && order(a, b) == 0 }

// notIdentical is \==(@A, @B): A and B are not the same term.
func notIdentical(a, b Word) bool { return !identical(a, b) }

// precedes is @<(@A, @B): A comes before B in the standard order.
func precedes(a, b Word) bool { return order(a, b) < 0 }

// follows is @>(@A, @B): A comes after B in the standard order.
func follows(a, b Word) bool { return order(a, b) > 0 }

// doesNotFollow is @=<(@A, @B): A is B, or comes before it in the standard order.
func doesNotFollow(a, b Word) bool { return order(a, b) <= 0 }

// doesNotPrecede is @>=(@A, @B): A is B, or comes after it in the standard order.
func doesNotPrecede(a, b Word) bool { return order(a, b) >= 0 }

// compare is compare(?Order, @A, @B): Order is <, = or >, as A stands to B in
// the standard order.
func compare(result, a, b Word) bool {
	if !result.IsVar() && vm.MustAtom(result) != vm.Atom("<") && result != vm.Atom("=") && result != vm.Atom(">") {
		vm.DomainError("order", result)
	}
	switch order(a, b) {
	case -1:
		return vm.Unify(result, vm.Atom("<"))
	case 1:
		return vm.Unify(result, vm.Atom(">"))
	}
	return vm.Unify(result, vm.Atom("="))
}

// sameTerm is same_term(@A, @B): A and B are identical and, if compound, one
// and the same copy, so that setarg/3 on either changes both.
func sameTerm(a, b Word) bool { return a == b || a.IsBox() && identical(a, b) }

// pairing gives a variable's partner on each side of =@=, as a slot word. The
// sides are apart because the two terms may share variables.
type pairing struct{ onRight, onLeft Word }

var pairings arena.Vector[pairing]

// variant is =@=(@A, @B): A and B are the same but for the names of their variables.
func variant(a, b Word) bool {
	walk := vm.Pairs()
	for a != 0 && matchRoots(a, b) {
		if a.IsCompound() {
			walk.Enter(a, b)
		}
		vm.CheckPoint()
		a, b = walk.Next()
	}
	walk.Stop()
	vm.UnmarkVars(0)
	pairings.Truncate(0)
	return a == 0
}

// notVariant is \=@=(@A, @B): A and B are not variants.
func notVariant(a, b Word) bool { return !variant(a, b) }

func matchRoots(a, b Word) bool {
	a, b = numbered(a), numbered(b)
	for pairings.Len() < len(vm.MarkedVars()) {
		pairings.Push(pairing{})
	}
	switch {
	case a.Key() != b.Key():
		return false
	case a.IsCompound():
		return a.Arity() == b.Arity()
	case a.IsBox():
		return vm.SameBox(a, b)
	case a.Tag() != layout.TagSlot:
		return a == b
	}
	left, right := pairings.At(int(a.Slot())), pairings.At(int(b.Slot()))
	if left.onRight == 0 && right.onLeft == 0 {
		left.onRight, right.onLeft = b, a
	}
	return left.onRight == b
}
