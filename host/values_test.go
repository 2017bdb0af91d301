package host_test

import (
	"math"
	"math/big"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/plwasm/plwasm/host"
	"github.com/plwasm/plwasm/term"
)

type HTTPRequest struct {
	Path   string
	Secret string `prolog:"-"`
	Next   *HTTPRequest
}

func TestValuesGoInAndComeBack(t *testing.T) {
	m := start(t, host.Config{}, "")
	huge := new(big.Int).Lsh(big.NewInt(-3), 70)
	for _, c := range []struct {
		value any
		text  string
	}{
		{"ann", "ann"},
		{"X), halt, (Y", "'X), halt, (Y'"},
		{"[]", "[]"},
		{"né\x00😀", `'né\x0\😀'`},
		{term.String("ann"), `"ann"`},
		{true, "true"},
		{int8(-128), "-128"},
		{int64(math.MinInt64), "-9223372036854775808"},
		{uint64(math.MaxUint64), "18446744073709551615"},
		{huge, "-3541774862152233910272"},
		{new(big.Rat).SetFrac(huge, big.NewInt(7)), "-3541774862152233910272r7"},
		{big.NewRat(4, 2), "2"},
		{1.0, "1.0"},
		{float32(0.5), "0.5"},
		{[]int{}, "[]"},
		{[2][]string{{"a"}, {}}, "[[a],[]]"},
		{map[int]bool{10: true, 9: false}, "[9-false,10-true]"},
		{[]any{"a", int64(1), 1.0, false, []any{}}, "[a,1,1.0,false,[]]"},
		{term.New(".", term.Int(1), term.Atom("t")), "[1|t]"},
	} {
		solution, err := m.Once(t.Context(), "Out = In, term_to_atom(In, Text)", host.Vars{"In": c.value})
		require.NoError(t, err, c.text)
		var text string
		require.NoError(t, host.FromTerm(solution.Get("Text"), &text))
		assert.Equal(t, strings.ReplaceAll(c.text, `\x0\`, `\000\`), strings.ReplaceAll(text, `\x0\`, `\000\`))
		back := reflect.New(reflect.TypeOf(c.value))
		require.NoError(t, host.FromTerm(solution.Get("Out"), back.Interface()), c.text)
		assert.Equal(t, c.value, back.Elem().Interface())
	}
}

func TestStructsAreCompoundTerms(t *testing.T) {
	m := start(t, host.Config{}, "")
	in := HTTPRequest{Path: "a", Secret: "hidden", Next: &HTTPRequest{Path: "b"}}
	solution, err := m.Once(t.Context(), "R = http_request(a, http_request(b, End)), var(End)", host.Vars{"R": in})
	require.NoError(t, err)
	var row struct {
		Request HTTPRequest `prolog:"R"`
	}
	require.NoError(t, solution.Scan(&row))
	in.Secret = ""
	assert.Equal(t, in, row.Request)
}

func TestVariablesStayShared(t *testing.T) {
	m := start(t, host.Config{}, "")
	shared := &term.Var{}
	_, err := m.Once(t.Context(), "A = f(1), C = g(D, D, _)", host.Vars{"A": term.New("f", shared), "B": 0})
	require.ErrorContains(t, err, "B")

	solution, err := m.Once(t.Context(), "A = f(1), C = g(D, D, _), nonvar(B)", host.Vars{"A": term.New("f", shared), "B": shared})
	require.NoError(t, err)
	assert.Equal(t, "A = f(1), C = g(_0,_0,_1), D = _0, B = 1", solution.String())
	assert.Same(t, solution.Get("D"), solution.Get("C").(*term.Compound).Args[1])
}

func TestScanNamesTheVariableAndBothTypes(t *testing.T) {
	m := start(t, host.Config{}, "")
	solution, err := m.Once(t.Context(), "X = 300", nil)
	require.NoError(t, err)
	require.EqualError(t, solution.Scan(&struct{ X string }{}), "variable X: the integer 300 does not fit the Go type string")
	require.EqualError(t, solution.Scan(&struct{ X uint8 }{}), "variable X: the integer 300 does not fit the Go type uint8")
	require.EqualError(t, solution.Scan(&struct{ X float64 }{}), "variable X: the integer 300 does not fit the Go type float64")
	require.EqualError(t, solution.Scan(&struct{ Y int }{}), "the query has no variable Y")
	require.ErrorContains(t, solution.Scan(struct{}{}), "needs a pointer")
	var all map[string]any
	require.NoError(t, solution.Scan(&all))
	assert.Equal(t, map[string]any{"X": int64(300)}, all)
}

func TestValuesWithNoPrologFormAreRefused(t *testing.T) {
	m := start(t, host.Config{}, "")
	loop := &HTTPRequest{}
	loop.Next = loop
	for _, value := range []any{make(chan int), time.Now(), loop, "\xff", term.List{nil}} {
		_, err := m.Once(t.Context(), "X = X", host.Vars{"X": value})
		require.Error(t, err, "%T", value)
	}
	requireUsable(t, m)
}

func TestDeepTermsCrossBothWays(t *testing.T) {
	m := start(t, host.Config{}, `
		nest(0, z) :- !.
		nest(N, s(T, N)) :- M is N-1, nest(M, T).`)
	solution, err := m.Once(t.Context(), "nest(200000, T)", nil)
	require.NoError(t, err)
	_, err = m.Once(t.Context(), "nest(200000, _Same), _Same == _T", host.Vars{"_T": solution.Get("T")})
	require.NoError(t, err)
	_, err = solution.MarshalJSON()
	require.ErrorContains(t, err, "nested more than")
}

func TestCyclicAnswersAreErrors(t *testing.T) {
	m := start(t, host.Config{}, "")
	for _, goal := range []string{"X = f(X)", "X = [1|X] ; true", "_X = f(_X), throw(_X)"} {
		_, err := m.Once(t.Context(), goal, nil)
		exception := &host.Exception{}
		require.ErrorAs(t, err, &exception, goal)
		assert.Contains(t, exception.Term.String(), "representation_error(acyclic_term)")
	}
	requireUsable(t, m)
}
