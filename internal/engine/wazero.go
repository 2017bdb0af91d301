package engine

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/api"
	"github.com/tetratelabs/wazero/experimental"

	"github.com/plwasm/plwasm/internal/wasihost"
	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

type wazeroModule struct {
	runtime  wazero.Runtime
	cache    wazero.CompilationCache
	compiled wazero.CompiledModule
	enforce  bool
}

func compileOnWazero(ctx context.Context, encoded []byte, options Options) (Module, error) {
	return Cached(options.CacheDir, fmt.Sprint("wazero", options.Enforce), encoded, func(folder string) (Module, error) {
		m := &wazeroModule{enforce: options.Enforce}
		err := m.compile(ctx, encoded, folder)
		if err == nil {
			err = m.provideImports(ctx)
		}
		if err != nil {
			m.Close()
			return nil, err
		}
		return m, nil
	})
}

// adapt returns a module with its code in the shape that suits wazero. A cache folder keeps the result.
func (m *wazeroModule) adapt(encoded []byte, cacheFolder string) ([]byte, error) {
	file := filepath.Join(cacheFolder, "adapted.wasm")
	if cacheFolder != "" {
		if adapted, err := os.ReadFile(file); err == nil {
			return adapted, nil
		}
	}
	adapted, err := wasm.RewriteCode(encoded, func(body []wasm.Instr) []wasm.Instr {
		if m.enforce {
			// wazero looks at its context only in loops, so it would never end a cycle of tail calls.
			body = append(*new(wasm.Code).Loop(wasm.Void).End(), body...)
		}
		return wasm.SplitEdges(body)
	})
	if err != nil || cacheFolder == "" {
		return adapted, err
	}
	return adapted, os.WriteFile(file, adapted, 0o600)
}

func (m *wazeroModule) compile(ctx context.Context, encoded []byte, cacheFolder string) (err error) {
	if encoded, err = m.adapt(encoded, cacheFolder); err != nil {
		return err
	}
	config := wazero.NewRuntimeConfig().
		WithCoreFeatures(api.CoreFeaturesV2 | experimental.CoreFeaturesTailCall).
		WithDebugInfoEnabled(false).
		WithCloseOnContextDone(m.enforce)
	if cacheFolder != "" {
		if m.cache, err = wazero.NewCompilationCacheWithDir(cacheFolder); err != nil {
			return err
		}
		config = config.WithCompilationCache(m.cache)
	}
	m.runtime = wazero.NewRuntimeWithConfig(ctx, config)
	m.compiled, err = m.runtime.CompileModule(experimental.WithCompilationWorkers(ctx, runtime.GOMAXPROCS(0)), encoded)
	return err
}

func (m *wazeroModule) provideImports(ctx context.Context) error {
	imports := m.runtime.NewHostModuleBuilder(wasihost.ModuleName)
	for _, wanted := range m.compiled.ImportedFunctions() {
		from, name, _ := wanted.Import()
		call, known := wasihost.Calls[name]
		if !known || from != wasihost.ModuleName {
			return fmt.Errorf("it imports %s.%s, which plwasm does not provide", from, name)
		}
		params, results := signature(call, name)
		imports.NewFunctionBuilder().WithGoModuleFunction(serve(call), params, results).Export(name)
	}
	_, err := imports.Instantiate(ctx)
	return err
}

func signature(call wasihost.Call, name string) (params, results []api.ValueType) {
	for _, letter := range call.Params {
		params = append(params, map[rune]api.ValueType{'i': api.ValueTypeI32, 'I': api.ValueTypeI64}[letter])
	}
	if name == "proc_exit" {
		return params, nil
	}
	return params, []api.ValueType{api.ValueTypeI32}
}

type instanceKey struct{}

func serve(call wasihost.Call) api.GoModuleFunc {
	return func(ctx context.Context, _ api.Module, stack []uint64) {
		instance := ctx.Value(instanceKey{}).(*wazeroInstance)
		stack[0] = uint64(call.Serve(instance.system, instance.Memory(), stack))
	}
}

// Extend uses a runtime of its own, since the module's would write to a cache
// entry that is sealed. The two number the types alike, as they meet them in one order.
func (m *wazeroModule) Extend(ctx context.Context, encoded []byte) (Extension, error) {
	extension := &wazeroModule{}
	if err := extension.compile(ctx, encoded, ""); err != nil {
		extension.Close()
		return nil, err
	}
	return extension, nil
}

func (m *wazeroModule) Close() {
	if m.runtime != nil {
		_ = m.runtime.Close(context.Background())
	}
	if m.cache != nil {
		_ = m.cache.Close(context.Background())
	}
}

type wazeroInstance struct {
	ctx    context.Context // leads imported functions back to the instance
	module api.Module
	joined []api.Module
	system *wasihost.System
	memory *linearMemory
}

func (m *wazeroModule) Instantiate(ctx context.Context, system *wasihost.System, maxBytes uint64) (Instance, error) {
	definition := m.compiled.ExportedMemories()["memory"]
	if definition == nil {
		return nil, errors.New("the module exports no memory")
	}
	memory, err := newLinearMemory(uint64(definition.Min())*PageSize, maxBytes)
	if err != nil {
		return nil, err
	}
	instance := &wazeroInstance{system: system, memory: memory}
	instance.ctx = context.WithValue(ctx, instanceKey{}, instance)
	allocator := experimental.MemoryAllocatorFunc(func(_, _ uint64) experimental.LinearMemory { return memory })
	instance.module, err = m.runtime.InstantiateModule(experimental.WithMemoryAllocator(instance.ctx, allocator),
		m.compiled, wazero.NewModuleConfig().WithName("").WithStartFunctions())
	if err != nil {
		memory.release()
		return nil, err
	}
	return instance, nil
}

func (i *wazeroInstance) Attach(system *wasihost.System) { i.system = system }

// CanJoin is false on wazero's interpreter, where a tail call to another module is a plain call. wazero
// falls back to that when it has no compiler or no executable memory, and only its types tell of it.
func (i *wazeroInstance) CanJoin() bool {
	return !strings.HasPrefix(fmt.Sprintf("%T", i.module.ExportedFunction("plwasm_resume")), "*interpreter.")
}

func (i *wazeroInstance) Join(extension Extension) error {
	m := extension.(*wazeroModule)
	ctx := experimental.WithImportResolver(i.ctx, func(string) api.Module { return i.module })
	joined, err := m.runtime.InstantiateModule(ctx, m.compiled, wazero.NewModuleConfig().WithName("").WithStartFunctions())
	if err == nil {
		i.joined = append(i.joined, joined)
	}
	return err
}

func (i *wazeroInstance) Memory() []byte { return i.memory.bytes }

func (i *wazeroInstance) Grow(pages uint32) bool {
	_, ok := i.module.Memory().Grow(pages)
	return ok
}

func (i *wazeroInstance) Func(name string, params int) Func {
	function := i.module.ExportedFunction(name)
	words := []api.ValueType{api.ValueTypeI32, api.ValueTypeI32}
	if function == nil || !slices.Equal(function.Definition().ParamTypes(), words[:params]) ||
		len(function.Definition().ResultTypes()) > 1 {
		return nil
	}
	stack := make([]uint64, 2)
	return func(a, b uint32) (uint32, error) {
		stack[0], stack[1] = uint64(a), uint64(b)
		err := function.CallWithStack(i.ctx, stack)
		return uint32(stack[0]), err
	}
}

func (i *wazeroInstance) Close() {
	for _, module := range append(i.joined, i.module) {
		_ = module.Close(context.Background())
	}
	i.memory.release()
}
