package arith

import "github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"

// gcd returns the greatest common divisor, by Lehmer's method.
func (x nat) gcd(y nat) nat {
	if x.compare(y) < 0 {
		x, y = y, x
	}
	if len(y) == 1 {
		return natOf(gcd64(uint64(y[0]), x.moduloLimb(uint64(y[0]))))
	}
	x, y = x.widened(len(x)), y.widened(len(x))[:len(y)] // both keep zeros above their tops
	for mark := vm.H; len(y) > 0 && len(x) > 2; vm.H = mark {
		vm.CheckPoint()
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
		q := int64(uint64(u+a) / uint64(v+c))
		if q >= maxCofactor || abs64(b-q*d) >= maxCofactor || uint64(u+b-q*(v+d)) >= uint64(v+d) {
			break
		}
		a, b, c, d, u, v = c, d, a-q*c, b-q*d, v, u-q*v
	}
	if b == 0 {
		return false
	}
	charge(4 * len(x))
	transform(x, y, a, b, c, d)
	return true
}

// transform sets x to ax + by, and y to cx + dy. It takes y to be as long as x.
//
//wasm:noinline
func transform(x, y nat, a, b, c, d int64) {
	var u, v int64
	for ; len(x) > 0; x, y = x[1:], y[1:] {
		m, n := int64(x[0]), int64(y[0])
		u, v = x.putSigned(0, a*m+b*n+u), y.putSigned(0, c*m+d*n+v)
	}
}

func gcd64(a, b uint64) uint64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
