package host_test

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/plwasm/plwasm/host"
	"github.com/plwasm/plwasm/term"
)

// registerEchoes defines scalar/2, and general/3 whose extra arguments make it go through terms.
func registerEchoes[T any](t *testing.T, m *host.Machine) {
	t.Helper()
	require.NoError(t, errors.Join(
		m.Register("scalar", func(value T) T { return value }),
		m.Register("general", func(value T, other term.Term) (T, term.Term) { return value, other }),
	))
}

func TestScalarsConvertAsTermsDo(t *testing.T) {
	m := start(t, host.Config{}, `
		outcome(Goal, Out, Outcome) :- catch((Goal, Outcome = Out), error(Outcome, _), true).
		differs(In, A, B) :- outcome(scalar(In, X), X, A), outcome(general(In, [], Y, _), Y, B), A \== B.`)
	inputs := fmt.Sprintf(`[0, -1, 127, 128, -129, 65536, %d, %d, %d, 1.5, -0.0, 1.0e300, true, false, "true", '', [], "",
		'é', "é", %s, _, f(1), [1]]`, int64(math.MinInt64), int64(math.MaxInt64), uint64(math.MaxUint64), strings.Repeat("a", 200))
	for name, register := range map[string]func(*testing.T, *host.Machine){
		"int": registerEchoes[int], "int8": registerEchoes[int8], "uint16": registerEchoes[uint16],
		"uint64": registerEchoes[uint64], "float32": registerEchoes[float32], "float64": registerEchoes[float64],
		"bool": registerEchoes[bool], "string": registerEchoes[string],
		"time.Duration": registerEchoes[time.Duration], "term.String": registerEchoes[term.String],
	} {
		register(t, m)
		assert.Empty(t, answers(t.Context(), m, "member(In, "+inputs+"), differs(In, Scalar, General)"), name)
	}
}

func TestScalarArgumentsSurviveACallOfTheSamePredicate(t *testing.T) {
	m := start(t, host.Config{}, "")
	require.NoError(t, m.Register("spell", func(n int, letter string) (string, error) {
		if n == 0 {
			return "", nil
		}
		inner, err := m.Once(t.Context(), "spell(N, b, Rest)", host.Vars{"N": n - 1})
		var row struct{ Rest string }
		err = errors.Join(err, inner.Scan(&row))
		return fmt.Sprint(letter, n, row.Rest), err
	}))
	assert.Equal(t, "X = a3b2b1", answers(t.Context(), m, "spell(3, a, X)"))
}

func TestListsOfEveryShapeComeBackUnchanged(t *testing.T) {
	m := start(t, host.Config{}, `
		shape(List) :-
			member(Length, [0, 1, 15, 16, 17]), length(Front, Length), maplist(=(a), Front),
			member(Back, [[], tail, 7, _, "s", f(x), [[]], [[1], 2], [f(_), b|c], [1.5, "s", _, -300],
				[-1152921504606846976], [the_longest_atom_that_counts_as_short_xxxxxxxxxx], [one_byte_longer_xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx]]),
			append(Front, Back, List).`)
	require.NoError(t, m.Register("echo", func(value term.Term) term.Term { return value }))
	assert.Equal(t, "N = 65", answers(t.Context(), m, "aggregate_all(count, (shape(_In), echo(_In, _Out), _In == _Out), N)"))
}
