package conformance_test

import (
	"flag"
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/plwasm/plwasm"
	"github.com/plwasm/plwasm/host"
)

var problems = flag.Int("problems", 1500, "how many random constraint problems to try")

func TestConstraintsAgreeWithBruteForce(t *testing.T) {
	m, err := plwasm.Start(t.Context(), os.DirFS("testdata"), []string{"constraints.pl"}, plwasm.Options{Mode: plwasm.Emulate})
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, m.Close()) })

	_, err = m.Once(t.Context(), "solvable_count(1, 100, Count), between(25, 90, Count)", nil)
	require.NoError(t, err, "the problems should be a mix of solvable and unsolvable")

	for _, query := range []string{
		"disagreement(1, Last, Report)",
		"'$gc_stress'(true), Few is Last // 20, disagreement(1, Few, Report)",
	} {
		for solution, err := range m.Query(t.Context(), query, host.Vars{"Last": *problems}) {
			require.NoError(t, err)
			var row struct{ Report string }
			require.NoError(t, solution.Scan(&row))
			assert.Fail(t, "library(clpfd) disagrees with brute force", row.Report)
		}
	}
}
