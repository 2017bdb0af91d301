package conformance_test

import (
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// A testCase is one block of a .cases file: a header, a program, one query, and
// the exact standard output.
//
//	=== name [--iso] [--memory 32M] [exit=N] [ref=swipl|gprolog|paper]
//	colour(red).
//	--- other.pl
//	...
//	?- colour(C), writeln(C).
//	red
//
// A line "--- NAME" starts another file. The key ref says where the expected
// output comes from: SWI-Prolog 9 by default, GNU Prolog 1.4, or reasoning.
type testCase struct {
	name   string
	iso    bool
	memory uint64
	status int
	files  map[string]string
	stdout string
}

const (
	mainFile = "case.pl"
	mainGoal = "case_main"
)

var (
	caseStart = regexp.MustCompile(`(?m)^=== `)
	caseParts = regexp.MustCompile(`(?ms)\A([^\n]*)\n(.*?)^\?- (.*?\.)\n(.*)\z`)
	fileStart = regexp.MustCompile(`(?m)^--- (\S+)\n`)
)

func readCases(t *testing.T) (cases []testCase) {
	files, err := filepath.Glob("testdata/*.cases")
	require.NoError(t, err)
	for _, file := range files {
		text, err := os.ReadFile(file)
		require.NoError(t, err)
		for _, block := range caseStart.Split(string(text), -1)[1:] {
			c := parseCase(t, block)
			c.name = strings.TrimSuffix(filepath.Base(file), ".cases") + "." + c.name
			cases = append(cases, c)
		}
	}
	require.NotEmpty(t, cases)
	return cases
}

func parseCase(t *testing.T, block string) testCase {
	parts := caseParts.FindStringSubmatch(block)
	require.NotNil(t, parts, "a case has no query:\n%s", block)
	header, program, goal := strings.Fields(parts[1]), parts[2], parts[3]
	texts := fileStart.Split(program, -1)
	c := testCase{name: header[0], stdout: parts[4]}
	c.files = map[string]string{mainFile: texts[0] + "\n" + mainGoal + " :- " + goal + "\n"}
	for i, start := range fileStart.FindAllStringSubmatch(program, -1) {
		c.files[start[1]] = texts[i+1]
	}
	for i := 1; i < len(header); i++ {
		var err error
		switch key, value, _ := strings.Cut(header[i], "="); key {
		case "--iso":
			c.iso = true
		case "--memory":
			i++
			c.memory, err = strconv.ParseUint(strings.TrimSuffix(header[i], "M"), 10, 32)
			c.memory <<= 20
		case "exit":
			c.status, err = strconv.Atoi(value)
		default:
			require.Equal(t, "ref", key, "in the header of %s", c.name)
		}
		require.NoError(t, err, "in the header of %s", c.name)
	}
	return c
}

// folder returns a new folder with the case's files in it.
func (c testCase) folder(t *testing.T) string {
	dir := t.TempDir()
	for name, text := range c.files {
		require.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
	}
	return dir
}
