package arith

import (
	"math/bits"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// The box of a big integer holds a limb for the sign, 1 if negative, and then
// the magnitude. An integer that can be small always is.

const (
	zero = 0<<layout.TagBits | Word(layout.TagInt)
	one  = 1<<layout.TagBits | Word(layout.TagInt)
)

//wasm:inline
func boxLimbs(w Word) nat {
	return mem.Slice[uint32](mem.SliceAddr(w.Payload()), int(uint(len(w.Payload()))/limbBytes))
}

//wasm:noinline
func magnitude(w Word) nat { return magnitudeInline(w) }

//wasm:inline
func magnitudeInline(w Word) nat {
	if w.IsInt() {
		return natOf(abs64(w.Int()))
	}
	return boxLimbs(w)[1:]
}

func abs64(n int64) uint64 { return uint64(max(n, -n)) }

func signLimb(negative bool) uint32 {
	if negative {
		return 1
	}
	return 0
}

func signed(negative bool, n int64) int64 {
	if negative {
		return -n
	}
	return n
}

func newInteger(negative bool, x nat) Word {
	if len(x) > 2 {
		return sealed(negative, x.widened(len(x)))
	}
	return sealed(negative, natOf(x.low64()))
}

// sealed is newInteger for an x from newNat that has no other use. The box forms around it.
//
//wasm:opens numbers
func sealed(negative bool, x nat) Word {
	if len(x) < 2 {
		return vm.Int(signed(negative, int64(x.limb(0))))
	}
	if len(x) == 2 {
		if n := *x.pairAt(0); n <= layout.MaxInt+uint64(signLimb(negative)) {
			return vm.Int(signed(negative, int64(n)))
		}
	}
	if len(x)&1 == 0 {
		x[len(x)] = 0 // so that padding compares equal
	}
	box := mem.SliceAddr(x) - natPrefix
	*mem.At[uint32](box + layout.CellSize) = signLimb(negative)
	*layout.Cell(box) = layout.Header(uint32(1+len(x)) * limbBytes)
	return layout.Pointer(layout.KeyBig, box)
}

// isNegativeInteger is IsNegative for an integer.
//
//wasm:inline
func isNegativeInteger(w Word) bool {
	if w.IsInt() {
		return int64(w) < 0
	}
	return boxLimbs(w)[0] != 0
}

// NewInt returns the integer n, small or big.
func NewInt(n int64) Word {
	if layout.FitsInt(n) {
		return vm.Int(n)
	}
	return sealed(n < 0, natOf(abs64(n)))
}

// Int64 returns the value of w, if it is an integer that fits.
func Int64(w Word) (int64, bool) {
	if w.Key() != layout.KeyBig {
		return w.Int(), w.IsInt()
	}
	x, negative := magnitude(w), IsNegative(w)
	n := signed(negative, int64(x.low64()))
	return n, len(x) <= 2 && n < 0 == negative
}

// AppendMagnitude appends the absolute value of an integer as bytes, the most
// significant first, as math/big has them.
func AppendMagnitude(out *arena.Vector[byte], w Word) {
	x := magnitude(w)
	bytes := out.Extend(int((x.bitLen() + 7) / 8))
	for i := range bytes {
		bytes[len(bytes)-1-i] = byte(x[i/limbBytes] >> uint(i%limbBytes*8))
	}
}

// FromMagnitude is the inverse of IsNegative and AppendMagnitude.
func FromMagnitude(negative bool, bytes []byte) Word {
	x := zeroedNat(len(bytes)/limbBytes + 1)
	for i := range bytes {
		x[i/limbBytes] |= uint32(bytes[len(bytes)-1-i]) << uint(i%limbBytes*8)
	}
	return newInteger(negative, x.trimmed())
}

func bothSmall(a, b Word) bool { return a&b&1 != 0 }

//wasm:inline
func bothIntegers(a, b Word) bool { return a.IsInteger() && b.IsInteger() }

func mustInteger(w Word) Word {
	if !w.IsInteger() {
		vm.Expected("integer", w)
	}
	return w
}

func mustIntegers(a, b Word) {
	if !bothIntegers(a, b) {
		mustInteger(a)
		mustInteger(b)
	}
}

func mustNatural(w Word) Word {
	if IsNegative(mustInteger(w)) {
		vm.DomainError("not_less_than_zero", w)
	}
	return w
}

func mustPositive(w Word) Word {
	if IsNegative(mustInteger(w)) || w == zero {
		vm.DomainError("not_less_than_one", w)
	}
	return w
}

func isOdd(w Word) bool { return magnitude(w).limb(0)&1 != 0 }

func compareInts(a, b int64) int {
	switch {
	case a < b:
		return -1
	case a > b:
		return 1
	}
	return 0
}

func compareIntegers(a, b Word) int {
	switch {
	case bothSmall(a, b):
		return compareInts(a.Int(), b.Int())
	case b.IsInt() || !a.IsInt() && IsNegative(a) != IsNegative(b):
		return int(signed(IsNegative(a), 1))
	case a.IsInt():
		return int(signed(IsNegative(b), -1))
	case IsNegative(a):
		a, b = b, a
	}
	return magnitude(a).compare(magnitude(b))
}

// addSigned returns a plus the magnitude of b with the given sign.
func addSigned(a, b Word, negative bool) Word {
	x, y := magnitudeInline(a), magnitudeInline(b)
	switch {
	case isNegativeInteger(a) == negative:
		return sealed(negative, x.plus(y))
	case x.compare(y) < 0:
		return sealed(negative, y.minus(x))
	}
	return sealed(!negative, x.minus(y))
}

func multiplyIntegers(a, b Word) Word {
	if bothSmall(a, b) && bits.Len64(abs64(a.Int()))+bits.Len64(abs64(b.Int())) < 64 {
		return NewInt(a.Int() * b.Int())
	}
	return sealed(isNegativeInteger(a) != isNegativeInteger(b), magnitudeInline(a).times(magnitudeInline(b)))
}

func mustDivisor(w Word) {
	if w == zero {
		vm.EvaluationError("zero_divisor")
	}
}

// divideTruncating rounds the quotient toward zero.
func divideTruncating(a, b Word) (quotient, remainder Word) {
	mustIntegers(a, b)
	mustDivisor(b)
	if bothSmall(a, b) {
		return NewInt(a.Int() / b.Int()), vm.Int(a.Int() % b.Int())
	}
	x, y, negative := magnitudeInline(a), magnitudeInline(b), isNegativeInteger(a)
	if len(x) < len(y) {
		return zero, a
	}
	q, r := x.dividedBy(y)
	return sealed(negative != isNegativeInteger(b), q), sealed(negative, r)
}

// divideFlooring rounds the quotient down.
func divideFlooring(a, b Word) (quotient, remainder Word) {
	quotient, remainder = divideTruncating(a, b)
	if remainder != zero && IsNegative(a) != IsNegative(b) {
		return subtract(quotient, one), add(remainder, b)
	}
	return quotient, remainder
}

func init() {
	binary("//", truncatedQuotient)
	binary("rem", truncatedRemainder)
	binary("div", flooredQuotient)
	binary("mod", flooredRemainder)
	binary("gcd", gcd)
	binary("lcm", lcm)
}

// truncatedQuotient is X // Y: the quotient of integers, rounded toward zero.
func truncatedQuotient(a, b Word) Word {
	if vm.ISO && a == zero && b == zero {
		undefined()
	}
	quotient, _ := divideTruncating(a, b)
	return quotient
}

// truncatedRemainder is X rem Y: the remainder of //, which has the sign of X.
func truncatedRemainder(a, b Word) Word {
	if a.Key() == layout.KeyBig && b.IsInt() && b != zero && abs64(b.Int()) < 1<<limbBits {
		return vm.Int(signed(isNegativeInteger(a), int64(magnitude(a).moduloLimb(abs64(b.Int())))))
	}
	_, remainder := divideTruncating(a, b)
	return remainder
}

// flooredQuotient is X div Y: the quotient of integers, rounded down.
func flooredQuotient(a, b Word) Word {
	quotient, _ := divideFlooring(a, b)
	return quotient
}

// flooredRemainder is X mod Y: the remainder of div, which has the sign of Y.
func flooredRemainder(a, b Word) Word {
	remainder := truncatedRemainder(a, b)
	if remainder != zero && isNegativeInteger(a) != isNegativeInteger(b) {
		return add(remainder, b)
	}
	return remainder
}

// gcd is gcd(X, Y): the greatest common divisor of two integers.
func gcd(a, b Word) Word {
	if bothSmall(a, b) {
		return NewInt(int64(gcd64(abs64(a.Int()), abs64(b.Int()))))
	}
	mustIntegers(a, b)
	return newInteger(false, magnitude(a).gcd(magnitude(b)))
}

// lcm is lcm(X, Y): the least common multiple of two integers.
func lcm(a, b Word) Word {
	divisor := gcd(a, b)
	if divisor == zero {
		return zero
	}
	return absolute(multiplyIntegers(truncatedQuotient(a, divisor), b))
}
