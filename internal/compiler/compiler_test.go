package compiler_test

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/plwasm/plwasm"
	"github.com/plwasm/plwasm/internal/compiler"
	"github.com/plwasm/plwasm/internal/rtwasm"
	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

var update = flag.Bool("update", false, "rewrite the golden files")

const golden = "testdata/golden"

func TestSAMMatchesTheGoldenFiles(t *testing.T) {
	entries, err := os.ReadDir(golden)
	require.NoError(t, err)
	for _, entry := range entries {
		name, extension, _ := strings.Cut(entry.Name(), ".")
		if extension != "pl" {
			assert.FileExists(t, filepath.Join(golden, name+".pl"), "%s is an orphan", entry.Name())
			continue
		}
		t.Run(name, func(t *testing.T) { matchGolden(t, name, plwasm.SAM) })
	}
}

func TestThePlanMatchesItsGoldenFile(t *testing.T) { matchGolden(t, "../plans", plwasm.Plan) }

func matchGolden(t *testing.T, name string, stage plwasm.Stage) {
	t.Helper()
	folder, base := filepath.Split(filepath.Join(golden, name))
	text, err := plwasm.Emit(t.Context(), os.DirFS(folder), []string{base + ".pl"}, stage, plwasm.Options{})
	require.NoError(t, err)
	file := filepath.Join(folder, base+"."+string(stage))
	if *update {
		require.NoError(t, os.WriteFile(file, []byte(text), 0o600))
	}
	want, err := os.ReadFile(file)
	require.NoError(t, err, "run the test with -update, and read the file that it writes")
	assert.Equal(t, string(want), text)
}

func TestABrokenSnapshotIsAnError(t *testing.T) {
	module, err := wasm.Decode(rtwasm.Runtime)
	require.NoError(t, err)
	_, err = compiler.Compile(module, module.InitialMemory()[:64], compiler.Options{})
	assert.ErrorContains(t, err, "internal compiler error")
}
