package host_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/plwasm/plwasm/host"
	"github.com/plwasm/plwasm/term"
)

// A machine looks for a stop every so many ticks, so a goal is late unless its ticks grow with its work.
const weighing = `
	:- use_module(library(clpfd)).
	:- dynamic(kept/1).
	:- table tabled/1.
	tabled(_).
	ticks(Goal, Ticks) :-
		'$statistic'(ticks, Before),
		( between(1, 20, _), call(Goal), fail ; '$statistic'(ticks, After) ),
		Ticks is (After-Before) // 20.

	% Each of these has a megabyte.
	large(atom, A, B) :- format(atom(Stem), "~*c", [1000000, 0'a]), atom_concat(Stem, a, A), atom_concat(Stem, b, B).
	large(string, A, B) :- large(atom, Atom, _), atom_string(Atom, A), atom_string(Atom, B).
	large(integer, A, B) :- A is 1<<8000000, B is 1<<8000000.
	large(wide, A, B) :- numlist(1, 125000, List), A =.. [f|List], B =.. [f|List].
	large(stored, A, _) :- large(wide, A, _), retractall(kept(_)), assertz(kept(A)).
	large(facts, _, _) :- retractall(kept(_)), forall(between(1, 30000, N), assertz(kept(N))).
	large(sink, A, Sink) :- large(atom, A, _), open_null_stream(Sink).
	large(sum, X, _) :- length(Zeros, 30000), Zeros ins 0..1, [X, Y] ins 0..9, sum([X, Y|Zeros], #=<, 9), Sum in 0..1, sum(Zeros, #=<, Sum), Sum = 0.
	large(distinct, X, _) :- length(Xs, 30000), [X|Xs] ins 0..sup, all_different([X|Xs]).
	large(watched, X, _) :- length(Ys, 30000), X in 0..9, Ys ins 20..30, maplist(#\=(X), Ys).
`

func TestWorkCountsByItsSize(t *testing.T) {
	m := start(t, host.Config{}, weighing)
	for kind, goals := range map[string][]string{
		"atom": {
			"compare(_, _A, _B)", "msort([_A, _B], _)", "f(_A) @< f(_B)", "atom_concat(_A, _, _B)", "atom_string(_A, _B)",
			"sub_atom(_A, 1, _, 0, _)", "getenv(_A, _)", "open_string(_A, _S), close(_S)",
		},
		"string": {"_A = _B", "_A == _B", "_A =@= _B", "term_hash(_A, _)", "copy_term(f(_A, _), _)", "findall(_A, true, _)", "atom_string(_, _A)", "tabled(_A)"},
		"integer": {
			"_ is popcount(_A)", "_ is lsb(_A)", "_A =:= _B", "_A = _B", "_ is -_A", "_ is max(_A, _B)", "term_hash(_A, _)",
		},
		"wide":     {"_A = _B", "_A == _B", "ground(_A)", "acyclic_term(_A)", "duplicate_term(_A, _)", "_A =.. _", "garbage_collect"},
		"stored":   {"kept(_)", "clause(kept(_), _)", "functor(_, f, 125000)"},
		"facts":    {"predicate_property(kept(_), number_of_rules(_))"},
		"sink":     {"write(_B, _A)", "writeq(_B, _A)"},
		"sum":      {"_A #> 2"},
		"distinct": {"_A = 1"},
		"watched":  {"_A = 1"},
	} {
		for _, goal := range goals {
			solution, err := m.Once(t.Context(), fmt.Sprintf("large(%s, _A, _B), ticks((%s), Ticks), _A-_B \\== []", kind, goal), nil)
			require.NoError(t, err, goal)
			assert.Greater(t, solution.Get("Ticks"), term.Int(5000), "%s: %s", kind, goal)
		}
	}
}
