//go:build unix

package main

import (
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/creack/pty"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// A terminalUser types at a repl, which is this test binary in a process of its own.
type terminalUser struct {
	t        *testing.T
	process  *exec.Cmd
	terminal *os.File
	shown    chan byte
}

const replInChild = "PLWASM_TEST_REPL"

func init() {
	if os.Getenv(replInChild) != "" {
		os.Exit(execute([]string{"repl"}, os.Stdin, os.Stdout, os.Stderr))
	}
}

func sitAtTerminal(t *testing.T, historyFile string) *terminalUser {
	t.Helper()
	process := exec.CommandContext(t.Context(), os.Args[0])
	process.Env = append(os.Environ(), replInChild+"=1", "TERM=xterm", "PLWASM_HISTORY="+historyFile)
	terminal, err := pty.StartWithSize(process, &pty.Winsize{Rows: 24, Cols: 80})
	require.NoError(t, err)
	t.Cleanup(func() { _ = terminal.Close() })
	u := &terminalUser{t, process, terminal, make(chan byte, 1<<16)}
	go func() {
		defer close(u.shown)
		var b [1]byte
		for _, err := io.ReadFull(terminal, b[:]); err == nil; _, err = io.ReadFull(terminal, b[:]) {
			u.shown <- b[0]
		}
	}()
	u.press("", "")
	return u
}

// answer types keys, and waits until the terminal shows text.
func (u *terminalUser) answer(keys, text string) {
	u.t.Helper()
	_, err := u.terminal.WriteString(keys)
	require.NoError(u.t, err)
	var seen []byte
	for limit := time.After(time.Minute); len(seen) < len(text) || string(seen[len(seen)-len(text):]) != text; {
		select {
		case b, open := <-u.shown:
			require.True(u.t, open, "the repl ended after %q, with no %q", seen, text)
			seen = append(seen, b)
		case <-limit:
			require.FailNow(u.t, "the repl is silent", "saw %q, want %q", seen, text)
		}
	}
}

// press is answer, and then waits for the editor's next prompt.
func (u *terminalUser) press(keys, text string) {
	u.t.Helper()
	u.answer(keys, text)
	u.answer("", " \r"+queryPrompt)
}

func (u *terminalUser) leave() {
	u.t.Helper()
	u.answer("halt.\r", "\n")
	assert.NoError(u.t, u.process.Wait())
}

func TestReplAtATerminal(t *testing.T) {
	const ctrlC, up = "\x03", "\x1b[A"
	historyFile := filepath.Join(t.TempDir(), "new", "history")
	u := sitAtTerminal(t, historyFile)

	u.answer("assertz(population(\r", "\r"+continuationPrompt)
	u.press("42)).\r", "true.")
	u.press("popul\t(X).\r", "X = 42.")

	u.answer("between(1, 9, N).\r", "N = 1")
	u.answer(";", "N = 2")
	u.press("\r", ".")

	u.answer("write('Name? '), read(N).\r", "\rName? ")
	u.press("ann.\r", "N = ann.")

	u.answer("writeln(looping), repeat, fail.\r", "looping\r\n")
	u.press(ctrlC, "interrupted")
	u.answer("half(a,\r", "\r"+continuationPrompt)
	u.answer("more", "more")
	u.press(ctrlC, "interrupted")
	u.press("population(P).\r", "P = 42.")
	u.leave()

	history, err := os.ReadFile(historyFile)
	require.NoError(t, err)
	assert.Contains(t, string(history), "assertz(population( 42)).\npopulation(X).\n")
	assert.NotContains(t, string(history), "ann")

	u = sitAtTerminal(t, historyFile)
	u.press(up+up+"\r", "unknown procedure population/1")
	u.leave()
}
