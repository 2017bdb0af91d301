package main

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// TestMain lets a test start its own binary as the command, and gives the tests a cache of their own.
func TestMain(m *testing.M) {
	if os.Getenv("PLWASM_TEST_AS_COMMAND") != "" {
		main()
	}
	cache, err := os.MkdirTemp("", "plwasm-cache")
	if err != nil || os.Setenv("PLWASM_CACHE", cache) != nil {
		panic(err)
	}
	defer func() { _ = os.RemoveAll(cache) }()
	m.Run()
}

type outcome struct {
	status         int
	stdout, stderr string
}

func command(args ...string) outcome {
	var stdout, stderr strings.Builder
	status := execute(args, strings.NewReader(""), &stdout, &stderr)
	return outcome{status, stdout.String(), stderr.String()}
}

// inFolder moves to a new folder that holds files.
func inFolder(t *testing.T, files map[string]string) {
	t.Chdir(t.TempDir())
	for name, text := range files {
		require.NoError(t, os.MkdirAll(filepath.Dir(name), 0o700))
		require.NoError(t, os.WriteFile(name, []byte(text), 0o600))
	}
}

func TestTheExampleRuns(t *testing.T) {
	got := command("run", "../../examples/queens.pl")
	assert.Equal(t, outcome{stdout: got.stdout}, got)
	assert.Contains(t, got.stdout, "92 ways")
}

func TestStatusesAndMessages(t *testing.T) {
	inFolder(t, map[string]string{
		"ok.pl": "p(1). p(2).", "my file.pl": "q.", "bad.pl": "a(.\nb.\nc d.\n", "warn.pl": "w :- missing.",
		"halts.pl": ":- halt(4).", "text.wasm": "p(1).",
	})
	for _, c := range []struct {
		args []string
		want outcome // its stderr is a pattern
	}{
		{[]string{"run", "ok.pl"}, outcome{0, "", "^$"}},
		{[]string{"run", "-g", "p(X), write(X)", "ok.pl", "my file.pl", "-g", "q, write('a,b')"}, outcome{0, "1a,b", "^$"}},
		{[]string{"run", "ok.pl", "-g", "p(3)", "-g", "write(no)"}, outcome{1, "", `p\(3\)`}},
		{[]string{"run", "-g", "throw(oops)"}, outcome{2, "", "oops"}},
		{[]string{"run", "-g", "write(a), halt(9)"}, outcome{9, "a", "^$"}},
		{[]string{"run", "halts.pl"}, outcome{4, "", "^$"}},
		{[]string{"run", "ok.pl", "-g", "current_prolog_flag(argv, A), print(A)", "--", "-x", "y"}, outcome{0, "['ok.pl','-x',y]", "^$"}},
		{[]string{"run", "--iso", "-g", `X = "a", write(X)`}, outcome{0, "[97]", "^$"}},
		{[]string{"run", "--json", "ok.pl", "-g", "p(X)"}, outcome{0, "{\"X\":1}\n{\"X\":2}\n", "^$"}},
		{[]string{"run", "--json", "-g", "fail"}, outcome{1, "", "failed"}},
		{[]string{"run", "--memory", "8M", "-g", "numlist(1, 1000000, L), write(L)"}, outcome{2, "", "memory"}},
		{[]string{"run", "--timeout", "300ms", "-g", "repeat, catch(sleep(9), _, true), fail"}, outcome{2, "", "time limit of 300ms"}},
		{[]string{"run", "bad.pl", "-g", "write(no)"}, outcome{2, "", `(?s)^bad.pl:1:3: .*\^.*bad.pl:3:3: `}},
		{[]string{"run", "--keep-going", "bad.pl", "-g", "b, write(yes)"}, outcome{0, "yes", "bad.pl:1"}},
		{[]string{"run", "absent.pl"}, outcome{2, "", "absent.pl"}},
		{[]string{"run", "absent.wasm"}, outcome{2, "", "absent.wasm"}},
		{[]string{"run", "text.wasm"}, outcome{2, "", "text.wasm: not a plwasm module"}},
		{[]string{"run"}, outcome{2, "", "needs a file"}},
		{[]string{"run", "--memory", "lots", "ok.pl"}, outcome{2, "", "such as 512K"}},
		{[]string{"run", "--mode", "fast", "ok.pl"}, outcome{2, "", "unknown mode"}},
		{[]string{"run", "--engine", "v8", "ok.pl"}, outcome{2, "", "unknown engine"}},
		{[]string{"run", "--dir", "nowhere", "ok.pl"}, outcome{2, "", "nowhere"}},
		{[]string{"build", "ok.pl"}, outcome{2, "", "needs -o"}},
		{[]string{"build", "ok.pl", "-o", "./ok.pl"}, outcome{2, "", "would overwrite"}},
		{[]string{"build", "ok.pl", "-o", "nowhere/ok.wasm"}, outcome{2, "", "writing nowhere/ok.wasm"}},
		{[]string{"build", "halts.pl", "-o", "halts.wasm"}, outcome{2, "", "called halt"}},
		{[]string{"check", "ok.pl"}, outcome{0, "", "^$"}},
		{[]string{"check", "warn.pl"}, outcome{1, "", "missing/0"}},
		{[]string{"check", "bad.pl"}, outcome{2, "", "bad.pl:1"}},
	} {
		if c.args[0] == "run" { // no case here needs the time that native code takes to compile
			c.args = append([]string{"run"}, withEmulation(c.args[1:])...)
		}
		got := command(c.args...)
		assert.Regexp(t, c.want.stderr, got.stderr, c.args)
		assert.Equal(t, outcome{c.want.status, c.want.stdout, got.stderr}, got, c.args)
	}
}

func withEmulation(args []string) []string {
	if len(args) > 0 && isModule(args[0]) {
		return args
	}
	return append([]string{"--mode", "emulate"}, args...)
}

func TestWhatAProgramMaySee(t *testing.T) {
	inFolder(t, map[string]string{
		"data/fact": "f.", "secret": "s.",
		"look.pl": `main :- forall((member(F, ['data/fact', '/d/fact', secret]), exists_file(F)), (write(F), write(' '))).`,
	})
	require.Equal(t, outcome{}, command("build", "look.pl", "-g", "main", "-o", "look.wasm"))
	for args, want := range map[string]string{
		"look.pl -g main":                      "data/fact secret ",
		"look.pl -g main --sandbox":            "",
		"look.pl -g main --sandbox --dir data": "data/fact ",
		"look.pl -g main --sandbox --dir .":    "data/fact secret ",
		"look.wasm":                            "",
		"look.wasm --dir data:/d":              "/d/fact ",
		"look.wasm -g write(other)":            "other",
	} {
		assert.Equal(t, outcome{stdout: want}, command(append([]string{"run"}, withEmulation(strings.Fields(args))...)...), args)
	}
}

func TestAFailedBuildLeavesTheOutputAlone(t *testing.T) {
	inFolder(t, map[string]string{"bad.pl": "a(.", "out.wasm": "precious"})
	assert.Equal(t, statusError, command("build", "bad.pl", "-o", "out.wasm").status)
	kept, err := os.ReadFile("out.wasm")
	require.NoError(t, err)
	assert.Equal(t, "precious", string(kept))
}

func TestCtrlCCleansUpAndFlushes(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a process cannot be sent Ctrl-C here")
	}
	for _, goal := range []string{"(repeat, fail)", "sleep(1000)", "read(_)"} {
		child := exec.CommandContext(t.Context(), os.Args[0], "run", "-g", "call_cleanup((writeln(ready), flush_output, "+goal+"), write(cleaned))")
		child.Env = append(os.Environ(), "PLWASM_TEST_AS_COMMAND=1")
		_, err := child.StdinPipe()
		require.NoError(t, err)
		pipe, err := child.StdoutPipe()
		require.NoError(t, err)
		require.NoError(t, child.Start())
		stdout := bufio.NewReader(pipe)
		_, err = stdout.ReadString('\n')
		require.NoError(t, err)
		require.NoError(t, child.Process.Signal(os.Interrupt))
		rest, err := io.ReadAll(stdout)
		require.NoError(t, err)
		assert.Equal(t, "cleaned", string(rest), goal)
		require.EqualError(t, child.Wait(), "exit status 130")
	}
}
