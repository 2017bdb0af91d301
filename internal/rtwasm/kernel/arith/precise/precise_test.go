package precise_test

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arith/precise"
)

func TestFamiliarValuesAreRightToTheLastBit(t *testing.T) {
	for name, pair := range map[string][2]float64{
		"exp(1)":    {math.E, precise.Exp(1)},
		"log(10)":   {math.Ln10, precise.Log(10)},
		"log2(e)":   {math.Log2E, precise.Log2(math.E)},
		"2**0.5":    {math.Sqrt2, precise.Pow(2, 0.5)},
		"sin(pi)":   {1.2246467991473532e-16, precise.Sin(math.Pi)},
		"cos(pi/2)": {6.123233995736766e-17, precise.Cos(math.Pi / 2)},
		"tan(pi/4)": {0.9999999999999999, precise.Tan(math.Pi / 4)},
		"atan(1)":   {math.Pi / 4, precise.Atan(1)},
		"asin(1)":   {math.Pi / 2, precise.Asin(1)},
		"acos(-1)":  {math.Pi, precise.Acos(-1)},
	} {
		assert.Equal(t, math.Float64bits(pair[0]), math.Float64bits(pair[1]), name)
	}
}

func TestLog10IsExactOnPowersOfTen(t *testing.T) {
	for n := -300; n <= 308; n++ {
		x, err := strconv.ParseFloat(fmt.Sprint("1e", n), 64)
		require.NoError(t, err)
		assert.Zero(t, precise.Log10(x)-float64(n), "1e%d", n)
	}
}

func TestPowRoundsAsExactArithmeticDoes(t *testing.T) {
	const trials = 1000
	random, misses := rand.New(rand.NewPCG(1, 2)), 0
	for range trials {
		x, n := random.Float64()*20-10, random.IntN(100)
		exact := new(big.Rat).SetInt64(1)
		for range n {
			exact.Mul(exact, new(big.Rat).SetFloat64(x))
		}
		want, _ := exact.Float64()
		got := precise.Pow(x, float64(n))
		require.InEpsilon(t, want, got, 0x1p-52)
		if got != want {
			misses++
		}
	}
	assert.Less(t, misses, trials/250)
}

func TestSpecialCasesAgreeWithMath(t *testing.T) {
	specials := []float64{0, math.Copysign(0, -1), 1, -1, 2, math.Inf(1), math.Inf(-1), math.NaN()}
	for _, x := range specials {
		for _, y := range append(specials, 1e308, -1e308, 3) {
			assert.Equal(t, fmt.Sprint(math.Pow(x, y)), fmt.Sprint(precise.Pow(x, y)), "%v ** %v", x, y)
		}
		assert.Equal(t, fmt.Sprint(math.Log(x)), fmt.Sprint(precise.Log(x)), "log(%v)", x)
		assert.Equal(t, fmt.Sprint(math.Asin(x)), fmt.Sprint(precise.Asin(x)), "asin(%v)", x)
		assert.Equal(t, fmt.Sprint(math.Atan2(0, x)), fmt.Sprint(precise.Atan2(0, x)), "atan2(0, %v)", x)
	}
}
