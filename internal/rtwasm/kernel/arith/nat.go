package arith

import (
	"math/bits"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// nat is a natural number: its limbs from the least significant up, with no
// zero at the top. Functions that return one make it on the heap, and leave
// their operands alone. Those that write to a z work on a fixed width.
type nat []uint32

const (
	limbBits  = 32
	limbBytes = 4

	// maxBits is more than any memory could work with.
	maxBits = 1 << 32
)

// newNat returns n uninitialised limbs.
func newNat(n int) nat { return mem.Slice[uint32](vm.Allocate(uint64(n+1)/2), n) }

func zeroedNat(n int) nat {
	z := newNat(n)
	z.set(nil)
	return z
}

// reserveBits refuses, before any work is done, a number that cannot fit.
func reserveBits(size int64) {
	if size >= maxBits {
		vm.ResourceError("memory")
	}
	vm.Reserve(uint64(size) / 64)
}

// charge is the check point for a pass over so many limbs.
func charge(limbs int) { vm.CheckPoints(int32(limbs>>4) + 1) }

func natOf(n uint64) nat {
	z := newNat(2)
	z[0], z[1] = uint32(n), uint32(n>>limbBits)
	return z.trimmed()
}

func (x nat) trimmed() nat {
	n := len(x)
	for n > 0 && x[n-1] == 0 {
		n--
	}
	return x[:n]
}

// widened returns a copy of x in n limbs.
func (x nat) widened(n int) nat {
	z := newNat(n)
	z.set(x)
	return z
}

// set makes x, which is no shorter, equal to y. If they overlap, x must start no higher.
func (x nat) set(y nat) {
	// The engines call out of Wasm to copy and to fill, which a short loop beats.
	if len(x) > 12 {
		clear(x[copy(x, y):])
		return
	}
	for i := range x {
		x[i] = uint32(y.limb(i))
	}
}

// keptAt frees the heap above mark, but for x.
func (x nat) keptAt(mark mem.Addr) nat {
	vm.H = mark
	return x.widened(len(x))
}

// limb returns limb i, which may lie above the top.
func (x nat) limb(i int) uint64 {
	if i < len(x) {
		return uint64(x[i])
	}
	return 0
}

func (x nat) low64() uint64 { return x.limb(1)<<limbBits | x.limb(0) }

// bitsFrom returns the 64 bits that start at a position.
func (x nat) bitsFrom(position int64) uint64 {
	i, shift := int(position/limbBits), uint(position%limbBits)
	return (x.limb(i+1)<<limbBits|x.limb(i))>>shift | x.limb(i+2)<<limbBits<<(limbBits-shift)
}

func (x nat) bitLen() int64 {
	if len(x) == 0 {
		return 0
	}
	return int64(len(x)-1)*limbBits + int64(bits.Len32(x[len(x)-1]))
}

// trailingZeros counts the zero bits at the bottom of x, which is not 0.
func (x nat) trailingZeros() int64 {
	i := 0
	for x[i] == 0 {
		i++
	}
	return int64(i)*limbBits + int64(bits.TrailingZeros32(x[i]))
}

func (x nat) compare(y nat) int {
	if len(x) != len(y) {
		return compareInts(int64(len(x)), int64(len(y)))
	}
	for i := len(x) - 1; i >= 0; i-- {
		if x[i] != y[i] {
			return compareInts(int64(x[i]), int64(y[i]))
		}
	}
	return 0
}

// addTo adds x to z, which is no shorter, and returns the carry.
func addTo(z, x nat) uint32 {
	var carry uint64
	for i, limb := range x {
		carry += uint64(z[i]) + uint64(limb)
		z[i] = uint32(carry)
		carry >>= limbBits
	}
	for i := len(x); carry != 0 && i < len(z); i++ {
		carry += uint64(z[i])
		z[i] = uint32(carry)
		carry >>= limbBits
	}
	return uint32(carry)
}

// subtractFrom subtracts x from z, which is no shorter, and reports a borrow.
func subtractFrom(z, x nat) bool {
	var borrow int64
	for i, limb := range x {
		borrow += int64(z[i]) - int64(limb)
		z[i] = uint32(borrow)
		borrow >>= limbBits
	}
	for i := len(x); borrow != 0 && i < len(z); i++ {
		borrow += int64(z[i])
		z[i] = uint32(borrow)
		borrow >>= limbBits
	}
	return borrow != 0
}

func (x nat) plus(y nat) nat {
	if len(x) < len(y) {
		x, y = y, x
	}
	charge(len(x))
	z := x.widened(len(x) + 1)
	addTo(z, y)
	return z.trimmed()
}

// minus returns x-y, where y is at most x.
func (x nat) minus(y nat) nat {
	charge(len(x))
	z := x.widened(len(x))
	subtractFrom(z, y)
	return z.trimmed()
}

func (x nat) shiftedLeft(count int64) nat {
	reserveBits(x.bitLen() + count)
	whole, shift := int(count/limbBits), uint64(count%limbBits)
	z := newNat(whole + len(x) + 1)
	charge(len(z))
	z[:whole].set(nil)
	var carry uint64
	for i, limb := range x {
		carry |= uint64(limb) << shift
		z[whole+i] = uint32(carry)
		carry >>= limbBits
	}
	z[len(z)-1] = uint32(carry)
	return z.trimmed()
}

func (x nat) shiftedRight(count int64) nat {
	x = x[min(count/limbBits, int64(len(x))):]
	z, shift := newNat(len(x)), uint64(count%limbBits)
	charge(len(z))
	for i, limb := range x {
		z[i] = uint32((x.limb(i+1)<<limbBits | uint64(limb)) >> shift)
	}
	return z.trimmed()
}
