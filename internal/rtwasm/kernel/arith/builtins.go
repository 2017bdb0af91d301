package arith

import (
	"math"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

func init() {
	vm.Define2("is", is)
	vm.Define2("=:=", equal)
	vm.Define2(`=\=`, unequal)
	vm.Define2("<", less)
	vm.Define2(">", greater)
	vm.Define2("=<", atMost)
	vm.Define2(">=", atLeast)
	vm.Define2("succ", succ)
	vm.Define3("plus", plus)
	vm.Define4("divmod", divMod)
	vm.Define4("nth_integer_root_and_remainder", rootAndRemainder)
	vm.Define1("rational", isRational)
	vm.Define3("rational", rationalParts)
	vm.Define2("float_class", floatClass)
	vm.Define1("$evaluables", listEvaluables)
}

// is is is(?Value, +Expression): Value is the value of Expression.
func is(value, expression Word) bool { return vm.Unify(value, Eval(expression)) }

func compareExpressions(a, b Word) int {
	mark := vm.H
	order := CompareValues(Eval(a), Eval(b))
	vm.H = mark
	return order
}

// equal is =:=(+X, +Y): the two expressions have equal values.
func equal(a, b Word) bool { return compareExpressions(a, b) == 0 }

// unequal is =\=(+X, +Y): the two expressions do not have equal values.
func unequal(a, b Word) bool { return compareExpressions(a, b) != 0 }

// less is <(+X, +Y): the value of X is below that of Y.
func less(a, b Word) bool { return compareExpressions(a, b) < 0 }

// greater is >(+X, +Y): the value of X is above that of Y.
func greater(a, b Word) bool { return compareExpressions(a, b) == 1 }

// atMost is =<(+X, +Y): the value of X is at most that of Y.
func atMost(a, b Word) bool { return compareExpressions(a, b) <= 0 }

// atLeast is >=(+X, +Y): the value of X is at least that of Y.
func atLeast(a, b Word) bool {
	order := compareExpressions(a, b)
	return order == 0 || order == 1
}

// succ is succ(?Before, ?After): two natural numbers, of which After is one more.
func succ(before, after Word) bool {
	if before.IsVar() {
		return mustNatural(after) != zero && vm.Unify(before, subtract(after, one))
	}
	next := add(mustNatural(before), one)
	if !after.IsVar() {
		mustNatural(after)
	}
	return vm.Unify(after, next)
}

// plus is plus(?X, ?Y, ?Sum): three integers, of which any two give the third.
func plus(a, b, sum Word) bool {
	switch {
	case a.IsVar():
		return vm.Unify(a, subtract(mustInteger(sum), mustInteger(b)))
	case b.IsVar():
		return vm.Unify(b, subtract(mustInteger(sum), mustInteger(a)))
	case !sum.IsVar():
		mustInteger(sum)
	}
	return vm.Unify(sum, add(mustInteger(a), mustInteger(b)))
}

// divMod is divmod(+X, +Y, -Quotient, -Remainder): X div Y and X mod Y at once.
func divMod(a, b, quotient, remainder Word) bool {
	q, r := divideFlooring(a, b)
	return vm.Unify(quotient, q) && vm.Unify(remainder, r)
}

// rootAndRemainder is nth_integer_root_and_remainder(+N, +X, -Root, -Remainder):
// Root is the Nth root of X, rounded toward zero, and X is Root^N + Remainder.
func rootAndRemainder(degree, w, root, remainder Word) bool {
	n := vm.MustInt(mustPositive(degree))
	if IsNegative(mustInteger(w)) && !isOdd(degree) {
		undefined()
	}
	whole := newInteger(IsNegative(w), magnitude(w).root(n))
	rest := subtract(w, exactPower(whole, degree))
	return vm.Unify(root, whole) && vm.Unify(remainder, rest)
}

// isRational is rational(@Term): Term is an integer or a rational.
func isRational(t Word) bool { return t.IsNumber() && !t.IsFloat() }

// rationalParts is rational(@Term, -Numerator, -Denominator): Term is an integer
// or a rational with these lowest terms.
func rationalParts(t, above, below Word) bool {
	if !isRational(t) {
		return false
	}
	n, d := numerator(t), denominator(t)
	return vm.Unify(above, n) && vm.Unify(below, d)
}

// floatClass is float_class(+Float, -Class): nan, infinite, zero, subnormal or normal.
func floatClass(w, class Word) bool {
	if !w.IsFloat() {
		vm.Expected("float", w)
	}
	name := vm.Atom("normal")
	switch size := math.Abs(w.Float()); {
	case math.IsNaN(size):
		name = vm.Atom("nan")
	case !isFinite(size):
		name = vm.Atom("infinite")
	case size == 0:
		name = vm.Atom("zero")
	case math.Float64bits(size) < hiddenBit:
		name = vm.Atom("subnormal")
	}
	return vm.Unify(class, name)
}

// listEvaluables is '$evaluables'(-Heads): a most general term for each evaluable functor.
//
//wasm:opens arithmetic
func listEvaluables(heads Word) bool {
	list := vm.Nil()
	for i := range evaluables {
		head := layout.Pointer(evaluables[i].key, 0)
		if head.IsCompound() {
			head = vm.NewSkeleton(head.Name(), head.Arity())
		}
		if head != 0 {
			list = vm.Cons(head, list)
		}
	}
	return vm.Unify(heads, list)
}
