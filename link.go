package plwasm

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/plwasm/plwasm/host"
	"github.com/plwasm/plwasm/internal/engine"
	"github.com/plwasm/plwasm/internal/guest"
	"github.com/plwasm/plwasm/internal/rtwasm"
	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

// link returns the runtime with the program in snapshot added to it.
func link(snapshot []byte, _ Options) (*wasm.Module, error) {
	module, err := wasm.Decode(rtwasm.Runtime)
	if err != nil {
		return nil, err
	}
	module.SetMemory(snapshot)
	return module, nil
}

func listing([]byte, Stage, Options) (string, error) {
	return "", errors.New("this build has no compiler")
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
	module, err := link(snapshot, options)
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
