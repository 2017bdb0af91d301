package arith

import "github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"

// maxMontgomeryLimbs is the length from which division, which gains from fast multiplication, reduces sooner.
const maxMontgomeryLimbs = 400

// modulus reduces products. If it is odd and not too long it does so by
// Montgomery's method, and residues are then kept scaled by a power of the limb.
type modulus struct {
	m       nat
	scale   int    // that power, which is even, or 0
	negated uint64 // the inverse of -m, modulo a word
}

// inverseOf returns the inverse of an odd number, modulo a word.
func inverseOf(odd uint64) uint64 {
	inverse := 3*odd ^ 2 // right in 5 bits, which each step doubles
	for range 4 {
		inverse *= 2 - odd*inverse
	}
	return inverse
}

func (d *modulus) residue(x nat) nat { return x.shiftedLeft(int64(d.scale) * limbBits).modulo(d.m) }

func (d *modulus) product(x, y nat) nat {
	if d.scale == 0 {
		return x.times(y).modulo(d.m)
	}
	n := len(d.m)
	z := zeroedNat(d.scale + n + 1)
	multiplyInto(z[:len(x)+len(y)], x, y)
	vm.CheckPoints(int32(n*n) >> 5)
	for range d.scale / 2 {
		// This multiple of m clears the two lowest limbs.
		factor := *z.pairAt(0) * d.negated
		carry := addProduct(z, d.m, uint64(uint32(factor)), factor>>limbBits)
		if *z.pairAt(n) += carry; *z.pairAt(n) < carry {
			carryInto(z[n+2:], z[n+2:], 1)
		}
		z = z[2:]
	}
	if z = z.trimmed(); z.compare(d.m) >= 0 {
		return z.minus(d.m)
	}
	return z
}

// powerModulo returns x to the nth, modulo m. It takes the bits of n four at a time.
func (x nat) powerModulo(n, m nat) nat {
	const window = 4
	d := modulus{m: m}
	if m[0]&1 != 0 && len(m) < maxMontgomeryLimbs {
		d.scale, d.negated = (len(m)+1)&^1, -inverseOf(m.low64())
	}
	var powers [1 << window]nat
	powers[0], powers[1] = d.residue(natOf(1)), d.residue(x)
	for i := 2; i < len(powers) && (len(n) > 1 || uint64(i) <= n.limb(0)); i++ {
		powers[i] = d.product(powers[i-1], powers[1])
	}
	mark, z := vm.H, powers[0]
	for bit := (n.bitLen() - 1) &^ (window - 1); bit >= 0; bit -= window {
		vm.CheckPoints(window)
		for range window {
			z = d.product(z, z)
		}
		z = d.product(z, powers[n.bitsFrom(bit)%(1<<window)]).keptAt(mark)
	}
	return d.product(z, natOf(1))
}
