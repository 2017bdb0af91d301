package arith

import (
	"math"
	"math/bits"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
)

// The shape of a float.
const (
	mantissaBits = 53
	hiddenBit    = 1 << (mantissaBits - 1)
	minExponent  = -1074 // of the lowest bit of the smallest float
	maxExponent  = 971   // of the lowest bit of the largest
)

func init() {
	unary("float", asFloat)
	unary("integer", nearestInteger)
	unary("round", round)
	unary("truncate", truncate)
	unary("trunc", truncate)
	unary("floor", floor)
	unary("ceiling", ceiling)
	unary("ceil", ceiling)
	unary("float_integer_part", integerPart)
	unary("float_fractional_part", fractionalPart)
	binary("copysign", copySign)
	binary("nexttoward", nextToward)
}

// unpackFloat gives the size of a finite f as mantissa times 2 to the exponent.
func unpackFloat(f float64) (mantissa uint64, exponent int64) {
	raw := math.Float64bits(math.Abs(f))
	if raw < hiddenBit {
		return raw, minExponent
	}
	return raw%hiddenBit + hiddenBit, int64(raw/hiddenBit) - 1 + minExponent
}

// nearestFloat rounds a fraction to a float, or to infinity.
func nearestFloat(above, below nat) float64 {
	// The quotient gets two or three bits more than the float can hold.
	exponent := max(above.bitLen()-below.bitLen()-mantissaBits, minExponent) - 2
	if exponent > maxExponent {
		return math.Inf(1)
	}
	above, below = scaleByTwo(above, below, -exponent)
	quotient, rest := above.dividedBy(below)
	n := quotient.low64()
	extra := uint64(max(bits.Len64(n)-mantissaBits, 2))
	if len(rest) != 0 {
		n |= 1
	}
	n = (n + 1<<(extra-1) - 1 + n>>extra&1) >> extra
	// A carry out of the mantissa lands in the exponent, as it should.
	raw := uint64(exponent+int64(extra)-minExponent)*hiddenBit + n
	return math.Float64frombits(min(raw, math.Float64bits(math.Inf(1))))
}

func withSign(negative bool, f float64) float64 {
	if negative {
		return -f
	}
	return f
}

// ToFloat returns the float nearest to a number. It throws if there is none.
func ToFloat(w Word) float64 {
	switch {
	case w.IsFloat():
		return w.Float()
	case w.IsInt():
		return float64(w.Int())
	}
	above, below := fraction(w)
	return mustFinite(withSign(IsNegative(w), nearestFloat(above, below)))
}

func isFinite(f float64) bool { return math.Abs(f) <= math.MaxFloat64 }

func isNaN(w Word) bool { return w.IsFloat() && math.IsNaN(w.Float()) }

func undefined() { vm.EvaluationError("undefined") }

func mustFinite(f float64) float64 {
	if math.IsNaN(f) {
		undefined()
	} else if !isFinite(f) {
		vm.EvaluationError("float_overflow")
	}
	return f
}

// floatResult returns the outcome of an operation, which has to be finite.
//
//wasm:noinline
func floatResult(f float64) Word { return vm.NewFloat(mustFinite(f)) }

// asFloat is float(X): the float nearest to X.
func asFloat(w Word) Word { return vm.NewFloat(ToFloat(w)) }

// wholeFloat returns the integer that equals f, which has no fraction.
func wholeFloat(f float64) Word {
	if math.Abs(f) < 1<<63 {
		return NewInt(int64(f))
	}
	if !isFinite(f) {
		undefined()
	}
	mantissa, exponent := unpackFloat(f)
	return newInteger(f < 0, natOf(mantissa).shiftedLeft(exponent))
}

// roundable returns the operand of a rounding function, which ISO defines on floats alone.
func roundable(w Word) Word {
	if vm.ISO && !w.IsFloat() {
		vm.TypeError("float", w)
	}
	return w
}

func roundDown(w Word) Word {
	switch {
	case w.IsFloat():
		return wholeFloat(math.Floor(w.Float()))
	case w.IsInteger():
		return w
	}
	return flooredQuotient(numerator(w), denominator(w))
}

func roundHalfUp(w Word) Word {
	if !w.IsFloat() {
		return shifted(add(roundDown(add(w, w)), one), -1)
	}
	whole := math.Floor(w.Float())
	if w.Float()-whole >= 0.5 {
		whole++
	}
	return wholeFloat(whole)
}

// floor is floor(X): the greatest integer that is not above X.
func floor(w Word) Word { return roundDown(roundable(w)) }

// ceiling is ceiling(X): the least integer that is not below X.
func ceiling(w Word) Word { return Negate(roundDown(Negate(roundable(w)))) }

// truncate is truncate(X): the integer nearest to X on the side of zero.
func truncate(w Word) Word {
	if IsNegative(w) {
		return ceiling(w)
	}
	return floor(w)
}

// nearestInteger is integer(X): the integer nearest to X. A half goes away from zero.
func nearestInteger(w Word) Word {
	if IsNegative(w) {
		return Negate(roundHalfUp(Negate(w)))
	}
	return roundHalfUp(w)
}

// round is round(X): as integer(X), but with the flag iso a half goes up.
func round(w Word) Word {
	if vm.ISO {
		return roundHalfUp(roundable(w))
	}
	return nearestInteger(w)
}

// integerPart is float_integer_part(X): X without its fraction.
func integerPart(w Word) Word {
	if w.IsFloat() {
		return floatResult(math.Trunc(w.Float()))
	}
	return truncate(w)
}

// fractionalPart is float_fractional_part(X): the fraction of X, with its sign.
func fractionalPart(w Word) Word {
	if w.IsFloat() {
		return floatResult(math.Copysign(w.Float()-math.Trunc(w.Float()), w.Float()))
	}
	return subtract(w, truncate(w))
}

// copySign is copysign(X, Y): the size of X with the sign of Y.
func copySign(a, b Word) Word {
	if IsNegative(a) != IsNegative(b) {
		return Negate(a)
	}
	return a
}

// nextToward is nexttoward(X, Y): the float next to X on the side of Y.
func nextToward(a, b Word) Word { return floatResult(math.Nextafter(ToFloat(a), ToFloat(b))) }
