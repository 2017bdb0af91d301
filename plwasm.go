// Package plwasm compiles Prolog to WebAssembly.
//
// [Build] makes a module that package host, a browser or any WASI host can run.
// [Start] and [Run] take sources straight to a running machine.
package plwasm

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"sync"

	"github.com/plwasm/plwasm/host"
	"github.com/plwasm/plwasm/internal/guest"
	"github.com/plwasm/plwasm/internal/rtwasm"
	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
	"github.com/plwasm/plwasm/term"
)

// Mode says how a program's static predicates run.
type Mode string

// The modes. The zero Mode is Auto.
const (
	Auto    Mode = "auto"    // whichever suits; at present, Native
	Native  Mode = "native"  // compiled to WebAssembly before any goal runs
	Emulate Mode = "emulate" // run by the runtime's emulator
)

// Stage is a form that a program passes through as it is compiled.
type Stage string

// The stages that [Emit] prints.
const (
	SAM Stage = "sam" // the compiler's own low-level form
	WAT Stage = "wat" // WebAssembly text
)

// Options control how sources are loaded and compiled.
type Options struct {
	// Goals are the entry goals, as text. They run in order, after the
	// initialization goals, when the program runs as a command.
	Goals []string

	// ISO selects the strict dialect.
	ISO bool

	Mode Mode

	// KeepGoing accepts a program although loading it reported errors.
	KeepGoing bool

	// Strip leaves out of a built module the names of its functions, and code
	// that the program cannot reach.
	Strip bool

	// Portable builds a module with no tail calls, for engines that lack them.
	Portable bool

	// Host configures the machine that loads the sources, so it says what their
	// directives may reach. Its Report receives the diagnostics, and its
	// MemoryLimit becomes a built module's default.
	Host host.Config

	// Load is given to [host.Load] for every module that is run.
	Load []host.Option
}

// Runtime returns the module that holds no program. It can consult one.
func Runtime() []byte { return bytes.Clone(rtwasm.Runtime) }

// Build loads the files and returns a module. Unless fsys is nil, it is the
// folder in which names are looked up. Directives run now, without the real
// clock, and initialization goals run whenever the module starts. The same
// sources give the same bytes. Errors in them give a *[host.LoadError].
func Build(ctx context.Context, fsys fs.FS, files []string, options Options) ([]byte, error) {
	snapshot, err := snapshotOf(ctx, fsys, files, options)
	if err != nil {
		return nil, err
	}
	module, _, err := link(snapshot, options)
	if err != nil {
		return nil, err
	}
	hideKernel(module)
	return module.Encode(wasm.EncodeOptions{Names: !options.Strip}), nil
}

// Emit is [Build], but returns the text of one stage for the program's own predicates.
func Emit(ctx context.Context, fsys fs.FS, files []string, stage Stage, options Options) (string, error) {
	if stage != SAM && stage != WAT {
		return "", fmt.Errorf("unknown stage %q: want sam or wat", stage)
	}
	snapshot, err := snapshotOf(ctx, fsys, files, options)
	if err != nil {
		return "", err
	}
	return listing(snapshot, stage, options)
}

func snapshotOf(ctx context.Context, fsys fs.FS, files []string, options Options) ([]byte, error) {
	options.Host.Clock = false
	m, err := load(ctx, fsys, files, options, true)
	if err != nil {
		return nil, err
	}
	defer func() { _ = m.Close() }()
	if _, err := m.Once(ctx, "'$prepare_snapshot', '$check_program'", nil); err != nil {
		return nil, err
	}
	snapshot, err := guest.Of(m).Stop(guest.NewWorld)
	return bytes.Clone(snapshot), err
}

// Start loads the files as [Build] does, and returns a machine that has run
// their initialization goals. The caller must close it.
func Start(ctx context.Context, fsys fs.FS, files []string, options Options) (*host.Machine, error) {
	m, err := prepare(ctx, fsys, files, options)
	if err != nil {
		return nil, err
	}
	solution, err := m.Once(ctx, "'$run_initialization'(Status)", nil)
	if err == nil && solution.Get("Status") != term.Int(0) && !options.KeepGoing {
		err = &host.LoadError{}
	}
	if err != nil {
		return nil, errors.Join(err, m.Close())
	}
	return m, nil
}

// Run loads the files, runs their initialization goals and the entry goals, and
// returns the exit status. Failure and uncaught exceptions are reported on the
// machine's standard error, and are not errors.
func Run(ctx context.Context, fsys fs.FS, files []string, options Options) (status int, err error) {
	m, err := prepare(ctx, fsys, files, options)
	if err == nil {
		defer func() { err = errors.Join(err, m.Close()) }()
		_, err = m.Once(ctx, "'$run_program'(Status), halt(Status)", nil)
	}
	if halt, ok := errors.AsType[*host.HaltError](err); ok {
		return halt.Status, nil
	}
	return 0, err
}

// prepare returns a machine that has loaded the files, and has compiled them if the mode asks for that.
func prepare(ctx context.Context, fsys fs.FS, files []string, options Options) (*host.Machine, error) {
	m, err := load(ctx, fsys, files, options, false)
	if err != nil || options.Mode == Emulate || len(files) == 0 {
		return m, err
	}
	if err := goNative(ctx, m, options); err != nil {
		return nil, errors.Join(err, m.Close())
	}
	return m, nil
}

// load returns a machine that has run the directives of the files.
func load(ctx context.Context, fsys fs.FS, files []string, options Options, repeatable bool) (*host.Machine, error) {
	if !slices.Contains([]Mode{"", Auto, Native, Emulate}, options.Mode) {
		return nil, fmt.Errorf("unknown mode %q: want auto, native or emulate", options.Mode)
	}
	config, problems := options.Host, &host.LoadError{}
	if fsys != nil {
		config.Mounts = append(slices.Clip(config.Mounts), host.Mount{At: ".", FS: fsys})
	}
	loading := true
	config.Report = func(d host.Diagnostic) {
		if loading {
			problems.Diagnostics = append(problems.Diagnostics, d)
		}
		options.report(d)
	}
	m, err := newRuntimeMachine(ctx, config, options.Load)
	if err != nil {
		return nil, err
	}
	guest.Of(m).System.Repeatable = repeatable
	solution, err := m.Once(ctx, "'$load_command'(_Files, _ISO, _Goals, Errors)",
		host.Vars{"_Files": files, "_ISO": options.ISO, "_Goals": options.Goals})
	if loading = false; err == nil && solution.Get("Errors") != term.Int(0) && !options.KeepGoing {
		err = problems
	}
	if err != nil {
		_ = m.Close()
		return nil, err
	}
	return m, nil
}

func (o Options) report(d host.Diagnostic) {
	if o.Host.Report != nil {
		o.Host.Report(d)
	} else if o.Host.Stderr != nil {
		_, _ = fmt.Fprint(o.Host.Stderr, d.Rendered)
	}
}

// sharedRuntime saves a process that builds many programs from compiling the runtime for each.
var sharedRuntime = sync.OnceValues(func() (*host.Program, error) {
	return host.Load(context.Background(), rtwasm.Runtime)
})

func newRuntimeMachine(ctx context.Context, config host.Config, options []host.Option) (*host.Machine, error) {
	if len(options) == 0 {
		program, err := sharedRuntime()
		if err != nil {
			return nil, err
		}
		return program.New(ctx, config)
	}
	program, err := host.Load(ctx, rtwasm.Runtime, options...)
	if err != nil {
		return nil, err
	}
	defer func() { _ = program.Close() }()
	return program.New(ctx, config)
}
