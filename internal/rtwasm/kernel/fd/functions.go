package fd

import "github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"

// absolute propagates abs(X, Z): Z is the absolute value of X.
func absolute(x, z Word) bool {
	atLeast(z, zero)
	restrictToEitherSign(z, x)
	restrictToEitherSign(x, z)
	return x.IsInteger()
}

//wasm:noinline
func restrictToEitherSign(x, y Word) {
	gatherImage(domainOf(y), minusOne, zero)
	gatherAll(domainOf(y))
	restrict(x, union())
}

// function propagates Name(X, Y, Z): Z is the arithmetic function Name of X and Y.
func function(name, x, y, z Word) bool {
	known := x.IsInteger() && y.IsInteger()
	switch name {
	case vm.Atom("*"):
		if x == y && !known {
			return power(x, vm.Int(2), z)
		}
		confine(z, corners(multiply, boundsOf(x), boundsOf(y)))
		factor(x, y, boundsOf(z), canBe(z, zero))
		factor(y, x, boundsOf(z), canBe(z, zero))
		return known || x == zero || y == zero
	case vm.Atom("^"):
		return power(x, y, z)
	case vm.Atom("max"):
		extreme(x, y, z, one)
	case vm.Atom("min"):
		extreme(x, y, z, minusOne)
	case vm.Atom("//"), vm.Atom("div"):
		quotient(x, y, z, name == vm.Atom("div"))
	default:
		remainder(x, y, z, name == vm.Atom("mod"))
	}
	return known
}

// factor narrows x, given the bounds of x*y and whether that may be zero.
//
//wasm:noinline
func factor(x, y Word, product span, mayBeZero bool) {
	if !mayBeZero {
		exclude(x, zero)
	} else if canBe(y, zero) {
		return
	}
	for _, part := range signedParts(y) {
		if !part.isEmpty() {
			gather(corners(divideUp, product, part).lo, corners(divideDown, product, part).hi)
		}
	}
	restrict(x, union())
}

// signedParts returns the bounds of the negative and the positive values of x.
//
//wasm:noinline
func signedParts(x Word) [2]span {
	s := boundsOf(x)
	return [2]span{{s.lo, least(s.hi, minusOne)}, {greatest(s.lo, one), s.hi}}
}

// facing returns s as it looks when sign, 1 or -1, is the way up.
//
//wasm:noinline
func (s span) facing(sign Word) span {
	if sign == one {
		return s
	}
	return s.negated()
}

// extreme makes z the greater of x and y, when sign is the way up.
func extreme(x, y, z, sign Word) {
	a, b := boundsOf(x).facing(sign), boundsOf(y).facing(sign)
	confine(z, span{greatest(a.lo, b.lo), greatest(a.hi, b.hi)}.facing(sign))
	for range 2 {
		c := boundsOf(z).facing(sign)
		if !less(b.hi, c.lo) {
			c.lo = inf()
		}
		confine(x, c.facing(sign))
		x, y, a, b = y, x, b, a
	}
}

func divideTowardZero(a, b Word) Word {
	if less(a, zero) == less(b, zero) {
		return divideDown(a, b)
	}
	return divideUp(a, b)
}

// leftOver returns the bounds of x mod y if floored, and else of x rem y.
//
//wasm:noinline
func leftOver(x, y span, floored bool) span {
	if floored && (less(x.lo, zero) || less(y.lo, zero)) {
		return span{least(add(y.lo, one), zero), greatest(add(y.hi, minusOne), zero)}
	}
	most := add(y.magnitude(), minusOne)
	return span{greatest(negate(most), least(x.lo, zero)), least(most, greatest(x.hi, zero))}
}

// quotient makes z equal x div y if floored, and else x // y.
func quotient(x, y, z Word, floored bool) {
	if exclude(y, zero); failed {
		return
	}
	divide := divideTowardZero
	if floored {
		divide = divideDown
	}
	for _, part := range signedParts(y) {
		if !part.isEmpty() {
			s := corners(divide, boundsOf(x), part)
			gather(s.lo, s.hi)
		}
	}
	restrict(z, union())

	// x = y*z + rest
	product, rest := corners(multiply, boundsOf(y), boundsOf(z)), leftOver(boundsOf(x), boundsOf(y), floored)
	if !floored && less(zero, product.lo) {
		rest.lo = zero
	}
	if !floored && less(product.hi, zero) {
		rest.hi = zero
	}
	confine(x, product.plus(rest))
	factor(y, z, boundsOf(x).plus(rest.negated()), true)
}

// remainder makes z equal x mod y if floored, and else x rem y.
func remainder(x, y, z Word, floored bool) {
	if exclude(y, zero); failed {
		return
	}
	confine(z, leftOver(boundsOf(x), boundsOf(y), floored))
	signed, margin := x, zero // the operand whose sign z has
	if floored {
		signed, margin = y, one
	}
	if rest := boundsOf(z); less(zero, rest.lo) {
		atLeast(signed, add(rest.lo, margin))
	} else if less(rest.hi, zero) {
		atMost(signed, subtract(rest.hi, margin))
	}
	if y = y.Deref(); y.IsVar() {
		return
	}
	switch dividend, period := boundsOf(x), boundsOf(y).magnitude(); {
	case floored:
		residues(x, y, z)
	case !less(dividend.lo, zero):
		residues(x, period, z)
	case !less(zero, dividend.hi):
		residues(x, negate(period), z)
	}
}

// residues makes z equal x mod modulus. It moves each bound of x to the nearest
// value whose residue is within the bounds of z.
//
//wasm:noinline
func residues(x, modulus, z Word) {
	residuesFacing(x, modulus, z, one)
	residuesFacing(x, modulus, z, minusOne)
	if s := boundsOf(x); !isInfinite(s.lo) && !isInfinite(s.hi) && equal(divideDown(s.lo, modulus), divideDown(s.hi, modulus)) {
		clamp(z, modulo(s.lo, modulus), modulo(s.hi, modulus))
	}
}

//wasm:noinline
func residuesFacing(x, modulus, z, sign Word) {
	lo, wanted := boundsOf(x).facing(sign).lo, boundsOf(z).facing(sign)
	if isInfinite(lo) {
		return
	}
	residue := modulo(lo, multiply(modulus, sign))
	step := subtract(wanted.lo, residue)
	if less(wanted.hi, residue) {
		step = add(step, greatest(modulus, negate(modulus)))
	}
	confine(x, span{add(lo, step), sup()}.facing(sign))
}

//wasm:noinline
func modulo(a, b Word) Word { return subtract(a, multiply(b, divideDown(a, b))) }
