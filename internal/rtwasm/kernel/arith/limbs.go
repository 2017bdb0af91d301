package arith

import (
	"math"

	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// The inner loops. Wasm has neither a carry flag nor a wide product, so a limb is
// half a word, and the other half holds the carry. Each loop takes several limbs
// from one base at a turn, because wazero then checks the bounds only once.

// pairAt returns limbs i and i+1 as one word.
//
//wasm:inline
func (x nat) pairAt(i int) *uint64 { return mem.At[uint64](mem.AddrOf(&x[i])) }

// put sets limb i to the low half of sum, and returns the high half.
//
//wasm:inline
func (x nat) put(i int, sum uint64) uint64 {
	x[i] = uint32(sum)
	return sum >> limbBits
}

// putSigned is put for a sum that may be negative.
//
//wasm:inline
func (x nat) putSigned(i int, sum int64) int64 {
	x[i] = uint32(sum)
	return sum >> limbBits
}

// set makes x, which is no shorter, equal to y. If they overlap, x must start no higher.
func (x nat) set(y nat) {
	// The engines call out of Wasm to copy and to fill, which a short loop beats.
	const short = 24
	if len(y) > short {
		x, y = x[copy(x, y):], nil
	}
	for ; len(y) >= 2; x, y = x[2:], y[2:] {
		*x.pairAt(0) = *y.pairAt(0)
	}
	if len(y) != 0 {
		x[0], x = y[0], x[1:]
	}
	if len(x) > 2*short {
		clear(x)
		return
	}
	for ; len(x) >= 2; x = x[2:] {
		*x.pairAt(0) = 0
	}
	if len(x) != 0 {
		x[0] = 0
	}
}

// addInto sets the bottom of z, which may be x, to x plus y, which is no longer. It returns the carry.
func addInto(z, x, y nat) uint32 {
	var carry uint64
	rest := len(x) - len(y)
	for ; len(y) >= 8; z, x, y = z[8:], x[8:], y[8:] {
		carry = z.put(0, uint64(x[0])+uint64(y[0])+carry)
		carry = z.put(1, uint64(x[1])+uint64(y[1])+carry)
		carry = z.put(2, uint64(x[2])+uint64(y[2])+carry)
		carry = z.put(3, uint64(x[3])+uint64(y[3])+carry)
		carry = z.put(4, uint64(x[4])+uint64(y[4])+carry)
		carry = z.put(5, uint64(x[5])+uint64(y[5])+carry)
		carry = z.put(6, uint64(x[6])+uint64(y[6])+carry)
		carry = z.put(7, uint64(x[7])+uint64(y[7])+carry)
	}
	for ; len(y) > 0; z, x, y = z[1:], x[1:], y[1:] {
		carry = z.put(0, uint64(x[0])+uint64(y[0])+carry)
	}
	if rest == 0 {
		return uint32(carry)
	}
	return uint32(carryInto(z, x[:rest], int64(carry)))
}

// subtractInto is addInto for x minus y. It reports a borrow.
func subtractInto(z, x, y nat) bool {
	var borrow int64
	rest := len(x) - len(y)
	for ; len(y) >= 8; z, x, y = z[8:], x[8:], y[8:] {
		borrow = z.putSigned(0, int64(x[0])-int64(y[0])+borrow)
		borrow = z.putSigned(1, int64(x[1])-int64(y[1])+borrow)
		borrow = z.putSigned(2, int64(x[2])-int64(y[2])+borrow)
		borrow = z.putSigned(3, int64(x[3])-int64(y[3])+borrow)
		borrow = z.putSigned(4, int64(x[4])-int64(y[4])+borrow)
		borrow = z.putSigned(5, int64(x[5])-int64(y[5])+borrow)
		borrow = z.putSigned(6, int64(x[6])-int64(y[6])+borrow)
		borrow = z.putSigned(7, int64(x[7])-int64(y[7])+borrow)
	}
	for ; len(y) > 0; z, x, y = z[1:], x[1:], y[1:] {
		borrow = z.putSigned(0, int64(x[0])-int64(y[0])+borrow)
	}
	if rest == 0 {
		return borrow != 0
	}
	return carryInto(z, x[:rest], borrow) != 0
}

// carryInto is addInto for x plus -1, 0 or 1.
func carryInto(z, x nat, carry int64) int64 {
	for ; carry != 0 && len(x) > 0; z, x = z[1:], x[1:] {
		carry = z.putSigned(0, int64(x[0])+carry)
	}
	if len(x) > 0 && !z.startsWith(x) {
		z[:len(x)].set(x)
	}
	return carry
}

// startsWith reports whether x and y begin at the same place in memory.
func (x nat) startsWith(y nat) bool { return mem.SliceAddr(x) == mem.SliceAddr(y) }

// scaleInto sets the bottom of z, which may be x, to x times a limb plus a carry. It returns the next carry.
func scaleInto(z, x nat, factor, carry uint64) uint32 {
	for ; len(x) >= 8; z, x = z[8:], x[8:] {
		carry = z.put(0, uint64(x[0])*factor+carry)
		carry = z.put(1, uint64(x[1])*factor+carry)
		carry = z.put(2, uint64(x[2])*factor+carry)
		carry = z.put(3, uint64(x[3])*factor+carry)
		carry = z.put(4, uint64(x[4])*factor+carry)
		carry = z.put(5, uint64(x[5])*factor+carry)
		carry = z.put(6, uint64(x[6])*factor+carry)
		carry = z.put(7, uint64(x[7])*factor+carry)
	}
	for ; len(x) > 0; z, x = z[1:], x[1:] {
		carry = z.put(0, uint64(x[0])*factor+carry)
	}
	return uint32(carry)
}

// addProduct adds x, which is not empty, times a number of two limbs to the bottom of z. It returns the carry.
func addProduct(z, x nat, low, high uint64) uint64 {
	first, second := z.put(0, uint64(x[0])*low+uint64(z[0])), uint64(0)
	for ; len(x) > 4; z, x = z[4:], x[4:] {
		first, second = z.accumulate(1, uint64(x[1])*low, uint64(x[0])*high, first, second)
		first, second = z.accumulate(2, uint64(x[2])*low, uint64(x[1])*high, first, second)
		first, second = z.accumulate(3, uint64(x[3])*low, uint64(x[2])*high, first, second)
		first, second = z.accumulate(4, uint64(x[4])*low, uint64(x[3])*high, first, second)
	}
	for ; len(x) > 1; z, x = z[1:], x[1:] {
		first, second = z.accumulate(1, uint64(x[1])*low, uint64(x[0])*high, first, second)
	}
	return uint64(x[0])*high + first + second
}

// accumulate adds to limb i a product from each of two rows. With a carry for each, neither waits for the other.
//
//wasm:inline
func (x nat) accumulate(i int, first, second, firstCarry, secondCarry uint64) (uint64, uint64) {
	sum := first + uint64(x[i]) + firstCarry
	return sum >> limbBits, x.put(i, second+uint64(uint32(sum))+secondCarry)
}

// subtractProduct takes x times a limb from the bottom of z, and returns the borrow.
//
//wasm:noinline
func subtractProduct(z, x nat, factor uint64) uint32 {
	// With the largest product added, no sum is negative, and the carry is the complement of the borrow.
	const largest = math.MaxUint32 * math.MaxUint32
	carry := uint64(math.MaxUint32)
	for ; len(x) >= 4; z, x = z[4:], x[4:] {
		carry = z.put(0, largest-uint64(x[0])*factor+uint64(z[0])+carry)
		carry = z.put(1, largest-uint64(x[1])*factor+uint64(z[1])+carry)
		carry = z.put(2, largest-uint64(x[2])*factor+uint64(z[2])+carry)
		carry = z.put(3, largest-uint64(x[3])*factor+uint64(z[3])+carry)
	}
	for ; len(x) > 0; z, x = z[1:], x[1:] {
		carry = z.put(0, largest-uint64(x[0])*factor+uint64(z[0])+carry)
	}
	return ^uint32(carry)
}
