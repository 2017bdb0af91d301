package host_test

import (
	"context"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/plwasm/plwasm"
	"github.com/plwasm/plwasm/host"
)

var bareProgram = sync.OnceValue(func() *host.Program {
	return must(host.Load(context.Background(), plwasm.Runtime()))
})

func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}

// mustStart returns a machine that has consulted source, for the examples.
func mustStart(source string) *host.Machine {
	m := must(bareProgram().New(context.Background(), host.Config{}))
	check(m.Consult(context.Background(), "example.pl", strings.NewReader(source)))
	return m
}

func start(t testing.TB, config host.Config, source string) *host.Machine {
	t.Helper()
	m, err := bareProgram().New(t.Context(), config)
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, m.Close()) })
	require.NoError(t, m.Consult(t.Context(), "test.pl", strings.NewReader(source)))
	return m
}

// answers returns every solution of goal as text, and then any error.
func answers(ctx context.Context, m *host.Machine, goal string) string {
	var all []string
	for solution, err := range m.Query(ctx, goal, nil) {
		if err != nil {
			all = append(all, "error: "+err.Error())
		} else {
			all = append(all, solution.String())
		}
	}
	return strings.Join(all, "; ")
}

// formalError returns the first argument of the error term that goal raises.
func formalError(t testing.TB, m *host.Machine, goal string) string {
	t.Helper()
	solution, err := m.Once(t.Context(), "catch(("+goal+"), error(Formal, _), true)", nil)
	require.NoError(t, err)
	return solution.Get("Formal").String()
}

func requireUsable(t testing.TB, m *host.Machine) {
	t.Helper()
	require.Equal(t, "X = 1, Y = 2; X = 2, Y = 4", answers(t.Context(), m, "between(1, 2, X), Y is X*2"))
}
