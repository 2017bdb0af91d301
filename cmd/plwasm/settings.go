package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/plwasm/plwasm"
	"github.com/plwasm/plwasm/host"
)

// stopGrace is how long cleanup handlers may run after Ctrl-C or --timeout.
const stopGrace = time.Second

// settings holds the flags of every command that loads a program.
type settings struct {
	iso, keepGoing, sandbox bool
	mode, engine            string
	memory                  byteSize
	timeout                 time.Duration
	dirs, paths             []string
	signals                 signals
}

func (s *settings) declare(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.BoolVar(&s.iso, "iso", false, "use the strict ISO dialect")
	flags.StringVar(&s.mode, "mode", "auto", "how static predicates run: auto, native or emulate")
	flags.StringVar(&s.engine, "engine", "wazero", "the WebAssembly engine: wazero or wasmtime")
	flags.Var(&s.memory, "memory", "cap all memory, as in 32M (default 1G)")
	flags.DurationVar(&s.timeout, "timeout", 0, "stop after this long, as in 5s")
	flags.StringArrayVar(&s.dirs, "dir", nil, "grant the folder `HOST[:GUEST]`; may be repeated")
	flags.StringArrayVarP(&s.paths, "path", "p", nil, "look for `ALIAS=DIR`'s files in DIR, as in library=lib; may be repeated")
	flags.BoolVar(&s.sandbox, "sandbox", false, "let sources see only themselves and what --dir grants")
	flags.BoolVar(&s.keepGoing, "keep-going", false, "carry on although loading reported errors")
}

// options returns the options for a program made of files, to which args are given.
func (s *settings) options(cmd *cobra.Command, files, args []string) (plwasm.Options, error) {
	options := plwasm.Options{ISO: s.iso, Mode: plwasm.Mode(s.mode), KeepGoing: s.keepGoing}
	workingDir, err := os.Getwd()
	if err != nil {
		return options, err
	}
	if options.Load, err = s.loadOptions(); err != nil {
		return options, err
	}
	if options.SearchPaths, err = searchPaths(s.paths); err != nil {
		return options, err
	}
	name := "plwasm"
	if len(files) > 0 {
		name = files[0]
	}
	options.Host = host.Config{
		MemoryLimit: uint64(s.memory), StopGrace: stopGrace, Clock: true,
		Stdin: cmd.InOrStdin(), Stdout: cmd.OutOrStdout(), Stderr: cmd.ErrOrStderr(),
		Args: append([]string{name}, args...), WorkingDir: guestPath(workingDir),
	}
	switch {
	case isModule(name):
	case s.sandbox:
		options.Host.Mounts = []host.Mount{{At: "/", FS: newSourceFiles(files)}}
	default:
		options.Host.AllFiles, options.Host.Env = true, os.Environ()
	}
	for _, dir := range s.dirs {
		options.Host.Mounts = append(options.Host.Mounts, parseMount(dir))
	}
	return options, nil
}

func (s *settings) loadOptions() ([]host.Option, error) {
	options := []host.Option{host.WithCache(cacheDir()), plwasm.WithLibraries()}
	switch s.engine {
	case "wazero":
		return options, nil
	case "wasmtime":
		option, err := wasmtimeOption()
		return append(options, option), err
	}
	return nil, fmt.Errorf("unknown engine %q: want wazero or wasmtime", s.engine)
}

// cacheDir returns "" if there is to be no cache.
func cacheDir() string {
	if dir, set := os.LookupEnv("PLWASM_CACHE"); set {
		return dir
	}
	dir, err := os.UserCacheDir()
	if err != nil {
		return ""
	}
	return filepath.Join(dir, "plwasm")
}

func parseMount(flag string) host.Mount {
	volume := filepath.VolumeName(flag)
	dir, at, renamed := strings.Cut(flag[len(volume):], ":")
	if !renamed {
		at = guestPath(dir)
	}
	return host.Mount{At: at, Dir: volume + dir}
}

// guestPath returns a file's name as a program writes it.
func guestPath(name string) string { return filepath.ToSlash(name[len(filepath.VolumeName(name)):]) }

func guestPaths(names []string) []string {
	paths := make([]string, len(names))
	for i, name := range names {
		paths[i] = guestPath(name)
	}
	return paths
}

func isModule(file string) bool { return strings.EqualFold(filepath.Ext(file), ".wasm") }

// sourceFiles is a file system that holds only the files on the command line.
type sourceFiles map[string]string

func newSourceFiles(files []string) sourceFiles {
	sources := sourceFiles{}
	for _, file := range files {
		if absolute, err := filepath.Abs(file); err == nil {
			sources[strings.TrimPrefix(guestPath(absolute), "/")] = file
		}
	}
	return sources
}

func (s sourceFiles) Open(name string) (fs.File, error) {
	if file, ok := s[name]; ok {
		return os.Open(file)
	}
	return nil, fs.ErrNotExist
}

// limited runs work under --timeout and Ctrl-C.
func (s *settings) limited(ctx context.Context, work func(context.Context) error) error {
	interruptible, cancel := context.WithCancel(ctx)
	defer cancel()
	defer s.signals.listen(cancel)()
	return s.timed(interruptible, work)
}

// timed runs work under --timeout.
func (s *settings) timed(ctx context.Context, work func(context.Context) error) error {
	if s.timeout != 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, s.timeout)
		defer cancel()
	}
	switch err := work(ctx); {
	case errors.Is(err, context.Canceled):
		return exitStatus(statusInterrupted)
	case errors.Is(err, context.DeadlineExceeded):
		return fmt.Errorf("timeout: the time limit of %v has passed", s.timeout)
	default:
		return err
	}
}
