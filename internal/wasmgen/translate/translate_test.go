package translate_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/api"
	"github.com/tetratelabs/wazero/experimental"

	"github.com/plwasm/plwasm/internal/wasmgen/translate"
	"github.com/plwasm/plwasm/internal/wasmgen/translate/testdata/twins"
	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

func newRuntime(t *testing.T) wazero.Runtime {
	t.Helper()
	config := wazero.NewRuntimeConfig().WithCoreFeatures(api.CoreFeaturesV2 | experimental.CoreFeaturesTailCall)
	runtime := wazero.NewRuntimeWithConfig(t.Context(), config)
	t.Cleanup(func() { assert.NoError(t, runtime.Close(t.Context())) })
	return runtime
}

func start(t *testing.T, runtime wazero.Runtime, dir string, options translate.Options) api.Module {
	t.Helper()
	module, _, err := translate.Translate(dir, options)
	require.NoError(t, err)
	config := wazero.NewModuleConfig().WithStartFunctions(translate.InitExport)
	instance, err := runtime.InstantiateWithConfig(t.Context(), module.Encode(wasm.EncodeOptions{Names: true}), config)
	require.NoError(t, err)
	return instance
}

func call(t *testing.T, f api.Function, args ...uint64) uint64 {
	t.Helper()
	results, err := f.Call(t.Context(), args...)
	require.NoError(t, err)
	return results[0]
}

var operands = []uint64{
	0, 1, 2, 3, 4, 7, 8, 31, 32, 33, 63, 64, 65, 98, 127, 128, 255, 256, 0x3B1, 0x8000, 0xD800, 0xFFFF,
	1<<31 - 1, 1 << 31, 1<<32 - 1, 1 << 32, 1<<32 + 3, 0x7FF0 << 48, 0x9E3779B97F4A7C15,
	math.MaxInt64, 1 << 63, math.MaxUint64 - 1, math.MaxUint64,
}

func TestWasmAgreesWithGo(t *testing.T) {
	for mode, options := range map[string]translate.Options{"optimised": {}, "unoptimised": {Unoptimised: true}} {
		instance := start(t, newRuntime(t), "testdata/twins", options)
		for name, native := range twins.Cases {
			t.Run(mode+"/"+name, func(t *testing.T) {
				translated := instance.ExportedFunction(name)
				for _, a := range operands {
					for _, b := range operands {
						require.Equal(t, native(a, b), call(t, translated, a, b), "%s(%#x, %#x)", name, a, b)
					}
				}
			})
		}
	}
}
