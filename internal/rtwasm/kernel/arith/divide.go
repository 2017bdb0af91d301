package arith

import (
	"math"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
)

// splitDivisionLimbs is the length of divisor and quotient from which division
// by halves, which gains from fast multiplication, beats long division.
const splitDivisionLimbs = 56

func (x nat) over(y nat) nat {
	if y.isOne() {
		return x
	}
	quotient, _ := x.dividedBy(y)
	return quotient
}

func (x nat) modulo(y nat) nat {
	_, remainder := x.dividedBy(y)
	return remainder
}

// dividedBy divides x by y, which is not 0. The results are new, unless x is the shorter.
func (x nat) dividedBy(y nat) (quotient, remainder nat) {
	if len(x) < len(y) {
		return x[:0], x
	}
	quotient = newNat(len(x) - len(y) + 1)
	switch mark := vm.H; {
	case len(y) == 1:
		remainder = natOf(divideByLimb(quotient, x, uint64(y[0])))
	case min(len(y), len(quotient)) < splitDivisionLimbs:
		remainder = divideLong(quotient, x, y)
	case len(y) > len(quotient)+1:
		remainder = divideByTop(quotient, x, y).keptAt(mark)
	default:
		remainder = divideByHalves(quotient, x, y).keptAt(mark)
	}
	return quotient.trimmed(), remainder.trimmed()
}

// divideLong sets z to the quotient. Like the two functions after it, it returns the remainder.
// A float gives each digit exactly or, rarely, one too high, and needs no shift of the operands.
func divideLong(z, x, y nat) nat {
	const base, aboveError = 1 << limbBits, 1.0 / (1 << 16)
	n := len(y)
	top := limbAsFloat(y[n-1])*base + limbAsFloat(y[n-2])
	if n > 2 {
		top += limbAsFloat(y[n-3]) / base
	}
	x = x.widened(len(x) + 1)
	for j, inverse := len(z)-1, 1/top; j >= 0; j-- {
		if j&31 == 0 {
			vm.CheckPoints(int32(n))
		}
		head := x[j+n-2:]
		estimate := aboveError + limbAsFloat(head[0])*inverse + limbAsFloat(head[1])*(inverse*base) +
			limbAsFloat(head[2])*(inverse*(base*base))
		digit := min(uint64(int64(estimate)), math.MaxUint32)
		if subtractProduct(x[j:], y, digit) > head[2] {
			digit--
			addInto(x[j:], x[j:j+n], y)
		}
		z[j] = uint32(digit)
	}
	return x[:n]
}

func limbAsFloat(limb uint32) float64 { return float64(int64(limb)) }

// divideByTop finds a short quotient from the top limbs alone, which give it
// exactly or one too high.
func divideByTop(z, x, y nat) nat {
	dropped := len(y) - len(z) - 1
	quotient, rest := x[dropped:].dividedBy(y[dropped:])
	z.set(quotient)
	rest = joined(rest, x[:dropped])
	owed := quotient.times(y[:dropped].trimmed())
	if rest.compare(owed) < 0 {
		carryInto(z, z, -1)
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
