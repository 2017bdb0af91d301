package translate_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/plwasm/plwasm/internal/wasmgen/translate"
)

func TestRefusalsStandOnTheirLines(t *testing.T) {
	for _, name := range []string{"refused", "framed"} {
		dir := filepath.Join("testdata", name)
		var refusals translate.Refusals
		require.ErrorAs(t, translate.Check(dir), &refusals)
		reasons := map[int]string{}
		for _, refusal := range refusals {
			assert.Equal(t, name+".go", filepath.Base(refusal.Position.Filename))
			reasons[refusal.Position.Line] += refusal.Reason
		}
		source, err := os.ReadFile(filepath.Join(dir, name+".go"))
		require.NoError(t, err)
		for i, line := range strings.Split(string(source), "\n") {
			if _, want, ok := strings.Cut(line, "// want "); ok {
				assert.Contains(t, reasons[i+1], want, line)
			} else {
				assert.Empty(t, reasons[i+1], line)
			}
		}
	}
}

func TestFaultsInTheSourceAreReported(t *testing.T) {
	for source, want := range map[string]string{
		"package main\nfunc f( {":                   "main.go:2:",
		"package main\nvar x int = \"\"":            "main.go:2:13: cannot use",
		"package main\nvar x int = 1 << 31":         "overflows",
		"package main\nimport _ \"os\"":             "the subset has only",
		"package main\nimport _ \"program/absent\"": "could not import program/absent",
	} {
		_, _, err := translate.Translate(writeProgram(t, source), translate.Options{})
		assert.ErrorContains(t, err, want)
	}
}

func TestOnlyCheckRefusesUnreachableCode(t *testing.T) {
	dir := writeProgram(t, "package main\nfunc unused() { defer unused() }")
	_, _, err := translate.Translate(dir, translate.Options{})
	require.NoError(t, err)
	assert.ErrorContains(t, translate.Check(dir), "defer")
}
