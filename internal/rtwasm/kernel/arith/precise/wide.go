// Package precise gives the elementary functions to the last bit, almost
// always. Package math is often a bit or more off, which shows when floats are
// printed in full: its Log10(1000) is 2.9999999999999996.
//
// Each function works in twice a float's precision and rounds once. Zeros,
// infinities and other special cases are left to package math.
package precise

import "math"

// wide is a number held as the sum of a float and a much smaller one.
type wide struct{ hi, lo float64 }

//wasm:inline
func exactSum(a, b float64) wide {
	sum := a + b
	part := sum - a
	return wide{sum, (a - (sum - part)) + (b - part)}
}

// halves splits a into two floats of 26 bits, whose products are exact. The
// conversions here and below keep a compiler from fusing operations.
//
//wasm:inline
func halves(a float64) (hi, lo float64) {
	spread := float64(a * (1<<27 + 1))
	hi = spread - (spread - a)
	return hi, a - hi
}

//wasm:noinline
func exactProduct(a, b float64) wide { return exactProductInline(a, b) }

//wasm:inline
func exactProductInline(a, b float64) wide {
	product := float64(a * b)
	a1, a2 := halves(a)
	b1, b2 := halves(b)
	return wide{product, a1*b1 - product + a1*b2 + a2*b1 + a2*b2}
}

// corrected returns hi plus a correction that is small beside it.
func corrected(hi, correction float64) wide {
	sum := hi + correction
	return wide{sum, correction - (sum - hi)}
}

func (a wide) negated() wide { return wide{-a.hi, -a.lo} }

//wasm:noinline
func (a wide) plus(b wide) wide {
	sum := exactSum(a.hi, b.hi)
	return corrected(sum.hi, sum.lo+a.lo+b.lo)
}

//wasm:noinline
func (a wide) times(b wide) wide {
	product := exactProductInline(a.hi, b.hi)
	return corrected(product.hi, product.lo+a.hi*b.lo+a.lo*b.hi)
}

func (a wide) over(b wide) wide {
	quotient := a.hi / b.hi
	return corrected(quotient, a.plus(b.times(wide{hi: -quotient})).hi/b.hi)
}

func (a wide) root() wide {
	root := math.Sqrt(a.hi)
	return corrected(root, a.plus(exactProduct(root, -root)).hi/(2*root))
}

// The coefficients of the series: 1/n! and 1/n.
var inverseFactorials, inverses [28]wide

func init() {
	inverseFactorials[0] = wide{hi: 1}
	for n := 1; n < len(inverses); n++ {
		inverses[n] = wide{hi: 1}.over(wide{hi: float64(n)})
		inverseFactorials[n] = inverseFactorials[n-1].times(inverses[n])
	}
}

// series sums the powers of x times every stride'th coefficient, from the first
// to the last. Only the leading terms are large enough to need both halves.
func series(x wide, coefficients []wide, stride int) wide {
	const leadingTerms = 4
	var sum wide
	n := len(coefficients) - 1
	for ; n >= leadingTerms*stride; n -= stride {
		sum.hi = sum.hi*x.hi + coefficients[n].hi
	}
	for ; n >= 0; n -= stride {
		// The errors gather in the low half, which the high one need not wait for.
		product := exactProductInline(sum.hi, x.hi)
		next := exactSum(product.hi, coefficients[n].hi)
		sum = wide{next.hi, sum.lo*x.hi + (sum.hi*x.lo + product.lo + next.lo + coefficients[n].lo)}
	}
	return corrected(sum.hi, sum.lo)
}
