package main

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// withSource runs a command on one source file, with some standard input.
func withSource(t *testing.T, source, stdin string, args ...string) (status int, stdout, stderr string) {
	t.Helper()
	file := filepath.Join(t.TempDir(), "my program.pl")
	require.NoError(t, os.WriteFile(file, []byte(source), 0o600))
	var out, errs bytes.Buffer
	status = execute(append(args, "--mode=emulate", file), strings.NewReader(stdin), &out, &errs)
	return status, out.String(), errs.String()
}

func TestReplFromAPipe(t *testing.T) {
	const colours = "colour(red).\ncolour(green).\ncolour(blue).\n"
	for name, c := range map[string]struct {
		source, stdin, stdout, stderr string
		status                        int
	}{
		"answers on demand": {
			source: colours, stdin: "colour(X).\n;\ncolour(pink).\n",
			stdout: "X = red ;\nX = green.\n\nfalse.\n\n",
		},
		"a query over several lines": {stdin: "X is\n  1 +\n2.", stdout: "X = 3.\n\n"},
		"a query reads what follows": {stdin: "read(X).\nhello.\ntrue.\n", stdout: "X = hello.\n\ntrue.\n\n"},
		"errors keep the database": {
			stdin:  "assertz(n(1)).\nn(.\nthrow(up).\nn(X).\n",
			stdout: "true.\n\nX = 1.\n\n", stderr: "syntax error",
		},
		"a fault in a file": {source: "a(1).\na(.\n", stdin: "a(X).\n", stdout: "X = 1.\n\n", stderr: "my program.pl:2:3: error"},
		"halt":              {stdin: "halt(3).\nwrite(never).\n", status: 3},
		"hooks at the end":  {source: ":- at_halt(write(bye)).\n", stdout: "bye"},
	} {
		t.Run(name, func(t *testing.T) {
			status, stdout, stderr := withSource(t, c.source, c.stdin, "repl")
			assert.Equal(t, c.status, status)
			assert.Equal(t, c.stdout, stdout)
			assert.Contains(t, stderr, c.stderr)
		})
	}
}

func TestReplRunsGoalsFirst(t *testing.T) {
	_, stdout, _ := withSource(t, "", "n(X).\n", "repl", "-g", "assertz(n(7))")
	assert.Equal(t, "X = 7.\n\n", stdout)
}

func TestReplObeysTheTimeout(t *testing.T) {
	status, _, stderr := withSource(t, "", "repeat, fail.\n", "repl", "--timeout=200ms")
	assert.Equal(t, statusError, status)
	assert.Contains(t, stderr, "time limit")
}

func TestCompletionCountsCharacters(t *testing.T) {
	head, words, tail := complete([]string{"atom", "größe", "größer"}, "é = 1, grö(X)", 10)
	assert.Equal(t, "é = 1, ", head)
	assert.Equal(t, []string{"größe", "größer"}, words)
	assert.Equal(t, "(X)", tail)
}

func TestTestCommand(t *testing.T) {
	unit := func(tests string) string { return ":- begin_tests(sums).\n" + tests + "\n:- end_tests(sums).\n" }
	for name, c := range map[string]struct {
		source, stderr string
		status         int
	}{
		"all pass":        {unit("test(two, X == 2) :- X is 1+1."), "1 passed", 0},
		"one fails":       {unit("test(a) :- true.\ntest(b) :- fail."), "1 passed, 1 failed", statusFailed},
		"there are none":  {"a.\n", "no tests ran", statusFailed},
		"a load error":    {unit("test(a) :- true.\ntest(b) :- (."), "syntax error", statusError},
		"main is not run": {":- initialization(main, main).\nmain :- halt(9).\n" + unit("test(a) :- true."), "1 passed", 0},
	} {
		t.Run(name, func(t *testing.T) {
			status, _, stderr := withSource(t, c.source, "", "test")
			assert.Equal(t, c.status, status)
			assert.Contains(t, stderr, c.stderr)
		})
	}
}

func TestDiagnosticsQuoteTheLineAsSaved(t *testing.T) {
	for name, c := range map[string]struct{ source, stderr string }{
		"UTF-8 mark":       {"\uFEFFa(X).\r\n", "1 | a(X).\n      |   ^"},
		"UTF-16":           {"\xff\xfe%\x00\r\x00\xe9\x00(\x00X\x00)\x00.\x00", "2 | é(X).\n      |   ^"},
		"Latin-1":          {"a.\rcaf\xe9.\r", ":2:4: warning: this text is not UTF-8"},
		"curly quotes":     {"a(\x93b\x94).\n", "“ is a curly quote"},
		"control codes":    {"a(\x1b[0m).\n", "1 | a(␛[0m)."},
		"beyond a buffer":  {strings.Repeat("a.\n", 20_000) + "b(X).\n", "20001 | b(X)."},
		"after a #! line":  {"#!/bin/plwasm\nb(X).\n", ":2:3: warning"},
		"declared Latin-1": {":- encoding(iso_latin_1).\n\xe9(X).\n", "2 | é(X)."},
	} {
		t.Run(name, func(t *testing.T) {
			_, _, stderr := withSource(t, c.source, "", "check")
			assert.Contains(t, stderr, c.stderr)
		})
	}
}
