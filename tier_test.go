package plwasm_test

import (
	"context"
	"fmt"
	"log"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/plwasm/plwasm"
	"github.com/plwasm/plwasm/host"
)

// heat(Head, Goal) repeats Goal until Head is native.
const heating = `
heat(Head, Goal) :- repeat, \+ \+ ( Goal -> true ; throw(failed(Goal)) ), is_native(Head), !.
is_native(Head) :- '$pred_info'(user:Head, _, native, _, _).
`

const summing = `
sum(0, 0) :- !.
sum(N, S) :- M is N - 1, sum(M, S0), step(Step), S is S0 + Step.
`

func ExampleWithTiering() {
	ctx := context.Background()
	program, err := host.Load(ctx, plwasm.Runtime(), plwasm.WithTiering())
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = program.Close() }()
	m, err := program.New(ctx, host.Config{})
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = m.Close() }()
	fmt.Println(m.Consult(ctx, "count.pl", strings.NewReader("count(0) :- !. count(N) :- M is N-1, count(M).")))
	_, err = m.Once(ctx, "count(1000000)", nil)
	fmt.Println(err)
	// Output:
	// <nil>
	// <nil>
}

// tiered returns a machine in the mode Auto that has consulted text as hot.pl.
func tiered(t *testing.T, text string) *host.Machine {
	t.Helper()
	m, err := plwasm.Start(t.Context(), source(heating), mainOnly, plwasm.Options{})
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, m.Close()) })
	require.NoError(t, m.Consult(t.Context(), "hot.pl", strings.NewReader(text)))
	return m
}

func holds(t *testing.T, m *host.Machine, goal string) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	_, err := m.Once(ctx, goal, nil)
	require.NoError(t, err, goal)
}

func TestHotPredicatesGoNativeAndOthersDoNot(t *testing.T) {
	m := tiered(t, summing+"step(2). unused(X) :- sum(X, _).")
	holds(t, m, `sum(10, 20), \+ is_native(sum(_, _))`)
	holds(t, m, "heat(sum(_, _), sum(5000, 10000))")
	holds(t, m, `is_native(step(_)), \+ is_native(unused(_)), sum(300000, 600000), unused(3)`)
	holds(t, m, "catch((sum(a, _), fail), error(type_error(evaluable, a/0), _), true)")
}

func TestNativeCodeTakesOverBelowEmulatedFramesAndChoicePoints(t *testing.T) {
	m := tiered(t, `
		down(N, Depth, Pick) :-
			(   is_native(down(_, _, _))
			->  Depth = N, Pick = []
			;   spin(2000), pick(P), M is N + 1, down(M, Depth, Rest), Pick = [P|Rest]
			).
		spin(N) :- N > 0, !, M is N - 1, spin(M), ( N < 0 -> down(_, _, _) ; true ).
		spin(_).
		pick(a).
		pick(b).`)
	holds(t, m, "down(0, Depth, Picks), garbage_collect, last(Picks, b), length(Picks, Depth), Picks = [a|_]")
}

func TestConsultingAgainUndoesTiering(t *testing.T) {
	m := tiered(t, summing+"step(1).")
	for step := 2; step < 5; step++ {
		holds(t, m, fmt.Sprintf("heat(sum(_, _), sum(1000, %d))", 1000*(step-1)))
		require.NoError(t, m.Consult(t.Context(), "hot.pl", strings.NewReader(fmt.Sprintf("%sstep(%d).", summing, step))))
		holds(t, m, fmt.Sprintf(`\+ is_native(sum(_, _)), sum(10, %d)`, 10*step))
	}
}

// Each round is long enough to start a batch, and too short to see it finished.
func TestABatchThatIsOutOfDateIsDropped(t *testing.T) {
	m := tiered(t, summing)
	for step := range 16 {
		require.NoError(t, m.Consult(t.Context(), "step.pl", strings.NewReader(fmt.Sprintf("step(%d).", step))))
		holds(t, m, fmt.Sprintf("forall(between(1, 100, _), sum(1000, %d))", 1000*step))
	}
}

func TestALaterBatchCallsAnEarlierOneInAClone(t *testing.T) {
	m := tiered(t, summing+`step(3).
		many(0) :- !.
		many(N) :- M is N - 1, ( M mod 100 =:= 0 -> sum(2, 6), append([a], [b], [_, _]) ; true ), many(M).`)
	holds(t, m, "heat(sum(_, _), sum(1000, 3000))")
	twin, err := m.Clone(t.Context())
	require.NoError(t, err)
	defer func() { assert.NoError(t, twin.Close()) }()
	holds(t, twin, "is_native(sum(_, _)), heat(many(_), many(5000)), many(5000)")
	holds(t, m, `\+ is_native(many(_)), sum(1000, 3000)`)
}

func TestTieringCopesWithCollections(t *testing.T) {
	m := tiered(t, summing+"step(1). label(N, rare_atom(N)) :- sum(N, _).")
	holds(t, m, "'$gc_stress'(true), heat(label(_, _), forall(between(1, 1000, _), label(1, _))), '$gc_stress'(false)")
	holds(t, m, `garbage_collect_atoms, label(2, T), functor(T, Name, 1), atom_length(Name, 9)`)
}

// The emulator is seldom caught in a clause that only passes a call on.
func TestAClosureGoesNativeWithItsUser(t *testing.T) {
	m := tiered(t, summing+"step(1). relay(N, S) :- sum(N, S). all(0) :- !, maplist(relay, [], _). all(N) :- M is N - 1, all(M).")
	holds(t, m, "heat(all(_), all(10000)), is_native(relay(_, _))")
}

func TestOnlyAutoTiers(t *testing.T) {
	m, err := plwasm.Start(t.Context(), source(heating+summing+"step(1)."), mainOnly, plwasm.Options{Mode: plwasm.Emulate})
	require.NoError(t, err)
	defer func() { assert.NoError(t, m.Close()) }()
	holds(t, m, `forall(between(1, 3000, _), sum(1000, _)), \+ is_native(sum(_, _))`)

	built, err := plwasm.Build(t.Context(), source("a."), mainOnly, plwasm.Options{})
	require.NoError(t, err)
	_, err = host.Load(t.Context(), built, plwasm.WithTiering())
	assert.ErrorContains(t, err, "only on the module that plwasm.Runtime returns")
}

func TestAssertedRulesGoNativeAndMayStillChange(t *testing.T) {
	m := tiered(t, ":- dynamic(down/2).")
	holds(t, m, "assertz((down(0, done) :- !)), assertz((down(N, R) :- M is N - 1, down(M, R))), heat(down(_, _), down(5000, done))")
	holds(t, m, "asserta((down(7, seven) :- !)), down(5000, seven), retract((down(7, _) :- !)), down(5000, done)")
}

func TestRulesGoNativeAmongFactsThatKeepChanging(t *testing.T) {
	m := tiered(t, `:- dynamic(known/2).
		known(0, 0) :- !.
		known(N, S) :- M is N - 1, known(M, S0), S is S0 + N, asserta(known(N, S), Ref), erase(Ref).`)
	holds(t, m, "heat(known(_, _), once(known(100, 5050))), asserta(known(50, 0)), once(known(51, 51))")
}

func TestFactsGoNativeAfterTheirCaller(t *testing.T) {
	facts := strings.Repeat("shape(t(_, t(_, t(A, B), _), t(A, B, _)), none).\n", 40)
	m := tiered(t, facts+"shape(_, some).\nlook(0) :- !.\nlook(N) :- shape(N, some), M is N - 1, look(M).")
	holds(t, m, "heat(shape(_, _), look(5000))")
}
