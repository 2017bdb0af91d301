package arith

import (
	"math"
	"math/bits"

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
	const alwaysSmall, smallInDecimal = 11, 18 // digits
	if len(digits) <= alwaysSmall || len(digits) <= smallInDecimal && radix <= 10 {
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
		scaleInto(z, z[:used], scale, parseChunk(digits[:n], radix))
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
		appendBig(out, w, radix)
	}
	for i := start; upper && i < out.Len(); i++ {
		if *out.At(i) >= 'a' {
			*out.At(i) -= 'a' - 'A'
		}
	}
}

//wasm:unit numbers
func appendBig(out *arena.Vector[byte], w Word, radix int) { appendNat(out, magnitude(w), radix, 1) }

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
	for power, limit := uint64(1), n/uint64(radix); n != 0; power *= uint64(radix) {
		if length++; power > limit {
			break
		}
	}
	fillDigits(out.Extend(max(length, width)), n, uint64(radix))
}

const symbols = "0123456789abcdefghijklmnopqrstuvwxyz"

func fillDigits(digits []byte, n, radix uint64) {
	for i := len(digits) - 1; i >= 0; i-- {
		// wazero divides even by a constant. This product is a tenth of any limb.
		rest := n * 0xCCCCCCCD >> 35
		if radix != 10 || n > math.MaxUint32 {
			rest = n / radix
		}
		digits[i], n = symbols[n-rest*radix], rest
	}
}

// appendNat is appendUint for a number of any size.
func appendNat(out *arena.Vector[byte], x nat, radix, width int) {
	if len(x) <= 2 {
		appendUint(out, x.low64(), radix, width)
		return
	}
	chunk, scale := limbChunk(radix)
	// No chunk holds fewer bits than this, so the room is enough.
	chunkBits := natOf(scale).bitLen() - 1
	room := max((x.bitLen()/chunkBits+1)*int64(chunk), int64(width))
	if room > math.MaxInt32 {
		vm.ResourceError("memory")
	}
	digits := out.Extend(int(room))
	if radix&(radix-1) == 0 {
		fillBits(digits, x, radix)
	} else {
		mark, writer := vm.H, radixWriter{radix: radix, chunk: chunk, scale: scale}
		writer.fill(digits, x)
		vm.H = mark
	}
	zeros := 0
	for digits[zeros] == '0' && zeros < len(digits)-width {
		zeros++
	}
	copy(digits, digits[zeros:])
	out.Truncate(out.Len() - zeros)
}

// fillBits writes x over all of digits, in a radix that is a power of two.
func fillBits(digits []byte, x nat, radix int) {
	charge(len(digits))
	width := int64(bits.TrailingZeros32(uint32(radix)))
	for i := range digits {
		digits[len(digits)-1-i] = symbols[int(x.bitsFrom(int64(i)*width))&(radix-1)]
	}
}

// radixWriter splits a number at powers of the radix, each the square of the one before.
type radixWriter struct {
	radix, chunk int
	scale        uint64
	weights      [32]nat // scale to the power 1, 2, 4, ...
	known        int
}

// fill writes x over all of digits, which are enough.
func (w *radixWriter) fill(digits []byte, x nat) {
	if len(x) <= splitRadixLimbs {
		x = x.widened(len(x))
		for end := len(digits); end > 0; end -= w.chunk {
			fillDigits(digits[max(end-w.chunk, 0):end], divideByLimb(x, x, w.scale), uint64(w.radix))
			x = x.trimmed()
		}
		return
	}
	// No part needs more weights than the whole, so the first call makes them all.
	level := bits.Len32(uint32(len(x))*2/3) - 1
	for ; w.known <= level; w.known++ {
		w.weights[w.known] = natOf(w.scale)
		if w.known > 0 {
			w.weights[w.known] = w.weights[w.known-1].times(w.weights[w.known-1])
		}
	}
	mark, split := vm.H, len(digits)-w.chunk<<level
	upper, lower := x.dividedBy(w.weights[level])
	w.fill(digits[:split], upper)
	w.fill(digits[split:], lower)
	vm.H = mark
}
