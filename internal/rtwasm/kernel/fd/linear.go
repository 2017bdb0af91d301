package fd

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
)

// differ propagates differ(X, Y, Offset): X is not Y + Offset.
func differ(x, y, offset Word) bool {
	switch {
	case x.IsInteger():
		exclude(y, quickSubtract(x, offset))
	case y.IsInteger():
		exclude(x, quickAdd(y, offset))
	case x == y:
		failed = offset == zero
	default:
		return false
	}
	return true
}

// equality propagates equality(X, Value, Truth): Truth is 1 if X is the integer Value, and else 0.
func equality(x, value, truth Word) bool {
	switch {
	case truth == one:
		fix(x, value)
	case truth == zero:
		exclude(x, value)
	case !canBe(x, value):
		fix(truth, zero)
	case x.IsVar():
		return false
	default:
		fix(truth, one)
	}
	return true
}

// term is an unknown x times its coefficient, and the bounds of that product.
type term struct {
	x, coefficient Word
	span
}

var terms arena.Vector[term]

func init() { terms.Scratch() }

// total is a sum of bounds, with the infinite ones counted apart so that any one can be taken out again.
type total struct {
	finite   Word
	infinite int
}

//wasm:inline
func (t total) plus(bound Word) total {
	if isInfinite(bound) {
		return total{t.finite, t.infinite + 1}
	}
	return total{quickAdd(t.finite, bound), t.infinite}
}

// leaves returns what is left of limit after all the bounds but this one, or
// otherwise if the others are not all finite.
//
//wasm:noinline
func (t total) leaves(limit, bound, otherwise Word) Word {
	switch {
	case t.infinite == 0:
		return add(subtract(limit, t.finite), bound)
	case t.infinite == 1 && isInfinite(bound):
		return subtract(limit, t.finite)
	}
	return otherwise
}

// linear propagates linear(Relation, Terms, Constant, Truth): Truth is 1 if the sum of
// Terms, each X-Coefficient, is related to Constant by #=, #\= or #=<, and else 0.
func linear(relation, list, constant, truth Word) bool {
	constant = readTerms(list, constant)
	low, high := total{finite: zero}, total{finite: zero}
	for i := range terms.Len() {
		low, high = low.plus(terms.At(i).lo), high.plus(terms.At(i).hi)
	}
	sum := span{low.finite, high.finite}
	if low.infinite != 0 {
		sum.lo = inf()
	}
	if high.infinite != 0 {
		sum.hi = sup()
	}
	isOrder, yes, no := relation == vm.Atom("#=<"), one, zero
	if relation == vm.Atom(`#\=`) {
		yes, no = no, yes
	}
	switch {
	case quickLess(constant, sum.lo), !isOrder && (quickLess(sum.hi, constant) || !canEqual(constant)):
		fix(truth, no)
		return true
	case terms.Len() == 0, isOrder && !less(constant, sum.hi):
		fix(truth, yes)
		return true
	case truth.IsVar():
	case isOrder && truth == yes:
		narrowTerms(span{inf(), constant}, low, high)
	case isOrder:
		narrowTerms(span{add(constant, one), sup()}, low, high)
	case truth == yes:
		narrowTerms(span{constant, constant}, low, high)
		shareHoles(constant)
	case terms.Len() == 1:
		exclude(terms.At(0).x, divideDown(constant, terms.At(0).coefficient))
		return true
	}
	return false
}

// readTerms puts the unknown terms of a list in terms, and takes the others from constant.
func readTerms(list, constant Word) Word {
	terms.Truncate(0)
	var read int32
	for ; vm.IsCons(list); list = list.ArgCell(1).Deref() {
		read++
		pair := list.ArgCell(0).Deref()
		x, coefficient := pair.ArgCell(0).Deref(), pair.ArgCell(1).Deref()
		if x.IsInteger() {
			if x != zero {
				constant = quickSubtract(constant, quickMultiply(x, coefficient))
			}
			continue
		}
		// Unification may have made neighbours the same, as in X #< Y, X = Y.
		if terms.Len() != 0 && terms.Last().x == x {
			if coefficient = add(coefficient, terms.Pop().coefficient); coefficient == zero {
				continue
			}
		}
		s := domainAt(find(x).domain).bounds()
		if coefficient != one {
			if s = (span{quickMultiply(s.lo, coefficient), quickMultiply(s.hi, coefficient)}); quickLess(coefficient, zero) {
				s.lo, s.hi = s.hi, s.lo
			}
		}
		terms.Push(term{x, coefficient, s})
	}
	vm.CheckPoints(read)
	return constant
}

// canEqual reports false if there is one term, and no value makes it constant.
func canEqual(constant Word) bool {
	if terms.Len() != 1 {
		return true
	}
	t := terms.At(0)
	value := divideDown(constant, t.coefficient)
	return equal(multiply(value, t.coefficient), constant) && canBe(t.x, value)
}

// narrowTerms keeps the sum of the terms, which lies between low and high, within wanted.
//
//wasm:noinline
func narrowTerms(wanted span, low, high total) {
	slack := zero // no term that is at most this wide can be narrowed
	if low.infinite == 0 && high.infinite == 0 {
		slack = least(subtract(wanted.hi, low.finite), subtract(high.finite, wanted.lo))
	}
	for i := range terms.Len() {
		t, s := terms.At(i), wanted
		if !quickLess(slack, quickSubtract(t.hi, t.lo)) {
			continue
		}
		if !isInfinite(s.lo) {
			s.lo = high.leaves(s.lo, t.hi, inf())
		}
		if !isInfinite(s.hi) {
			s.hi = low.leaves(s.hi, t.lo, sup())
		}
		if quickLess(t.lo, s.lo) || quickLess(s.hi, t.hi) {
			if less(t.coefficient, zero) {
				s.lo, s.hi = s.hi, s.lo
			}
			clamp(t.x, divideUp(s.lo, t.coefficient), divideDown(s.hi, t.coefficient))
		}
	}
}

// shareHoles makes an equation such as X #= Y + 3 consistent in every value.
func shareHoles(constant Word) {
	if terms.Len() != 2 || !isUnit(terms.At(0).coefficient) || !isUnit(terms.At(1).coefficient) {
		return
	}
	for i := range 2 {
		from, to := terms.At(i), terms.At(1-i)
		if d := domainOf(from.x); len(d) > 1 {
			gatherImage(d, negate(multiply(from.coefficient, to.coefficient)), multiply(constant, to.coefficient))
			restrict(to.x, union())
		}
	}
}

func isUnit(a Word) bool { return a == one || a == minusOne }

// within propagates within(X, Inside, Outside, Truth): Truth is 1 if X is in the spans
// Inside, and 0 if it is in the spans Outside, which are all the rest.
func within(x, inside, outside, truth Word) bool {
	return withinWhen(x, inside, truth, one) || withinWhen(x, outside, truth, zero)
}

//wasm:noinline
func withinWhen(x, list, truth, when Word) bool {
	gatherList(list)
	switch allowed := union(); {
	case truth == when:
		restrict(x, allowed)
	case truth.IsVar() && !meets(x, allowed):
		exclude(truth, when)
	default:
		return false
	}
	return true
}
