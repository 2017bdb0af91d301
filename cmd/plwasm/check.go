package main

import (
	"cmp"
	"context"
	"encoding/json"
	"io"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/plwasm/plwasm"
	"github.com/plwasm/plwasm/host"
)

// checkTimeout ends what the limit on each directive does not, such as an expansion that loops.
const checkTimeout = time.Minute

type checkCommand struct {
	settings
	json bool
}

func newCheckCommand() *cobra.Command {
	var c checkCommand
	cmd := &cobra.Command{
		Use:   "check [flags] FILE...",
		Short: "Report errors, warnings and undefined procedures",
		Long: "Check loads the files, and runs no initialization goal. A directive gets two seconds,\n" +
			"can read only Prolog sources and what --dir grants, and has no input or output.\n\n" +
			"The exit status is 2 if there are errors, 1 if there are only warnings, and otherwise 0.",
		Example: "  plwasm check queens.pl\n  plwasm check --json queens.pl",
		Args:    cobra.MinimumNArgs(1),
		RunE:    c.run,
	}
	c.declare(cmd)
	cmd.Flags().BoolVar(&c.json, "json", false, "print each finding on standard output, as a line of JSON")
	return cmd
}

func (c *checkCommand) run(cmd *cobra.Command, files []string) error {
	onlyNamedFiles := c.sandbox
	c.sandbox, c.timeout = true, cmp.Or(c.timeout, checkTimeout)
	options, err := c.sourceOptions(cmd, files, nil)
	if err != nil {
		return err
	}
	options.Host.Stdin, options.Host.Stdout, options.Host.Stderr = nil, nil, nil
	root := &options.Host.Mounts[0]
	root.FS = checkedFiles{root.FS.(sourceFiles), onlyNamedFiles}
	return c.limited(cmd.Context(), func(ctx context.Context) error {
		findings, err := plwasm.Check(ctx, nil, sourceNames(files), options)
		status := 0
		for _, finding := range findings {
			if status = max(status, statusFailed); finding.Severity == "error" {
				status = statusError
			}
			if err := c.print(cmd, finding); err != nil {
				return err
			}
		}
		return exitWith(status, refuseHalt(err))
	})
}

func (c *checkCommand) print(cmd *cobra.Command, d host.Diagnostic) error {
	if !c.json {
		_, err := io.WriteString(cmd.ErrOrStderr(), d.Rendered)
		return err
	}
	notes := []string{}
	for line := range strings.SplitSeq(d.Rendered, "\n") {
		if note, ok := strings.CutPrefix(line, "note: "); ok {
			notes = append(notes, note)
		}
	}
	encoder := json.NewEncoder(cmd.OutOrStdout())
	encoder.SetEscapeHTML(false)
	return encoder.Encode(struct {
		File     string   `json:"file"`
		Line     int      `json:"line"`
		Column   int      `json:"column"`
		Severity string   `json:"severity"`
		ID       string   `json:"id"`
		Message  string   `json:"message"`
		Notes    []string `json:"notes"`
	}{d.File, d.Line, d.Column, d.Severity, d.ID, d.Message, notes})
}
