package conformance_test

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/plwasm/plwasm"
	"github.com/plwasm/plwasm/host"
)

func TestDebuggerAndProfiler(t *testing.T) {
	for _, mode := range []plwasm.Mode{plwasm.Emulate, plwasm.Native} {
		t.Run(string(mode), func(t *testing.T) {
			var report strings.Builder
			options := plwasm.Options{Goals: []string{"run_tests"}, Mode: mode, Host: host.Config{Stderr: &report}}
			status, err := plwasm.Run(t.Context(), os.DirFS("testdata"), []string{"tools.plt"}, options)
			require.NoError(t, err, report.String())
			assert.Zero(t, status)
			assert.Regexp(t, `^\d+ passed\n$`, report.String())
		})
	}
}

func TestAHostStepsThroughConsultedText(t *testing.T) {
	m, err := plwasm.Start(t.Context(), nil, nil, plwasm.Options{})
	require.NoError(t, err)
	defer func() { assert.NoError(t, m.Close()) }()
	var stops []string
	require.NoError(t, m.Register("stopped", func(where string) string {
		stops = append(stops, where)
		return "creep"
	}))
	_, err = m.Once(t.Context(), "use_module(library(debugger))", nil)
	require.NoError(t, err)
	require.NoError(t, m.Consult(t.Context(), "twice.pl", strings.NewReader(`twice(N, M) :-
		M is 2*N.
	hook(port(exit, _, _, _, _, Place), Command) :-
		debug_bindings(Bindings), term_string(Place-Bindings, Text), stopped(Text, Answer), atom_string(Command, Answer).`)))
	_, err = m.Once(t.Context(), "debug_goal(twice(4, _), hook)", nil)
	require.NoError(t, err)
	assert.Equal(t, []string{"('twice.pl':2)-['N'=4,'M'=8]", "nowhere-[]"}, stops)
}
