//go:build wasmtime

package wasmtime

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/bytecodealliance/wasmtime-go/v44"

	"github.com/plwasm/plwasm/host"
	"github.com/plwasm/plwasm/internal/engine"
	"github.com/plwasm/plwasm/internal/guest"
	"github.com/plwasm/plwasm/internal/wasihost"
)

// Engine is the option that makes [host.Load] use wasmtime. Calls into and out
// of a machine cost more than on wazero. It cannot be used with [host.WithEnforcedStops].
func Engine() host.Option { return func(o *guest.Options) { o.Engine = compiler{} } }

type compiler struct{}

func (compiler) Compile(_ context.Context, wasm []byte, options engine.Options) (engine.Module, error) {
	if options.Enforce {
		return nil, errors.New("only wazero can enforce stops")
	}
	return engine.Cached(options.CacheDir, "wasmtime", wasm, func(folder string) (engine.Module, error) {
		config := wasmtime.NewConfig()
		config.SetWasmTailCall(true)
		m := &module{engine: wasmtime.NewEngineWithConfig(config)}
		if err := m.compile(wasm, folder); err != nil {
			m.Close()
			return nil, err
		}
		return m, nil
	})
}

type module struct {
	engine   *wasmtime.Engine
	compiled *wasmtime.Module
}

func (m *module) compile(wasm []byte, cacheFolder string) (err error) {
	file := filepath.Join(cacheFolder, "module.cwasm")
	if _, absent := os.Stat(file); cacheFolder != "" && absent == nil {
		m.compiled, err = wasmtime.NewModuleDeserializeFile(m.engine, file)
		return err
	}
	if m.compiled, err = wasmtime.NewModule(m.engine, wasm); err != nil || cacheFolder == "" {
		return err
	}
	code, err := m.compiled.Serialize()
	if err != nil {
		return err
	}
	return os.WriteFile(file, code, 0o600)
}

func (m *module) Extend(_ context.Context, wasm []byte) (engine.Extension, error) {
	return wasmtime.NewModule(m.engine, wasm)
}

func (m *module) Close() {
	if m.compiled != nil {
		m.compiled.Close()
	}
	m.engine.Close()
}

type instance struct {
	store    *wasmtime.Store
	instance *wasmtime.Instance
	memory   *wasmtime.Memory
	system   *wasihost.System
}

func (m *module) Instantiate(_ context.Context, system *wasihost.System, maxBytes uint64) (engine.Instance, error) {
	i := &instance{store: wasmtime.NewStore(m.engine), system: system}
	if err := i.instantiate(m.compiled, maxBytes); err != nil {
		i.Close()
		return nil, err
	}
	return i, nil
}

func (i *instance) instantiate(compiled *wasmtime.Module, maxBytes uint64) (err error) {
	var imports []wasmtime.AsExtern
	for _, wanted := range compiled.Imports() {
		call, known := wasihost.Calls[*wanted.Name()]
		signature := wanted.Type().FuncType()
		if !known || wanted.Module() != wasihost.ModuleName || signature == nil || len(signature.Params()) != len(call.Params) {
			return fmt.Errorf("the module imports %s.%s, which plwasm does not provide", wanted.Module(), *wanted.Name())
		}
		imports = append(imports, wasmtime.NewFunc(i.store, signature, i.serve(call, len(signature.Results()))))
	}
	if i.instance, err = wasmtime.NewInstance(i.store, compiled, imports); err != nil {
		return err
	}
	if export := i.instance.GetExport(i.store, "memory"); export != nil {
		i.memory = export.Memory()
	}
	if i.memory == nil {
		return errors.New("the module exports no memory")
	}
	const unlimited = -1
	i.store.Limiter(int64(maxBytes), unlimited, unlimited, unlimited, unlimited)
	return engine.CheckLimit(uint64(len(i.Memory())), maxBytes)
}

func (i *instance) serve(call wasihost.Call, results int) func(*wasmtime.Caller, []wasmtime.Val) ([]wasmtime.Val, *wasmtime.Trap) {
	return func(caller *wasmtime.Caller, values []wasmtime.Val) ([]wasmtime.Val, *wasmtime.Trap) {
		args := make([]uint64, len(values))
		for n, value := range values {
			switch number := value.Get().(type) {
			case int32:
				args[n] = uint64(uint32(number))
			case int64:
				args[n] = uint64(number)
			}
		}
		errno := call.Serve(i.system, i.memory.UnsafeData(caller), args)
		return []wasmtime.Val{wasmtime.ValI32(int32(errno))}[:min(results, 1)], nil
	}
}

func (i *instance) Attach(system *wasihost.System) { i.system = system }

func (i *instance) CanJoin() bool { return true }

func (i *instance) Join(extension engine.Extension) error {
	compiled := extension.(*wasmtime.Module)
	var imports []wasmtime.AsExtern
	for _, wanted := range compiled.Imports() {
		imports = append(imports, i.instance.GetExport(i.store, *wanted.Name()))
	}
	_, err := wasmtime.NewInstance(i.store, compiled, imports)
	return err
}

func (i *instance) Memory() []byte { return i.memory.UnsafeData(i.store) }

func (i *instance) Grow(pages uint32) bool {
	_, err := i.memory.Grow(i.store, uint64(pages))
	return err == nil
}

func (i *instance) Func(name string, params int) engine.Func {
	function := i.instance.GetFunc(i.store, name)
	if function == nil || len(function.Type(i.store).Params()) != params {
		return nil
	}
	return func(a, b uint32) (uint32, error) {
		result, err := function.Call(i.store, []any{int32(a), int32(b)}[:params]...)
		n, _ := result.(int32)
		return uint32(n), err
	}
}

func (i *instance) Close() { i.store.Close() }
