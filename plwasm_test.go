package plwasm_test

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"log"
	"os"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/tetratelabs/wazero"

	"github.com/plwasm/plwasm"
	"github.com/plwasm/plwasm/host"
)

var mainOnly = []string{"main.pl"}

func source(text string) fstest.MapFS { return fstest.MapFS{"main.pl": {Data: []byte(text)}} }

func ExampleBuild() {
	_, err := plwasm.Build(context.Background(), source("area(S, A) :- A is S*Side.\nbroken(a b).\n"), mainOnly, plwasm.Options{})
	if problems, ok := errors.AsType[*host.LoadError](err); ok {
		for _, d := range problems.Diagnostics {
			fmt.Println(d.Severity, d.ID, d.Line)
		}
	}
	// Output:
	// warning singleton 1
	// error syntax-error 2
}

func ExampleRun() {
	options := plwasm.Options{Goals: []string{"greet(world)", "fail"}, Host: host.Config{Stdout: os.Stdout}}
	fmt.Println(plwasm.Run(context.Background(), source(`greet(X) :- format("hello, ~w~n", [X]).`), mainOnly, options))
	// Output:
	// hello, world
	// 1 <nil>
}

func ExampleStart() {
	m, err := plwasm.Start(context.Background(), source("colour(red)."), mainOnly, plwasm.Options{Mode: plwasm.Emulate})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(m.Once(context.Background(), "colour(C)", nil))
	fmt.Println(m.Close())
	// Output:
	// C = red <nil>
	// <nil>
}

func TestTheSameSourcesGiveTheSameBytes(t *testing.T) {
	files := source(`
		:- get_time(T), random(R), assertz(stamp(T, R)).
		:- include(parts/more).
		main :- numlist(1, 5, L), sum_list(L, S), more(S).`)
	files["parts/more.pl"] = &fstest.MapFile{Data: []byte("more(X) :- print(X).")}
	options := plwasm.Options{Goals: []string{"main"}, Host: host.Config{Clock: true}}
	first, err := plwasm.Build(t.Context(), files, mainOnly, options)
	require.NoError(t, err)
	second, err := plwasm.Build(t.Context(), files, mainOnly, options)
	require.NoError(t, err)
	assert.Equal(t, sha256.Sum256(first), sha256.Sum256(second))
}

func TestDirectivesRunOnceAndInitializationAtEveryStart(t *testing.T) {
	var out strings.Builder
	config := host.Config{Stdout: &out}
	files := source(":- write(built).\n:- initialization((write(' started'), current_prolog_flag(argv, [_]))).")
	wasm, err := plwasm.Build(t.Context(), files, mainOnly, plwasm.Options{Host: config})
	require.NoError(t, err)
	program, err := host.Load(t.Context(), wasm)
	require.NoError(t, err)
	defer func() { require.NoError(t, program.Close()) }()

	_, err = program.New(t.Context(), config)
	require.ErrorAs(t, err, new(*host.LoadError))
	require.ErrorContains(t, err, "main.pl:2")

	config.Args = []string{"name"}
	m, err := program.New(t.Context(), config)
	require.NoError(t, err)
	require.NoError(t, m.Close())
	assert.Equal(t, "built started started", out.String())
}

func TestARunKeepsWhatDirectivesOpenedAndRead(t *testing.T) {
	for _, mode := range []plwasm.Mode{plwasm.Native, plwasm.Emulate} {
		var out strings.Builder
		files := source(":- read(X), write(X), open('main.pl', read, _, [alias(self)]).")
		options := plwasm.Options{Mode: mode, Goals: []string{"read(X), write(X), get_char(self, C), write(C)"}}
		options.Host = host.Config{Stdin: strings.NewReader("a. b."), Stdout: &out}
		status, err := plwasm.Run(t.Context(), files, mainOnly, options)
		require.NoError(t, err)
		assert.Zero(t, status)
		assert.Equal(t, "ab:", out.String(), mode)
	}
}

func runBuilt(t *testing.T, module []byte) string {
	program, err := host.Load(t.Context(), module)
	require.NoError(t, err)
	defer func() { require.NoError(t, program.Close()) }()
	var out strings.Builder
	_, err = program.Run(t.Context(), host.Config{Stdout: &out, Stderr: &out})
	require.NoError(t, err)
	return out.String()
}

func TestAPortableModuleNeedsNoTailCalls(t *testing.T) {
	files := source(`
		even(0) :- !.
		even(N) :- M is N-1, odd(M).
		odd(N) :- M is N-1, even(M).
		main :- even(3000000), catch((member(X, [1,2]), X > 1, throw(X)), Ball, write(Ball)).`)
	module, err := plwasm.Build(t.Context(), files, mainOnly, plwasm.Options{Goals: []string{"main"}, Portable: true})
	require.NoError(t, err)
	assert.Equal(t, "2", runBuilt(t, module))

	plain := wazero.NewRuntimeWithConfig(t.Context(), wazero.NewRuntimeConfigInterpreter())
	_, err = plain.CompileModule(t.Context(), module)
	require.NoError(t, err)
	_, err = plain.CompileModule(t.Context(), plwasm.Runtime())
	require.ErrorContains(t, err, "tail-call")
}

func TestNativeCodeSeesWhatTheHostAddsLater(t *testing.T) {
	files := source("total(T) :- price(P), count(N), tax(X), T is P*N + X.\ntax(1).")
	m, err := plwasm.Start(t.Context(), files, mainOnly, plwasm.Options{Mode: plwasm.Native})
	require.NoError(t, err)
	defer func() { require.NoError(t, m.Close()) }()
	require.NoError(t, m.Register("price", func() int { return 20 }))
	require.NoError(t, m.Assert(t.Context(), "count", 2))
	require.NoError(t, m.Consult(t.Context(), "new.pl", strings.NewReader("tax(2).")))
	twin, err := m.Clone(t.Context())
	require.NoError(t, err)
	defer func() { require.NoError(t, twin.Close()) }()
	for _, machine := range []*host.Machine{m, twin} {
		solution, err := machine.Once(t.Context(), "total(T)", nil)
		require.NoError(t, err)
		assert.Equal(t, "T = 42", solution.String())
	}
}
