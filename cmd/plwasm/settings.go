package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/plwasm/plwasm"
	"github.com/plwasm/plwasm/host"
)

// settings holds the flags of every command that loads a program.
type settings struct {
	iso, keepGoing, sandbox bool
	mode, engine            string
	memory                  byteSize
	timeout                 time.Duration
	dirs, paths             []string

	signals signals
	stopped <-chan struct{} // closed when the run must end

	stdout, stderr io.Writer // for what the command itself prints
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
	folder, err := workingDir()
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
		Args: append([]string{name}, args...), WorkingDir: guestPath(folder),
	}
	s.connect(cmd, &options.Host)
	switch {
	case isModule(name):
	case s.sandbox:
		options.Host.Mounts = []host.Mount{{At: "/", FS: newSourceFiles(folder, files)}}
	default:
		options.Host.AllFiles, options.Host.Env = true, os.Environ()
	}
	for _, dir := range s.dirs {
		options.Host.Mounts = append(options.Host.Mounts, parseMounts(dir)...)
	}
	return options, nil
}

// connect gives a machine the standard streams, and keeps those of cmd from outlasting a stop.
func (s *settings) connect(cmd *cobra.Command, config *host.Config) {
	config.Stdin = cmd.InOrStdin()
	config.Stdout, s.stdout = s.outputs(cmd.OutOrStdout())
	config.Stderr, s.stderr = s.outputs(cmd.ErrOrStderr())
	config.Report = func(d host.Diagnostic) { _, _ = io.WriteString(s.stderr, strings.TrimSuffix(d.Rendered, "\n")+"\n") }
	cmd.SetOut(s.stdout)
	cmd.SetErr(s.stderr)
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

func isModule(file string) bool { return strings.EqualFold(filepath.Ext(file), ".wasm") }
