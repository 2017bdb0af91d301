package arith_test

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// trials multiplies the number of random operands in every test.
const trials = 100

func TestIntegersAgreeWithMathBig(t *testing.T) {
	c := newCalculator(t)
	operations := map[string]func(z, x, y *big.Int) *big.Int{
		"+": (*big.Int).Add, "-": (*big.Int).Sub, "*": (*big.Int).Mul, "//": (*big.Int).Quo, "rem": (*big.Int).Rem,
		`/\`: (*big.Int).And, `\/`: (*big.Int).Or, "xor": (*big.Int).Xor,
		"gcd": func(z, x, y *big.Int) *big.Int { return z.GCD(nil, nil, x, y) },
	}
	for i := range 10 * trials {
		size := []int{70, 70, 130, 130, 400, 400, 4000, 40000}[i%8]
		x, y := c.integer(size), c.integer(size)
		if i%3 == 0 { // a near multiple makes the estimates of division go wrong
			x.Mul(x, y).Add(x, c.integer(3))
		}
		for name, operation := range operations {
			if y.Sign() != 0 {
				require.Equal(t, operation(new(big.Int), x, y).Text(16), c.apply(name, x, y).show('r', 16), "%#x %s %#x", x, name, y)
			}
		}
		n := c.Int64N(200)
		require.Equal(t, new(big.Int).Lsh(x, uint(n)).String(), c.apply("<<", x, big.NewInt(n)).show('w', 0))
		require.Equal(t, new(big.Int).Rsh(x, uint(n)).String(), c.apply(">>", x, big.NewInt(n)).show('w', 0))
		require.Equal(t, x.Cmp(y), c.load(x, y).call("Compare"))
	}
}

// repeated returns a pattern of so many bits, over and over.
func repeated(pattern int64, width, count uint) *big.Int {
	ones := func(n uint) *big.Int { return new(big.Int).Sub(new(big.Int).Lsh(big.NewInt(1), n), big.NewInt(1)) }
	x := new(big.Int).Quo(ones(width*count), ones(width))
	return x.Mul(x, big.NewInt(pattern))
}

func TestVeryLongProductsAgreeWithMathBig(t *testing.T) {
	c := newCalculator(t)
	// The largest digits, all of one sign and filling a transform, give the largest errors.
	var operands []*big.Int
	for width, points := range map[uint]uint{17: 1 << 11, 16: 1 << 13, 15: 1 << 15, 14: 1 << 17} {
		operands = append(operands, repeated(1<<(width-1)-1, width, points-8), repeated(1, 1, width*points/2))
	}
	for range 12 {
		operands = append(operands, c.integer(200000))
	}
	for _, x := range operands {
		y := new(big.Int).Sub(x, c.integer(40000))
		require.Zero(t, strings.Compare(new(big.Int).Mul(x, y).Text(16), c.apply("*", x, y).show('r', 16)), "%d by %d bits", x.BitLen(), y.BitLen())
		require.Zero(t, strings.Compare(new(big.Int).Mul(x, x).Text(16), c.apply("^", x, big.NewInt(2)).show('r', 16)), "%d bits squared", x.BitLen())
	}
}

func TestDivisionByOneLimbAgreesWithMathBig(t *testing.T) {
	c := newCalculator(t)
	divisors := []int64{1, 2, 3, 10, 1e9, 1<<30 - 1, 1 << 30, 1<<30 + 1, 1<<32 - 1, 1 << 32, 3 << 28, -7}
	for i := range 20 * trials {
		x, y := c.integer(1500), big.NewInt(divisors[i%len(divisors)])
		if i%5 == 0 {
			y.SetInt64(1 + c.Int64N(1<<c.IntN(33)))
		}
		quotient, remainder := new(big.Int).QuoRem(x, y, new(big.Int))
		require.Equal(t, quotient.String(), c.apply("//", x, y).show('w', 0), "%#x // %v", x, y)
		if remainder.Sign()*y.Sign() < 0 {
			remainder.Add(remainder, y)
		}
		require.Equal(t, remainder.String(), c.apply("mod", x, y).show('w', 0), "%#x mod %v", x, y)
	}
}

func TestModularPowersAgreeWithMathBig(t *testing.T) {
	c := newCalculator(t)
	for i := range 10 * trials {
		x, n, m := c.integer(3000), c.integer([]int{6, 100}[i%2]), c.rational([]int{40, 200, 3000}[i%3]).Denom()
		m.Add(m, big.NewInt(c.Int64N(2)))
		require.Equal(t, new(big.Int).Exp(x.Abs(x), n.Abs(n), m).String(), c.apply("powm", x, n, m).show('w', 0), "%#x %#x %#x", x, n, m)
	}
}

func TestPowersAndRootsAgreeWithMathBig(t *testing.T) {
	c := newCalculator(t)
	for range 3 * trials {
		x, n := c.integer(300), big.NewInt(1+c.Int64N(40))
		power := new(big.Int).Exp(x, n, nil)
		require.Equal(t, power.String(), c.apply("^", x, n).show('w', 0))
		require.Equal(t, x.Abs(x).String(), c.apply("^", power.Abs(power), new(big.Rat).SetFrac(big.NewInt(1), n)).show('w', 0))
		modulus := c.rational(300).Denom()
		require.Equal(t, new(big.Int).Exp(power, x, modulus).String(), c.apply("powm", power, x, modulus).show('w', 0))
	}
}

func TestEveryRadixAgreesWithMathBig(t *testing.T) {
	c := newCalculator(t)
	for i := range 4 * trials {
		x, from, to := c.integer([]int{80, 12000}[i%2]), 2+c.IntN(35), 2+c.IntN(35)
		c.load().pushInteger(x, from)
		require.Equal(t, x.Text(to), c.show('r', to), "from radix %d to %d", from, to)
	}
}

func TestRationalsAgreeWithMathBig(t *testing.T) {
	c := newCalculator(t)
	operations := map[string]func(z, x, y *big.Rat) *big.Rat{
		"+": (*big.Rat).Add, "-": (*big.Rat).Sub, "*": (*big.Rat).Mul, "rdiv": (*big.Rat).Quo,
	}
	for i := range 10 * trials {
		size := []int{8, 100, 1200}[i%3]
		x, y := c.rational(size), c.rational(size)
		for name, operation := range operations {
			if y.Sign() != 0 {
				want := strings.Replace(operation(new(big.Rat), x, y).RatString(), "/", "r", 1)
				require.Equal(t, want, c.apply(name, x, y).show('w', 0), "%v %s %v", x, name, y)
			}
		}
		require.Equal(t, x.FloatString(i%30), c.load(x).show('f', i%30))
		if f, _ := x.Float64(); !math.IsInf(f, 0) {
			require.Equal(t, fmt.Sprintf("%.17e", f), c.apply("float", x).show('e', 17), "float(%v)", x)
			require.Equal(t, x.Cmp(new(big.Rat).SetFloat64(f)), c.load(x, f).call("Compare"))
		}
	}
}

// float is any finite float, a power of two or its neighbour, or a short decimal.
func (c *calculator) float() float64 {
	const largest = 0x7FEFFFFFFFFFFFFF
	switch c.IntN(4) {
	case 0:
		return math.Float64frombits((1+c.Uint64N(largest>>52))<<52 + c.Uint64N(3) - 1)
	case 1:
		return -float64(c.IntN(100000)) * math.Pow10(c.IntN(40)-20)
	case 2:
		return math.Float64frombits(c.Uint64() >> (1 + c.IntN(63)) % largest)
	}
	return math.Float64frombits(c.Uint64N(largest + 1))
}

func significantDigits(text string) string {
	mantissa, _, _ := strings.Cut(text, "e")
	return strings.Trim(strings.Replace(mantissa, ".", "", 1), "-0")
}

func TestFloatsPrintAsStrconvDoes(t *testing.T) {
	c := newCalculator(t)
	for range 50 * trials {
		f, precision := c.float(), c.IntN(25)
		text := c.load(f).show('w', 0)
		read, err := strconv.ParseFloat(text, 64)
		require.NoError(t, err)
		require.Equal(t, math.Float64bits(f), math.Float64bits(read), text)
		require.Equal(t, significantDigits(strconv.FormatFloat(f, 'e', -1, 64)), significantDigits(text))
		require.Equal(t, strconv.FormatFloat(f, 'e', precision, 64), c.load(f).show('e', precision))
		require.Equal(t, strconv.FormatFloat(f, 'f', precision, 64), c.load(f).show('f', precision))
	}
}

func TestGeneralFormatIsThatOfC(t *testing.T) {
	c := newCalculator(t)
	for f, want := range map[float64]string{
		0: "0", 100000: "100000", 999999.5: "1e+06", 1234567: "1.23457e+06", 0.0001: "0.0001", 0.00001: "1e-05", -2.5: "-2.5",
	} {
		require.Equal(t, want, c.load(f).show('g', 6))
	}
}

func TestFloatsParseAsStrconvDoes(t *testing.T) {
	c := newCalculator(t)
	texts := []string{"1e400", "1e-400", "0e99999999999999999999", "1e-99999999999999999999", "1.7976931348623159e308",
		"2.4703282292062327e-324", "2.4703282292062328e-324", "", "1e", "1.5x", "-"}
	for range 10 * trials {
		// The hard cases lie at the midpoint of two floats, or just off it.
		f := math.Abs(c.float())
		midpoint := new(big.Rat).SetFloat64(math.Nextafter(f, 0))
		text := midpoint.Add(midpoint, new(big.Rat).SetFloat64(f)).Quo(midpoint, big.NewRat(2, 1)).FloatString(1200)
		texts = append(texts, fmt.Sprintf("%de-%d", c.Int64N(1e18), c.IntN(24)), fmt.Sprintf("%.17g", math.Ldexp(1, c.IntN(70)-15)*(1+float64(c.IntN(9)-4)/(1<<53))))
		texts = append(texts, text, text+"1", text[:1+c.IntN(len(text))]+"0", fmt.Sprintf("%de%d", c.Int64N(1e17)>>c.IntN(50), c.IntN(60)-30))
	}
	for _, text := range texts {
		want, err := strconv.ParseFloat(text, 64)
		require.Equal(t, err == nil, c.load().callOnText(text, "PushFloat") == 1, text)
		if err == nil {
			require.Equal(t, fmt.Sprintf("%.17e", want), c.show('e', 17), text)
		}
	}
}
