package host_test

import (
	"context"
	"fmt"
	"strings"
	"sync"
	"testing"
	"testing/fstest"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/plwasm/plwasm"
	"github.com/plwasm/plwasm/host"
	"github.com/plwasm/plwasm/internal/guest"
	"github.com/plwasm/plwasm/term"
)

// policy is a program of 100 rules.
var policy = sync.OnceValue(func() *host.Program {
	var source strings.Builder
	source.WriteString(`
		:- foreign(successor(+integer, -integer)).
		calls(0) :- !.
		calls(N) :- successor(N, _), M is N-1, calls(M).
		spin :- spin.
		level(ann, 60). level(bob, 10).
	`)
	for n := range 100 {
		fmt.Fprintf(&source, "allowed(User, action%d) :- level(User, Level), Level > %d.\n", n, n)
	}
	files := fstest.MapFS{"policy.pl": {Data: []byte(source.String())}}
	wasm := must(plwasm.Build(context.Background(), files, []string{"policy.pl"}, plwasm.Options{}))
	return must(host.Load(context.Background(), wasm))
})

func policyMachine(b *testing.B) *host.Machine {
	m := must(policy().New(b.Context(), host.Config{}))
	b.Cleanup(func() { require.NoError(b, m.Close()) })
	return m
}

func benchmarkCreation(b *testing.B, create func() (*host.Machine, error)) {
	size := 0
	for b.Loop() {
		m := must(create())
		size = len(guest.Of(m).Instance.Memory())
		check(m.Close())
	}
	b.ReportMetric(float64(size)/1e6, "linear-MB")
}

func BenchmarkNew(b *testing.B) {
	program := policy()
	benchmarkCreation(b, func() (*host.Machine, error) { return program.New(b.Context(), host.Config{}) })
}

func BenchmarkPoolGet(b *testing.B) {
	pool := must(host.NewPool(b.Context(), policyMachine(b)))
	benchmarkCreation(b, func() (*host.Machine, error) { return pool.Get(b.Context()) })
	require.NoError(b, pool.Close())
}

func BenchmarkOnce(b *testing.B) {
	m, vars := policyMachine(b), host.Vars{"User": "ann"}
	for b.Loop() {
		must(m.Once(b.Context(), "allowed(User, action50)", vars))
	}
}

func BenchmarkForeignCall(b *testing.B) {
	m := policyMachine(b)
	require.NoError(b, m.Register("successor", func(n int) int { return n + 1 }))
	b.ResetTimer()
	must(m.Once(b.Context(), "calls(N)", host.Vars{"N": term.Int(b.N)}))
}

// BenchmarkStop reports the longest time from the end of a context to the return of its query.
func BenchmarkStop(b *testing.B) {
	for name, goal := range map[string]string{
		"loop":    "started, spin",
		"cleanup": "call_cleanup((started, spin), spin)",
		"sort":    "findall(X, (between(1, 10000000, N), X is N*7919 mod 10000019), _L), started, msort(_L, _)",
	} {
		b.Run(name, func(b *testing.B) {
			m := policyMachine(b)
			var longest time.Duration
			for b.Loop() {
				ctx, cancel := context.WithCancel(b.Context())
				var deadline time.Time
				require.NoError(b, m.Register("started", func() {
					deadline = time.Now().Add(200 * time.Millisecond)
					time.AfterFunc(time.Until(deadline), cancel)
				}))
				_, err := m.Once(ctx, goal, nil)
				longest = max(longest, time.Since(deadline))
				cancel()
				require.ErrorIs(b, err, context.Canceled)
			}
			b.ReportMetric(longest.Seconds()*1000, "worst-ms")
			b.ReportMetric(0, "ns/op")
		})
	}
}
