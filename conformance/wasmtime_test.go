//go:build wasmtime

package conformance_test

import (
	"testing"

	"github.com/plwasm/plwasm/host/wasmtime"
)

func TestCasesOnWasmtime(t *testing.T) { testOnEngine(t, "true", wasmtime.Engine()) }
