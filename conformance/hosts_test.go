package conformance_test

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/plwasm/plwasm"
	"github.com/plwasm/plwasm/internal/needs"
)

// hostProbe prints the number of entries in a folder, reads a line, and halts with 200.
var hostProbe = sync.OnceValues(func() ([]byte, error) {
	const source = `:- initialization((directory_files(., Names), length(Names, Count), writeln(Count), get_char(_), halt(200))).`
	sources := fstest.MapFS{"probe.pl": {Data: []byte(source)}}
	return plwasm.Build(context.Background(), sources, []string{"probe.pl"}, plwasm.Options{Mode: plwasm.Emulate})
})

// crowdedFolder has 1,000 entries with . and .., which is more than one read of it gives.
func crowdedFolder(t *testing.T) string {
	dir := t.TempDir()
	for i := range 998 {
		require.NoError(t, os.WriteFile(filepath.Join(dir, fmt.Sprintf("a-fairly-long-name-%d", i)), nil, 0o600))
	}
	return dir
}

func TestTheHabitsOfOtherHosts(t *testing.T) {
	needs.Program(t, "node")
	wasm, err := hostProbe()
	require.NoError(t, err)
	module, dir := filepath.Join(t.TempDir(), "probe.wasm"), crowdedFolder(t)
	require.NoError(t, os.WriteFile(module, wasm, 0o600))
	for name, want := range map[string]struct {
		stdout string
		status int
	}{
		"deno": {"1000\n", 200}, "bun": {"1000\n", 200}, "wasmer": {"1000\n", 200},
		"wasmtime at a terminal": {"1000\n|: ", 125}, "node at a terminal": {"1000\n|: ", 200},
	} {
		var stderr strings.Builder
		node := exec.CommandContext(t.Context(), "node", "--no-warnings", "--no-turbo-fast-api-calls", "testdata/hosts.mjs", name, module, dir)
		node.Stderr = &stderr
		stdout, _ := node.Output()
		assert.Empty(t, stderr.String(), name)
		assert.Equal(t, want.stdout, string(stdout), name)
		assert.Equal(t, want.status, node.ProcessState.ExitCode(), name)
	}
}
