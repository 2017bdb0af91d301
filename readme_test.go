package plwasm_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestTheReadmeProgramRunsFromAnotherModule(t *testing.T) {
	read := func(name string) []byte {
		contents, err := os.ReadFile(name)
		require.NoError(t, err)
		return contents
	}
	checkout, err := os.Getwd()
	require.NoError(t, err)
	program := regexp.MustCompile("(?s)```go\n(.*?)```").FindSubmatch(read("README.md"))
	require.NotNil(t, program)

	dir := t.TempDir()
	const manifest = "module outside\ngo 1.26\nrequire github.com/plwasm/plwasm v0.0.0\nreplace github.com/plwasm/plwasm => %q\n"
	for name, contents := range map[string][]byte{"main.go": program[1], "go.sum": read("go.sum"), "go.mod": fmt.Appendf(nil, manifest, checkout)} {
		require.NoError(t, os.WriteFile(filepath.Join(dir, name), contents, 0o600))
	}
	run := exec.CommandContext(t.Context(), "go", "run", "-mod=mod", ".")
	run.Dir, run.Stderr, run.Env = dir, t.Output(), append(os.Environ(), "GOPROXY=off", "GOWORK=off")
	output, err := run.Output()
	require.NoError(t, err)
	assert.Equal(t, "read\nwrite\n", string(output))
}
