package arith

import (
	"math"
	"math/bits"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
)

// splitDivisionLimbs is the length of divisor and quotient from which division
// by halves, which gains from fast multiplication, beats long division.
const splitDivisionLimbs = 80

func (x nat) over(y nat) nat {
	quotient, _ := x.dividedBy(y)
	return quotient
}

func (x nat) modulo(y nat) nat {
	_, remainder := x.dividedBy(y)
	return remainder
}

// dividedBy divides x by y, which is not 0.
func (x nat) dividedBy(y nat) (quotient, remainder nat) {
	if len(x) < len(y) {
		return x[:0], x
	}
	quotient, remainder = newNat(len(x)-len(y)+1), newNat(len(y))
	mark := vm.H
	switch {
	case len(y) == 1:
		remainder[0] = divideByLimb(quotient, x, uint64(y[0]))
	case min(len(y), len(quotient)) < splitDivisionLimbs:
		remainder.set(divideLong(quotient, x, y))
	case len(y) > len(quotient)+1:
		remainder.set(divideByTop(quotient, x, y))
	default:
		remainder.set(divideByHalves(quotient, x, y))
	}
	vm.H = mark
	return quotient.trimmed(), remainder.trimmed()
}

// divideByLimb sets z, which may be x, to the quotient. Like the three
// functions after it, it returns the remainder.
func divideByLimb(z, x nat, divisor uint64) uint32 {
	charge(4 * len(x))
	var rest uint64
	for i := len(x) - 1; i >= 0; i-- {
		rest = rest<<limbBits | uint64(x[i])
		digit := rest / divisor
		z[i], rest = uint32(digit), rest-digit*divisor
	}
	return uint32(rest)
}

// divideLong is Knuth's algorithm D.
func divideLong(z, x, y nat) nat {
	n := len(y)
	shift := int64(bits.LeadingZeros32(y[n-1]))
	x, y = x.shiftedLeft(shift).widened(len(x)+1), y.shiftedLeft(shift)
	first, second := uint64(y[n-1]), uint64(y[n-2])
	for j := len(z) - 1; j >= 0; j-- {
		charge(n)
		window := x[j : j+n+1]
		top := uint64(window[n])<<limbBits | uint64(window[n-1])
		digit := min(top/first, math.MaxUint32)
		rest := top - digit*first
		for rest <= math.MaxUint32 && digit*second > rest<<limbBits|uint64(window[n-2]) {
			digit, rest = digit-1, rest+first
		}
		if subtractProduct(window, y, digit) > window[n] {
			digit--
			addTo(window[:n], y)
		}
		z[j] = uint32(digit)
	}
	return x[:n].shiftedRight(shift)
}

// subtractProduct takes x times a limb from the bottom of z, and returns the borrow.
func subtractProduct(z, x nat, factor uint64) uint32 {
	var borrow uint64
	for i, limb := range x {
		difference := uint64(z[i]) - uint64(limb)*factor - borrow
		z[i] = uint32(difference)
		borrow = uint64(-uint32(difference >> limbBits))
	}
	return uint32(borrow)
}

// divideByTop finds a short quotient from the top limbs alone, which give it
// exactly or one too high.
func divideByTop(z, x, y nat) nat {
	dropped := len(y) - len(z) - 1
	quotient, rest := x[dropped:].dividedBy(y[dropped:])
	z.set(quotient)
	rest = joined(rest, x[:dropped])
	owed := quotient.times(y[:dropped].trimmed())
	if rest.compare(owed) < 0 {
		subtractFrom(z, natOf(1))
		rest = rest.plus(y)
	}
	return rest.minus(owed)
}

// divideByHalves finds the upper half of the quotient, then the lower.
func divideByHalves(z, x, y nat) nat {
	half := len(z) / 2
	upper, rest := x[half:].dividedBy(y)
	lower, rest := joined(rest, x[:half]).dividedBy(y)
	z[half:].set(upper)
	z[:half].set(lower)
	return rest
}

// joined returns the number whose limbs are those of low, then those of high.
func joined(high, low nat) nat {
	z := newNat(len(low) + len(high))
	copy(z[copy(z, low):], high)
	return z.trimmed()
}

// gcd returns the greatest common divisor, by Lehmer's method.
func (x nat) gcd(y nat) nat {
	if x.compare(y) < 0 {
		x, y = y, x
	}
	x, y = x.widened(len(x)), y.widened(len(y))
	for mark := vm.H; len(y) > 0 && len(x) > 2; vm.H = mark {
		if !reduceByTopBits(x, y) {
			x.set(x.modulo(y))
			x, y = y, x
		}
		x, y = x.trimmed(), y.trimmed()
	}
	if len(y) == 0 {
		return x
	}
	return natOf(gcd64(x.low64(), y.low64()))
}

// reduceByTopBits takes, in one pass over x and y, as many of Euclid's steps as
// their top bits decide. It reports whether there were any.
func reduceByTopBits(x, y nat) bool {
	const topBits, maxCofactor = 60, 1 << 30
	position := x.bitLen() - topBits
	u, v := int64(x.bitsFrom(position)), int64(y.bitsFrom(position))
	var a, b, c, d int64 = 1, 0, 0, 1
	for v+c > 0 && v+d > 0 {
		q := (u + a) / (v + c)
		if q != (u+b)/(v+d) || q >= maxCofactor || abs64(b-q*d) >= maxCofactor {
			break
		}
		a, b, c, d, u, v = c, d, a-q*c, b-q*d, v, u-q*v
	}
	if b == 0 {
		return false
	}
	charge(4 * len(x))
	u, v = 0, 0
	for i, limb := range x {
		u += a*int64(limb) + b*int64(y.limb(i))
		v += c*int64(limb) + d*int64(y.limb(i))
		x[i] = uint32(u)
		if i < len(y) {
			y[i] = uint32(v)
		}
		u, v = u>>limbBits, v>>limbBits
	}
	return true
}

func gcd64(a, b uint64) uint64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
