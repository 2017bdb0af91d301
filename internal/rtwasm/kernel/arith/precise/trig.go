package precise

import "math"

// A quarter turn, as the sum of three floats.
const (
	quarterHi  = 0x1.921fb54442d18p+0
	quarterMid = 0x1.1a62633145c07p-54
	quarterLo  = math.Pi/2 - quarterHi - quarterMid
)

// reducible reports whether three floats are enough to take the turns out of x.
func reducible(x float64) bool { return x != 0 && math.Abs(x) < 1<<45 }

// sine returns the sine of x plus so many quarter turns.
func sine(x float64, quarters int64) wide {
	n := math.Floor(x*(2/math.Pi) + 0.5)
	rest := wide{hi: x}.plus(exactProduct(-n, quarterHi)).plus(exactProduct(-n, quarterMid)).plus(wide{hi: -n * quarterLo})
	square := rest.times(rest).negated()
	quarters += int64(n)
	var result wide
	if quarters&1 == 0 {
		result = series(square, inverseFactorials[1:20], 2).times(rest)
	} else {
		result = series(square, inverseFactorials[:21], 2)
	}
	if quarters&2 != 0 {
		return result.negated()
	}
	return result
}

// Sin returns the sine of x.
func Sin(x float64) float64 {
	if reducible(x) {
		return sine(x, 0).hi
	}
	return math.Sin(x)
}

// Cos returns the cosine of x.
func Cos(x float64) float64 {
	if reducible(x) {
		return sine(x, 1).hi
	}
	return math.Cos(x)
}

// Tan returns the tangent of x.
func Tan(x float64) float64 {
	if reducible(x) {
		return sine(x, 0).over(sine(x, 1)).hi
	}
	return math.Sin(x) / math.Cos(x)
}

// moderate reports whether products with x neither overflow nor underflow.
func moderate(x float64) bool { return math.Abs(x) > 1e-100 && math.Abs(x) < 1e100 }

// angle turns the point (x, y) back by an estimate, and adds the angle that is left.
func angle(y, x wide) float64 {
	estimate := math.Atan2(y.hi, x.hi)
	if !moderate(x.hi) || !moderate(y.hi) {
		return estimate
	}
	sin, cos := sine(estimate, 0), sine(estimate, 1)
	return estimate + y.times(cos).plus(x.times(sin).negated()).hi/(x.hi*cos.hi+y.hi*sin.hi)
}

// otherLeg returns the square root of 1 - x*x.
func otherLeg(x float64) wide {
	if math.Abs(x) == 1 {
		return wide{}
	}
	return exactSum(1, x).times(exactSum(1, -x)).root()
}

// Atan2 returns the angle of the point (x, y).
func Atan2(y, x float64) float64 { return angle(wide{hi: y}, wide{hi: x}) }

// Atan returns the angle whose tangent is x.
func Atan(x float64) float64 { return Atan2(x, 1) }

// Asin returns the angle whose sine is x.
func Asin(x float64) float64 { return angle(wide{hi: x}, otherLeg(x)) }

// Acos returns the angle whose cosine is x.
func Acos(x float64) float64 { return angle(otherLeg(x), wide{hi: x}) }
