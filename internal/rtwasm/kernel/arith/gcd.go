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
