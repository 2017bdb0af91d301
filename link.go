package plwasm

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/plwasm/plwasm/host"
	"github.com/plwasm/plwasm/internal/compiler"
	"github.com/plwasm/plwasm/internal/engine"
	"github.com/plwasm/plwasm/internal/guest"
	"github.com/plwasm/plwasm/internal/rtwasm"
	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

// link returns the runtime with the program in snapshot added to it.
func link(snapshot []byte, options Options) (*wasm.Module, *compiler.Result, error) {
	module, err := wasm.Decode(rtwasm.Runtime)
	if err != nil {
		return nil, nil, err
	}
	if options.Mode == Emulate {
		module.SetMemory(snapshot)
		return module, &compiler.Result{}, nil
	}
	compiled, err := compiler.Compile(module, snapshot, compiler.Options{})
	return module, compiled, err
}

func listing(snapshot []byte, stage Stage, options Options) (string, error) {
	module, compiled, err := link(snapshot, options)
	switch {
	case err != nil:
		return "", err
	case stage == SAM:
		return compiled.SAM(), nil
	case stage == WAT:
		return compiled.WAT(module), nil
	}
	return "", fmt.Errorf("there is no stage %q", stage)
}

// hideKernel drops the exports through which the compiler finds its way in the runtime.
func hideKernel(module *wasm.Module) {
	module.Exports = slices.DeleteFunc(module.Exports, func(e wasm.Export) bool {
		return e.Name != "memory" && e.Name != "_start" && !strings.HasPrefix(e.Name, "plwasm_")
	})
	module.RemoveDeadCode()
}

// goNative compiles the static predicates of a machine, and moves it onto the
// result. It keeps its streams and files.
func goNative(ctx context.Context, m *host.Machine, options Options) error {
	if _, err := m.Once(ctx, "'$prepare_snapshot'", nil); err != nil {
		return err
	}
	g := guest.Of(m)
	snapshot, err := g.Stop(guest.SameWorld)
	if err != nil {
		return err
	}
	options.Strip, options.Portable = false, false
	module, _, err := link(snapshot, options)
	if err != nil {
		return err
	}
	// Without its data, the module is found in the cache whenever its code is the same.
	snapshot, module.Data, module.Memory.Min = module.InitialMemory(), nil, 1
	var settings engine.Options
	for _, option := range options.Load {
		option(&settings)
	}
	code, err := guest.Compile(ctx, module.Encode(wasm.EncodeOptions{Names: true}), settings)
	if err != nil {
		return err
	}
	defer code.Release()
	if err := g.Move(code, snapshot); err != nil {
		return err
	}
	return g.Start(guest.SameWorld)
}
