package precise

import "math"

// The floats nearest to two logarithms.
const (
	ln2Hi  = 0x1.62e42fefa39efp-1
	ln10Hi = 0x1.26bb1bbb55516p+1
)

func ln2() wide { return wide{ln2Hi, math.Ln2 - ln2Hi} }

// expRange is beyond the logarithm of any float.
const expRange = 750

func exp(x wide) float64 {
	twos := math.Floor(x.hi*math.Log2E + 0.5)
	rest := x.plus(ln2().times(wide{hi: -twos}))
	return math.Ldexp(series(rest, inverseFactorials[:16], 1).hi, int(twos))
}

// log sums the series of 2 atanh((x-1)/(x+1)), once x is scaled to near 1.
func log(x float64) wide {
	x, twos := math.Frexp(x)
	if x < math.Sqrt2/2 {
		x, twos = 2*x, twos-1
	}
	s := wide{hi: x - 1}.over(exactSum(x, 1))
	half := series(s.times(s), inverses[1:], 2).times(s)
	return ln2().times(wide{hi: float64(twos)}).plus(wide{2 * half.hi, 2 * half.lo})
}

func hasLog(x float64) bool { return x > 0 && x <= math.MaxFloat64 }

// Exp returns e to the x.
func Exp(x float64) float64 {
	if math.Abs(x) < expRange {
		return exp(wide{hi: x})
	}
	return math.Exp(x)
}

func logOver(x float64, divisor wide) float64 {
	if hasLog(x) {
		return log(x).over(divisor).hi
	}
	return math.Log(x)
}

// Log returns the natural logarithm of x.
func Log(x float64) float64 { return logOver(x, wide{hi: 1}) }

// Log2 returns the logarithm of x to base 2.
func Log2(x float64) float64 { return logOver(x, ln2()) }

// Log10 returns the logarithm of x to base 10.
func Log10(x float64) float64 { return logOver(x, wide{ln10Hi, math.Ln10 - ln10Hi}) }

// Pow returns x to the y.
func Pow(x, y float64) float64 {
	if y == 2 {
		return x * x
	}
	if !hasLog(math.Abs(x)) || x < 0 && y != math.Floor(y) {
		return math.Pow(x, y)
	}
	exponent := log(math.Abs(x)).times(wide{hi: y})
	if math.IsNaN(exponent.hi) || math.Abs(exponent.hi) > expRange {
		return math.Pow(x, y)
	}
	if x < 0 && y/2 != math.Floor(y/2) {
		return -exp(exponent)
	}
	return exp(exponent)
}
