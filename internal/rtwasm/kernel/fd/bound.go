package fd

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arith"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// A bound is an integer of any size, or one of the atoms inf and sup. Each
// operation has a quick path for small integers, and leaves the rest to is/2.
// Those named quick have that path inlined, for the inner loops.

// The words of three small integers.
const (
	zero     = Word(layout.TagInt)
	one      = 1<<layout.TagBits | zero
	minusOne = ^Word(layout.TagMask) | zero
)

func inf() Word { return vm.Atom("inf") }
func sup() Word { return vm.Atom("sup") }

func isInfinite(a Word) bool { return a.IsAtom() }

func bothSmall(a, b Word) bool { return a&b&1 != 0 }

//wasm:noinline
func evaluate(operator mem.Symbol, a, b Word) Word { return arith.Eval(vm.Term2(operator, a, b)) }

//wasm:noinline
func less(a, b Word) bool {
	switch {
	case bothSmall(a, b):
		return int64(a) < int64(b)
	case isInfinite(a) || isInfinite(b):
		return a != b && (a == inf() || b == sup())
	}
	return arith.CompareValues(a, b) < 0
}

//wasm:inline
func quickLess(a, b Word) bool {
	if bothSmall(a, b) {
		return int64(a) < int64(b)
	}
	return less(a, b)
}

//wasm:inline
func equal(a, b Word) bool { return a == b || a.IsBox() && sameBig(a, b) }

//wasm:noinline
func sameBig(a, b Word) bool { return b.IsBox() && vm.SameBox(a, b) }

//wasm:noinline
func least(a, b Word) Word {
	if quickLess(b, a) {
		return b
	}
	return a
}

//wasm:noinline
func greatest(a, b Word) Word {
	if quickLess(a, b) {
		return b
	}
	return a
}

// add is never asked for inf + sup.
//
//wasm:noinline
func add(a, b Word) Word { return quickAdd(a, b) }

//wasm:inline
func quickAdd(a, b Word) Word {
	if sum := a.Int() + b.Int(); bothSmall(a, b) && layout.FitsInt(sum) {
		return vm.Int(sum)
	}
	return addSlowly(a, b)
}

//wasm:noinline
func addSlowly(a, b Word) Word {
	switch {
	case isInfinite(a):
		return a
	case isInfinite(b):
		return b
	}
	return evaluate("+", a, b)
}

//wasm:noinline
func subtract(a, b Word) Word { return quickSubtract(a, b) }

//wasm:inline
func quickSubtract(a, b Word) Word {
	if difference := a.Int() - b.Int(); bothSmall(a, b) && layout.FitsInt(difference) {
		return vm.Int(difference)
	}
	return addSlowly(a, negate(b))
}

func negate(a Word) Word { return multiply(a, minusOne) }

// isShort reports whether a is an integer so small that products of two cannot overflow.
func isShort(a Word) bool { return a&1 != 0 && int64(int32(a)) == int64(a) }

//wasm:inline
func quickMultiply(a, b Word) Word {
	if isShort(a) && isShort(b) {
		return vm.Int(a.Int() * b.Int())
	}
	return multiply(a, b)
}

// multiply takes zero times infinity for zero.
//
//wasm:noinline
func multiply(a, b Word) Word {
	switch {
	case isShort(a) && isShort(b):
		return vm.Int(a.Int() * b.Int())
	case a == zero || b == zero:
		return zero
	case !isInfinite(a) && !isInfinite(b):
		return evaluate("*", a, b)
	case less(a, zero) == less(b, zero):
		return sup()
	}
	return inf()
}

// divideDown rounds a/b toward inf. The divisor is not zero, and an infinite one gives zero.
//
//wasm:noinline
func divideDown(a, b Word) Word {
	switch {
	case b == one:
		return a
	case isShort(a) && isShort(b):
		n, d := int32(a.Int()), int32(b.Int())
		quotient := n / d
		if quotient*d != n && n^d < 0 {
			quotient--
		}
		return vm.Int(int64(quotient))
	case isInfinite(b):
		return zero
	case isInfinite(a):
		return multiply(a, b)
	}
	return evaluate("div", a, b)
}

//wasm:noinline
func divideUp(a, b Word) Word {
	if b == one {
		return a
	}
	return negate(divideDown(negate(a), b))
}

// span is the integers from lo to hi.
type span struct{ lo, hi Word }

func (s span) isEmpty() bool { return less(s.hi, s.lo) }

//wasm:noinline
func (s span) negated() span { return span{negate(s.hi), negate(s.lo)} }

//wasm:noinline
func (s span) plus(t span) span { return span{add(s.lo, t.lo), add(s.hi, t.hi)} }

// hull returns the least span that holds s and t.
//
//wasm:noinline
func (s span) hull(t span) span { return span{least(s.lo, t.lo), greatest(s.hi, t.hi)} }

// magnitude returns the greatest absolute value in s.
//
//wasm:noinline
func (s span) magnitude() Word { return greatest(negate(s.lo), s.hi) }

// corners returns the extremes of an operation that is monotonic in each operand.
//
//wasm:noinline
func corners(operation func(a, b Word) Word, s, t span) span {
	a, b, c, d := operation(s.lo, t.lo), operation(s.lo, t.hi), operation(s.hi, t.lo), operation(s.hi, t.hi)
	return span{a, a}.hull(span{b, b}).hull(span{c, c}).hull(span{d, d})
}
