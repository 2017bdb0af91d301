package arith

import (
	"math/bits"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// nat is a natural number: its limbs from the least significant up, with no
// zero at the top. Functions that return one make it on the heap, and leave
// their operands alone. Those that write to a z work on a fixed width.
type nat []uint32

const (
	limbBits  = 32
	limbBytes = 4

	// natPrefix is the room before a new nat for the header and sign of a box.
	natPrefix = layout.CellSize + limbBytes

	// maxBits is more than any memory could work with.
	maxBits = 1 << 32
)

// newNat returns n uninitialised limbs.
//
//wasm:noinline
func newNat(n int) nat {
	vm.ChargeBytes(uint32(n) * limbBytes)
	return newNatInline(n)
}

//wasm:inline
func newNatInline(n int) nat {
	return mem.Slice[uint32](vm.AllocateInline(uint64(uint(n))/2+2)+natPrefix, n)
}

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

// charge is the check point for a pass over so many limbs. A short pass leaves that to the loop around it.
//
//wasm:inline
func charge(limbs int) {
	if limbs > 256 {
		vm.CheckPoints(int32(limbs >> 4))
	}
}

func natOf(n uint64) nat {
	z := newNatInline(2)
	*z.pairAt(0) = n
	return z[:uint(bits.Len64(n)+limbBits-1)/limbBits]
}

//wasm:inline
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

func (x nat) isOne() bool { return len(x) == 1 && x[0] == 1 }

func (x nat) low64() uint64 {
	if len(x) >= 2 {
		return *x.pairAt(0)
	}
	return x.limb(0)
}

// bitsFrom returns the 64 bits that start at a position.
func (x nat) bitsFrom(position int64) uint64 {
	i, shift := int(uint64(position)/limbBits), uint(position)%limbBits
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
	vm.ChargeBytes(uint32(i) * limbBytes)
	return int64(i)*limbBits + int64(bits.TrailingZeros32(x[i]))
}

func (x nat) compare(y nat) int {
	if len(x) != len(y) {
		return compareInts(int64(len(x)), int64(len(y)))
	}
	i := len(x) - 1
	for i >= 0 && x[i] == y[i] {
		i--
	}
	if vm.ChargeBytes(uint32(len(x)-i) * limbBytes); i < 0 {
		return 0
	}
	return compareInts(int64(x[i]), int64(y[i]))
}

func (x nat) plus(y nat) nat {
	if len(x) < len(y) {
		x, y = y, x
	}
	charge(len(x))
	z := newNatInline(len(x) + 1)
	z[len(x)] = addInto(z, x, y)
	return z.trimmed()
}

// minus returns x-y, where y is at most x.
func (x nat) minus(y nat) nat {
	charge(len(x))
	z := newNatInline(len(x))
	subtractInto(z, x, y)
	return z.trimmed()
}

func (x nat) shiftedLeft(count int64) nat {
	reserveBits(x.bitLen() + count)
	whole := int(uint64(count) / limbBits)
	z := newNat(whole + len(x) + 1)
	charge(len(z))
	z[:whole].set(nil)
	z[len(z)-1] = scaleInto(z[whole:], x, 1<<(uint64(count)%limbBits), 0)
	return z.trimmed()
}

func (x nat) shiftedRight(count int64) nat {
	x = x[min(uint64(count)/limbBits, uint64(len(x))):]
	z, shift := newNat(len(x)), uint64(count)%limbBits
	charge(len(z))
	rest := z
	for ; len(x) > 4; rest, x = rest[4:], x[4:] {
		rest[0] = uint32(*x.pairAt(0) >> shift)
		rest[1] = uint32(*x.pairAt(1) >> shift)
		rest[2] = uint32(*x.pairAt(2) >> shift)
		rest[3] = uint32(*x.pairAt(3) >> shift)
	}
	for i, limb := range x {
		rest[i] = uint32((x.limb(i+1)<<limbBits | uint64(limb)) >> shift)
	}
	return z.trimmed()
}
