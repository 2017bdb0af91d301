package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/plwasm/plwasm"
	"github.com/plwasm/plwasm/host"
)

type runCommand struct {
	settings
	goals []string
	json  bool

	profile bool
	pprof   string
}

func newRunCommand() *cobra.Command {
	var c runCommand
	cmd := &cobra.Command{
		Use:   "run [flags] FILE... [-- ARG...]",
		Short: "Run Prolog sources, or one built .wasm",
		Long: "Run loads the files, then runs their initialization goals and each -g goal.\n\n" +
			"The exit status is 0 for success, 1 if a goal failed, 2 for an uncaught exception,\n" +
			"a load error, a timeout or a usage error, 128+N after signal N, and N after halt(N).",
		Example: "  plwasm run queens.pl\n  plwasm run --json -g 'member(X, [1,2])'\n  plwasm run --dir data report.wasm -- data/june.csv",
		RunE:    c.run,
	}
	c.declare(cmd)
	cmd.Flags().StringArrayVarP(&c.goals, "goal", "g", nil, "run `GOAL` after the initialization goals; may be repeated")
	cmd.Flags().BoolVar(&c.json, "json", false, "print each solution of -g as a line of JSON")
	cmd.Flags().BoolVar(&c.profile, "profile", false, "print the calls, redos and choice points of each predicate")
	cmd.Flags().StringVar(&c.pprof, "pprof", "plwasm.pprof", "the `FILE` in which --profile saves its counts for pprof")
	return cmd
}

// splitAtDash separates the files from the program's own arguments.
func splitAtDash(cmd *cobra.Command, words []string) (files, args []string) {
	if dash := cmd.ArgsLenAtDash(); dash >= 0 {
		return words[:dash], words[dash:]
	}
	return words, nil
}

func (c *runCommand) run(cmd *cobra.Command, words []string) error {
	files, args := splitAtDash(cmd, words)
	built := slices.ContainsFunc(files, isModule)
	switch {
	case len(files) == 0 && len(c.goals) == 0:
		return errors.New("run needs a file or a -g goal (see plwasm run --help)")
	case c.json && len(c.goals) == 0:
		return errors.New("--json needs a -g goal")
	case c.profile && (built || c.json):
		return errors.New("--profile takes Prolog sources, and does not go with --json")
	case !c.profile && cmd.Flags().Changed("pprof"):
		return errors.New("--pprof needs --profile")
	case c.profile && slices.ContainsFunc(files, func(file string) bool { return sameFile(file, c.pprof) }):
		return fmt.Errorf("the profile would overwrite the source %s", c.pprof)
	case built && len(files) > 1:
		return errors.New("a built module runs alone; put the program's arguments after --")
	case built && len(c.paths) > 0:
		return errors.New("-p is fixed when a module is built")
	case built && (c.iso || cmd.Flags().Changed("mode")):
		return errors.New("--iso and --mode are fixed when a module is built")
	}
	warnOfScriptArguments(files, cmd.ErrOrStderr())
	options, err := c.options(cmd, files, args)
	if err != nil {
		return err
	}
	options.Host.Signal = c.signals.watch
	return c.limited(cmd.Context(), func(ctx context.Context) error {
		if built {
			return c.runModule(ctx, files[0], options)
		}
		return c.runSources(ctx, sourceNames(files), options)
	})
}

func (c *runCommand) runSources(ctx context.Context, files []string, options plwasm.Options) error {
	if c.profile {
		return c.runProfiled(ctx, files, options)
	}
	if !c.json {
		options.Goals = c.goals
		return exitWith(plwasm.Run(ctx, nil, files, options))
	}
	m, err := plwasm.Start(ctx, nil, files, options)
	if err != nil {
		return err
	}
	return c.runGoals(ctx, m)
}

func (c *runCommand) runModule(ctx context.Context, file string, options plwasm.Options) error {
	wasm, err := stoppably(c.stopped, func() ([]byte, error) { return os.ReadFile(file) })
	if err != nil {
		return err
	}
	program, err := host.Load(ctx, wasm, options.Load...)
	if err != nil {
		return fmt.Errorf("%s: %w", file, err)
	}
	defer func() { _ = program.Close() }()
	if len(c.goals) == 0 {
		return exitWith(program.Run(ctx, options.Host))
	}
	m, err := program.New(ctx, options.Host)
	if err != nil {
		return err
	}
	return c.runGoals(ctx, m)
}

func exitWith(status int, err error) error {
	if err != nil {
		return err
	}
	return exitStatus(status)
}

// runGoals runs the -g goals in place of any that the program has, and closes m.
func (c *runCommand) runGoals(ctx context.Context, m *host.Machine) (err error) {
	defer func() { _ = m.Close() }()
	for _, goal := range c.goals {
		if c.json {
			err = printSolutions(ctx, m, goal, c.stdout)
		} else {
			_, err = m.Once(ctx, goal, nil)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", goal, err)
		}
	}
	_, err = m.Once(ctx, "halt", nil)
	return err
}

func printSolutions(ctx context.Context, m *host.Machine, goal string, stdout io.Writer) error {
	outcome := host.ErrFailed
	for solution, err := range m.Query(ctx, goal, nil) {
		var line []byte
		if err == nil {
			line, err = solution.MarshalJSON()
		}
		if err == nil {
			_, err = stdout.Write(append(line, '\n'))
		}
		if outcome = err; err != nil {
			break
		}
	}
	return outcome
}
