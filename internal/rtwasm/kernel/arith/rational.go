package arith

import (
	"math"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

// The box of a rational holds a limb for the sign, the length of the numerator,
// its magnitude, and then the denominator. The two have no common factor, and
// the denominator is at least 2.
const rationalPrefix = 2

func init() {
	binary("rdiv", divideExactly)
	unary("numerator", numerator)
	unary("denominator", denominator)
	unary("rational", exactValue)
	unary("rationalize", rationalize)
}

// fraction returns the magnitudes above and below the line of any finite number.
func fraction(w Word) (above, below nat) {
	switch {
	case w.IsInteger():
		return magnitude(w), natOf(1)
	case w.IsFloat():
		mantissa, exponent := unpackFloat(w.Float())
		return scaleByTwo(natOf(mantissa), natOf(1), exponent)
	}
	limbs := boxLimbs(w)
	end := rationalPrefix + int(limbs[1])
	return limbs[rationalPrefix:end], limbs[end:]
}

// scaleByTwo multiplies a fraction by 2 to the nth.
func scaleByTwo(above, below nat, n int64) (scaledAbove, scaledBelow nat) {
	if n < 0 {
		return above, below.shiftedLeft(-n)
	}
	return above.shiftedLeft(n), below
}

// newFraction returns the number for a fraction that is in its lowest terms.
//
//wasm:opens numbers
func newFraction(negative bool, above, below nat) Word {
	if below.isOne() {
		return newInteger(negative, above)
	}
	w := vm.NewBox(layout.KeyRational, uint32(rationalPrefix+len(above)+len(below))*limbBytes)
	limbs := boxLimbs(w)
	limbs[0], limbs[1] = signLimb(negative), uint32(len(above))
	limbs[rationalPrefix:][:len(above)].set(above)
	limbs[rationalPrefix+len(above):].set(below)
	return w
}

func reduced(negative bool, above, below nat) Word {
	common := above.gcd(below)
	return newFraction(negative, above.over(common), below.over(common))
}

// NewRational returns the quotient of two integers, as an integer if it is one.
// It throws if d is 0.
func NewRational(n, d Word) Word {
	mustDivisor(d)
	return reduced(IsNegative(n) != IsNegative(d), magnitude(n), magnitude(d))
}

func mustRational(w Word) Word {
	if w.IsFloat() {
		vm.TypeError("rational", w)
	}
	return w
}

// numerator is numerator(X): the numerator of a rational or an integer.
func numerator(w Word) Word {
	above, _ := fraction(mustRational(w))
	return newInteger(IsNegative(w), above)
}

// denominator is denominator(X): the denominator of a rational, or 1 for an integer.
func denominator(w Word) Word {
	_, below := fraction(mustRational(w))
	return newInteger(false, below)
}

// addRationals looks for common factors only where they can be, which keeps a
// long sum of small fractions from taking the gcd of two big numbers.
func addRationals(a, b Word) Word {
	m, p := fraction(a)
	n, q := fraction(b)
	common := p.gcd(q)
	p = p.over(common)
	sum := add(sealed(IsNegative(a), m.times(q.over(common))), sealed(IsNegative(b), n.times(p)))
	above := magnitude(sum)
	if !common.isOne() {
		common = above.gcd(common)
	}
	return newFraction(IsNegative(sum), above.over(common), p.times(q.over(common)))
}

func multiplyRationals(a, b Word) Word {
	m, p := fraction(a)
	n, q := fraction(b)
	mq, np := m.gcd(q), n.gcd(p)
	return newFraction(IsNegative(a) != IsNegative(b), m.over(mq).times(n.over(np)), p.over(np).times(q.over(mq)))
}

func reciprocal(w Word) Word {
	mustDivisor(w)
	above, below := fraction(w)
	return newFraction(IsNegative(w), below, above)
}

// divideExactly is X rdiv Y: the exact quotient of integers or rationals.
func divideExactly(a, b Word) Word {
	return multiplyRationals(mustRational(a), reciprocal(mustRational(b)))
}

// compareFractions orders any two finite numbers.
func compareFractions(a, b Word) int {
	m, p := fraction(a)
	n, q := fraction(b)
	return compareIntegers(sealed(IsNegative(a), m.times(q)), sealed(IsNegative(b), n.times(p)))
}

// exactValue is rational(X): the rational or integer that equals X exactly.
func exactValue(w Word) Word {
	if !w.IsFloat() {
		return w
	}
	if math.IsInf(w.Float(), 0) {
		vm.EvaluationError("rational_overflow")
	}
	mustFinite(w.Float())
	above, below := fraction(w)
	return reduced(IsNegative(w), above, below)
}

// rationalize is rationalize(X): the first convergent of X that rounds to X.
func rationalize(w Word) Word {
	if exact := exactValue(w); !w.IsFloat() || exact.IsInteger() {
		return exact
	}
	x, y := fraction(w)
	above, lastAbove, below, lastBelow := natOf(1), natOf(0), natOf(0), natOf(1)
	for {
		term, rest := x.dividedBy(y)
		x, y = y, rest
		above, lastAbove = term.times(above).plus(lastAbove), above
		below, lastBelow = term.times(below).plus(lastBelow), below
		if nearestFloat(above, below) == math.Abs(w.Float()) {
			return newFraction(IsNegative(w), above, below)
		}
	}
}
