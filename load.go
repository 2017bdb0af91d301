package plwasm

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"sync"

	"github.com/plwasm/plwasm/host"
	"github.com/plwasm/plwasm/internal/guest"
	"github.com/plwasm/plwasm/internal/rtwasm"
	"github.com/plwasm/plwasm/term"
)

// A loader is a machine that is taking in a program.
type loader struct {
	*host.Machine
	options  Options
	problems *host.LoadError // of the current step, if there is one
}

func (l *loader) report(d host.Diagnostic) {
	if l.problems != nil {
		l.problems.Diagnostics = append(l.problems.Diagnostics, d)
	}
	if config := l.options.Host; config.Report != nil {
		config.Report(d)
	} else if config.Stderr != nil {
		_, _ = fmt.Fprint(config.Stderr, d.Rendered)
	}
}

// step runs a goal that binds Errors to 0 if all went well. Otherwise it closes the machine.
func (l *loader) step(ctx context.Context, goal string, vars host.Vars) error {
	l.problems = &host.LoadError{}
	defer func() { l.problems = nil }()
	solution, err := l.Once(ctx, goal, vars)
	if err == nil && solution.Get("Errors") != term.Int(0) && !l.options.KeepGoing {
		err = l.problems
	}
	if err != nil {
		_ = l.Close()
	}
	return err
}

// prepare returns a machine that has loaded the files, and has compiled them if the mode asks for that.
func prepare(ctx context.Context, fsys fs.FS, files []string, options Options) (*loader, error) {
	m, err := load(ctx, fsys, files, options)
	if err != nil || options.Mode != Native || len(files) == 0 {
		return m, err
	}
	if err := goNative(ctx, m.Machine, options); err != nil {
		return nil, errors.Join(err, m.Close())
	}
	return m, nil
}

// load returns a machine that has run the directives of the files.
func load(ctx context.Context, fsys fs.FS, files []string, options Options) (*loader, error) {
	l, err := newLoader(ctx, runningRuntime, fsys, options)
	if err != nil {
		return nil, err
	}
	if options.Mode == Native || options.Mode == Emulate {
		guest.Of(l).Watcher = nil
	}
	return l, l.load(ctx, files)
}

func newLoader(ctx context.Context, r runtime, fsys fs.FS, options Options) (*loader, error) {
	if !slices.Contains([]Mode{"", Auto, Native, Emulate}, options.Mode) {
		return nil, fmt.Errorf("unknown mode %q: want auto, native or emulate", options.Mode)
	}
	l, config := &loader{options: options}, options.Host
	if config.Report = l.report; fsys != nil {
		config.Mounts = append(slices.Clip(config.Mounts), host.Mount{At: ".", FS: fsys})
	}
	var err error
	if l.Machine, err = r.newMachine(ctx, config, options.Load); err != nil {
		return nil, err
	}
	return l, nil
}

// load closes the machine unless all goes well.
func (l *loader) load(ctx context.Context, files []string) error {
	if err := l.addSearchPaths(ctx); err != nil {
		return errors.Join(err, l.Close())
	}
	vars := host.Vars{"_Files": files, "_ISO": l.options.ISO, "_Goals": l.options.Goals}
	return l.step(ctx, "'$load_command'(_Files, _ISO, _Goals, Errors)", vars)
}

func (l *loader) addSearchPaths(ctx context.Context) error {
	for _, path := range l.options.SearchPaths {
		alias, folder, _ := strings.Cut(path, "=")
		if alias == "" || folder == "" {
			return fmt.Errorf("the search path %q is not of the form ALIAS=DIR", path)
		}
		if _, err := l.Once(ctx, "'$add_search_path'(_Alias, _Folder)", host.Vars{"_Alias": alias, "_Folder": folder}); err != nil {
			return err
		}
	}
	return nil
}

// A runtime makes the machines that load programs.
type runtime struct {
	options []host.Option

	// shared saves a process that loads many programs from compiling the runtime for each.
	shared func() (*host.Program, error)
}

// Tiering leaves its marks in memory from the first pause on, so a build must never have had it.
var runningRuntime, buildingRuntime = newRuntime(WithTiering()), newRuntime()

func newRuntime(options ...host.Option) runtime {
	options = append(options, WithLibraries(), func(o *guest.Options) { o.Constant = true })
	return runtime{options, sync.OnceValues(func() (*host.Program, error) {
		return host.Load(context.Background(), rtwasm.Runtime, options...)
	})}
}

func (r runtime) newMachine(ctx context.Context, config host.Config, options []host.Option) (*host.Machine, error) {
	if len(options) == 0 {
		program, err := guest.Stoppable(ctx, r.shared, nil)
		if err != nil {
			return nil, err
		}
		return program.New(ctx, config)
	}
	program, err := host.Load(ctx, rtwasm.Runtime, slices.Concat(options, r.options)...)
	if err != nil {
		return nil, err
	}
	defer func() { _ = program.Close() }()
	return program.New(ctx, config)
}
