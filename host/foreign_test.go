package host_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"maps"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/plwasm/plwasm/host"
	"github.com/plwasm/plwasm/term"
)

func TestForeignArgumentsAreChecked(t *testing.T) {
	m := start(t, host.Config{}, `
		:- foreign(size(-integer, +atom)).
		:- foreign(liar(-integer)).
		:- foreign(absent(+term)).`)
	require.NoError(t, m.Register("size", func(text string) int { return len(text) }))
	require.NoError(t, m.Register("liar", func() string { return "x" }))
	require.NoError(t, m.Register("half", func(n int8) (int8, int8) { return n / 2, n % 2 }))

	assert.Equal(t, "N = 3, Q = 1, R = 1", answers(t.Context(), m, "size(N, abc), half(N, Q, R)"))
	assert.Empty(t, answers(t.Context(), m, "size(4, abc)"))
	for goal, want := range map[string]string{
		"size(_, _)":      "instantiation_error",
		"size(_, 1)":      "type_error(atom,1)",
		"size(a, b)":      "type_error(integer,a)",
		"liar(_)":         "type_error(integer,x)",
		"absent(1)":       "existence_error(foreign_procedure,'/'(absent,1))",
		"half(_, _, _)":   "instantiation_error",
		"half(a, _, _)":   "type_error(integer,a)",
		"half(300, _, _)": "representation_error(int8)",
	} {
		assert.Equal(t, want, formalError(t, m, goal), goal)
	}
}

func TestRegisterRefusesWhatCannotWork(t *testing.T) {
	m := start(t, host.Config{}, ":- foreign(pair(+term, +term)).\ntaken(1).")
	require.ErrorContains(t, m.Register("f", 3), "want a function")
	require.ErrorContains(t, m.Register("f", func(chan int) {}), "no Prolog form")
	require.ErrorContains(t, m.Register("taken", func(int) {}), "taken/1")
	require.ErrorContains(t, m.Register("atom_length", func(int, int) {}), "atom_length/2")
	require.ErrorContains(t, m.Register("pair", func(int) int { return 0 }), "input_count(2)")
	assert.Equal(t, "X = 1", answers(t.Context(), m, "taken(X)"))
}

func TestGoErrorsBecomeExceptionsAndKeepTheirCause(t *testing.T) {
	m := start(t, host.Config{}, "")
	require.NoError(t, errors.Join(
		m.Register("broken", func() error { return fmt.Errorf("reading: %w", io.ErrUnexpectedEOF) }),
		m.Register("panics", func() { panic(io.ErrClosedPipe) }),
		m.Register("throws", func(ball term.Term) error { return &host.Exception{Term: ball} }),
		m.Register("garbles", func() string { return "\xff" }),
	))
	_, err := m.Once(t.Context(), "catch(broken, E, throw(E))", nil)
	require.ErrorIs(t, err, io.ErrUnexpectedEOF)
	require.EqualError(t, err, "reading: unexpected EOF")
	_, err = m.Once(t.Context(), "panics", nil)
	require.ErrorIs(t, err, io.ErrClosedPipe)
	assert.Equal(t, "X = 1", answers(t.Context(), m, "catch(throws(ball(1)), ball(X), true)"))
	assert.Contains(t, formalError(t, m, "garbles(_)"), "not UTF-8")
}

func TestOutputsMayShareVariablesWithInputs(t *testing.T) {
	m := start(t, host.Config{}, "")
	require.NoError(t, m.Register("swap", func(a, b term.Term) term.Term { return term.New("p", b, &term.Var{}, a) }))
	assert.Equal(t, "A = 2, B = 1", answers(t.Context(), m, "swap(A, B, p(1, _, 2))"))
}

func TestSequencesAreLazyAndStopOnACut(t *testing.T) {
	m := start(t, host.Config{}, "")
	made, stopped := 0, 0
	require.NoError(t, m.Register("natural", func() iter.Seq[int] {
		return func(yield func(int) bool) {
			defer func() { stopped++ }()
			for made = 1; yield(made); made++ {
			}
		}
	}))
	assert.Equal(t, "N = 3", answers(t.Context(), m, "natural(N), N > 2, !"))
	assert.Equal(t, []int{3, 1}, []int{made, stopped})
	assert.Equal(t, "true", answers(t.Context(), m, "catch((natural(_), throw(x)), x, true)"))
	for _, err := range m.Query(t.Context(), "natural(N)", nil) {
		require.NoError(t, err)
		break
	}
	assert.Equal(t, 3, stopped)
}

func TestSequencesOfPairsAndErrors(t *testing.T) {
	m := start(t, host.Config{}, "")
	require.NoError(t, m.Register("entry", maps.All[map[string]int]))
	require.NoError(t, m.Register("row", func() iter.Seq2[int, error] {
		return func(yield func(int, error) bool) { _ = yield(1, nil) && yield(0, io.EOF) }
	}))
	assert.Equal(t, "K = a, V = 1", answers(t.Context(), m, "entry([a-1], K, V)"))
	assert.Equal(t, "X = 1; error: EOF", answers(t.Context(), m, "row(X)"))
}

func TestGoAndPrologCallEachOtherToAnyDepth(t *testing.T) {
	m := start(t, host.Config{}, `
		depth(0, 0) :- !.
		depth(N, D) :- M is N-1, through_go(M, E), D is E+1.`)
	require.NoError(t, m.Register("through_go", func(ctx context.Context, n int) (term.Term, error) {
		solution, err := m.Once(ctx, "depth(N, D)", host.Vars{"N": n})
		return solution.Get("D"), err
	}))
	assert.Equal(t, "D = 5000", answers(t.Context(), m, "depth(5000, D)"))
	_, err := m.Once(t.Context(), "depth(-1, D)", nil)
	require.Equal(t, &host.LimitError{Resource: "nested_queries"}, err)
	requireUsable(t, m)
}

func TestForeignPredicateWaitsForItsInput(t *testing.T) {
	m := start(t, host.Config{}, `:- foreign(total(delay(list), -integer)).`)
	require.NoError(t, m.Register("total", func(pair []int) int { return pair[0] + pair[1] }))

	assert.Equal(t, "A = 1, B = 2, N = 3", answers(t.Context(), m, "total([A,B], N), A = 1, var(N), B = 2"))
	assert.Equal(t, "type_error(list,a)", formalError(t, m, "total(L, _), L = a"))

	waiting, err := m.Once(t.Context(), "total(L, N)", nil)
	require.NoError(t, err)
	call := term.New("total", waiting.Get("L"), waiting.Get("N"))
	assert.Equal(t, []term.Term{term.New(":", term.Atom("user"), call)}, waiting.Residuals())
}

func TestSolutionShowsResidualGoals(t *testing.T) {
	m := start(t, host.Config{}, "")
	open, err := m.Once(t.Context(), "dif(X, a)", nil)
	require.NoError(t, err)
	assert.Equal(t, []term.Term{term.New("dif", open.Get("X"), term.Atom("a"))}, open.Residuals())
	assert.Contains(t, open.String(), ", dif(")

	settled, err := m.Once(t.Context(), "dif(X, a), X = b", nil)
	require.NoError(t, err)
	assert.Empty(t, settled.Residuals())
}
