package main

import (
	"os"
	"strings"
	"testing"

	"github.com/google/pprof/profile"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const family = `parent(tom, bob).
parent(tom, liz).
parent(liz, ann).
grand(X, Z) :-
    parent(X, Y),
    parent(Y, Z).
`

func TestTracingInTheRepl(t *testing.T) {
	const stdin = "trace.\ngrand(tom, W).\n\ns\nv\ng\nl\nnodebug.\nparent(liz, C).\n"
	status, stdout, stderr := withSource(t, family, stdin, "repl")
	assert.Zero(t, status)
	assert.Equal(t, "true.\n\nW = ann.\n\ntrue.\n\nC = ann.\n\n", stdout)
	assert.Equal(t, `   Call: (1) grand(tom, W) ? creep
   Call: (2) parent(tom, Y)   my program.pl:5 ? skip
   Exit: (2) parent(tom, bob)   my program.pl:5 ? variables
    X = tom
    Z is unbound
    Y = bob
   Exit: (2) parent(tom, bob)   my program.pl:5 ? ancestors
    (1) grand(tom, Z)
   Exit: (2) parent(tom, bob)   my program.pl:5 ? leap
`, stderr)
}

func TestTraceInAClause(t *testing.T) {
	const source = "go :- write(a), trace, write(b), notrace, write(c)."
	_, stdout, stderr := withSource(t, source, "leash(none).\ngo.\n", "repl")
	assert.Contains(t, stdout, "abc")
	assert.Equal(t, "   Call: (2) write(b)   my program.pl:1\n   Exit: (2) write(b)   my program.pl:1\n", strings.TrimLeft(stderr, "\n"))

	_, _, stderr = withSource(t, source, "", "run", "-g", "go")
	assert.Contains(t, stderr, "plwasm repl")
}

// savedCalls returns the calls in a pprof file, by their stacks.
func savedCalls(t *testing.T, file string) map[string]int64 {
	t.Helper()
	data, err := os.ReadFile(file)
	require.NoError(t, err)
	saved, err := profile.ParseData(data)
	require.NoError(t, err)
	calls := map[string]int64{}
	for _, sample := range saved.Sample {
		var stack []string
		for _, location := range sample.Location {
			stack = append(stack, location.Line[0].Function.Name)
		}
		calls[strings.Join(stack, " ")] += sample.Value[0]
	}
	return calls
}

func TestProfile(t *testing.T) {
	inFolder(t, map[string]string{"family.pl": family, "spin.pl": "spin :- spin.", "bad.pl": "a(."})
	got := command("run", "--profile", "family.pl", "-g", "grand(tom, Z), write(Z), halt(3)")
	assert.Equal(t, outcome{3, "ann", got.stderr}, got)
	assert.Regexp(t, `(?m)^ +3 +1 +1  parent/2 <- grand/2 \(3\)$`, got.stderr)
	assert.Equal(t, map[string]int64{"grand/2": 1, "parent/2": 0, "parent/2 grand/2": 3}, savedCalls(t, "plwasm.pprof"))

	got = command("run", "--profile", "--pprof", "spin.pprof", "--timeout", "3s", "spin.pl", "-g", "spin")
	assert.Equal(t, 2, got.status)
	assert.Positive(t, savedCalls(t, "spin.pprof")["spin/0 spin/0"], "a timeout keeps the counts")

	assert.Equal(t, 2, command("run", "--profile", "--pprof", "bad.pprof", "bad.pl").status)
	assert.NoFileExists(t, "bad.pprof")
	assert.Contains(t, command("run", "--profile", "--pprof", "spin.pl", "spin.pl").stderr, "would overwrite")
}

func TestCheckFindsEachKindOfFault(t *testing.T) {
	inFolder(t, map[string]string{
		"lib/words.pl": ":- module(words, [helo/0]).\nhello :- phrase(greeting, _).\n",
		"main.pl":      ":- use_module(lib/words).\n:- initialization(mian).\nmain :- maplist(prnt, X).\na(.\nb.\nmain.\n",
	})
	assert.Equal(t, outcome{status: 2, stdout: `{"file":"lib/words.pl","line":1,"column":19,"severity":"warning","id":"undefined-export","message":"module words exports helo/0, but does not define it","notes":["did you mean hello/0?"]}
{"file":"lib/words.pl","line":2,"column":17,"severity":"warning","id":"unknown-procedure","message":"unknown procedure words:greeting/2","notes":[]}
{"file":"main.pl","line":2,"column":19,"severity":"warning","id":"unknown-procedure","message":"unknown procedure mian/0","notes":["did you mean main/0?"]}
{"file":"main.pl","line":3,"column":17,"severity":"warning","id":"unknown-procedure","message":"unknown procedure prnt/1","notes":["did you mean print/1?"]}
{"file":"main.pl","line":3,"column":23,"severity":"warning","id":"singleton","message":"singleton variable X in main/0","notes":[]}
{"file":"main.pl","line":4,"column":3,"severity":"error","id":"syntax-error","message":"syntax error: a term is missing before this full stop","notes":[]}
{"file":"main.pl","line":6,"column":1,"severity":"warning","id":"discontiguous","message":"the clauses of main/0 are not together","notes":["its first clause is at main.pl:3:1","if that is intended, declare :- discontiguous main/0."]}
`}, command("check", "--json", "main.pl"))
}

func TestCheckConfinesDirectives(t *testing.T) {
	inFolder(t, map[string]string{"notes.txt": "text.", "part.pl": ":- initialization(assertz(started)).\n:- dynamic(started/0).\nrun.", "main.pl": `:- [part].
:- run, \+ started, writeln(noise), halt.
:- open('made.pl', write, S), close(S).
:- open('notes.txt', read, S), close(S).
:- repeat, fail.
last(X).
`})
	got := command("check", "main.pl")
	assert.Equal(t, outcome{1, "", got.stderr}, got)
	assert.Regexp(t, `(?s)^main.pl:3:.*directive-stopped.*main.pl:4:.*directive-stopped.*main.pl:5:.*after 2 seconds.*main.pl:6:.*singleton`, got.stderr)
	assert.NoFileExists(t, "made.pl")
}
