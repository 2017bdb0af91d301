package conformance_test

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/plwasm/plwasm"
	"github.com/plwasm/plwasm/host"
)

// libraryTests lists the plunit files that match pattern.
func libraryTests(t *testing.T, pattern string) []string {
	t.Helper()
	files, err := filepath.Glob(filepath.Join("testdata", "library", pattern))
	require.NoError(t, err)
	require.NotEmpty(t, files)
	return files
}

// runUnits runs the plunit tests in source, and returns the status and the report.
func runUnits(t *testing.T, source []byte, mode plwasm.Mode, goals ...string) (int, string) {
	t.Helper()
	folder := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(folder, "units.plt"), source, 0o600))
	var report bytes.Buffer
	status, err := plwasm.Run(t.Context(), nil, []string{"units.plt"}, plwasm.Options{
		Goals: append(goals, "run_tests"),
		Mode:  mode,
		Host:  host.Config{Stderr: &report, Clock: true, Mounts: []host.Mount{{At: ".", Dir: folder}}},
	})
	require.NoError(t, err, report.String())
	return status, report.String()
}

// The report must be the count alone, so a stray choice point fails too.
func TestLibraries(t *testing.T) {
	for _, file := range append(libraryTests(t, "*.plt"), libraryTests(t, "own/*.plt")...) {
		source, err := os.ReadFile(file)
		require.NoError(t, err)
		check := func(name string, mode plwasm.Mode, goals ...string) {
			t.Run(filepath.Base(file)+"/"+name, func(t *testing.T) {
				status, report := runUnits(t, source, mode, goals...)
				assert.Zero(t, status)
				assert.Regexp(t, `^\d+ passed\n$`, report)
			})
		}
		check("emulate", plwasm.Emulate)
		check("native", plwasm.Native)
		check("iso", plwasm.Emulate, "set_prolog_flag(iso, true)")
	}
}

// The files outside own/ state what SWI-Prolog's libraries do.
func TestLibraryTestsHoldOnSWIProlog(t *testing.T) {
	if _, err := exec.LookPath("swipl"); err != nil {
		t.Skip("swipl is not installed")
	}
	for _, file := range libraryTests(t, "*.plt") {
		path, err := filepath.Abs(file)
		require.NoError(t, err)
		swipl := exec.CommandContext(t.Context(), "swipl", "-g", "run_tests", "-t", "halt", path)
		swipl.Dir, swipl.Env = t.TempDir(), append(os.Environ(), "LC_ALL=C.UTF-8")
		output, err := swipl.CombinedOutput()
		assert.NoError(t, err, "%s\n%s", file, output)
	}
}

func TestUnitReport(t *testing.T) {
	source, err := os.ReadFile("testdata/library/report/units.plt")
	require.NoError(t, err)
	want, err := os.ReadFile("testdata/library/report/units.txt")
	require.NoError(t, err)

	status, report := runUnits(t, source, plwasm.Emulate)
	assert.Equal(t, 1, status)
	assert.Equal(t, string(want), report)
}
