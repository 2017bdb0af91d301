package main

import (
	"crypto/sha256"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestPlaygroundStaysOnLoopbackUnlessAHostIsNamed(t *testing.T) {
	for given, want := range map[string]string{
		"9000": "127.0.0.1:9000", ":9000": "127.0.0.1:9000", "0.0.0.0:80": "0.0.0.0:80", "[::1]:80": "[::1]:80",
	} {
		assert.Equal(t, want, onLoopbackUnlessNamed(given))
	}
}

func TestPlaygroundRefusesBadFlags(t *testing.T) {
	for flag, want := range map[string]string{"--export=": "needs the name of a folder", "--addr=99999": "invalid port"} {
		var stderr strings.Builder
		assert.Equal(t, statusError, execute([]string{"playground", flag}, nil, io.Discard, &stderr))
		assert.Contains(t, stderr.String(), want)
	}
}

func TestSandboxedBuildIsTheSameInAnyFolder(t *testing.T) {
	build := func() [sha256.Size]byte {
		t.Chdir(t.TempDir())
		require.NoError(t, os.WriteFile("tide.pl", []byte("tide(low)."), 0o644))
		require.Zero(t, execute([]string{"build", "--sandbox", "tide.pl", "-o", "tide.wasm"}, nil, io.Discard, t.Output()))
		module, err := os.ReadFile("tide.wasm")
		require.NoError(t, err)
		return sha256.Sum256(module)
	}
	first, second := build(), build()
	assert.Equal(t, first, second)
}
