package arith

import (
	"math"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// Very long numbers multiply as polynomials, by a Fourier transform in floats.
// With i for x to the nth, n complex coefficients hold 2n digits, and a product
// modulo x^n - r follows from those modulo x^(n/2) - sqrt(r) and x^(n/2) + sqrt(r).
const (
	fourierLimbs = 480 // the length from which this beats splitting
	maxLogPoints = 19

	// Each of the 3 log n stages adds a relative error of under 7 roundings. So
	// the product is exact while twice the bits of a digit, plus log n, stay within this.
	exactBits = 45
)

type point struct{ re, im float64 }

//wasm:inline
func (p point) times(q point) point { return point{p.re*q.re - p.im*q.im, p.re*q.im + p.im*q.re} }

//wasm:inline
func (p point) plus(q point) point { return point{p.re + q.re, p.im + q.im} }

//wasm:inline
func (p point) minus(q point) point { return point{p.re - q.re, p.im - q.im} }

// root halves the angle of a point on the upper half of the unit circle, and any error in it.
func (p point) root() point {
	larger := math.Sqrt((1 + math.Abs(p.re)) / 2)
	if p.re < 0 {
		return point{p.im / (2 * larger), larger}
	}
	return point{larger, p.im / (2 * larger)}
}

// multiplyByTransform is multiplyInto. It reports false if it would take too much of the memory.
func multiplyByTransform(z, x, y nat) bool {
	logPoints, width := 8, 0
	for ; ; logPoints++ {
		if logPoints > maxLogPoints || arena.Limit()>>logPoints < 256 {
			return false
		}
		// Each operand may round up to a digit more, and carry into another.
		if width = (exactBits - logPoints) / 2; len(z)+4 <= 2<<logPoints/limbBits*width {
			break
		}
	}
	mark, a := vm.H, x.asPoints(1<<logPoints, uint(width))
	b := a
	if !x.startsWith(y) || len(x) != len(y) {
		b = y.asPoints(len(a), uint(width))
	}
	convolve(a, b, point{0, 1}.root())
	z.setFromPoints(a, uint(width))
	vm.H = mark
	return true
}

// coefficient returns the place of digit i.
//
//wasm:inline
func coefficient(points []point, i int) *float64 {
	if i < len(points) {
		return &points[i].re
	}
	return &points[i-len(points)].im
}

// asPoints cuts x into digits of either sign, which keeps their products small.
func (x nat) asPoints(n int, width uint) []point {
	points := mem.Slice[point](vm.Allocate(2*uint64(n)), n)
	clear(points)
	var rest int64
	for i, held := 0, uint(0); len(x) > 0 || rest != 0; i, held = i+1, held-width {
		if held < width && len(x) > 0 {
			rest, held, x = rest+int64(x[0])<<(held&63), held+limbBits, x[1:]
		}
		digit := rest << (-width & 63) >> (-width & 63)
		*coefficient(points, i), rest = float64(digit), (rest-digit)>>(width&63)
	}
	return points
}

func (x nat) setFromPoints(points []point, width uint) {
	scale := 2 / float64(len(points)) // each stage but the last has doubled the values
	var carry int64
	var bits uint64
	for i, held := 0, uint(0); len(x) > 0; i++ {
		carry += int64(math.RoundToEven(*coefficient(points, i) * scale))
		bits |= uint64(carry) & (1<<(width&63) - 1) << (held & 63)
		if carry, held = carry>>(width&63), held+width; held >= limbBits {
			x[0], x, bits, held = uint32(bits), x[1:], bits>>limbBits, held-limbBits
		}
	}
}

// convolve sets a to half its length times the product of a and b, modulo x^n - w^2. It spoils b, which may be a.
func convolve(a, b []point, w point) {
	half := int(uint(len(a)) / 2)
	if half == 1 {
		a[0], a[1] = a[0].times(b[0]).plus(a[1].times(b[1]).times(w.times(w))), a[0].times(b[1]).plus(a[1].times(b[0]))
		return
	}
	vm.CheckPoints(int32(half >> 2))
	split(a, a[half:], w)
	if &a[0] != &b[0] {
		split(b, b[half:], w)
	}
	root := w.root()
	convolve(a[:half], b[:half], root)
	convolve(a[half:], b[half:], point{-root.im, root.re})
	merge(a, a[half:], point{w.re, -w.im})
}

func split(low, high []point, w point) {
	for ; len(high) > 0; low, high = low[2:], high[2:] {
		q, p := high[1].times(w), high[0].times(w)
		high[1], low[1] = low[1].minus(q), low[1].plus(q)
		high[0], low[0] = low[0].minus(p), low[0].plus(p)
	}
}

func merge(low, high []point, w point) {
	for ; len(high) > 0; low, high = low[2:], high[2:] {
		high[1], low[1] = low[1].minus(high[1]).times(w), low[1].plus(high[1])
		high[0], low[0] = low[0].minus(high[0]).times(w), low[0].plus(high[0])
	}
}
