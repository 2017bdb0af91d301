package host_test

import (
	"context"
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/plwasm/plwasm/host"
)

const runaways = `
	:- dynamic((cleaned/0, junk/1)).
	spin :- spin.
	stubborn :- catch(spin, _, stubborn).
	hydra :- setup_call_cleanup(true, spin, hydra).
	grow(X) :- grow([X|X]), true.
	descend(N) :- M is N+1, descend(M), atom(N).
	gather :- findall(X, between(1, inf, X), _).
	churn :- numlist(1, 20000, L), msort(L, S), atomic_list_concat(S, _), churn.
	hoard :- between(1, inf, N), assertz(junk(f(N, "some text to take up room"))), fail.
`

func TestAContextEndsAnyQuery(t *testing.T) {
	silent, _ := io.Pipe()
	defer func() { require.NoError(t, silent.Close()) }()
	m := start(t, host.Config{Stdin: silent, Clock: true}, runaways)
	require.NoError(t, m.Register("dawdle", func() { time.Sleep(time.Millisecond) }))
	require.NoError(t, m.Register("inner", func(ctx context.Context) error {
		_, err := m.Once(ctx, "spin", nil)
		return err
	}))
	for _, goal := range []string{
		"spin", "stubborn", "hydra", "churn", "sleep(1000)", "read(_)",
		"repeat, '$catch_all'(spin, _, fail)",
		"call_cleanup(spin, sleep(1000))",
		"repeat, catch(dawdle, _, true), fail",
		"repeat, catch(inner, _, true), fail",
		"X is 7 ** (10 ** 8)",
	} {
		ctx, cancel := context.WithTimeout(t.Context(), 30*time.Millisecond)
		_, err := m.Once(ctx, goal, nil)
		cancel()
		require.ErrorIs(t, err, context.DeadlineExceeded, goal)
		requireUsable(t, m)
	}
}

func TestAForcedStopKeepsALargeGlobalVariable(t *testing.T) {
	m := start(t, host.Config{StopGrace: time.Millisecond}, runaways)
	require.Equal(t, "true", answers(t.Context(), m, "numlist(1, 200000, _List), nb_setval(kept, _List)"))
	ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
	defer cancel()
	_, err := m.Once(ctx, "hydra", nil)
	require.ErrorIs(t, err, context.DeadlineExceeded)
	assert.Equal(t, "Length = 200000", answers(t.Context(), m, "nb_getval(kept, _List), length(_List, Length)"))
}

func TestAStopRunsCleanupHandlers(t *testing.T) {
	m := start(t, host.Config{StopGrace: time.Minute}, runaways)
	ctx, cancel := context.WithCancel(t.Context())
	require.NoError(t, m.Register("cancel", cancel))
	_, err := m.Once(ctx, "call_cleanup((cancel, spin), assertz(cleaned))", nil)
	require.ErrorIs(t, err, context.Canceled)
	assert.Equal(t, "true", answers(t.Context(), m, "cleaned"))
}

func TestAnInnerDeadlineSparesTheOuterQuery(t *testing.T) {
	m := start(t, host.Config{StopGrace: time.Minute}, runaways)
	require.NoError(t, m.Register("gives_up", func(ctx context.Context) bool {
		ctx, cancel := context.WithTimeout(ctx, time.Millisecond)
		defer cancel()
		_, err := m.Once(ctx, "spin", nil)
		return errors.Is(err, context.DeadlineExceeded)
	}))
	assert.Equal(t, "X = 1; X = 2", answers(t.Context(), m, "member(X, [1,2]), gives_up(true)"))
}

func TestLimitsAreTheirOwnKindOfError(t *testing.T) {
	m := start(t, host.Config{InferenceLimit: 100_000}, runaways)
	_, err := m.Once(t.Context(), "stubborn", nil)
	require.Equal(t, &host.LimitError{Resource: "inferences"}, err)
	requireUsable(t, m)

	m = start(t, host.Config{MemoryLimit: 8 << 20}, runaways)
	for _, goal := range []string{"grow(a)", "descend(0)", "gather", "length(L, 1000000000)"} {
		_, err = m.Once(t.Context(), goal, nil)
		require.Equal(t, &host.LimitError{Resource: "memory"}, err, goal)
		requireUsable(t, m)
	}
	_, err = m.Once(t.Context(), "X = X", host.Vars{"X": string(make([]byte, 9<<20))})
	require.Equal(t, &host.LimitError{Resource: "memory"}, err)
	_, err = m.Once(t.Context(), "hoard", nil)
	require.Equal(t, &host.LimitError{Resource: "memory"}, err)
	assert.Equal(t, "true", answers(t.Context(), m, "retractall(junk(_))"))
	requireUsable(t, m)

	_, err = bareProgram().New(t.Context(), host.Config{MemoryLimit: 1 << 16})
	require.ErrorContains(t, err, "the memory limit is 64 KiB")
}

func TestMachinesSurviveRandomStopsAndShortages(t *testing.T) {
	pool, err := host.NewPool(t.Context(), start(t, host.Config{MemoryLimit: 4 << 20, StopGrace: 2 * time.Millisecond}, runaways))
	require.NoError(t, err)
	goals := []string{
		"stubborn", "hydra", "grow(a)", "descend(0)", "gather", "churn", "repeat",
		"call_cleanup(hoard, true)", "repeat, catch(gather, _, fail)",
	}
	random := rand.New(rand.NewPCG(5, 5))
	goroutines, heap := runtime.NumGoroutine(), liveHeap()
	for range 50 {
		m := must(pool.Get(t.Context()))
		for range 20 {
			goal := goals[random.IntN(len(goals))]
			ctx, cancel := context.WithTimeout(t.Context(), time.Duration(random.ExpFloat64()*float64(4*time.Millisecond)))
			var last error
			for _, last = range m.Query(ctx, goal, nil) {
			}
			cancel()
			if _, exhausted := errors.AsType[*host.LimitError](last); !exhausted {
				require.ErrorIs(t, last, context.DeadlineExceeded, goal)
			}
			require.Equal(t, "true", answers(t.Context(), m, "retractall(junk(_))"), goal)
			requireUsable(t, m)
		}
		require.NoError(t, m.Close())
	}
	require.NoError(t, pool.Close())
	assert.Less(t, liveHeap(), heap+1<<20)
	// Eventually runs the condition on a goroutine of its own.
	assert.Eventually(t, func() bool { return runtime.NumGoroutine() <= goroutines+1 }, 10*time.Second, time.Millisecond)
}

func liveHeap() uint64 {
	runtime.GC()
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return stats.HeapAlloc
}

func TestNothingIsGrantedByDefault(t *testing.T) {
	t.Setenv("SECRET", "x")
	m := start(t, host.Config{}, "")
	assert.Equal(t, "X = end_of_file", answers(t.Context(), m, "read(X), writeln(lost)"))
	assert.Empty(t, answers(t.Context(), m, "getenv('SECRET', _) ; exists_file('limits_test.go') ; exists_directory('/')"))
	assert.Equal(t, "Year = 30", answers(t.Context(), m, "sleep(60), get_time(_T), Year is round(_T / 31557600)"))
}

func TestAGrantedFolderCannotBeLeft(t *testing.T) {
	outer := t.TempDir()
	inner, secret := filepath.Join(outer, "inner"), filepath.Join(outer, "secret")
	require.NoError(t, errors.Join(
		os.Mkdir(inner, 0o700), os.WriteFile(secret, []byte("s."), 0o600), os.WriteFile(filepath.Join(inner, "fact"), []byte("f."), 0o600),
		os.Symlink(secret, filepath.Join(inner, "absolute")), os.Symlink("..", filepath.Join(inner, "up")),
		os.Symlink("fact", filepath.Join(inner, "near")),
	))
	m := start(t, host.Config{Mounts: []host.Mount{{At: "/rw", Dir: inner}, {At: "/ro", Dir: inner, ReadOnly: true}}}, `
		first(File, Term) :- open(File, read, S), read(S, Term), close(S).`)
	assert.Equal(t, "A = f, B = f", answers(t.Context(), m, "first('/rw/fact', A), first('/ro/near', B)"))
	for _, goal := range []string{
		"first('/rw/../secret', _)", "first('/rw/absolute', _)", "first('/rw/up/secret', _)", "first('/ro/up/secret', _)",
		"open('/rw/up/new', write, _)", "delete_file('/rw/up/secret')", "rename_file('/rw/fact', '/rw/up/moved')",
		"open('/ro/fact', append, _)", "delete_file('/ro/fact')", "make_directory('/ro/new')",
	} {
		assert.Regexp(t, `^(permission|existence)_error`, formalError(t, m, goal), goal)
	}
	assert.Len(t, must(os.ReadDir(outer)), 2)
	assert.Len(t, must(os.ReadDir(inner)), 4)
}
