package plwasm_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"math"
	"os"
	"path/filepath"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/plwasm/plwasm"
	"github.com/plwasm/plwasm/host"
	"github.com/plwasm/plwasm/internal/guest"
	"github.com/plwasm/plwasm/term"
)

var shop = fstest.MapFS{
	"prices.pl": {Data: []byte(":- module(prices, [price/2]).\nprice(tea, P) :- base(P).\nbase(3).\nhidden(a_secret_price).\n")},
	"main.pl": {Data: []byte(`:- use_module(prices).
		:- use_module(library(clpfd)).
		:- initialization(main).
		:- public asked/1.
		:- table path/2.
		main :-
			foldl([X, S0, S]>>(S is S0 + X), [1, 2, 3], 0, Sum),
			twice(double, Sum, Big),
			aggregate_all(count, path(a, _), Count),
			freeze(V, write(woken)), V = 1,
			Y #> 2, Y #< 5, findall(Y, label([Y]), Ys),
			catch(atom_length(_, _), error(E, _), true),
			format(" ~w ~w ~w ~w~n", [Big, Count, Ys, E]).
		twice(P, X, Z) :- call(P, X, Y), call(P, Y, Z).
		double(X, Y) :- Y is 2 * X.
		path(X, Z) :- path(X, Y), edge(Y, Z).
		path(X, Y) :- edge(X, Y).
		edge(a, b).
		edge(b, a).
		asked(yes).
		unreached(a_secret_word).`)},
}

func loaded(t *testing.T, wasm []byte) *host.Program {
	t.Helper()
	program, err := host.Load(t.Context(), wasm)
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, program.Close()) })
	return program
}

func TestStripKeepsOnlyWhatCanBeReached(t *testing.T) {
	var warnings []host.Diagnostic
	report := func(d host.Diagnostic) { warnings = append(warnings, d) }
	wasm, err := plwasm.Build(t.Context(), shop, mainOnly, plwasm.Options{Strip: true, Host: host.Config{Report: report}})
	require.NoError(t, err)
	require.Len(t, warnings, 1)
	assert.Equal(t, "unresolved-call", warnings[0].ID)
	assert.Equal(t, 14, warnings[0].Line)

	program := loaded(t, wasm)
	var out bytes.Buffer
	m, err := program.New(t.Context(), host.Config{Stdout: &out, Stderr: &out})
	require.NoError(t, err, out.String())
	defer func() { assert.NoError(t, m.Close()) }()
	assert.False(t, bytes.Contains(guest.Of(m).Instance.Memory(), []byte("a_secret")))
	assert.Equal(t, "woken 24 2 [3,4] instantiation_error\n", out.String())
	holds(t, m, "asked(yes), price(tea, 3)")
	for _, goal := range []string{"unreached(_)", "prices:hidden(_)", "shell(ls)", "upcase_atom(a, _)", "list_to_assoc([], _)"} {
		_, err = m.Once(t.Context(), goal, nil)
		require.ErrorContains(t, err, "left out of this module by --strip", goal)
	}
	assert.ErrorContains(t, m.Consult(t.Context(), "more.pl", bytes.NewBufferString("a.")), "--strip")
}

func TestStripFollowsHandlersAndGoalsInAnUnknownModule(t *testing.T) {
	const text = `:- use_module(library(eclipse)).
		metres(km(K), M) :- M is K * 1000.
		:- local macro(km/1, metres/2, []).
		:- public check/1.
		check(Module) :- term_to_atom(T, 'km(2)'), T == 2000, Module:append([a], [b], [_, _]).`
	wasm, err := plwasm.Build(t.Context(), source(text), mainOnly, plwasm.Options{Strip: true})
	require.NoError(t, err)
	program := loaded(t, wasm)
	m, err := program.New(t.Context(), host.Config{})
	require.NoError(t, err)
	defer func() { assert.NoError(t, m.Close()) }()
	holds(t, m, "check(lists)")
}

// runStripped returns the exit status of a stripped command, and all that it writes.
func runStripped(t *testing.T, text string, goals ...string) (status int, output string) {
	t.Helper()
	wasm, err := plwasm.Build(t.Context(), source(text), mainOnly, plwasm.Options{Strip: true, Goals: goals})
	require.NoError(t, err)
	var out bytes.Buffer
	status, err = loaded(t, wasm).Run(t.Context(), host.Config{Stdout: &out, Stderr: &out, Args: []string{"main", "tea"}})
	require.NoError(t, err)
	return status, out.String()
}

func TestAStrippedCommandDoesWhatItReaches(t *testing.T) {
	for name, c := range map[string]struct {
		text, goal, want string
		status           int
	}{
		"uncaught":        {"greet :- write(hello), nl.", "greet, throw(oops)", "hello\nerror: oops\n", 2},
		"failure":         {":- initialization(fail).", "write(next)", "error: goal_failed(user:fail)\nnext", 1},
		"unreadable":      {"", "a b", "error: error(syntax_error(", 2},
		"arguments":       {"", "current_prolog_flag(argv, [_|Rest]), print(Rest)", "[tea]", 0},
		"halting":         {":- at_halt(write(bye)).", "true", "bye", 0},
		"cleanup":         {"", "call_cleanup(member(_, [a, b]), write(clean)), !, \\+ \\+ undo(write(undone)), nl", "cleanundone\n", 0},
		"portrayal":       {"portray(secret) :- write(hidden).", `format("~p ~q", [secret, f()])`, "hidden f()", 0},
		"no arguments":    {"f() :- print(g()).", "f()", "g()", 0},
		"arithmetic":      {"", "E =.. [gcd, 2**70, 48], X is E + cos(0), write(X)", "17.0", 0},
		"options":         {"", "write_term(a, [no_such(1), partial(true)]), dif(X, a), memberchk(X, [a,b]), write(X)", "warning: ignored(write_option,partial(true))\nab", 0},
		"typed arguments": {"opt_type(n, n, integer).", "argv_options(['-n1'], _, O), write(O)", "[n(1)]", 0},
		"reading":         {"", "term_to_atom(E, 'cosh(0)'), X is E, write(X)", "1.0", 0},
		"a function": {"", `atom_string(F, "cosh"), E =.. [F, 0], _ is E`, "error: error(type_error(evaluable,cosh/1)," +
			"context(cosh/1,'not evaluable, or left out of this module by --strip'))\n", 2},
		"a predicate": {"lost.", `atom_string(G, "lost"), G`, "error: error(existence_error(procedure,lost/0)," +
			"context(lost/0,'not defined, or left out of this module by --strip'))\n", 2},
	} {
		t.Run(name, func(t *testing.T) {
			status, output := runStripped(t, c.text, c.goal)
			assert.Equal(t, c.status, status)
			assert.Equal(t, c.want, output[:min(len(output), len(c.want))])
		})
	}
}

func TestAStrippedCommandTakesNoQueriesAndKeepsItsLimits(t *testing.T) {
	const text = ":- initialization(write(once)).\nspin :- spin."
	wasm, err := plwasm.Build(t.Context(), source(text), mainOnly, plwasm.Options{Strip: true, Goals: []string{"spin"}})
	require.NoError(t, err)
	assert.Less(t, len(wasm), len(plwasm.Runtime())/6)
	program := loaded(t, wasm)

	var out bytes.Buffer
	m, err := program.New(t.Context(), host.Config{Stdout: &out})
	require.NoError(t, err)
	defer func() { assert.NoError(t, m.Close()) }()
	assert.Equal(t, "once", out.String())
	_, err = m.Once(t.Context(), "true", nil)
	require.ErrorContains(t, err, "the module exports nothing, so --strip left out its queries")

	_, err = program.Run(t.Context(), host.Config{InferenceLimit: 10_000})
	assert.ErrorContains(t, err, "limit on inferences")
}

func TestAModuleDoesNotTellWhereItWasBuilt(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "private_folder")
	require.NoError(t, os.CopyFS(folder, fstest.MapFS{
		"main.pl":   {Data: []byte(":- use_module(prices).\n:- initialization(price(_, _)).")},
		"prices.pl": shop["prices.pl"],
	}))
	folder = filepath.ToSlash(folder[len(filepath.VolumeName(folder)):])
	for _, workingDir := range []string{folder, "/elsewhere"} {
		options := plwasm.Options{Host: host.Config{AllFiles: true, WorkingDir: workingDir, Args: []string{folder + "/main.pl"}}}
		wasm, err := plwasm.Build(t.Context(), nil, []string{folder + "/main.pl"}, options)
		require.NoError(t, err)
		assert.False(t, bytes.Contains(wasm, []byte("private_folder")), workingDir)
		assert.True(t, bytes.Contains(wasm, []byte("prices.pl")))
	}
}

func gzippedSize(t *testing.T, contents []byte) int {
	t.Helper()
	var packed bytes.Buffer
	packer := gzip.NewWriter(&packed)
	_, err := packer.Write(contents)
	require.NoError(t, errors.Join(err, packer.Close()))
	return packed.Len()
}

const hello = ":- initialization(main).\nmain :- write('Hello, world'), nl."

func TestHelloWorldStaysSmall(t *testing.T) {
	wasm, err := plwasm.Build(t.Context(), source(hello), mainOnly, plwasm.Options{})
	require.NoError(t, err)
	assert.Less(t, gzippedSize(t, wasm), 340_000)
	wasm, err = plwasm.Build(t.Context(), source(hello), mainOnly, plwasm.Options{Strip: true})
	require.NoError(t, err)
	assert.LessOrEqual(t, len(wasm), 100_000, "build --strip --explain-size says what has come in")
}

func TestAStrippedSudokuStaysSmall(t *testing.T) {
	options := plwasm.Options{Strip: true, Goals: []string{"puzzle(Rows), sudoku(Rows), Rows = [First|_], write(First)"}}
	wasm, err := plwasm.Build(t.Context(), os.DirFS("playground/examples"), []string{"sudoku.pl"}, options)
	require.NoError(t, err)
	assert.LessOrEqual(t, gzippedSize(t, wasm), 130_000)
	var out bytes.Buffer
	_, err = loaded(t, wasm).Run(t.Context(), host.Config{Stdout: &out, Stderr: &out})
	require.NoError(t, err)
	assert.Equal(t, "[3,7,9,2,6,1,4,8,5]", out.String())
}

// Each program has one route to a unit of the kernel, and none of the usual ones.
func TestAUnitStaysForWhatIsAlreadyInMemory(t *testing.T) {
	for name, c := range map[string]struct{ text, goal, want string }{
		"a float":           {"n(1.5).", "n(N), write(N)", "1.5"},
		"a big integer":     {":- N is 2**70, assertz(n(N)).", "n(N), write(N)", "1180591620717411303424"},
		"a global rational": {":- N is 1 rdiv 3, nb_setval(n, N).", "nb_getval(n, N), write(N)", "1r3"},
		"an order":          {"", "2.5 @< 3, write(yes)", "yes"},
		"an atom":           {"a(élan). a('Élan').", "forall(a(A), writeq(A))", "élan'Élan'"},
		"a string":          {`:- nb_setval(s, "é\xA0\").`, "nb_getval(s, S), writeq(S)", `"é\xA0\"`},
		"a large table":     {":- dynamic n/2.\n:- forall(between(1, 99, N), assertz(n(a, N))).", "n(a, 70), n(_, 80), write(yes)", "yes"},
		"stress":            {":- '$gc_stress'(true).", "write(calm)", "calm"},
	} {
		t.Run(name, func(t *testing.T) {
			status, output := runStripped(t, c.text, c.goal)
			assert.Zero(t, status)
			assert.Equal(t, c.want, output)
		})
	}
}

func TestAStrippedCommandRefusesATermThatItHasNoUnitFor(t *testing.T) {
	wasm, err := plwasm.Build(t.Context(), source(hello), mainOnly, plwasm.Options{Strip: true})
	require.NoError(t, err)
	program := loaded(t, wasm)
	for _, value := range []term.Term{term.Float(1.5), term.Int(math.MaxInt64), term.Atom("é")} {
		m, err := program.New(t.Context(), host.Config{})
		require.NoError(t, err)
		require.NoError(t, m.Post(term.New("write", value)))
		_, err = m.Once(t.Context(), "true", nil)
		require.ErrorContains(t, err, "out of this module")
		require.NoError(t, m.Close())
	}
}
