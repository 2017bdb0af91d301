package arith

import (
	"math"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arith/precise"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/wasi"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

func init() {
	constant("pi", math.Pi)
	constant("e", math.E)
	constant("inf", math.Inf(1))
	constant("infinite", math.Inf(1))
	constant("nan", math.NaN())
	constant("epsilon", 1.0/hiddenBit)
	nullary("max_tagged_integer", maxTaggedInteger)
	nullary("min_tagged_integer", minTaggedInteger)
	nullary("max_integer", maxInteger)
	nullary("min_integer", minInteger)
	nullary("cputime", cpuTime)
	nullary("realtime", realTime)

	onFloats("sqrt", squareRoot)
	onFloats("exp", precise.Exp)
	onFloats("log", logarithm)
	onFloats("log2", precise.Log2)
	onFloats("log10", precise.Log10)
	binary("log", logarithmToBase)
	onFloats("sin", precise.Sin)
	onFloats("cos", precise.Cos)
	onFloats("tan", precise.Tan)
	onFloats("asin", precise.Asin)
	onFloats("acos", precise.Acos)
	onFloats("atan", precise.Atan)
	binary("atan", angle)
	binary("atan2", angle)
	onFloats("sinh", math.Sinh)
	onFloats("cosh", math.Cosh)
	onFloats("tanh", math.Tanh)
	onFloats("asinh", math.Asinh)
	onFloats("acosh", math.Acosh)
	onFloats("atanh", math.Atanh)
	onFloats("cot", cotangent)
	onFloats("acot", arcCotangent)
	onFloats("acoth", areaCotangent)
	onFloats("erf", math.Erf)
	onFloats("erfc", math.Erfc)
	onFloats("lgamma", logGamma)
}

func maxTaggedInteger() Word { return vm.Int(layout.MaxInt) }
func minTaggedInteger() Word { return vm.Int(layout.MinInt) }
func maxInteger() Word       { return NewInt(math.MaxInt64) }
func minInteger() Word       { return NewInt(math.MinInt64) }

var started uint64

// cpuTime is cputime: the seconds since the machine started. WASI hosts need
// not have a clock for processor time, so this is time elapsed.
func cpuTime() Word { return vm.NewFloat(float64(wasi.Now(wasi.Monotonic)-started) / 1e9) }

// realTime is realtime: the whole seconds since 1970.
func realTime() Word { return vm.Int(int64(wasi.Now(wasi.Realtime) / 1e9)) }

// Reset forgets what is no part of a snapshot: the clock and the random seed.
func Reset() { started, seeded = wasi.Now(wasi.Monotonic), false }

func squareRoot(x float64) float64 { return math.Sqrt(x) }

func logarithm(x float64) float64 {
	if x == 0 && vm.ISO {
		undefined()
	}
	return precise.Log(x)
}

// logarithmToBase is log(Base, X): the logarithm of X to that base.
func logarithmToBase(base, w Word) Word {
	return divideFloats(mustFinite(logarithm(ToFloat(w))), mustFinite(logarithm(ToFloat(base))))
}

// angle is atan2(Y, X): the angle of the point (X, Y), from -pi to pi.
func angle(a, b Word) Word {
	y, x := ToFloat(a), ToFloat(b)
	if vm.ISO && x == 0 && y == 0 {
		undefined()
	}
	return floatResult(precise.Atan2(y, x))
}

func cotangent(x float64) float64 {
	if x == 0 {
		undefined()
	}
	return 1 / precise.Tan(x)
}

func arcCotangent(x float64) float64 { return precise.Atan(1 / x) }

func areaCotangent(x float64) float64 { return math.Atanh(1 / x) }

func logGamma(x float64) float64 {
	size, _ := math.Lgamma(x)
	return size
}
