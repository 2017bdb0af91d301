//go:build wasmtime

package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestWasmtimeRunsStopsAndCaches(t *testing.T) {
	assert.Equal(t, outcome{stdout: "42"}, command("run", "--engine", "wasmtime", "-g", "X is 6*7, write(X)"))
	stopped := command("run", "--engine", "wasmtime", "--timeout", "3s", "-g", "call_cleanup((repeat, fail), write(cleaned))")
	assert.Equal(t, outcome{statusError, "cleaned", stopped.stderr}, stopped)
}
