package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/plwasm/plwasm"
)

func newTestCommand() *cobra.Command {
	var s settings
	cmd := &cobra.Command{
		Use:   "test [flags] FILE...",
		Short: "Run the plunit tests in Prolog sources",
		Long: "Test loads the files, runs their initialization goals but not main, and then every test.\n" +
			"The exit status is 0 if all pass, 1 if one fails or there are none, and 2 after an error in loading.",
		Example: "  plwasm test queens.pl queens.plt",
		Args:    cobra.MinimumNArgs(1),
	}
	s.declare(cmd)
	cmd.RunE = func(cmd *cobra.Command, words []string) error {
		files, args := splitAtDash(cmd, words)
		options, err := s.sourceOptions(cmd, files, args)
		if err != nil {
			return err
		}
		return s.limited(cmd.Context(), func(ctx context.Context) error {
			m, err := plwasm.Start(ctx, nil, sourceNames(files), options)
			if err != nil {
				return err
			}
			defer func() { _ = m.Close() }()
			_, err = m.Once(ctx, "'$run_tests'(Status), halt(Status)", nil)
			return err
		})
	}
	return cmd
}
