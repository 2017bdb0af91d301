package main

import (
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
)

// expandScript turns "[flags] FILE ARG..." into "run [flags] FILE -- ARG...".
// It returns any other command line as it is.
func expandScript(root *cobra.Command, args []string) []string {
	flags := newRunCommand().Flags()
	flags.SetInterspersed(false)
	flags.SetOutput(io.Discard)
	if flags.Parse(args) != nil || flags.NArg() == 0 || flags.ArgsLenAtDash() >= 0 || !isScript(root, flags.Arg(0)) {
		return args
	}
	end := len(args) - flags.NArg() + 1
	return slices.Concat([]string{"run"}, args[:end], []string{"--"}, args[end:])
}

// isScript tells a file from a command, and from a misspelt one.
func isScript(root *cobra.Command, word string) bool {
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	if slices.ContainsFunc(root.Commands(), func(cmd *cobra.Command) bool { return cmd.Name() == word }) {
		return false
	}
	info, err := os.Stat(word)
	return strings.ContainsAny(word, `./\`) || err == nil && !info.IsDir()
}

// startsWithShebang spares a pipe, which would lose what is read.
func startsWithShebang(name string) bool {
	if info, err := os.Stat(name); err != nil || !info.Mode().IsRegular() {
		return false
	}
	file, err := os.Open(name)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }()
	var start [2]byte
	_, err = io.ReadFull(file, start[:])
	return err == nil && string(start[:]) == "#!"
}

func warnOfScriptArguments(files []string, stderr io.Writer) {
	if len(files) > 1 && startsWithShebang(files[0]) {
		_, _ = fmt.Fprintf(stderr, "plwasm: warning: %s is a script, but run loads %s as Prolog too\n"+
			"note: start a script with #!/usr/bin/env plwasm, or put its arguments after --\n", files[0], files[1])
	}
}

// sourceNames returns the names by which the loader finds the files. It tries
// NAME.pl before NAME, so a script that has such a neighbour is named as NAME/.,
// to which no extension can be added.
func sourceNames(files []string) []string {
	names := make([]string, len(files))
	for i, file := range files {
		names[i] = guestPath(file)
		if _, err := os.Stat(file + ".pl"); err == nil && startsWithShebang(file) {
			names[i] += "/."
		}
	}
	return names
}
