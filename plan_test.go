package plwasm_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/plwasm/plwasm"
	"github.com/plwasm/plwasm/host"
)

// compiled returns a machine in the mode Native that has loaded text.
func compiled(t *testing.T, text string) *host.Machine {
	t.Helper()
	m, err := plwasm.Start(t.Context(), source(heating+text), mainOnly, plwasm.Options{Mode: plwasm.Native})
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, m.Close()) })
	return m
}

func TestRedefinitionRetiresOnlyWhatDependsOnIt(t *testing.T) {
	m := compiled(t, summing+`step(2). unused(1).
		:- dynamic(policy/1).
		policy(S) :- sum(2, S).
		asks(S) :- policy(S), true.
		apart(0) :- !.
		apart(N) :- M is N - 1, apart(M).
		midway(Before, After) :- sum(1, Before), abolish(step/1), assertz(step(5)), sum(1, After).`)
	holds(t, m, "abolish(unused/1), is_native(sum(_, _)), is_native(policy(_)), asks(4)")
	holds(t, m, "midway(2, 5), asks(10)")
	holds(t, m, `\+ is_native(sum(_, _)), \+ is_native(policy(_)), is_native(apart(_)), is_native(asks(_))`)
}

func TestRulesOfADynamicPredicateStayNativeAsItChanges(t *testing.T) {
	m := compiled(t, ":- dynamic(age/2). age(Name, Years) :- atom_length(Name, Years).")
	holds(t, m, "is_native(age(_, _)), assertz(age(ann, 40)), is_native(age(_, _)), findall(Y, age(ann, Y), [3, 40])")
}

// Each of these takes many minutes if a look-up walks the clauses.
func TestLookUpsDoNotScan(t *testing.T) {
	m := compiled(t, `:- dynamic((seen/1, cell/3, job/2)).
		each(N) :- between(1, 100000, N).
		visit(Key) :- \+ seen(Key), assertz(seen(Key)).`)
	holds(t, m, "forall((each(N), X is N // 2, Y is N mod 2), (visit(X-Y), visit([a, b, N]), visit(s(t(N, _)))))")
	holds(t, m, "forall((each(N), X is N // 500, Y is N mod 500), assertz(cell(X, Y, N))), forall(cell(X, Y, N), cell(X, Y, N))")
	holds(t, m, "forall(each(N), (assertz(job(a, N)), assertz(job(b, N)))), job(_, _), "+
		"forall(each(N), (once(retract(job(b, M))), M == N, once(retract(job(_, L))), L == N))")
}

func TestALargeProgramKeepsToItsBudgetAndItsLoopsComeFirst(t *testing.T) {
	var text strings.Builder
	for n := range 5000 {
		fmt.Fprintf(&text, "p%d([], A, A).\np%[1]d([X|Xs], A, R) :- X > %[1]d, !, B is A+X, p%[1]d(Xs, B, R).\n", n)
		fmt.Fprintf(&text, "p%d([_|Xs], A, R) :- p%d(Xs, A, R).\n", n, min(n+1, 4999))
	}
	module, err := plwasm.Build(t.Context(), source(heating+text.String()+summing+"step(1)."), mainOnly, plwasm.Options{Goals: []string{"sum(9, _)"}})
	require.NoError(t, err)
	assert.LessOrEqual(t, len(module), 4_000_000)

	program, err := host.Load(t.Context(), module)
	require.NoError(t, err)
	defer func() { assert.NoError(t, program.Close()) }()
	m, err := program.New(t.Context(), host.Config{})
	require.NoError(t, err)
	defer func() { assert.NoError(t, m.Close()) }()
	holds(t, m, `is_native(sum(_, _)), \+ is_native(p4999(_, _, _)), p4998([5000, 1, 6000], 0, 11000)`)
}
