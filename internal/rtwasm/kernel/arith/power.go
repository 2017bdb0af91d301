package arith

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arith/precise"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
)

func init() {
	binary("**", power)
	binary("^", integerPower)
	ternary("powm", powerModulo)
}

// power is X ** Y: X to the power Y. With the flag iso it is always a float.
func power(a, b Word) Word {
	if !vm.ISO {
		return integerPower(a, b)
	}
	if ToFloat(a) < 0 && !b.IsInteger() {
		undefined()
	}
	return floatPower(a, b)
}

// integerPower is X ^ Y: X to the power Y, exact where X and Y are. An integer
// to a negative power is a float, or an error with the flag iso.
func integerPower(a, b Word) Word {
	switch {
	case !vm.ISO && (a == one || CompareValues(b, zero) == 0):
		return one
	case eitherFloat(a, b):
		return floatPower(a, b)
	case !b.IsInteger():
		return rationalPower(a, b)
	case !IsNegative(b):
		return exactPower(a, b)
	case !a.IsInteger() || absolute(a) == one:
		return exactPower(reciprocal(a), Negate(b))
	case vm.ISO && a != zero:
		vm.TypeError("float", a)
	}
	return floatPower(a, b)
}

func floatPower(a, b Word) Word {
	x, y := ToFloat(a), ToFloat(b)
	if x == 0 && y < 0 {
		if vm.ISO {
			undefined()
		}
		vm.EvaluationError("zero_divisor")
	}
	return floatResult(precise.Pow(x, y))
}

// exactPower raises an integer or a rational to a natural power.
func exactPower(a, n Word) Word {
	above, below := fraction(a)
	count := vm.MustInt(n)
	return newFraction(IsNegative(a) && isOdd(n), raised(above, count), raised(below, count))
}

func raised(x nat, n int64) nat {
	if x.bitLen() <= 1 {
		return x.power(uint64(min(n, 1)))
	}
	reserveBits(int64(min(float64(x.bitLen()-1)*float64(n), maxBits)))
	twos := x.trailingZeros()
	return x.shiftedRight(twos).power(uint64(n)).shiftedLeft(twos * n)
}

// rationalPower is exact when the root that the exponent asks for is.
func rationalPower(a, b Word) Word {
	if IsNegative(a) && !isOdd(denominator(b)) {
		undefined()
	}
	degree := vm.MustInt(denominator(b))
	above, below := fraction(a)
	rootAbove, rootBelow := above.root(degree), below.root(degree)
	if raised(rootAbove, degree).compare(above) == 0 && raised(rootBelow, degree).compare(below) == 0 {
		root := newFraction(IsNegative(a), rootAbove, rootBelow)
		if IsNegative(b) {
			root = reciprocal(root)
		}
		return exactPower(root, absolute(numerator(b)))
	}
	size := floatPower(absolute(a), b)
	if IsNegative(a) && isOdd(numerator(b)) {
		return Negate(size)
	}
	return size
}

// powerModulo is powm(X, Y, M): X to the power Y, modulo M.
func powerModulo(a, b, m Word) Word {
	x, n := magnitude(mustNatural(a)), magnitude(mustNatural(b))
	return newInteger(false, x.powerModulo(n, magnitude(mustPositive(m))))
}
