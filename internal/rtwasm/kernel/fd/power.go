package fd

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arith"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
)

// longestPower is the number of bits past which a power is of no use as a bound.
const longestPower = 1 << 12

// power makes z equal x ^ y, and reports whether that is entailed.
//
//wasm:noinline
func power(x, y, z Word) bool {
	if !canBe(x, one) && !canBe(x, minusOne) {
		atLeast(y, zero)
	} else if less(boundsOf(y).hi, zero) {
		clamp(x, minusOne, one)
		exclude(x, zero)
	}
	base, exponent := boundsOf(x), boundsOf(y)
	switch {
	case failed:
	case x == one || y == zero:
		fix(z, one)
		return true
	case x.IsInteger() && y.IsInteger():
		fix(z, evaluate("^", x, greatest(y, negate(y))))
		return true
	case y.IsInteger() && less(zero, y):
		fixedPower(x, y, z)
	case less(one, base.lo):
		clamp(z, powerBelow(base.lo, exponent.lo), powerAbove(base.hi, exponent.hi))
		result := boundsOf(z)
		atMost(y, invert(result.hi, base.lo, powerOf, sup()))
		if less(one, result.lo) {
			atLeast(y, add(invert(add(result.lo, minusOne), base.hi, powerOf, zero), one))
		}
		if less(zero, exponent.lo) {
			atMost(x, invert(result.hi, exponent.lo, powerAbove, sup()))
		}
	default:
		most := powerAbove(greatest(base.magnitude(), one), greatest(exponent.hi, zero))
		clamp(z, multiply(most, greatest(least(base.lo, zero), minusOne)), most)
	}
	return false
}

// fixedPower makes z equal x ^ n, where n is positive. It treats the two signs of x apart.
func fixedPower(x, n, z Word) {
	signs := [2]Word{one, one} // of the powers of positive and of negative numbers
	if modulo(n, vm.Int(2)) == one {
		signs[1] = minusOne
	}
	for i, side := range [2]Word{one, minusOne} {
		if s := boundsOf(x).facing(side); !less(s.hi, zero) {
			s = span{powerBelow(greatest(s.lo, zero), n), powerAbove(s.hi, n)}.facing(signs[i])
			gather(s.lo, s.hi)
		}
	}
	restrict(z, union())
	for i, side := range [2]Word{one, minusOne} {
		if s := boundsOf(z).facing(signs[i]); !less(s.hi, zero) {
			roots := span{zero, invert(s.hi, n, powerAbove, sup())}
			if less(zero, s.lo) {
				roots.lo = add(invert(add(s.lo, minusOne), n, powerAbove, zero), one)
			}
			roots = roots.facing(side)
			gather(roots.lo, roots.hi)
		}
	}
	restrict(x, union())
}

// topBit returns the place of the highest bit of a natural number, or sup.
//
//wasm:noinline
func topBit(a Word) Word {
	if isInfinite(a) || a == zero {
		return a
	}
	return arith.Eval(vm.Term1("msb", a))
}

// powerAbove returns base ^ exponent for natural numbers, or sup if that is too long.
//
//wasm:noinline
func powerAbove(base, exponent Word) Word {
	switch {
	case exponent == zero || base == one:
		return one
	case exponent == one || base == zero:
		return base
	case less(vm.Int(longestPower), multiply(topBit(base), exponent)):
		return sup()
	}
	return evaluate("^", base, exponent)
}

// powerBelow is powerAbove, but gives less than the truth when that is too long.
//
//wasm:noinline
func powerBelow(base, exponent Word) Word {
	if result := powerAbove(base, exponent); !isInfinite(result) {
		return result
	}
	return base
}

func powerOf(exponent, base Word) Word { return powerAbove(base, exponent) }

// invert returns the greatest natural n for which the increasing f(n, operand)
// is at most limit: a root or a logarithm. If limit is too long, it returns otherwise.
//
//wasm:noinline
func invert(limit, operand Word, f func(n, operand Word) Word, otherwise Word) Word {
	if failed || !less(topBit(limit), vm.Int(longestPower)) {
		return otherwise
	}
	n, step := zero, one
	for !less(limit, f(step, operand)) {
		step = add(step, step)
	}
	for ; step != zero; step = divideDown(step, vm.Int(2)) {
		vm.CheckPoint()
		if next := add(n, step); !less(limit, f(next, operand)) {
			n = next
		}
	}
	return n
}
