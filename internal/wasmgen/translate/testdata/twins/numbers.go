package twins

import (
	"math"
	"math/bits"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"
)

type integer interface {
	~int8 | ~int16 | ~int32 | ~int64 | ~uint8 | ~uint16 | ~uint32 | ~uint64
}

func addAll[T integer](d *digest, values ...T) {
	for _, v := range values {
		d.add(uint64(v))
	}
}

//wasm:inline
func operate[T integer](d *digest, x, y T, count uint64) {
	addAll(d, x+y, x-y, x*y, x&y, x|y, x^y, x&^y, -x, ^x, min(x, y), max(x, y, 3))
	addAll(d, x<<count, x>>count, x<<uint8(count), x>>uint8(count), x<<(count&7), x>>(count&31), x<<(count&63))
	d.flags(x == y, x != y, x < y, x <= y, x > y, x >= y, !(x < y), !(x >= y))
	if 0 < x&y {
		d.add(1)
	}
	if y != 0 {
		addAll(d, x/y, x%y)
	}
	addAll(d, x/4, x%4, x/7, x%7, x*8, x*0, x+1+2, x&12&6, x<<3>>2, x<<40, x>>40, 5-x, 1<<count)
	x++
	y--
	x <<= 1
	x &^= y
	addAll(d, x, y)
}

//wasm:export integers
func integers(a, b uint64) uint64 {
	var d digest
	operate(&d, int8(a), int8(b), b)
	operate(&d, int16(a), int16(b), b)
	operate(&d, int32(a), int32(b), b)
	operate(&d, int64(a), int64(b), b)
	operate(&d, uint8(a), uint8(b), b)
	operate(&d, uint16(a), uint16(b), b)
	operate(&d, uint32(a), uint32(b), b)
	operate(&d, a, b, b)
	return uint64(d)
}

// constantOperands makes the optimiser do the arithmetic.
//
//wasm:export constantOperands
func constantOperands(a, _ uint64) uint64 {
	var d digest
	x, y, big := int32(math.MinInt32), int32(-1), uint64(1<<63+5)
	ux, uy := uint32(x), uint32(y)
	addAll(&d, x/y, x%y, x+y, x*y, x>>3, x>>33, y<<31, x/3, x%3, int32(int8(big+250)), int32(int16(big+40000)))
	addAll(&d, ux/3, uy%7, ux>>3, ux+uy, uy/ux, uint32(big), uint32(a|big), uint32(a+big))
	addAll(&d, big/3, big%7, big>>62, uint64(x), uint64(ux), big<<1)
	d.flags(x < y, ux < uy, x <= 0, ux <= 0, x > 1, ux > 1, y >= 0, uy >= 1, big > 7, int64(big) > 7, x != y)
	return uint64(d)
}

func convert[T integer](d *digest, x T) {
	d.add(uint64(int8(x)), uint64(int16(x)), uint64(int32(x)), uint64(int64(x)), uint64(uint8(x)), uint64(uint16(x)), uint64(uint32(x)))
	d.add(math.Float64bits(float64(x)), uint64(math.Float32bits(float32(x))))
}

//wasm:export conversions
func conversions(a, b uint64) uint64 {
	var d digest
	convert(&d, int8(a))
	convert(&d, uint8(a))
	convert(&d, int16(a))
	convert(&d, uint16(a))
	convert(&d, int32(a))
	convert(&d, uint32(a))
	convert(&d, int64(a))
	convert(&d, a)
	f := float64(int16(b)) / 3
	d.add(uint64(int32(f)), uint64(int64(float32(f))), uint64(uint32(f*f)), uint64(f*f), uint64(int16(f)))
	return uint64(d)
}

func (d *digest) floats(values ...float64) {
	for _, v := range values {
		if v != v {
			v = 0.125
		}
		d.add(math.Float64bits(v))
	}
}

//wasm:export floats
func floats(a, b uint64) uint64 {
	var d digest
	x, y := float64(int64(a))/2, math.Float64frombits(b)
	d.floats(x+y, x-y, x*y, x/y, -x, min(x, y), max(x, y), float64(float32(x)*1.5))
	d.floats(math.Sqrt(x), math.Floor(x), math.Ceil(x), math.Trunc(x), math.Abs(x), math.Copysign(x, y), math.RoundToEven(x))
	d.flags(x < y, !(x < y), x >= y, x == y, x != y, math.IsNaN(y), math.IsInf(y, 0))
	x++
	d.floats(x)
	return uint64(d)
}

//wasm:export library
func library(a, b uint64) uint64 {
	var d digest
	x := float64(a%1000)/64 + 0.25
	// Native Go has assembly for some of these, which may round differently.
	for _, v := range []float64{math.Sin(x), math.Exp(x), math.Log(x), math.Pow(x, 2.5), math.Atan2(x, 3), math.Gamma(x), math.Mod(x, 0.75)} {
		d.floats(float64(float32(v)))
	}
	high, low := bits.Mul64(a, b)
	sum, carry := bits.Add64(a, b, 1)
	d.add(high, low, sum, carry, bits.RotateLeft64(a, -3), uint64(bits.RotateLeft32(uint32(a), 5)), bits.Reverse64(a))
	if b > 0 {
		d.add(bits.Div64(a%b, low, b))
	}
	addAll(&d, int32(bits.Len64(a)), int32(bits.Len8(uint8(a))), int32(bits.LeadingZeros32(uint32(a))),
		int32(bits.TrailingZeros64(a)), int32(bits.OnesCount64(a)), int32(bits.TrailingZeros16(uint16(a))))
	r := rune(a % 0x11000)
	d.flags(unicode.IsLetter(r), unicode.IsUpper(r), unicode.IsSpace(r), unicode.Is(unicode.Mn, r), utf16.IsSurrogate(r))
	var buffer [utf8.UTFMax]byte
	d.text(string(buffer[:utf8.EncodeRune(buffer[:], unicode.ToUpper(r))]))
	return uint64(d)
}
