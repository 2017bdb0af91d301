package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestReleasedModulesRun(t *testing.T) {
	modules, err := filepath.Glob("../../testdata/released/*/*.wasm")
	require.NoError(t, err)
	require.NotEmpty(t, modules)
	for _, module := range modules {
		var output strings.Builder
		assert.Equal(t, 3, execute([]string{"run", module, "--", "ann"}, strings.NewReader("hej\n"), &output, &output))
		assert.Equal(t, "ann says hej: [[0,4],[1,3]]\n", output.String())
		assert.Equal(t, outcome{stdout: `{"X":"tea"}` + "\n"}, command("run", module, "--json", "-g", "sold(X)"))
	}
}

func TestADamagedModuleIsRefused(t *testing.T) {
	inFolder(t, map[string]string{"p.pl": "p."})
	require.Equal(t, outcome{}, command("build", "p.pl", "-g", "p", "-o", "p.wasm"))
	module, err := os.ReadFile("p.wasm")
	require.NoError(t, err)
	clear(module[len(module)-1000:][:64])
	require.NoError(t, os.WriteFile("p.wasm", module, 0o600))
	got := command("run", "--timeout", "1m", "p.wasm")
	assert.Equal(t, 2, got.status)
	assert.Regexp(t, "p.wasm: .* damaged", got.stderr)
}
