package arith

import (
	"math"
	"math/bits"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// Floats go to and from decimal by exact arithmetic on fractions, which needs no tables.

// maxFloatDigits is enough to write any float, or any midpoint of two, in full.
const maxFloatDigits = 1100

var significand arena.Vector[byte]

func init() { significand.Scratch() }

// scaleByTen multiplies a fraction by 10 to the nth.
func scaleByTen(above, below nat, n int64) (scaledAbove, scaledBelow nat) {
	fives := natOf(smallPowerOfFive(abs64(n)))
	if len(fives) == 0 {
		fives = raised(natOf(5), int64(abs64(n)))
	}
	if n < 0 {
		return scaleByTwo(above, below.times(fives), n)
	}
	return scaleByTwo(above.times(fives), below, n)
}

// smallPowerOfFive returns 5 to the nth, or 0 if that takes more than 64 bits.
func smallPowerOfFive(n uint64) uint64 {
	if n > 27 {
		return 0
	}
	product := uint64(1)
	for square := uint64(5); n != 0; square, n = square*square, n>>1 {
		if n&1 != 0 {
			product *= square
		}
	}
	return product
}

// ParseFloat returns the float nearest to text, which is digits with an optional
// sign, point and exponent. It answers false for other text, and on overflow.
func ParseFloat(text string) (f float64, ok bool) {
	negative, text := cutSign(text)
	whole, text := cutDigits(text)
	decimals := ""
	if text != "" && text[0] == '.' {
		decimals, text = cutDigits(text[1:])
	}
	exponent, ok := parseExponent(text)
	if !ok || whole == "" {
		return 0, false
	}
	significand.Truncate(0)
	appendText(&significand, whole)
	appendText(&significand, decimals)
	mark := vm.H
	f = decimalValue(significand.Items(), exponent-int64(len(decimals)))
	vm.H = mark
	return withSign(negative, f), isFinite(f)
}

func cutSign(text string) (negative bool, rest string) {
	if text != "" && (text[0] == '-' || text[0] == '+') {
		return text[0] == '-', text[1:]
	}
	return false, text
}

func cutDigits(text string) (digits, rest string) {
	n := 0
	for n < len(text) && text[n]-'0' <= 9 {
		n++
	}
	return text[:n], text[n:]
}

func parseExponent(text string) (exponent int64, ok bool) {
	if text == "" || text[0] != 'e' && text[0] != 'E' {
		return 0, text == ""
	}
	negative, text := cutSign(text[1:])
	digits, text := cutDigits(text)
	for i := range len(digits) {
		exponent = min(10*exponent+int64(digits[i]-'0'), 1<<40)
	}
	return signed(negative, exponent), digits != "" && text == ""
}

// decimalValue rounds digits times 10 to the exponent.
func decimalValue(digits []byte, exponent int64) float64 {
	for len(digits) > 0 && digits[0] == '0' {
		digits = digits[1:]
	}
	// Of the digits beyond those that can matter, one that is not zero stands for all.
	for n := len(digits); n > 0 && (digits[n-1] == '0' || n > maxFloatDigits); n-- {
		if digits[n-1] != '0' {
			digits[n-2] = '1'
		}
		digits, exponent = digits[:n-1], exponent+1
	}
	const wordDigits, exactExponent, beyondRange = 18, 22, 400
	if len(digits) <= wordDigits && abs64(exponent) <= exactExponent {
		if f, ok := shortDecimalValue(parseChunk(mem.String(digits), 10), exponent); ok {
			return f
		}
	}
	if len(digits) == 0 {
		return 0
	}
	exponent = min(max(exponent, -beyondRange-maxFloatDigits), beyondRange)
	above, below := scaleByTen(parseNat(mem.String(digits), 10), natOf(1), exponent)
	return nearestFloat(above, below)
}

// shortDecimalValue is decimalValue for a power of ten that a float holds exactly. It may decline.
func shortDecimalValue(n uint64, exponent int64) (f float64, ok bool) {
	fives := int64(smallPowerOfFive(abs64(exponent)))
	scale := float64(fives) * float64(int64(1)<<abs64(exponent))
	if exponent >= 0 {
		return float64(int64(n)) * scale, n <= 1<<mantissaBits
	}
	if f = float64(int64(n)) / scale; n <= 1<<mantissaBits {
		return f, true
	}
	// After two roundings f is nearly right, so the low word of the remainder is all of it.
	const slack = 4
	mantissa, twos := unpackFloat(f)
	rest := int64(n<<uint64(exponent-twos)) - int64(mantissa)*fives
	steps := (2*rest+(2*slack+1)*fives)/(2*fives) - slack
	ok = exponent >= twos && mantissa > hiddenBit+slack && mantissa < 2*hiddenBit-slack
	return math.Float64frombits(math.Float64bits(f) + uint64(steps)), ok
}

// decimalExponent returns the logarithm to base 10 of 2 to the nth, rounded down.
func decimalExponent(n int64) int64 { return int64(math.Floor(float64(n) * (math.Ln2 / math.Ln10))) }

// shortest returns the fewest digits that, times 10 to the exponent, read back
// as the positive float f. Of several it takes the nearest.
func shortest(f float64) (digits uint64, exponent int64) {
	// Counted in quarters of the last bit, the midpoints to both neighbours are whole.
	mantissa, twos := unpackFloat(f)
	gapBelow := uint64(2)
	if mantissa == hiddenBit && twos > minExponent {
		gapBelow = 1
	}
	// At this scale a quarter is from 10 to 100, so at least one digit goes.
	exponent = decimalExponent(twos-2) - 1
	low, lowExact := scaled(4*mantissa-gapBelow, twos-2, -exponent)
	value, exact := scaled(4*mantissa, twos-2, -exponent)
	high, highExact := scaled(4*mantissa+2, twos-2, -exponent)
	// A midpoint reads back as the neighbour whose mantissa is even.
	if !lowExact || mantissa&1 != 0 {
		low++
	}
	if highExact && mantissa&1 != 0 {
		high--
	}
	unit := uint64(1)
	for (low+9)/10 <= high/10 {
		low, high, unit, exponent = (low+9)/10, high/10, unit*10, exponent+1
	}
	digits = value / unit
	if rest := value % unit; rest > unit/2 || rest == unit/2 && (!exact || digits&1 != 0) {
		digits++
	}
	return min(max(digits, low), high), exponent
}

// scaled multiplies n by powers of 2 and 10, and rounds down to what must fit 64 bits.
func scaled(n uint64, twos, tens int64) (whole uint64, exact bool) {
	// For floats of everyday size, one wide product and a shift will do.
	if fives, shift := smallPowerOfFive(uint64(tens)), uint64(-twos-tens); fives != 0 && shift < 64 {
		high, low := bits.Mul64(n, fives)
		return high<<(64-shift) | low>>shift, low<<(64-shift) == 0
	}
	above, below := scaleByTen(natOf(n), natOf(1), tens)
	above, below = scaleByTwo(above, below, twos)
	quotient, rest := above.dividedBy(below)
	return quotient.low64(), len(rest) == 0
}

// roundedDecimal returns the size of a finite number times 10 to the nth, to the
// nearest integer. A half goes to even for a float, as in C, and otherwise up.
func roundedDecimal(w Word, n int64) nat {
	if w.IsFloat() && n >= 0 {
		if mantissa, twos := unpackFloat(w.Float()); mantissaBits+twos+4*n < 63 {
			halves, exact := scaled(mantissa, twos+1, n)
			if exact && halves&3 == 1 {
				halves--
			}
			return natOf((halves + 1) / 2)
		}
	}
	above, below := fraction(w)
	above, below = scaleByTen(above, below, n)
	whole, rest := above.dividedBy(below)
	if side := rest.plus(rest).compare(below); side > 0 || side == 0 && (!w.IsFloat() || whole.limb(0)&1 != 0) {
		return whole.plus(natOf(1))
	}
	return whole
}
