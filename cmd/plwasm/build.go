package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/plwasm/plwasm"
	"github.com/plwasm/plwasm/host"
)

type buildCommand struct {
	settings
	goals, with            []string
	explainSize, exe       bool
	output, emit           string
	portable, strip, names bool
}

func newBuildCommand() *cobra.Command {
	var c buildCommand
	cmd := &cobra.Command{
		Use:   "build [flags] FILE... -o OUT.wasm",
		Short: "Compile Prolog sources to a WebAssembly module",
		Long: "Build runs the directives of the files, and writes a module that is a WASI command,\n" +
			"a plugin for Go programs and a module for browsers. With no goal, the command is a top level.",
		Example: "  plwasm build queens.pl -o queens.wasm\n  plwasm build --emit sam queens.pl",
		RunE:    c.run,
	}
	c.declare(cmd)
	flags := cmd.Flags()
	flags.StringArrayVarP(&c.goals, "goal", "g", nil, "make `GOAL` the module's entry; may be repeated")
	flags.StringVarP(&c.output, "output", "o", "", "write to `FILE`")
	flags.StringVar(&c.emit, "emit", "", "give the program's predicates at `STAGE` plan, sam or wat, in place of a module")
	flags.BoolVar(&c.portable, "portable", false, "use no tail calls, for engines that lack them")
	flags.BoolVar(&c.strip, "strip", false, "keep only the predicates that the program can reach")
	flags.StringArrayVar(&c.with, "with", nil, "hold the library `NAME`, although the program does not load it; may be repeated")
	flags.BoolVar(&c.explainSize, "explain-size", false, "print the bytes of each unit, and why it is there")
	flags.BoolVar(&c.exe, "exe", false, "write an executable for this platform, in place of a module")
	flags.BoolVar(&c.names, "names", false, "keep the names of functions, for profilers")
	return cmd
}

func (c *buildCommand) run(cmd *cobra.Command, files []string) error {
	switch {
	case c.output == "" && c.emit == "":
		return errors.New("build needs -o OUT.wasm (see plwasm build --help)")
	case c.emit != "" && (c.exe || c.explainSize):
		return errors.New("--emit writes no module, so it does not go with --exe or --explain-size")
	case slices.ContainsFunc(files, isModule):
		return errors.New("build takes Prolog sources, not built modules")
	case slices.ContainsFunc(files, func(file string) bool { return sameFile(file, c.output) }):
		return fmt.Errorf("the output would overwrite the source %s", c.output)
	}
	options, err := c.options(cmd, files, nil)
	if err != nil {
		return err
	}
	options.Goals, options.Portable, options.Strip, options.Names = c.goals, c.portable, c.strip, c.names
	if options.With = c.with; c.explainSize {
		options.ExplainSize = cmd.OutOrStdout()
	}
	options.Host.Args = []string{"plwasm"} // a file's name would tell its folder
	return c.limited(cmd.Context(), func(ctx context.Context) error {
		result, err := c.build(ctx, sourceNames(files), options)
		if err != nil {
			return refuseHalt(err)
		}
		if c.output == "" {
			_, err = cmd.OutOrStdout().Write(result)
			return err
		}
		if err := c.save(c.output, result, c.exe); err != nil {
			return fmt.Errorf("writing %s: %w", c.output, err)
		}
		return nil
	})
}

func (c *buildCommand) build(ctx context.Context, files []string, options plwasm.Options) ([]byte, error) {
	if c.emit == "" {
		module, err := plwasm.Build(ctx, nil, files, options)
		if err != nil || !c.exe {
			return module, err
		}
		return executableFor(module)
	}
	text, err := plwasm.Emit(ctx, nil, files, plwasm.Stage(c.emit), options)
	return []byte(text), err
}

// refuseHalt keeps a halt during loading from passing for the command's own exit.
func refuseHalt(err error) error {
	if _, halted := errors.AsType[*host.HaltError](err); halted {
		return errors.New("a directive called halt while the program was loading; use initialization/1 to run a goal when it starts")
	}
	return err
}

func sameFile(a, b string) bool {
	first, firstErr := os.Stat(a)
	second, secondErr := os.Stat(b)
	return firstErr == nil && secondErr == nil && os.SameFile(first, second)
}

// replaceFileAs leaves an existing file as it was unless all the new contents are written.
func replaceFileAs(name string, contents []byte, executable bool) error {
	mode := os.FileMode(0o644)
	if target, err := filepath.EvalSymlinks(name); err == nil {
		name = target
	}
	if info, err := os.Stat(name); err == nil {
		if mode = info.Mode(); !mode.IsRegular() {
			return os.WriteFile(name, contents, mode) // a device or a pipe
		}
	}
	if executable {
		mode |= mode & 0o444 >> 2 // whoever may read it
	}
	draft, err := os.CreateTemp(filepath.Dir(name), ".plwasm-*")
	if err != nil {
		return errors.Unwrap(err) // without the draft's name
	}
	defer func() { _ = os.Remove(draft.Name()) }()
	_, err = draft.Write(contents)
	if err = errors.Join(err, draft.Chmod(mode), draft.Close()); err != nil {
		return err
	}
	return os.Rename(draft.Name(), name)
}
