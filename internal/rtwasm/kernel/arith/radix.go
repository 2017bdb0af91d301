package arith

import (
	"math"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
)

// splitRadixLimbs is the length from which conversion goes by halves.
const splitRadixLimbs = 32

// limbChunk returns how many digits always fit in a limb, and radix to that power.
func limbChunk(radix int) (digits int, scale uint64) {
	for scale = 1; scale*uint64(radix) <= math.MaxUint32; scale *= uint64(radix) {
		digits++
	}
	return digits, scale
}

// ParseInteger returns the natural number with these digits, which must all be
// digits or letters of the radix.
func ParseInteger(digits string, radix int) Word {
	const alwaysSmall = 11 // digits, even in radix 36
	if len(digits) <= alwaysSmall {
		return vm.Int(int64(parseChunk(digits, radix)))
	}
	mark := vm.H
	return keepOnly(newInteger(false, parseNat(digits, radix)), mark)
}

func parseChunk(digits string, radix int) uint64 {
	var n uint64
	for i := range len(digits) {
		digit := digits[i] - '0'
		if digit > 9 {
			digit = digits[i] | ('a' - 'A') - 'a' + 10
		}
		n = n*uint64(radix) + uint64(digit)
	}
	return n
}

func parseNat(digits string, radix int) nat {
	chunk, scale := limbChunk(radix)
	if len(digits) > chunk*splitRadixLimbs {
		mark, half := vm.H, len(digits)/2
		weight := raised(natOf(uint64(radix)), int64(len(digits)-half))
		return parseNat(digits[:half], radix).times(weight).plus(parseNat(digits[half:], radix)).keptAt(mark)
	}
	z := zeroedNat(len(digits)/chunk + 1)
	for used, n := 1, len(digits)%chunk; used <= len(z); used, n = used+1, chunk {
		carry := parseChunk(digits[:n], radix)
		for i, limb := range z[:used] {
			carry += uint64(limb) * scale
			z[i] = uint32(carry)
			carry >>= limbBits
		}
		digits = digits[n:]
	}
	return z.trimmed()
}

// AppendRadix appends an integer in a radix from 2 to 36.
func AppendRadix(out *arena.Vector[byte], w Word, radix int, upper bool) {
	appendSign(out, IsNegative(w))
	start := out.Len()
	if w.IsInt() {
		appendUint(out, abs64(w.Int()), radix, 1)
	} else {
		appendNat(out, magnitude(w), radix, 1)
	}
	for i := start; upper && i < out.Len(); i++ {
		if *out.At(i) >= 'a' {
			*out.At(i) -= 'a' - 'A'
		}
	}
}

func appendSign(out *arena.Vector[byte], negative bool) {
	if negative {
		out.Push('-')
	}
}

func appendText(out *arena.Vector[byte], text string) { copy(out.Extend(len(text)), text) }

func appendZeros(out *arena.Vector[byte], n int) {
	zeros := out.Extend(max(n, 0))
	for i := range zeros {
		vm.CheckPoint()
		zeros[i] = '0'
	}
}

// appendUint appends n, with zeros in front to make up the width.
func appendUint(out *arena.Vector[byte], n uint64, radix, width int) {
	length := 0
	for rest := n; rest != 0; rest /= uint64(radix) {
		length++
	}
	fillDigits(out.Extend(max(length, width)), n, uint64(radix))
}

func fillDigits(digits []byte, n, radix uint64) {
	const symbols = "0123456789abcdefghijklmnopqrstuvwxyz"
	for i := len(digits) - 1; i >= 0; i-- {
		rest := n / radix
		digits[i], n = symbols[n-rest*radix], rest
	}
}

// appendNat is appendUint for a number of any size.
func appendNat(out *arena.Vector[byte], x nat, radix, width int) {
	chunk, scale := limbChunk(radix)
	// No chunk holds fewer bits than this, so the room is enough.
	chunkBits := natOf(scale).bitLen() - 1
	room := max((x.bitLen()/chunkBits+1)*int64(chunk), int64(width))
	if room > math.MaxInt32 {
		vm.ResourceError("memory")
	}
	digits := out.Extend(int(room))
	fillNat(digits, x, radix)
	zeros := 0
	for digits[zeros] == '0' && zeros < len(digits)-width {
		zeros++
	}
	copy(digits, digits[zeros:])
	out.Truncate(out.Len() - zeros)
}

// fillNat writes x over all of digits, which are enough.
func fillNat(digits []byte, x nat, radix int) {
	mark := vm.H
	chunk, scale := limbChunk(radix)
	if len(x) > splitRadixLimbs {
		half := len(x) / 2 * chunk
		upper, lower := x.dividedBy(raised(natOf(uint64(radix)), int64(half)))
		fillNat(digits[:len(digits)-half], upper, radix)
		fillNat(digits[len(digits)-half:], lower, radix)
	} else {
		x = x.widened(len(x))
		for end := len(digits); end > 0; end -= chunk {
			fillDigits(digits[max(end-chunk, 0):end], uint64(divideByLimb(x, x, scale)), uint64(radix))
			x = x.trimmed()
		}
	}
	vm.H = mark
}
