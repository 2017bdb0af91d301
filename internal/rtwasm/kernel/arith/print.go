package arith

import (
	"math"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
)

// AppendNumber appends a number as write/1 shows it. A float gets the fewest
// digits that read back as the same float.
func AppendNumber(out *arena.Vector[byte], w Word) {
	if !w.IsInt() {
		appendBoxed(out, w)
		return
	}
	appendSign(out, w.Int() < 0)
	appendUint(out, abs64(w.Int()), 10, 1)
}

//wasm:unit numbers
func appendBoxed(out *arena.Vector[byte], w Word) {
	mark := vm.H
	switch {
	case w.IsInteger():
		AppendRadix(out, w, 10, false)
	case w.IsFloat():
		appendShortest(out, w.Float())
	default:
		AppendRadix(out, numerator(w), 10, false)
		out.Push('r')
		AppendRadix(out, denominator(w), 10, false)
	}
	vm.H = mark
}

// Floats with a decimal exponent in this range are written without it.
const minPlainExponent, maxPlainExponent = -4, 14

func appendShortest(out *arena.Vector[byte], f float64) {
	if !appendSignOrName(out, f, "1.0Inf", "1.5NaN") {
		return
	}
	if f == 0 {
		appendText(out, "0.0")
		return
	}
	digits, last := shortest(math.Abs(f))
	start := out.Len()
	appendUint(out, digits, 10, 1)
	count := out.Len() - start
	exponent := int(last) + count - 1
	switch {
	case exponent < minPlainExponent || exponent > maxPlainExponent && last >= 0:
		appendZeros(out, 2-count)
		insertPoint(out, max(count-1, 1))
		appendExponent(out, exponent, 1)
	case last >= 0:
		appendZeros(out, int(last))
		appendText(out, ".0")
	default:
		out.Truncate(start)
		appendUint(out, digits, 10, 1-int(last))
		insertPoint(out, -int(last))
	}
}

// appendSignOrName appends the sign of f, and its name if it is not finite. It
// reports whether digits should follow.
func appendSignOrName(out *arena.Vector[byte], f float64, infinity, nan string) bool {
	if math.IsNaN(f) {
		appendText(out, nan)
		return false
	}
	appendSign(out, math.Signbit(f))
	if !isFinite(f) {
		appendText(out, infinity)
	}
	return isFinite(f)
}

// insertPoint puts a decimal point before the last digits, if there are to be any.
func insertPoint(out *arena.Vector[byte], decimals int) {
	if decimals > 0 {
		out.Push('.')
		tail := out.Items()[out.Len()-decimals-1:]
		copy(tail[1:], tail)
		tail[0] = '.'
	}
}

func appendExponent(out *arena.Vector[byte], exponent, width int) {
	out.Push('e')
	if exponent >= 0 {
		out.Push('+')
	}
	appendSign(out, exponent < 0)
	appendUint(out, abs64(int64(exponent)), 10, width)
}

// AppendFixed appends any number, correctly rounded to so many decimals.
func AppendFixed(out *arena.Vector[byte], w Word, decimals int) {
	if !w.IsFloat() {
		appendSign(out, IsNegative(w))
	} else if !appendSignOrName(out, w.Float(), "inf", "nan") {
		return
	}
	mark, needed := vm.H, decimals
	if w.IsInteger() || w.IsFloat() {
		needed = min(decimals, maxFloatDigits)
	}
	appendNat(out, roundedDecimal(w, int64(needed)), 10, needed+1)
	insertPoint(out, needed)
	appendZeros(out, decimals-needed)
	vm.H = mark
}

// AppendFloat appends f as C's printf does for the conversion 'e', 'f' or 'g'
// with the given precision.
func AppendFloat(out *arena.Vector[byte], f float64, conversion byte, precision int) {
	mark := vm.H
	switch w := vm.NewFloat(f); {
	case conversion == 'f' || !isFinite(f):
		AppendFixed(out, w, precision)
	case conversion == 'e':
		appendExponent(out, appendMantissa(out, w, precision), 2)
	default:
		appendGeneral(out, w, min(max(precision, 1), maxFloatDigits))
	}
	vm.H = mark
}

// appendMantissa appends a float with one digit before the point, and returns
// the exponent that goes with it.
func appendMantissa(out *arena.Vector[byte], w Word, decimals int) int {
	appendSign(out, IsNegative(w))
	start, needed, exponent := out.Len(), min(decimals, maxFloatDigits), int64(0)
	if mantissa, twos := unpackFloat(w.Float()); mantissa != 0 {
		exponent = decimalExponent(natOf(mantissa).bitLen() - 1 + twos)
	}
	// The estimate may be too low, and rounding may carry into a further digit.
	for ; ; exponent++ {
		appendNat(out, roundedDecimal(w, int64(needed)-exponent), 10, needed+1)
		if out.Len()-start == needed+1 {
			break
		}
		out.Truncate(start)
	}
	insertPoint(out, needed)
	appendZeros(out, decimals-needed)
	return int(exponent)
}

func appendGeneral(out *arena.Vector[byte], w Word, digits int) {
	start, decimals := out.Len(), digits-1
	exponent := appendMantissa(out, w, decimals)
	plain := exponent >= minPlainExponent && exponent < digits
	if plain {
		out.Truncate(start)
		decimals -= exponent
		AppendFixed(out, w, decimals)
	}
	for ; decimals > 0 && *out.Last() == '0'; decimals-- {
		out.Pop()
	}
	if *out.Last() == '.' {
		out.Pop()
	}
	if !plain {
		appendExponent(out, exponent, 2)
	}
}
