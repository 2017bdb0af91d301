//go:build unix

package main

import (
	"bufio"
	"context"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// piped is the command as a process whose standard output is a pipe.
type piped struct {
	*exec.Cmd
	stdout *os.File
	stderr strings.Builder
}

func startPiped(t *testing.T, stdin string, args ...string) *piped {
	self, err := os.Executable()
	require.NoError(t, err)
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	t.Cleanup(cancel)
	p := &piped{Cmd: exec.CommandContext(ctx, self, args...)}
	reader, writer, err := os.Pipe()
	require.NoError(t, err)
	t.Cleanup(func() { _ = reader.Close() })
	p.Env = append(os.Environ(), "PLWASM_TEST_AS_COMMAND=1")
	p.stdout, p.Stdin, p.Stdout, p.Stderr = reader, strings.NewReader(stdin), writer, &p.stderr
	require.NoError(t, p.Start())
	require.NoError(t, writer.Close())
	return p
}

func (p *piped) awaitLine(t *testing.T) {
	_, err := bufio.NewReader(p.stdout).ReadString('\n')
	require.NoError(t, err)
}

func (p *piped) outcome() outcome {
	_ = p.Wait()
	return outcome{status: p.ProcessState.ExitCode(), stderr: p.stderr.String()}
}

func contents(t *testing.T, name string) string {
	text, err := os.ReadFile(name)
	require.NoError(t, err)
	return string(text)
}

const logger = `
	logged(Goal) :-
		open(log, write, Log), write(Log, begun),
		call_cleanup(( writeln(ready), flush_output, Goal ), ( writeln(bye), write(Log, ' cleaned') )).
	flood :- repeat, catch(writeln(more), _, true), fail.`

func TestAClosedPipeEndsTheRunQuietlyAndLosesNothing(t *testing.T) {
	inFolder(t, map[string]string{"log.pl": logger})
	for _, args := range [][]string{
		{"run", "log.pl", "-g", "logged(flood)"},
		{"run", "log.pl", "--json", "-g", "logged(between(1, inf, X))"},
		{"repl", "log.pl"},
	} {
		p := startPiped(t, "logged(flood).\n", append(args, "--mode", "emulate")...)
		p.awaitLine(t)
		require.NoError(t, p.stdout.Close())
		assert.Equal(t, outcome{status: 141}, p.outcome(), args)
		assert.Equal(t, "begun cleaned", contents(t, "log"), args)
	}
}

func TestASignalEndsTheRunAndLosesNothing(t *testing.T) {
	inFolder(t, map[string]string{"log.pl": logger})
	for _, c := range []struct {
		signal syscall.Signal
		args   []string // nobody reads after the first line
	}{
		{syscall.SIGHUP, []string{"run", "-g", "logged(sleep(1000))"}},
		{syscall.SIGTERM, []string{"run", "-g", "logged(flood)"}},
		{syscall.SIGTERM, []string{"run", "--json", "-g", "logged(between(1, inf, X))"}},
		{syscall.SIGTERM, []string{"repl"}},
	} {
		if signal.Ignored(c.signal) {
			continue // the tests run under nohup
		}
		p := startPiped(t, "logged((repeat, fail)).\n", append(c.args, "log.pl", "--mode", "emulate")...)
		p.awaitLine(t)
		time.Sleep(100 * time.Millisecond) // most likely, the pipe then is full
		require.NoError(t, p.Process.Signal(c.signal))
		_ = p.Process.Signal(c.signal)
		assert.Equal(t, outcome{status: 128 + int(c.signal)}, p.outcome(), c.args)
		assert.Equal(t, "begun cleaned", contents(t, "log"), c.args)
	}
}

func TestACleanupHandlerMayChooseTheStatus(t *testing.T) {
	p := startPiped(t, "", "run", "-g", "call_cleanup((writeln(ready), sleep(1000)), halt(7))")
	p.awaitLine(t)
	require.NoError(t, p.Process.Signal(syscall.SIGTERM))
	assert.Equal(t, outcome{status: 7}, p.outcome())
}

func TestATimeoutEndsAWaitForAPipe(t *testing.T) {
	inFolder(t, map[string]string{"log.pl": logger})
	require.NoError(t, syscall.Mkfifo("fifo.wasm", 0o600))
	for _, args := range [][]string{{"log.pl", "-g", "flood"}, {"-g", "tab(70000)"}, {"-g", "see('fifo.wasm')"}, {"fifo.wasm"}} {
		got := startPiped(t, "", append([]string{"run", "--timeout", "500ms"}, args...)...).outcome()
		assert.Equal(t, outcome{statusError, "", "plwasm: timeout: the time limit of 500ms has passed\n"}, got, args)
	}
}

func TestAScriptRunsFromItsFirstLine(t *testing.T) {
	self, err := os.Executable()
	require.NoError(t, err)
	inFolder(t, map[string]string{"report": "#!/usr/bin/env plwasm\n:- initialization(main, main).\nmain(Words) :- print(Words).\n"})
	require.NoError(t, os.Chmod("report", 0o700))
	require.NoError(t, os.Symlink(self, "plwasm"))
	script := exec.CommandContext(t.Context(), "/bin/sh", "-c", "PATH=$PWD:$PATH ./report data.txt --help")
	script.Env, script.Stderr = append(os.Environ(), "PLWASM_TEST_AS_COMMAND=1"), io.Discard
	printed, err := script.Output()
	require.NoError(t, err)
	assert.Equal(t, "['data.txt','--help']", string(printed))
}

func TestTheParentOfALinkedWorkingDirectoryIsTheRealOne(t *testing.T) {
	inFolder(t, map[string]string{"real/up.pl": "p(real).", "real/work/here": "", "up.pl": "p(wrong)."})
	require.NoError(t, os.Symlink("real/work", "link"))
	t.Chdir("link")
	linked, err := os.Getwd()
	require.NoError(t, err)
	for _, flags := range [][]string{{}, {"--sandbox", "--dir", linked}} {
		got := command(append([]string{"run", "../up.pl", "-g", "p(X), exists_file(here), write(X)"}, flags...)...)
		assert.Equal(t, outcome{stdout: "real"}, got, flags)
	}
}
