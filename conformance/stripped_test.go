package conformance_test

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/plwasm/plwasm"
	"github.com/plwasm/plwasm/internal/needs"
)

// TestStrippedCases runs each case on a host that knows nothing of plwasm. A case gives
// its usual output, or stops short of it with an error that blames --strip.
func TestStrippedCases(t *testing.T) {
	needs.Program(t, "node")
	differences := readDifferences(t)
	for _, c := range readCases(t) {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			options := plwasm.Options{Goals: []string{mainGoal}, ISO: c.iso, Strip: true, Host: c.config(t)}
			module, err := plwasm.Build(t.Context(), nil, []string{mainFile}, options)
			require.NoError(t, err)
			status, stdout, stderr := c.runOnNode(t, module)
			switch {
			case differences[c.name]:
				assert.NotContains(t, stderr, "RuntimeError", "the module trapped")
			case strings.Contains(stderr, "left out of this module by --strip"):
				assert.True(t, strings.HasPrefix(c.stdout, stdout), "it wrote %q", stdout)
				t.Log("refused:", stderr)
			default:
				c.check(t, status, stdout, stderr)
			}
		})
	}
}

// readDifferences returns the cases that can see what stripping does, without an uncaught error.
func readDifferences(t *testing.T) map[string]bool {
	text, err := os.ReadFile("testdata/stripped.txt")
	require.NoError(t, err)
	names := map[string]bool{}
	for line := range strings.Lines(string(text)) {
		if !strings.HasPrefix(line, "#") {
			names[strings.TrimSpace(line)] = true
		}
	}
	return names
}
