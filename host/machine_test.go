package host_test

import (
	"context"
	"iter"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/plwasm/plwasm/host"
	"github.com/plwasm/plwasm/term"
)

func TestQueryText(t *testing.T) {
	m := start(t, host.Config{}, ":- op(700, xfx, likes).")
	for goal, want := range map[string]string{
		"X = 1.":                 "X = 1",
		"X = 1 % comment":        "X = 1",
		"X = (a likes b)":        "X = likes(a,b)",
		"_Hidden = 1":            "true",
		"fail":                   "",
		"member(X, [1,2]), !":    "X = 1",
		"X = 1 ; X = 2 ; fail":   "X = 1; X = 2",
		`Ü = "s", Z is 2 ** 100`: `Ü = "s", Z = 1267650600228229401496703205376`,
	} {
		assert.Equal(t, want, answers(t.Context(), m, goal), goal)
	}
	for _, goal := range []string{"foo(", "true. halt.", "", " % nothing"} {
		_, err := m.Once(t.Context(), goal, nil)
		exception := &host.Exception{}
		require.ErrorAs(t, err, &exception, goal)
		assert.Contains(t, exception.Term.String(), "syntax_error", goal)
	}
}

func TestQueriesNestInALoopBody(t *testing.T) {
	m := start(t, host.Config{}, "")
	var seen []string
	for outer, err := range m.Query(t.Context(), "member(X, [1,2])", nil) {
		require.NoError(t, err)
		seen = append(seen, outer.String(), answers(t.Context(), m, "member(Y, [a,b])"))
	}
	assert.Equal(t, []string{"X = 1", "Y = a; Y = b", "X = 2", "Y = a; Y = b"}, seen)
}

func TestLeavingALoopRunsCleanupHandlers(t *testing.T) {
	m := start(t, host.Config{}, ":- dynamic(cleaned/0).")
	assert.Panics(t, func() {
		for _, err := range m.Query(t.Context(), "call_cleanup(repeat, assertz(cleaned))", nil) {
			require.NoError(t, err)
			panic("in the body")
		}
	})
	assert.Equal(t, "true", answers(t.Context(), m, "cleaned"))
}

func TestQueriesOutOfOrderAreAnError(t *testing.T) {
	m := start(t, host.Config{}, "kept.")
	first, stopFirst := iter.Pull2(m.Query(t.Context(), "repeat", nil))
	defer stopFirst()
	second, stopSecond := iter.Pull2(m.Query(t.Context(), "repeat", nil))
	defer stopSecond()
	queries := []func() (host.Solution, error, bool){first, second}
	for _, next := range queries {
		_, err, _ := next()
		require.NoError(t, err)
	}
	_, err := m.Clone(t.Context())
	require.ErrorIs(t, err, host.ErrBusy)
	for _, next := range queries {
		_, err, _ := next()
		require.ErrorIs(t, err, host.ErrBusy)
	}
	assert.Equal(t, "true", answers(t.Context(), m, "kept"))
}

func TestSharingAMachineGivesErrorsAndNoWrongAnswers(t *testing.T) {
	m := start(t, host.Config{}, "")
	require.NoError(t, m.Register("same", func(n int) int { return n }))
	var group sync.WaitGroup
	for n := range 8 {
		group.Go(func() {
			for range 300 {
				for solution, err := range m.Query(t.Context(), "between(1, 3, _), same(N, M)", host.Vars{"N": n}) {
					if err != nil {
						assert.ErrorIs(t, err, host.ErrBusy)
					} else {
						assert.Equal(t, term.Int(n), solution.Get("M"))
					}
				}
			}
		})
	}
	group.Wait()
	requireUsable(t, m)
}

func TestManyGoroutinesShareAProgramAndAPool(t *testing.T) {
	pool, err := host.NewPool(t.Context(), start(t, host.Config{}, ":- dynamic(mine/1)."))
	require.NoError(t, err)
	fromProgram := func(ctx context.Context) (*host.Machine, error) { return bareProgram().New(ctx, host.Config{}) }
	var group sync.WaitGroup
	for n := range 64 {
		group.Go(func() {
			for _, get := range []func(context.Context) (*host.Machine, error){pool.Get, fromProgram, pool.Get} {
				m := must(get(t.Context()))
				check(m.Assert(t.Context(), "mine", n))
				assert.Equal(t, "X = "+term.Int(n).String(), answers(t.Context(), m, "mine(X)"))
				assert.NoError(t, m.Close())
			}
		})
	}
	group.Wait()
	require.NoError(t, pool.Close())
	_, err = pool.Get(t.Context())
	require.ErrorIs(t, err, host.ErrClosed)
}

func TestAClosedMachineRefusesWork(t *testing.T) {
	m := start(t, host.Config{}, "")
	require.NoError(t, m.Register("shut", m.Close))
	_, err := m.Once(t.Context(), "shut", nil)
	require.ErrorIs(t, err, host.ErrClosed)
	_, err = m.Clone(t.Context())
	require.ErrorIs(t, err, host.ErrClosed)
	require.ErrorIs(t, m.Assert(t.Context(), "fact"), host.ErrClosed)
	require.ErrorIs(t, m.Post(term.Atom("true")), host.ErrClosed)
}

func TestHaltEndsTheMachine(t *testing.T) {
	var out strings.Builder
	m := start(t, host.Config{Stdout: &out}, "")
	for _, goal := range []string{"write(bye), catch(halt(7), _, true)", "true"} {
		_, err := m.Once(t.Context(), goal, nil)
		require.Equal(t, &host.HaltError{Status: 7}, err)
	}
	assert.Equal(t, "bye", out.String())
}

func TestAClonesStateIsItsOwn(t *testing.T) {
	m := start(t, host.Config{}, ":- op(200, xfy, to).\n:- nb_setval(count, f(1)).")
	require.NoError(t, m.Register("one", func() int { return 1 }))
	twin, err := m.Clone(t.Context())
	require.NoError(t, err)
	defer func() { require.NoError(t, twin.Close()) }()
	assert.Equal(t, "true", answers(t.Context(), m, "nb_setval(count, 2)"))
	assert.Equal(t, "N = 1, X = to(1,2)", answers(t.Context(), twin, "nb_getval(count, f(N)), one(N), X = 1 to 2"))
}

func TestConsultReplacesAndDecodes(t *testing.T) {
	m := start(t, host.Config{}, "")
	for _, source := range []string{"\xef\xbb\xbfw(é).\r\n", "w(\xe9).", "\xff\xfew\x00(\x00\xe9\x00)\x00.\x00"} {
		require.NoError(t, m.Consult(t.Context(), "w.pl", strings.NewReader(source)))
		assert.Equal(t, "X = 'é'", answers(t.Context(), m, "w(X)"), "%q", source)
	}
}

func TestCloseFlushesFiles(t *testing.T) {
	dir := t.TempDir()
	m := start(t, host.Config{Mounts: []host.Mount{{Dir: dir}}}, "")
	assert.Equal(t, "true", answers(t.Context(), m, "open(log, write, _S), write(_S, kept)"))
	require.NoError(t, m.Close())
	assert.Equal(t, "kept", string(must(os.ReadFile(filepath.Join(dir, "log")))))
}

func TestAnEventsExceptionReachesTheQuery(t *testing.T) {
	m := start(t, host.Config{}, "")
	require.NoError(t, m.Register("post", m.Post))
	assert.Equal(t, "X = 1", answers(t.Context(), m, "catch((post(throw(e(1))), repeat, fail), e(X), true)"))
	require.NoError(t, m.Post(term.New("assertz", term.Atom("early"))))
	assert.Equal(t, "true", answers(t.Context(), m, "early"))
}
