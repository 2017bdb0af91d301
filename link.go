package plwasm

import (
	"bytes"
	"cmp"
	"context"
	"fmt"

	"github.com/plwasm/plwasm/host"
	"github.com/plwasm/plwasm/internal/guest"
	"github.com/plwasm/plwasm/internal/link"
	"github.com/plwasm/plwasm/internal/rtwasm"
	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

func (o Options) forLinking() link.Options {
	return link.Options{Emulate: o.Mode == Emulate, Stripped: o.Strip, Names: o.Names}
}

// linked returns what finish makes of the program in snapshot, unless ctx ends first.
func linked[T any](ctx context.Context, snapshot []byte, options link.Options, finish func(*link.Program) (T, error)) (T, error) {
	options.Stopped = ctx.Err
	return guest.Stoppable(ctx, func() (none T, _ error) {
		program, err := link.New(rtwasm.Runtime, snapshot, options)
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return none, err
		}
		return finish(program)
	}, nil)
}

func listing(ctx context.Context, snapshot []byte, stage Stage, options Options) (string, error) {
	linking := options.forLinking()
	linking.KeepSAM = stage == SAM
	return linked(ctx, snapshot, linking, func(program *link.Program) (string, error) {
		switch stage {
		case Plan:
			return program.Plan(), nil
		case SAM:
			return program.SAM(), nil
		case WAT:
			return program.WAT(), nil
		}
		return "", fmt.Errorf("there is no stage %q", stage)
	})
}

// goNative compiles the predicates of a machine, and moves it onto the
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
	module, err := linked(ctx, bytes.Clone(snapshot), link.Options{}, func(program *link.Program) (*wasm.Module, error) {
		return program.Module, nil
	})
	if err != nil {
		return err
	}
	// Without its data, the module is found in the cache whenever its code is the same.
	snapshot, module.Data, module.Memory.Min = module.InitialMemory(), nil, 1
	var settings guest.Options
	for _, option := range options.Load {
		option(&settings)
	}
	settings.Watch, settings.Libraries = nil, rtwasm.Libraries()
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
