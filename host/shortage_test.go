package host_test

import (
	"context"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/plwasm/plwasm/host"
)

const fillers = `
	:- dynamic(junk/1).
	:- table pair/2.
	pair(N, N-N).
	name(Name) :- between(1, inf, N), atom_concat(name, N, Name).

	fill(strings) :- repeat, open_string("abc", _), fail.
	fill(sinks) :- repeat, open_null_stream(_), fail.
	fill(predicates) :- name(Name), assertz(Name), fail.
	fill(declarations) :- name(Name), dynamic(Name/1), fail.
	fill(records) :- between(1, inf, N), recordz(key, N), fail.
	fill(facts) :- between(1, inf, N), assertz(junk(N)), junk(N), fail.
	fill(rules) :- between(1, inf, N), assertz((junk(N) :- junk(_))), fail.
	fill(globals) :- name(Name), nb_setval(Name, 0), fail.
	fill(operators) :- name(Name), op(200, xfx, Name), fail.
	fill(flags) :- name(Name), create_prolog_flag(Name, 1, []), fail.
	fill(tables) :- between(1, inf, N), pair(N, _), fail.
	fill(output) :- with_output_to(string(_), (repeat, format("~*c", [500, 0'a]), fail)).
	fill(captures) :- with_output_to(string(_), fill(captures)).
	fill(solutions) :- findall(N, between(1, inf, N), _).
	fill(atoms) :- atoms(0, []).
	fill(frames) :- fill(frames), fail.
	fill(choices) :- ( true ; true ), fill(choices).
	fill(cleanups) :- call_cleanup(fill(cleanups), true).
	fill(suspensions) :- freeze(X, true), fill(suspensions), X = 1.
	fill(undos) :- undo(true), fill(undos).
	fill(number) :- square(3).

	recover(Error) :-
		forall(between(1, 300, N), ( atom_concat(note, N, Name), assertz(note(Name)) )),
		numlist(1, 3000, Numbers), sum_list(Numbers, Sum),
		format(user_error, "~w ~w", [Error, Sum]).

	atoms(N, Kept) :- atom_concat(name, N, Name), M is N+1, atoms(M, [Name|Kept]), Kept = [].
	square(N) :- M is N<<msb(N), square(M).
`

// The handler needs memory too: for atoms, clauses, terms and a buffer.
func TestEveryShortageCanBeCaught(t *testing.T) {
	ways := strings.Fields(`strings sinks predicates declarations records facts rules globals operators flags tables
		output captures solutions atoms frames choices cleanups suspensions undos number`)
	for limit := uint64(3 << 20); limit < 10<<20; limit += limit / 3 {
		var stderr strings.Builder
		original := start(t, host.Config{MemoryLimit: limit, Stderr: &stderr}, fillers)
		for _, way := range ways {
			stderr.Reset()
			m := must(original.Clone(t.Context()))
			_, err := m.Once(t.Context(), "catch(fill(Way), error(_Error, _), recover(_Error)), halt", host.Vars{"Way": way})
			require.Equal(t, &host.HaltError{}, err, "%s within %d bytes", way, limit)
			assert.Equal(t, "resource_error(memory) 4501500", stderr.String(), "%s within %d bytes", way, limit)
			require.NoError(t, m.Close())
		}
	}
}

func TestShortagesCanBeCaughtAgainAndAgain(t *testing.T) {
	m := start(t, host.Config{MemoryLimit: 4 << 20}, fillers)
	assert.Equal(t, "true", answers(t.Context(), m, `
		forall(( between(1, 20, _), member(_Way, [frames, facts, solutions]) ),
		       ( catch(fill(_Way), error(resource_error(_), _), true), retractall(junk(_)) )),
		catch(fill(sinks), error(resource_error(_), _), numlist(1, 1000, _))`))
}

func TestAFullMachineOutlivesAForcedStop(t *testing.T) {
	m := start(t, host.Config{MemoryLimit: 4 << 20, StopGrace: time.Millisecond}, fillers+runaways)
	ctx, cancel := context.WithCancel(t.Context())
	require.NoError(t, m.Register("cancel", cancel))
	_, err := m.Once(ctx, "forall(between(1, 8, _), catch(fill(facts), _, true)), call_cleanup((cancel, spin), hydra)", nil)
	require.ErrorIs(t, err, context.Canceled)
	assert.Equal(t, "true", answers(t.Context(), m, "retractall(junk(_))"))
	requireUsable(t, m)
}

func TestUndoingAFullMemoryTakesFewCollections(t *testing.T) {
	m := start(t, host.Config{MemoryLimit: 16 << 20}, fillers)
	assert.Equal(t, "true", answers(t.Context(), m, `
		catch(fill(undos), error(resource_error(_), _), true), '$statistic'(collections, _N), _N < 100`))
}
