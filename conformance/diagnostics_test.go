package conformance_test

import (
	"bytes"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/plwasm/plwasm"
	"github.com/plwasm/plwasm/host"
)

// A marker stands on the line that it concerns, and gives the severity, the ID,
// the column and a pattern for the message:
//
//	p(X).   % want warning singleton 3 "variable X"
var marker = regexp.MustCompile(`% want (\S+ \S+ \d+) (".*")$`)

func TestDiagnosticsAreThoseMarked(t *testing.T) {
	const folder = "testdata/diagnostics"
	files, err := filepath.Glob(folder + "/*.pl")
	require.NoError(t, err)
	require.NotEmpty(t, files)
	for _, file := range files {
		name := filepath.Base(file)
		t.Run(name, func(t *testing.T) {
			byLine := map[int]host.Diagnostic{}
			options := plwasm.Options{KeepGoing: true, Mode: plwasm.Emulate}
			options.Host.Report = func(d host.Diagnostic) {
				assert.Equal(t, name, d.File)
				assert.NotContains(t, byLine, d.Line, d.Rendered)
				byLine[d.Line] = d
			}
			_, err := plwasm.Build(t.Context(), os.DirFS(folder), []string{name}, options)
			require.NoError(t, err)
			text, err := os.ReadFile(file)
			require.NoError(t, err)
			for i, line := range strings.Split(string(text), "\n") {
				if want := marker.FindStringSubmatch(line); want != nil {
					pattern, err := strconv.Unquote(want[2])
					require.NoError(t, err)
					got := byLine[i+1]
					assert.Equal(t, want[1], got.Severity+" "+got.ID+" "+strconv.Itoa(got.Column), line)
					assert.Regexp(t, pattern, got.Message)
					delete(byLine, i+1)
				}
			}
			assert.Empty(t, byLine, "diagnostics with no marker")
		})
	}
}

// A session is a run of main.pl, with all that it prints.
type session struct {
	name, main, other, goal, stdin string

	stdout, stderr string
	status         int
}

func (s session) check(t *testing.T) {
	files := fstest.MapFS{"main.pl": {Data: []byte(s.main)}, "other.pl": {Data: []byte(s.other)}}
	for _, mode := range []plwasm.Mode{plwasm.Emulate, plwasm.Native} {
		t.Run(s.name+"/"+string(mode), func(t *testing.T) {
			var stdout, stderr bytes.Buffer
			options := plwasm.Options{Mode: mode, KeepGoing: true, Goals: strings.Fields(s.goal)}
			options.Host = host.Config{Stdin: strings.NewReader(s.stdin), Stdout: &stdout, Stderr: &stderr}
			status, err := plwasm.Run(t.Context(), files, []string{"main.pl"}, options)
			require.NoError(t, err)
			assert.Equal(t, s.stdout, stdout.String())
			assert.Equal(t, s.stderr, stderr.String())
			assert.Equal(t, s.status, status)
		})
	}
}

func TestWhatGoesWrongIsExplained(t *testing.T) {
	for _, s := range []session{{
		name: "an uncaught error names the clauses and the goal",
		main: "go :- ratio(0, R), write(R).\nratio(N, R) :- Q is 1/N, R = q(Q).\n", goal: "go", status: 2,
		stderr: `main.pl:2:1: error: is/2: division by zero
    2 | ratio(N, R) :- Q is 1/N, R = q(Q).
      | ^
note: in ratio/2 at main.pl:2:1
note: called from go/0 at main.pl:1:1
note: while running the goal go
`,
	}, {
		name: "an unknown procedure has near names",
		main: "parent_of(a, b).\n", goal: "parentOf(_,_)", status: 2,
		stderr: "error: unknown procedure parentOf/2\nnote: did you mean parent_of/2?\n" +
			"note: while running the goal parentOf(_, _)\n",
	}, {
		name: "a failed initialization goal is placed",
		main: ":- initialization(fail).\n:- initialization(write(next)).\n", status: 1, stdout: "next",
		stderr: "main.pl:1:1: error: the goal fail failed\n    1 | :- initialization(fail).\n      | ^\n",
	}, {
		name: "entry goals stop at the first failure",
		goal: "write(a) 1=2 write(b)", status: 1, stdout: "a", stderr: "error: the goal 1=2 failed\n",
	}, {
		name: "a redefinition names both places",
		main: "p(1).\n:- consult(other).\n", other: "p(2).\n", goal: "forall(p(X),write(X))", stdout: "2",
		stderr: `other.pl:1:1: warning: this replaces the earlier definition of p/1 [redefinition]
    1 | p(2).
      | ^
note: its first clause is at main.pl:1:1
note: to keep both, declare :- multifile p/1. in each file
`,
	}, {
		name: "loading a file again is no redefinition",
		main: ":- consult(other), consult(other).\n", other: "p(2).\n",
	}, {
		name: "a long line is cut around the caret",
		main: "p([" + strings.Repeat("x,", 200) + "a b]).\n",
		stderr: "main.pl:1:406: error: syntax error: an operator or a comma is missing before this\n" +
			"    1 | " + strings.Repeat("x,", 57) + "a b]).\n      | " + strings.Repeat(" ", 116) + "^\n",
	}, {
		name: "a hook takes a warning",
		main: "message_hook(_, warning, _) :- write(taken).\np(X).\n", stdout: "taken",
	}, {
		name:   "print_message words errors",
		goal:   "catch(atom_length(_,_),E,print_message(warning,E)) print_message(silent,x)",
		stderr: "warning: atom_length/2: arguments are not sufficiently instantiated\n",
	}} {
		s.check(t)
	}
}

func TestTopLevelWorksFromAPipe(t *testing.T) {
	for _, s := range []session{{
		name: "answers come on demand", stdin: "p(X).\n;\n;\np(X).\np(4).\n",
		stdout: "X = 1 ;\nX = 2 ;\nX = 3.\n\nX = 1.\n\nfalse.\n\n",
	}, {
		name: "variables keep their names", stdin: "X = f(Y, _, _Z),\n  Y = W.\nX = (a :- b), Y = \"s\".\nX = [a|X].\n",
		stdout: "X = f(Y, _A, _Z),\nY = W.\n\nX = (a:-b),\nY = \"s\".\n\nX = [a|X].\n\n",
	}, {
		name: "errors keep the database", stdin: "assertz(q(1)).\nthrow(x).\nabort.\nq(X).\n",
		stdout: "true.\n\nX = 1.\n\n",
		stderr: "error: unhandled exception: x\nnote: while running the goal throw(x)\n% interrupted\n",
	}, {
		name: "queries read the same input", stdin: "[user].\nr(1).\nend_of_file.\nread(T), r(N).\nword.\nhalt(4).\n",
		stdout: "true.\n\nT = word,\nN = 1.\n\n", status: 4,
	}} {
		s.main, s.goal = "p(1). p(2). p(3).\n", "'$toplevel'"
		s.check(t)
	}
}
