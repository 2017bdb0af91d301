// Command plwasm compiles Prolog to WebAssembly, and runs it.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"time"

	"github.com/spf13/cobra"

	"github.com/plwasm/plwasm/host"
)

// The exit statuses, apart from those that a program gives to halt/1.
const (
	statusFailed      = 1
	statusError       = 2
	statusInterrupted = 130
)

// exitStatus ends the command with a status, and with nothing more to say.
type exitStatus int

func (s exitStatus) Error() string { return fmt.Sprint("exit status ", int(s)) }

func main() {
	postponeCollection()
	module, err := attachedModule()
	if module == nil && err == nil {
		os.Exit(execute(os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
	} else if err == nil {
		err = runAttached(module, os.Args)
	}
	os.Exit(report(err, os.Stderr))
}

// postponeCollection spares a short run the cost of Go's first collections, which find little garbage.
func postponeCollection() {
	percent := debug.SetGCPercent(-1)
	time.AfterFunc(50*time.Millisecond, func() { debug.SetGCPercent(percent) })
}

func execute(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	root := &cobra.Command{
		Use:   "plwasm",
		Short: "Compile Prolog to WebAssembly, and run it",
		Long: "Compile Prolog to WebAssembly, and run it.\n\n" +
			"plwasm FILE ARG... runs FILE as a script, and gives it every later word.",
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.AddCommand(newRunCommand(), newBuildCommand(), newReplCommand(), newCheckCommand(), newTestCommand(), newPlaygroundCommand())
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w (see %s --help)", err, cmd.CommandPath())
	})
	root.SetIn(stdin)
	root.SetOut(stdout)
	root.SetErr(stderr)
	root.SetArgs(expandScript(root, args))
	return report(root.ExecuteContext(context.Background()), stderr)
}

// report says what went wrong, unless that has been said, and returns the exit status.
func report(err error, stderr io.Writer) int {
	if err == nil {
		return 0
	}
	if status, ok := errors.AsType[exitStatus](err); ok {
		return int(status)
	}
	if halt, ok := errors.AsType[*host.HaltError](err); ok {
		return halt.Status
	}
	if _, reported := errors.AsType[*host.LoadError](err); !reported {
		_, _ = fmt.Fprintln(stderr, "plwasm:", err)
	}
	if errors.Is(err, host.ErrFailed) {
		return statusFailed
	}
	return statusError
}

func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
