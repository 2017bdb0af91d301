package conformance_test

import (
	"bytes"
	"fmt"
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

func TestMessagesNameTheCause(t *testing.T) {
	m, err := plwasm.Start(t.Context(), nil, nil, plwasm.Options{Host: host.Config{Mounts: []host.Mount{{Dir: t.TempDir()}}}})
	require.NoError(t, err)
	defer func() { assert.NoError(t, m.Close()) }()
	const table = "open('t.csv', write, S), format(S, '%s', []), close(S), csv_read_file('t.csv', _)"
	for goal, want := range map[string]string{
		fmt.Sprintf(table, "a,b~n~n1,2~n"):         `expected 2, found 1 \(/t.csv, line 2: the line is blank\)`,
		fmt.Sprintf(table, "a;b~n1,5;2~n"):         `line 2: if semicolons .* separator\(0';\)`,
		fmt.Sprintf(table, `a\tb~n1\t2~n1,5\t2~n`): `line 3: if tabs`,
		fmt.Sprintf(table, `a~n"b~n`):              `not closed properly \(/t.csv, line 2`,

		`atom_json_term('{"a": 1 ]', _, [])`: `expected "," or "}", found "]" \(line 1, column 9\)`,
		`atom_json_term('{a: 1}', _, [])`:    `expected a name in double quotes, found "a"`,
		`atom_json_term('[1.2.3]', _, [])`:   `expected a number, found 1.2.3`,
		`atom_json_term('[1,', _, [])`:       `expected a value, found the end of the text`,

		`term_to_atom(_, 'X is 3 \u2013 1')`: `an en dash \(U\+2013\); write -`,
		`term_to_atom(_, 'X = \u22121')`:     `minus sign`,
		`term_to_atom(_, 'wri\u200Bte(a)')`:  `zero-width space \(U\+200B\); delete it`,
		`term_to_atom(_, 'wri\u200Dte(a)')`:  `zero-width joiner`,
		`term_to_atom(_, 'f(a\uFF0Cb)')`:     `full-width character \(U\+FF0C\); write ,`,
		`term_to_atom(_, 'a \u2218 b')`:      `\(U\+2218\) is not an operator`,
		`term_to_atom(_, 'X #= 1')`:          `#= is an operator of library\(clpfd\)`,
		`term_to_atom(_, ':- record p(x)')`:  `record is an operator of library\(record\)`,
		`term_to_atom(_, 'a b')`:             `missing before this$`,
		`all_different([_])`:                 `library\(clpfd\) has it`,
		`phrase(blanks, [])`:                 `library\(dcg/basics\) has it`,
		`assertz(zzyzx(1)), system:zzyzx(_)`: `unknown procedure zzyzx/1$`,
		`existence_error(procedure, atom/1)`: `unknown procedure atom/1$`,
	} {
		solution, err := m.Once(t.Context(), "catch(("+goal+"), _Error, true), message_to_string(_Error, Text)", nil)
		require.NoError(t, err, goal)
		var message struct{ Text string }
		require.NoError(t, solution.Scan(&message))
		assert.Regexp(t, want, message.Text, goal)
	}
}

func TestWhatIsIgnoredIsNamedOnce(t *testing.T) {
	var warnings []string
	m, err := plwasm.Start(t.Context(), nil, nil, plwasm.Options{Host: host.Config{
		Mounts: []host.Mount{{Dir: t.TempDir()}}, Clock: true,
		Report: func(d host.Diagnostic) { warnings = append(warnings, d.ID+": "+d.Message) },
	}})
	require.NoError(t, err)
	defer func() { assert.NoError(t, m.Close()) }()
	for _, c := range []struct{ goal, want string }{
		{"write_term(a, [partial(false), no_such(1)]), set_prolog_flag(mine, 1), set_prolog_flag(optimise, true)", ""},
		{"write_term(a, [partial(true)])", "the write option partial(true)"},
		{"write_term(a, [partial(true)])", ""},
		{`format("~W", [a, [attributes=dots]])`, "the write option attributes(dots)"},
		{`term_string(_, "a", [cycles(true)])`, "the read option cycles(true)"},
		{"open('f.pl', write, S, [lock(write)]), close(S)", "the stream option lock(write)"},
		{"absolute_file_name(f, _, [expand(true)])", "the file name option expand(true)"},
		{"load_files(f, [if(changed), silent(true)])", ""},
		{"load_files(f, [if(changed)])", "the load option if(changed)"},
		{"alarm(100, true, Id, [install(false)]), remove_alarm(Id)", "the alarm option install(false)"},
		{"dedent_lines(a, _, [tab(8)])", "the dedent option tab(8)"},
		{"print_term(a, [left_margin(4)])", "the print option left_margin(4)"},
		{"atom_json_term(_, a, [serialize_unknown(true)])", "the json option serialize_unknown(true)"},
		{"set_test_options([load(never)])", "the test option load(never)"},
		{"set_prolog_flag(float_format, '~3f')", "setting the flag float_format to '~3f'"},
		{"set_prolog_flag(encoding, iso_latin_1)", "setting the flag encoding to iso_latin_1"},
		{"table(p/1 as (shared, incremental))", "the table property incremental"},
		{"dynamic(q/1 as volatile)", "the predicate property volatile"},
		{"det(q/1)", "the declaration det"},
		{"set_module(base(system))", "the module setting base(system)"},
	} {
		warnings = nil
		_, err := m.Once(t.Context(), c.goal, nil)
		require.NoError(t, err, c.goal)
		if c.want == "" {
			assert.Empty(t, warnings, c.goal)
		} else {
			assert.Equal(t, []string{"ignored: " + c.want + " has no effect"}, warnings, c.goal)
		}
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
		name: "invented names are new", stdin: "X = f(_A, _).\n_A = 1, X = f(_).\nX = f(_A), _A = Y.\n",
		stdout: "X = f(_A, _B).\n\nX = f(_B).\n\nX = f(Y).\n\n",
	}, {
		name: "answers read back", stdin: "X = # .\nX = a- @@ .\n", stdout: "X = # .\n\nX = a- @@ .\n\n",
	}, {
		name: "cycles are equations", stdin: "X = f(X), dif(X, Y).\n_Y = g(_Y), X = f(_Y).\nfindall(C, C = f(C), L).\n",
		stdout: "X = f(X),\ndif(X, Y).\n\nX = f(_Y),\n_Y = g(_Y).\n\nL = [_A],\n_A = f(_A).\n\n",
	}, {
		name: "the flag and portray/1 shape answers",
		stdin: "assertz((portray(b) :- write(bee))), X = [a,b].\n" +
			"set_prolog_flag(answer_write_options, [max_depth(3)]), X = ['A',2,3,4].\n",
		stdout: "X = [a, bee].\n\nX = [A,2|...].\n\n",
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
