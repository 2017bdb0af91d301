package arith

import "math/bits"

// Division by one limb. The processor's own division makes each limb wait for
// the one before, so a long dividend goes by multiplications instead.
const (
	minFoldedLimbs   = 10
	maxFoldedDivisor = 1 << 30 // four products of a limb and a remainder fit a word
)

func (x nat) moduloLimb(divisor uint64) uint64 {
	charge(len(x))
	var rest uint64
	n := len(x)
	if n >= minFoldedLimbs && divisor <= maxFoldedDivisor {
		// What a limb is worth, so many places up.
		first := 1 << limbBits % divisor
		second := first * first % divisor
		third, fourth := first*second%divisor, second*second%divisor
		n -= int(uint(n) % 3)
		for rest = x[n:].low64(); n > 0; n -= 3 {
			next := x[n-3:]
			rest = uint64(next[2])*second + uint64(next[1])*first + uint64(next[0]) +
				uint64(uint32(rest))*third + rest>>limbBits*fourth
		}
		return rest % divisor
	}
	for ; n > 0; n-- {
		rest = (rest<<limbBits | uint64(x[n-1])) % divisor
	}
	return rest
}

// divideByLimb sets z, which may be x, to the quotient, and returns the remainder.
func divideByLimb(z, x nat, divisor uint64) (rest uint64) {
	if len(x) >= minFoldedLimbs && divisor <= maxFoldedDivisor {
		rest = x.moduloLimb(divisor)
		divideFromBottom(z, x, divisor, rest)
		return rest
	}
	charge(4 * len(x))
	for i := len(x) - 1; i >= 0; i-- {
		rest = rest<<limbBits | uint64(x[i])
		digit := rest / divisor
		z[i], rest = uint32(digit), rest-digit*divisor
	}
	return rest
}

// divideFromBottom finds a quotient whose remainder is known. The division is
// then exact, so it is a multiplication by the inverse modulo a word.
func divideFromBottom(z, x nat, divisor, rest uint64) {
	twos := uint64(bits.TrailingZeros64(divisor)) % limbBits
	odd, borrow := divisor>>twos, rest>>twos
	inverse := inverseOf(odd)
	for ; len(x) > 4; z, x = z[4:], x[4:] {
		second, first := x.shiftedPair(2, twos), x.shiftedPair(0, twos)
		borrow = z.putExactDigits(0, first, borrow, odd, inverse)
		borrow = z.putExactDigits(2, second, borrow, odd, inverse)
	}
	if len(x) > 2 {
		borrow = z.putExactDigits(0, x.shiftedPair(0, twos), borrow, odd, inverse)
		z, x = z[2:], x[2:]
	}
	digits := (x.low64()>>twos - borrow) * inverse
	if z[0] = uint32(digits); len(x) == 2 {
		z[1] = uint32(digits >> limbBits)
	}
}

//wasm:inline
func (x nat) shiftedPair(i int, shift uint64) uint64 {
	return *x.pairAt(i + 1)>>(shift%limbBits)<<limbBits | *x.pairAt(i)>>(shift%limbBits)
}

// putExactDigits sets two limbs of a quotient, and returns the next borrow.
//
//wasm:inline
func (x nat) putExactDigits(i int, pair, borrow, divisor, inverse uint64) uint64 {
	digits := (pair - borrow) * inverse
	*x.pairAt(i) = digits
	return (digits>>limbBits*divisor + ^pair>>limbBits) >> limbBits
}
