//go:build wasmtime

package conformance_test

import (
	"testing"

	engine "github.com/bytecodealliance/wasmtime-go/v44"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/plwasm/plwasm/host/wasmtime"
)

func TestCasesOnWasmtime(t *testing.T) { testOnEngine(t, "true", wasmtime.Engine()) }

func TestWasmtimesOwnWASIGetsAStatusThatItTakes(t *testing.T) {
	wasm, err := hostProbe()
	require.NoError(t, err)
	store := engine.NewStore(engine.NewEngine())
	defer store.Close()
	config, linker := engine.NewWasiConfig(), engine.NewLinker(store.Engine)
	require.NoError(t, config.PreopenDir(t.TempDir(), ".", engine.DIR_READ, engine.FILE_READ))
	store.SetWasi(config)
	require.NoError(t, linker.DefineWasi())
	module, err := engine.NewModule(store.Engine, wasm)
	require.NoError(t, err)
	instance, err := linker.Instantiate(store, module)
	require.NoError(t, err)
	_, err = instance.GetFunc(store, "_start").Call(store)
	var exit *engine.Error
	require.ErrorAs(t, err, &exit)
	status, exited := exit.ExitStatus()
	require.True(t, exited, exit.Error())
	assert.EqualValues(t, 125, status)
}
