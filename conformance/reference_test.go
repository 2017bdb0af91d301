package conformance_test

import (
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/plwasm/plwasm"
	"github.com/plwasm/plwasm/host"
	"github.com/plwasm/plwasm/internal/reference"
	"github.com/plwasm/plwasm/term"
)

// startChecker returns the reference's sections, and a machine to check them on.
func startChecker(t *testing.T) ([]reference.Section, *host.Machine) {
	t.Helper()
	sections, err := reference.Collect(os.DirFS("../internal/rtwasm"))
	require.NoError(t, err)
	m, err := plwasm.Start(t.Context(), os.DirFS("testdata"), []string{"reference.pl"},
		plwasm.Options{Mode: plwasm.Emulate, Host: host.Config{Clock: true}})
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, m.Close()) })
	return sections, m
}

func TestReferenceListsExactlyThePublicPredicates(t *testing.T) {
	sections, m := startChecker(t)
	documented := map[string]bool{}
	for _, section := range sections {
		for _, entry := range section.Entries {
			for _, head := range entry.Heads {
				if head.IsRule {
					head.IsRule, head.Arity = false, head.Arity+2
				}
				documented[head.Indicator()] = true
			}
		}
	}

	var undocumented []string
	for solution, err := range m.Query(t.Context(), "public_predicate(Indicator)", nil) {
		require.NoError(t, err)
		var row struct{ Indicator string }
		require.NoError(t, solution.Scan(&row))
		if !documented[row.Indicator] {
			undocumented = append(undocumented, row.Indicator)
		}
		delete(documented, row.Indicator)
	}
	assert.Empty(t, undocumented, "these need a doc comment")
	assert.Empty(t, documented, "these have a doc comment, but are not defined")
}

func TestReferenceExamples(t *testing.T) {
	sections, m := startChecker(t)
	for _, section := range sections {
		for _, entry := range section.Entries {
			for _, example := range entry.Examples {
				_, err := m.Once(t.Context(), "example_holds(Library, Query, Answer)", host.Vars{
					"Library": section.Library, "Query": term.String(example.Query), "Answer": term.String(example.Answer),
				})
				assert.NoError(t, err, "?- %s.\n%s.", example.Query, example.Answer)
			}
		}
	}
}
