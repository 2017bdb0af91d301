package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"slices"

	"github.com/spf13/cobra"

	"github.com/plwasm/plwasm"
	"github.com/plwasm/plwasm/host"
)

type replCommand struct {
	settings
	goals []string

	machine    *host.Machine
	editor     *editor // nil unless the user is at a terminal
	interrupts chan os.Signal
}

func newReplCommand() *cobra.Command {
	var c replCommand
	cmd := &cobra.Command{
		Use:   "repl [flags] [FILE...] [-- ARG...]",
		Short: "Ask queries, one at a time",
		Long: "Repl loads the files and answers queries from a terminal or a pipe. A query ends with a dot.\n\n" +
			"After an answer, ; asks for the next and Enter stops. Tab completes a predicate's name.\n" +
			"Ctrl-C ends the query and keeps the database. Ctrl-D or halt. leaves.\n" +
			"History is kept in the file that PLWASM_HISTORY names, by default in the user's configuration folder.",
		Example: "  plwasm repl queens.pl\n  echo 'X is 2**100.' | plwasm repl",
		RunE:    c.run,
	}
	c.declare(cmd)
	cmd.Flags().StringArrayVarP(&c.goals, "goal", "g", nil, "run `GOAL` before the first query; may be repeated")
	return cmd
}

// sourceOptions is options for a command that takes no built module.
func (s *settings) sourceOptions(cmd *cobra.Command, files, args []string) (plwasm.Options, error) {
	if slices.ContainsFunc(files, isModule) {
		return plwasm.Options{}, fmt.Errorf("%s takes Prolog sources; use plwasm run for a built module", cmd.Name())
	}
	return s.options(cmd, files, args)
}

func (c *replCommand) run(cmd *cobra.Command, words []string) error {
	files, args := splitAtDash(cmd, words)
	options, err := c.sourceOptions(cmd, files, args)
	if err != nil {
		return err
	}
	// Whoever has made a mistake can mend it and consult again.
	options.KeepGoing, options.Goals = true, c.goals
	c.interrupts = make(chan os.Signal, 1)
	signal.Notify(c.interrupts, os.Interrupt)
	defer signal.Stop(c.interrupts)
	if canEdit(options.Host) {
		c.editor = newEditor(c.interrupts)
		defer c.editor.close()
		c.editor.attach(&options.Host)
	}
	return c.limitedBy(cmd.Context(), func(ctx context.Context) error {
		err := c.interruptibly(ctx, func(ctx context.Context) (err error) {
			c.machine, err = plwasm.Start(ctx, nil, sourceNames(files), options)
			return err
		})
		if err != nil {
			return err
		}
		defer func() { _ = c.machine.Close() }()
		return c.converse(ctx)
	})
}

// converse answers queries until the machine halts, as it does at the end of the input.
func (c *replCommand) converse(ctx context.Context) error {
	if c.editor != nil {
		if err := c.machine.Register("$read_key", c.editor.readKey); err != nil {
			return err
		}
	}
	const next = "'$toplevel_query'"
	for goal := "'$run_entry_goals'(_)"; ; {
		err := c.interruptibly(ctx, func(ctx context.Context) error { return c.step(ctx, goal) })
		switch {
		case err == nil:
			goal = next
		case errors.Is(err, context.Canceled) && ctx.Err() == nil:
			goal = "'$toplevel_interrupted'"
		default:
			return err
		}
	}
}

func (c *replCommand) step(ctx context.Context, goal string) error {
	if c.editor != nil {
		solution, err := c.machine.Once(ctx, "'$predicate_names'(Names)", nil)
		if err != nil {
			return err
		}
		var visible struct{ Names []string }
		if err := solution.Scan(&visible); err != nil {
			return err
		}
		c.editor.names.Store(&visible.Names)
	}
	_, err := c.machine.Once(ctx, goal, nil)
	return err
}

// interruptibly runs work with a context that Ctrl-C cancels.
func (c *replCommand) interruptibly(ctx context.Context, work func(context.Context) error) error {
	ctx, cancel := context.WithCancel(ctx)
	watched := make(chan struct{})
	go func() {
		defer close(watched)
		select {
		case <-c.interrupts:
			cancel()
		case <-ctx.Done():
		}
	}()
	err := work(ctx)
	cancel()
	<-watched
	return err
}
