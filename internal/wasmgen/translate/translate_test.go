package translate_test

import (
	"math"
	"strings"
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

func TestTailCallsKeepTheStackFlat(t *testing.T) {
	instance := start(t, newRuntime(t), "testdata/twins", translate.Options{Unoptimised: true})
	const calls = 20_000_000
	assert.NotZero(t, call(t, instance.ExportedFunction("Countdown"), calls))
}

func TestSameSourceGivesSameBytes(t *testing.T) {
	encode := func() []byte {
		module, _, err := translate.Translate("testdata/twins", translate.Options{})
		require.NoError(t, err)
		return module.Encode(wasm.EncodeOptions{Names: true})
	}
	first := encode()
	assert.Equal(t, first, encode())
}

func TestBehaviourWithoutANativeTwin(t *testing.T) {
	runtime := newRuntime(t)
	_, err := runtime.NewHostModuleBuilder("host").
		NewFunctionBuilder().WithFunc(func(x int64) int64 { return 2 * x }).Export("double").Instantiate(t.Context())
	require.NoError(t, err)
	options := translate.Options{StaticBase: 4096, ShadowStackSize: 8192}
	instance := start(t, runtime, "testdata/edges", options)
	run := func(name string, args ...uint64) uint64 { return call(t, instance.ExportedFunction(name), args...) }
	fault := func(name string, args ...uint64) error {
		_, err := instance.ExportedFunction(name).Call(t.Context(), args...)
		return err
	}

	require.NoError(t, fault("add", 1))
	assert.EqualValues(t, 42, instance.ExportedGlobal("Total").Get())
	assert.EqualValues(t, 40, run("recordSize"))
	assert.Zero(t, run("increment", math.MaxUint32))
	assert.EqualValues(t, math.MaxInt64, run("truncate", api.EncodeF64(1e300)))
	assert.Zero(t, run("truncate", api.EncodeF64(math.NaN())))

	_, info, err := translate.Translate("testdata/edges", options)
	require.NoError(t, err)
	assert.EqualValues(t, info.StaticEnd, run("staticEnd"))
	assert.Greater(t, info.StaticEnd, options.StaticBase+options.ShadowStackSize)
	assert.Equal(t, []string{"", "only"}, info.Symbols)
	assert.EqualValues(t, 1, run("symbol"))

	assert.EqualValues(t, 7, run("recurse", 7))
	require.ErrorContains(t, fault("recurse", 8), "unreachable", "the shadow stack is full")
	require.ErrorContains(t, fault("crash"), "edges.crash")
	assert.Zero(t, run("escape"))
	assert.EqualValues(t, 1, instance.ExportedGlobal(translate.UnwindingExport).Get())
}

func TestOptimisedCode(t *testing.T) {
	module, _, err := translate.Translate("testdata/edges", translate.Options{})
	require.NoError(t, err)
	for name, want := range map[string]string{
		"folded":     "(func $edges.folded (param i32) (result i32) local.get 0 i32.load offset=24 )",
		"callsQuiet": "(func $edges.callsQuiet call $edges.quiet call $edges.quiet )",
	} {
		index, ok := module.Exported(wasm.ExportFunc, name)
		require.True(t, ok)
		assert.Equal(t, want, strings.Join(strings.Fields(module.FuncText(index)), " "))
	}
}
