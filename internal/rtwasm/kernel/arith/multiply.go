package arith

import (
	"math/bits"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
)

// karatsubaLimbs is the length from which splitting beats long multiplication.
const karatsubaLimbs = 56

func (x nat) times(y nat) nat {
	z := newNatInline(len(x) + len(y))
	if len(x) == 2 && len(y) == 2 { // as in hashes and random generators
		*z.pairAt(2), *z.pairAt(0) = bits.Mul64(*x.pairAt(0), *y.pairAt(0))
	} else {
		multiplyInto(z, x, y)
	}
	return z.trimmed()
}

// multiplyInto sets z, which is as long as x and y together, to their product.
func multiplyInto(z, x, y nat) {
	if len(x) < len(y) {
		x, y = y, x
	}
	if len(y) < karatsubaLimbs {
		multiplyLong(z, x, y)
		return
	}
	if len(y) >= fourierLimbs && multiplyByTransform(z, x, y) {
		return
	}
	mark, half := vm.H, (len(x)+1)/2
	if len(y) <= half {
		multiplyInto(z[:half+len(y)], x[:half], y)
		clear(z[half+len(y):])
		addInto(z[half:], z[half:], x[half:].times(y))
	} else {
		low, high := z[:2*half], z[2*half:]
		multiplyInto(low, x[:half], y[:half])
		multiplyInto(high, x[half:], y[half:])
		middle := x[:half].plus(x[half:]).times(y[:half].plus(y[half:]))
		subtractInto(middle, middle, low.trimmed())
		subtractInto(middle, middle, high.trimmed())
		addInto(z[half:], z[half:], middle.trimmed())
	}
	vm.H = mark
}

// multiplyLong takes two limbs of y at a pass, which halves the loads and stores.
//
//wasm:inline
func multiplyLong(z, x, y nat) {
	vm.CheckPoints(int32(len(y)))
	if len(y)&1 != 0 {
		charge(len(x))
		z[len(x)] = scaleInto(z, x, uint64(y[0]), 0)
		z, y = z[1:], y[1:]
	} else {
		z[:len(x)].set(nil)
	}
	for ; len(y) > 0; z, y = z[2:], y[2:] {
		charge(len(x))
		*z.pairAt(len(x)) = addProduct(z, x, uint64(y[0]), uint64(y[1]))
	}
}

// power returns x to the nth.
func (x nat) power(n uint64) nat {
	mark := vm.H
	z := natOf(1)
	for bit := bits.Len64(n) - 1; bit >= 0; bit-- {
		z = z.times(z)
		if n>>uint(bit)&1 != 0 {
			z = z.times(x)
		}
		z = z.keptAt(mark)
	}
	return z
}

// root returns the nth root of x, rounded down.
func (x nat) root(n int64) nat {
	if len(x) == 0 {
		return x
	}
	if n >= x.bitLen() {
		return natOf(1)
	}
	// Newton's steps descend from above. The root of the top half is a close start.
	mark, half := vm.H, x.bitLen()/n/2
	z := natOf(4)
	if half > 0 {
		z = x.shiftedRight(half * n).root(n).plus(natOf(1)).shiftedLeft(half)
	}
	for {
		z = z.keptAt(mark)
		next := x.over(z.power(uint64(n - 1))).plus(z.times(natOf(uint64(n - 1)))).over(natOf(uint64(n)))
		if next.compare(z) >= 0 {
			return z
		}
		z = next
	}
}
