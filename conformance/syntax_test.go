package conformance_test

import (
	"context"
	"math"
	"math/rand/v2"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/plwasm/plwasm"
	"github.com/plwasm/plwasm/host"
	"github.com/plwasm/plwasm/term"
)

// Plain `go test` runs both fuzz tests on this many seeded inputs.
const syntaxSeeds = 400

// FuzzReader gives any text to the reader, in both dialects.
func FuzzReader(f *testing.F) {
	fragments := strings.Fields(`a f( ( ) [ ] { } , | . X _ - + * = :- \+ ; ! dynamic mod 0 1 9 0' 0x .5 e r _0 Inf ' " \ \x /* */ % é É → ‘`)
	fragments = append(fragments, " ", " ", ". ", ".\n", "`", "\x00", "\u00a0", "f(a)", "'b c'", "[1|T]")
	for seed := range uint64(syntaxSeeds) {
		g := newSyntaxGenerator(seed)
		var text strings.Builder
		for range 30 {
			for range 1 + g.IntN(5) {
				text.WriteString(oneOf(g, fragments))
			}
			text.WriteString(" .\n")
		}
		f.Add(text.String())
	}
	machines := bothDialects(f)
	f.Fuzz(func(t *testing.T, text string) {
		text = strings.ToValidUTF8(text, "\uFFFD")
		for _, m := range machines {
			prove(t, m, "text_reads_back(Text)", host.Vars{"Text": term.String(text)})
		}
	})
}

// FuzzRoundTrip writes and reads random terms under random operators, in both dialects.
func FuzzRoundTrip(f *testing.F) {
	for seed := range uint64(syntaxSeeds) {
		f.Add(seed)
	}
	machines := bothDialects(f)
	f.Fuzz(func(t *testing.T, seed uint64) {
		g := newSyntaxGenerator(seed)
		vars := host.Vars{"Names": redeclared, "Declarations": g.declarations()}
		terms := make(term.List, 30)
		for i := range terms {
			terms[i] = g.term(1 + i%4)
		}
		for _, m := range machines {
			prove(t, m, "declare(Names, Declarations)", vars)
			prove(t, m, "maplist(term_reads_back, Terms)", host.Vars{"Terms": terms})
		}
	})
}

func bothDialects(f *testing.F) (machines []*host.Machine) {
	for _, iso := range []bool{false, true} {
		options := plwasm.Options{ISO: iso, Mode: plwasm.Emulate}
		m, err := plwasm.Start(f.Context(), os.DirFS("testdata"), []string{"roundtrip.pl"}, options)
		require.NoError(f, err)
		f.Cleanup(func() { require.NoError(f, m.Close()) })
		machines = append(machines, m)
	}
	return machines
}

func prove(t *testing.T, m *host.Machine, goal string, vars host.Vars) {
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	_, err := m.Once(ctx, goal, vars)
	require.NoError(t, err)
}

var (
	// redeclared are the names that get random operator declarations.
	redeclared = []string{"-", "+", "p", "e", "~", "a b", "", ".", "é"}

	awkwardNames = append(strings.Fields(`a r1 x1 Inf [] {} , | ; ! :- = * ^ \+ dynamic mod $ ' " \ /* % 1 _ →`), "\n", "\x00", "\u00a0")

	awkwardNumbers = []term.Term{
		term.Int(0), term.Int(1), term.Int(-1), term.Int(16), term.Int(100), term.Int(math.MinInt64),
		term.Float(1), term.Float(-1.5), term.Float(math.Copysign(0, -1)), term.Float(1e100), term.Float(5e-324),
	}
)

// syntaxGenerator makes terms that both dialects have syntax for.
type syntaxGenerator struct {
	*rand.Rand
	variables []term.Term
}

func newSyntaxGenerator(seed uint64) syntaxGenerator {
	return syntaxGenerator{rand.New(rand.NewPCG(seed, 0)), []term.Term{new(term.Var), new(term.Var)}}
}

func oneOf[T any](g syntaxGenerator, choices []T) T { return choices[g.IntN(len(choices))] }

func (g syntaxGenerator) declarations() (list term.List) {
	for range 2 * len(redeclared) {
		priority := oneOf(g, []term.Int{1, 200, 200, 500, 500, 700, 999, 1000, 1200})
		specifier := oneOf(g, []term.Atom{"fx", "fy", "xf", "yf", "xfx", "xfy", "yfx"})
		list = append(list, term.New("op", priority, specifier, term.Atom(oneOf(g, redeclared))))
	}
	return list
}

func (g syntaxGenerator) name() term.Atom {
	return term.Atom(oneOf(g, oneOf(g, [][]string{redeclared, redeclared, awkwardNames})))
}

func (g syntaxGenerator) term(depth int) term.Term {
	if depth == 0 || g.IntN(5) == 0 {
		return oneOf(g, []term.Term{g.name(), oneOf(g, awkwardNumbers), oneOf(g, g.variables)})
	}
	args := make([]term.Term, oneOf(g, []int{1, 1, 1, 2, 2, 2, 3}))
	for i := range args {
		args[i] = g.term(depth - 1)
	}
	return term.New(g.name(), args...)
}
