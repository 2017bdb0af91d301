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
	"io"
	"io/fs"

	"github.com/plwasm/plwasm/host"
	"github.com/plwasm/plwasm/internal/guest"
	"github.com/plwasm/plwasm/internal/link"
	"github.com/plwasm/plwasm/internal/rtwasm"
	"github.com/plwasm/plwasm/internal/tier"
)

// Mode says how a program's predicates run.
type Mode string

// The modes. The zero Mode is Auto.
const (
	Auto    Mode = "auto"    // emulated at first, and compiled in mid-run once hot; for Build, Native
	Native  Mode = "native"  // compiled to WebAssembly before any goal runs
	Emulate Mode = "emulate" // run by the runtime's emulator
)

// Stage is a form that a program passes through as it is compiled.
type Stage string

// The stages that [Emit] prints.
const (
	Plan Stage = "plan" // what code each predicate gets, and why
	SAM  Stage = "sam"  // the compiler's own low-level form
	WAT  Stage = "wat"  // WebAssembly text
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

	// Portable builds a module with no tail calls, for engines that lack them.
	Portable bool

	// Strip builds a module with only the predicates that its goals, its
	// exports and its public/1 declarations can reach.
	Strip bool

	// With names libraries, such as "dcg/basics", that a module holds although the
	// program does not load them. Under Strip, all that they export is kept.
	With []string

	// SearchPaths adds folders to user:file_search_path/2, each as ALIAS=DIR. They
	// come before those that the program adds, and are as Host shows them.
	SearchPaths []string

	// ExplainSize, unless nil, is given a table of a built module's units: their
	// bytes, and why each is there. Its layout is for people, and may change.
	ExplainSize io.Writer

	// Names keeps the names of a built module's functions, for profilers.
	Names bool

	// Host configures the machine that loads the sources, so it says what their
	// directives may reach. Its Report receives the diagnostics, and its
	// MemoryLimit becomes a built module's default.
	Host host.Config

	// Load is given to [host.Load] for every module that is run.
	Load []host.Option
}

// Runtime returns the module that holds no program. It can consult one.
func Runtime() []byte { return bytes.Clone(rtwasm.Runtime) }

// WithTiering is an option for [host.Load] of [Runtime]. Its machines then treat
// what they consult as the mode [Auto] does. Load refuses it for any other
// module, and it has no effect beside [host.WithEnforcedStops].
func WithTiering() host.Option {
	return func(o *guest.Options) {
		o.Watch = func(wasm []byte) (func() guest.Watcher, error) {
			if !bytes.Equal(wasm, rtwasm.Runtime) {
				return nil, errors.New("tiering works only on the module that plwasm.Runtime returns")
			}
			return tier.New, nil
		}
	}
}

// WithLibraries is an option for [host.Load]. A module that lacks a library of this
// release is then given it on first use, as the machines of [Start] and [Run] are.
func WithLibraries() host.Option {
	return func(o *guest.Options) { o.Libraries = rtwasm.Libraries() }
}

// Build loads the files and returns a module. Unless fsys is nil, it is the
// folder in which names are looked up. Directives run now, without the real
// clock, and initialization goals run whenever the module starts. The same
// sources give the same bytes in any folder, for which the directives may run twice:
// docs/command-line.md says when. Errors in them give a *[host.LoadError].
func Build(ctx context.Context, fsys fs.FS, files []string, options Options) ([]byte, error) {
	snapshot, err := snapshotOf(ctx, fsys, files, options)
	if err != nil {
		return nil, err
	}
	return linked(ctx, snapshot, options.forLinking(), func(program *link.Program) ([]byte, error) {
		if options.Portable {
			if err := program.RemoveTailCalls(); err != nil {
				return nil, err
			}
		}
		module := program.Finish()
		if options.ExplainSize != nil {
			return module, program.ExplainSize(options.ExplainSize)
		}
		return module, nil
	})
}

// Emit is [Build], but returns the text of one stage for the program's own predicates.
func Emit(ctx context.Context, fsys fs.FS, files []string, stage Stage, options Options) (string, error) {
	if stage != Plan && stage != SAM && stage != WAT {
		return "", fmt.Errorf("unknown stage %q: want plan, sam or wat", stage)
	}
	snapshot, err := snapshotOf(ctx, fsys, files, options)
	if err != nil {
		return "", err
	}
	return listing(ctx, snapshot, stage, options)
}

// Start loads the files as [Build] does, and returns a machine that has run
// their initialization goals. The caller must close it.
func Start(ctx context.Context, fsys fs.FS, files []string, options Options) (*host.Machine, error) {
	l, err := prepare(ctx, fsys, files, options)
	if err != nil {
		return nil, err
	}
	if err := l.step(ctx, "'$run_initialization'(Errors)", nil); err != nil {
		return nil, err
	}
	return l.Machine, nil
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
