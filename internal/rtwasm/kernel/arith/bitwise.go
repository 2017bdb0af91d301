package arith

import (
	"math/bits"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

func init() {
	binary(`/\`, bitAnd)
	binary(`\/`, bitOr)
	binary("xor", bitXor)
	unary(`\`, bitNot)
	binary("<<", shiftLeft)
	binary(">>", shiftRight)
	unary("msb", highestBit)
	unary("lsb", lowestBit)
	unary("popcount", countBits)
	binary("getbit", getBit)
}

// bitAnd is X /\ Y: the bits that are set in both, in two's complement.
func bitAnd(a, b Word) Word { return combineBits(layout.BitAnd, a, b) }

// bitOr is X \/ Y: the bits that are set in either.
func bitOr(a, b Word) Word { return combineBits(layout.BitOr, a, b) }

// bitXor is X xor Y: the bits that are set in just one.
func bitXor(a, b Word) Word { return combineBits(layout.BitXor, a, b) }

// bitNot is \X: X with every bit flipped.
func bitNot(a Word) Word { return subtract(vm.Int(-1), mustInteger(a)) }

//wasm:inline
func combine(operation layout.Operation, a, b int64) int64 {
	switch operation {
	case layout.BitAnd:
		return a & b
	case layout.BitOr:
		return a | b
	default:
		return a ^ b
	}
}

func combineBits(operation layout.Operation, a, b Word) Word {
	if bothSmall(a, b) {
		return vm.Int(combine(operation, a.Int(), b.Int()))
	}
	mustIntegers(a, b)
	x, y := magnitudeInline(a), magnitudeInline(b)
	xNegative, yNegative := isNegativeInteger(a), isNegativeInteger(b)
	if !xNegative && !yNegative {
		return sealed(false, combineNats(operation, x, y))
	}
	z := newNat(max(len(x), len(y)) + 1)
	charge(len(z))
	// Each operand goes to two's complement on the way.
	var u, v int64
	for i := range z {
		u, v = u>>limbBits+signed(xNegative, int64(x.limb(i))), v>>limbBits+signed(yNegative, int64(y.limb(i)))
		z[i] = uint32(combine(operation, u, v))
	}
	negative := z[len(z)-1] != 0
	if negative {
		negateLimbs(z)
	}
	return sealed(negative, z.trimmed())
}

func combineNats(operation layout.Operation, x, y nat) nat {
	if len(x) < len(y) {
		x, y = y, x
	}
	if operation == layout.BitAnd {
		x = x[:len(y)]
	}
	if len(x) <= 2 {
		return natOf(uint64(combine(operation, int64(x.low64()), int64(y.low64()))))
	}
	z := newNat(len(x))
	charge(len(z))
	for i := 0; i < len(y); i += 2 {
		if i+1 == len(y) {
			z[i] = uint32(combine(operation, int64(x[i]), int64(y[i])))
		} else {
			*z.pairAt(i) = uint64(combine(operation, int64(*x.pairAt(i)), int64(*y.pairAt(i))))
		}
	}
	if len(x) > len(y) {
		z[len(y):].set(x[len(y):])
	}
	return z.trimmed()
}

func negateLimbs(z nat) {
	var borrow int64
	for i, limb := range z {
		borrow -= int64(limb)
		z[i] = uint32(borrow)
		borrow >>= limbBits
	}
}

// shiftLeft is X << N: X times 2 to the Nth, rounded down.
func shiftLeft(a, b Word) Word { return shifted(mustInteger(a), vm.MustInt(b)) }

// shiftRight is X >> N: X divided by 2 to the Nth, rounded down.
func shiftRight(a, b Word) Word { return shifted(mustInteger(a), -vm.MustInt(b)) }

func shifted(a Word, left int64) Word {
	switch {
	case a == zero || a.IsInt() && left <= 0:
		return vm.Int(a.Int() >> min(abs64(left), 63))
	case a.IsInt() && int64(bits.Len64(abs64(a.Int())))+left < 64:
		return NewInt(a.Int() << uint64(left))
	case left >= 0:
		return sealed(IsNegative(a), magnitude(a).shiftedLeft(left))
	}
	z := magnitude(a).shiftedRight(-left)
	if IsNegative(a) && magnitude(a).trailingZeros() < -left {
		z = z.plus(natOf(1))
	}
	return sealed(IsNegative(a), z)
}

// highestBit is msb(X): the position of the highest set bit of a positive integer.
func highestBit(a Word) Word { return vm.Int(magnitude(mustPositive(a)).bitLen() - 1) }

// lowestBit is lsb(X): the position of the lowest set bit of a positive integer.
func lowestBit(a Word) Word { return vm.Int(magnitude(mustPositive(a)).trailingZeros()) }

// countBits is popcount(X): the number of set bits in a natural number.
func countBits(a Word) Word {
	var count int64
	x := magnitude(mustNatural(a))
	charge(len(x))
	for _, limb := range x {
		count += int64(bits.OnesCount32(limb))
	}
	return vm.Int(count)
}

// getBit is getbit(X, N): bit N of a natural number, as 0 or 1.
func getBit(a, b Word) Word {
	x := magnitude(mustNatural(a))
	return vm.Int(int64(x.bitsFrom(min(vm.MustInt(mustNatural(b)), maxBits)) & 1))
}
