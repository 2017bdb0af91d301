package arith

import (
	"math"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
)

func init() {
	vm.OrderNumbers = orderNumbers
	vm.IsNegativeBig = IsNegative

	binary("+", add)
	binary("-", subtract)
	binary("*", multiply)
	binary("/", divide)
	unary("-", Negate)
	unary("+", identity)
	unary("eval", identity)
	unary("abs", absolute)
	unary("sign", signOf)
	unary("succ", successor)
	binary("plus", add)
	binary("min", minimum)
	binary("max", maximum)
}

// IsNegative reports whether a number is written with a minus sign, as -0.0 is.
func IsNegative(w Word) bool {
	switch {
	case w.IsInt():
		return w.Int() < 0
	case w.IsFloat():
		return math.Signbit(w.Float())
	}
	return boxLimbs(w)[0] != 0
}

func eitherFloat(a, b Word) bool { return a.IsFloat() || b.IsFloat() }

// Negate is -X: the number of the same size and the other sign.
func Negate(w Word) Word {
	switch {
	case w.IsInt():
		return NewInt(-w.Int())
	case isNaN(w):
		return w
	case w.IsFloat():
		return vm.NewFloat(-w.Float())
	}
	above, below := fraction(w)
	return newFraction(!IsNegative(w), above, below)
}

// identity is +X: the value of X.
func identity(w Word) Word { return w }

// absolute is abs(X): X without its sign.
func absolute(w Word) Word { return copySign(w, one) }

// signOf is sign(X): -1, 0 or 1, as a float if X is one.
func signOf(w Word) Word {
	if isNaN(w) {
		return w
	}
	sign := vm.Int(int64(CompareValues(w, zero)))
	if w.IsFloat() {
		return asFloat(sign)
	}
	return sign
}

// successor is succ(X): the integer after X.
func successor(w Word) Word { return add(mustInteger(w), one) }

// add is X + Y: the sum.
func add(a, b Word) Word {
	switch {
	case bothSmall(a, b):
		return NewInt(a.Int() + b.Int())
	case bothIntegers(a, b):
		return addSigned(a, b, isNegativeInteger(b))
	case eitherFloat(a, b):
		return floatResult(ToFloat(a) + ToFloat(b))
	}
	return addRationals(a, b)
}

// subtract is X - Y: the difference.
func subtract(a, b Word) Word {
	switch {
	case bothSmall(a, b):
		return NewInt(a.Int() - b.Int())
	case bothIntegers(a, b):
		return addSigned(a, b, !isNegativeInteger(b))
	case eitherFloat(a, b):
		return floatResult(ToFloat(a) - ToFloat(b))
	}
	return addRationals(a, Negate(b))
}

// multiply is X * Y: the product.
func multiply(a, b Word) Word {
	switch {
	case bothIntegers(a, b):
		return multiplyIntegers(a, b)
	case eitherFloat(a, b):
		return floatResult(ToFloat(a) * ToFloat(b))
	}
	return multiplyRationals(a, b)
}

// divide is X / Y: the quotient. For integers it is a float, unless the
// division is exact and the flag iso is false.
func divide(a, b Word) Word {
	switch {
	case eitherFloat(a, b) || vm.ISO && b == zero:
		return divideFloats(ToFloat(a), ToFloat(b))
	case !bothIntegers(a, b):
		return divideExactly(a, b)
	}
	if !vm.ISO {
		if quotient, remainder := divideTruncating(a, b); remainder == zero {
			return quotient
		}
	}
	if bothSmall(a, b) {
		return divideFloats(ToFloat(a), ToFloat(b))
	}
	return floatResult(withSign(IsNegative(a) != IsNegative(b), nearestFloat(magnitude(a), magnitude(b))))
}

func divideFloats(x, y float64) Word {
	if y == 0 && x != 0 && isFinite(x) {
		vm.EvaluationError("zero_divisor")
	}
	return floatResult(x / y)
}

// minimum is min(X, Y): the smaller. Of an equal integer and float it is the float.
func minimum(a, b Word) Word { return extreme(a, b, -1) }

// maximum is max(X, Y): the larger. Of an equal integer and float it is the float.
func maximum(a, b Word) Word { return extreme(a, b, 1) }

func extreme(a, b Word, side int) Word {
	order := CompareValues(a, b)
	if order == 0 && IsNegative(a) != IsNegative(b) {
		order = int(signed(IsNegative(a), 1))
	}
	if order == side || order == 0 && a.IsFloat() || isNaN(b) {
		return a
	}
	return b
}

// CompareValues compares two numbers exactly, whatever their types. It gives
// -1, 0 or 1, or vm.Unordered if either is not a number.
func CompareValues(a, b Word) int {
	switch {
	case bothSmall(a, b):
		return compareInts(a.Int(), b.Int())
	case bothIntegers(a, b):
		return compareIntegers(a, b)
	case fitsFloat(a) && fitsFloat(b):
		return compareFloats(ToFloat(a), ToFloat(b))
	case a.IsFloat() && !isFinite(a.Float()):
		return compareFloats(a.Float(), 0)
	case b.IsFloat() && !isFinite(b.Float()):
		return compareFloats(0, b.Float())
	}
	mark := vm.H
	order := compareFractions(a, b)
	vm.H = mark
	return order
}

func fitsFloat(w Word) bool { return w.IsFloat() || w.IsInt() && abs64(w.Int()) <= 1<<mantissaBits }

func compareFloats(x, y float64) int {
	switch {
	case x < y:
		return -1
	case x > y:
		return 1
	case x == y:
		return 0
	}
	return vm.Unordered
}

// orderNumbers is the standard order: by value, except that ISO puts every
// float before every integer.
//
//wasm:unit numbers
func orderNumbers(a, b Word) int {
	if !vm.ISO || a.IsFloat() == b.IsFloat() {
		if order := CompareValues(a, b); order == -1 || order == 1 {
			return order
		}
	}
	return compareInts(tieRank(a), tieRank(b))
}

func tieRank(w Word) int64 {
	switch {
	case !w.IsFloat():
		return 3
	case isNaN(w):
		return 0
	case IsNegative(w):
		return 1
	}
	return 2
}
