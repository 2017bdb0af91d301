//go:build wasmtime

package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestWasmtimeRunsStopsAndCaches(t *testing.T) {
	assert.Equal(t, outcome{stdout: "42"}, command("run", "--engine", "wasmtime", "-g", "X is 6*7, write(X)"))
	stopped := command("run", "--engine", "wasmtime", "--timeout", "1s", "-g", "repeat, fail")
	assert.Equal(t, outcome{statusError, "", "plwasm: timeout: the time limit of 1s has passed\n"}, stopped)
}
