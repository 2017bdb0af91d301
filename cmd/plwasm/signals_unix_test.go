//go:build unix

package main

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestSignalsRunTheirHandlersDuringARead(t *testing.T) {
	inFolder(t, map[string]string{"wait.pl": `
		:- use_module(library(eclipse)).
		say(What) :- writeln(What), flush_output.
		:- set_interrupt_handler(int, say/1), on_signal(usr1, _, say).
		:- initialization((say(ready), read(Term), say(Term))).`})
	require.Equal(t, outcome{}, command("build", "--mode", "emulate", "wait.pl", "-o", "wait.wasm"))
	self, err := os.Executable()
	require.NoError(t, err)
	for _, file := range []string{"wait.pl", "wait.wasm"} {
		t.Run(file, func(t *testing.T) {
			child := exec.CommandContext(t.Context(), self, "run", "--timeout", "2m", file)
			child.Env = append(os.Environ(), "PLWASM_TEST_AS_COMMAND=1")
			stdin, err := child.StdinPipe()
			require.NoError(t, err)
			stdout, err := child.StdoutPipe()
			require.NoError(t, err)
			require.NoError(t, child.Start())
			lines := bufio.NewScanner(stdout)
			expect := func(line string) {
				require.True(t, lines.Scan())
				assert.Equal(t, line, lines.Text())
			}
			expect("ready")
			require.NoError(t, child.Process.Signal(syscall.SIGINT))
			expect("int")
			require.NoError(t, child.Process.Signal(syscall.SIGUSR1))
			expect("usr1")
			_, err = io.WriteString(stdin, "done.\n")
			require.NoError(t, err)
			expect("done")
			require.NoError(t, child.Wait())
		})
	}
}
