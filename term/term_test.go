package term_test

import (
	"fmt"
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/plwasm/plwasm/term"
)

func Example() {
	x := &term.Var{Name: "X"}
	encoded, _ := term.Encode(nil, term.New("f", x, term.List{term.Atom("a")}, x), nil)
	fmt.Printf("% X\n", encoded)

	decoded, vars, _ := term.Decode(encoded)
	args, _ := term.Match(decoded, "f", 3)
	fmt.Println(decoded, args[2] == vars[0])
	// Output:
	// 05 03 01 66 00 00 06 01 03 01 61 03 02 5B 5D 00 00
	// f(_0,[a],_0) true
}

var samples = map[string]term.Term{
	"a":                         term.Atom("a"),
	`'It\'s\n\x0\é'`:            term.Atom("It's\n\x00é"),
	`"say \"hi\""`:              term.String(`say "hi"`),
	"[]":                        term.List{},
	"-9223372036854775808":      term.Int(math.MinInt64),
	"-36893488147419103232":     term.BigInt{Value: new(big.Int).Lsh(big.NewInt(-1), 65)},
	"-1r3":                      term.Rational{Value: big.NewRat(-1, 3)},
	"1.0":                       term.Float(1),
	"1.0e+100":                  term.Float(1e100),
	"-1.0Inf":                   term.Float(math.Inf(-1)),
	"f()":                       term.New("f"),
	"[1|b]":                     term.New(".", term.Int(1), term.Atom("b")),
	"'+'([[1],[]],g(h(2.5)),c)": term.New("+", term.List{term.List{term.Int(1)}, term.List{}}, term.New("g", term.New("h", term.Float(2.5))), term.Atom("c")),
}

func TestTermsPrintAndSurviveEncoding(t *testing.T) {
	for text, sample := range samples {
		assert.Equal(t, text, sample.String())
		encoded, err := term.Encode(nil, sample, nil)
		require.NoError(t, err)
		decoded, _, err := term.Decode(encoded)
		require.NoError(t, err)
		assert.Equal(t, sample, decoded)
		for cut := range encoded {
			_, _, err := term.Decode(encoded[:cut])
			require.Error(t, err, "%s cut at %d", text, cut)
		}
	}
}

func TestDepthIsNoLimit(t *testing.T) {
	const depth = 300_000
	var deep term.Term = term.Atom("z")
	for range depth {
		deep = term.New("s", deep, term.Int(0))
	}
	encoded, err := term.Encode(nil, deep, nil)
	require.NoError(t, err)
	decoded, _, err := term.Decode(encoded)
	require.NoError(t, err)
	assert.Equal(t, strings.Repeat("s(", depth)+"z"+strings.Repeat(",0)", depth), decoded.String())
}

func TestKnownVariablesKeepTheirNumbers(t *testing.T) {
	first, second := &term.Var{}, &term.Var{}
	encoded, err := term.Encode(nil, second, []*term.Var{first, second})
	require.NoError(t, err)
	assert.Equal(t, []byte{0, 1}, encoded)
}

func TestEncodeRefusesWhatIsNotATerm(t *testing.T) {
	for _, bad := range []term.Term{nil, (*term.Compound)(nil), term.List{nil}, term.BigInt{}, term.Atom("\xff")} {
		_, err := term.Encode(nil, bad, nil)
		assert.Error(t, err, "%#v", bad)
	}
}

func FuzzDecode(f *testing.F) {
	for _, sample := range samples {
		encoded, _ := term.Encode(nil, sample, nil)
		f.Add(encoded)
	}
	f.Add([]byte{6, 0xff, 0xff, 0xff, 0x7f}) // a huge list that is not there
	f.Add([]byte{8, 1, 2, 1, 0})             // a denominator of 0
	f.Fuzz(func(t *testing.T, data []byte) {
		decoded, _, err := term.Decode(data)
		if err != nil {
			return
		}
		encoded, err := term.Encode(nil, decoded, nil)
		require.NoError(t, err)
		again, _, err := term.Decode(encoded)
		require.NoError(t, err)
		assert.Equal(t, decoded.String(), again.String())
	})
}
