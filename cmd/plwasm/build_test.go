package main

import (
	"crypto/sha256"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// built returns a digest of the module.
func built(t *testing.T, args ...string) [sha256.Size]byte {
	t.Helper()
	output := filepath.Join(t.TempDir(), "out.wasm")
	result := command(append([]string{"build", "-o", output}, args...)...)
	require.Zero(t, result.status, result.stderr)
	module, err := os.ReadFile(output)
	require.NoError(t, err)
	return sha256.Sum256(module)
}

func TestTheSameSourcesGiveTheSameBytesAnywhere(t *testing.T) {
	const deep = "a folder with a much longer name/and/more/levels"
	files := map[string]string{}
	for _, folder := range []string{"a", deep} {
		files[folder+"/app/main.pl"] = ":- use_module('../lib/greet').\n:- initialization(greet(Unused)).\n"
		files[folder+"/lib/greet.pl"] = ":- module(greet, [greet/1]).\ngreet(_) :- sum_list([1, 2], N), print(N).\n"
	}
	inFolder(t, files)
	top, err := os.Getwd()
	require.NoError(t, err)
	for _, strip := range []string{"--strip=false", "--strip"} {
		t.Chdir(filepath.Join(top, "a", "app"))
		t.Setenv("BALLAST", "")
		want := built(t, strip, "main.pl")
		outside := built(t, strip, filepath.Join(top, "a", "lib", "greet.pl"))

		t.Chdir(filepath.Join(top, deep, "app"))
		t.Setenv("BALLAST", strings.Repeat("x", 100_000))
		assert.Equal(t, want, built(t, strip, filepath.Join(top, deep, "app", "main.pl")), "in another folder")
		assert.Equal(t, want, built(t, strip, "--sandbox", "--dir", "../lib", "main.pl"), "in the sandbox")
		assert.Equal(t, outside, built(t, strip, "../lib/greet.pl"), "from outside the working folder")
	}
}

func TestABuildShowsAndKeepsTrueNames(t *testing.T) {
	inFolder(t, map[string]string{
		"app/keeps.pl": "lonely(X).\n:- write(once).\n:- prolog_load_context(directory, D), assertz(home(D)).\nmain :- home(D), write(D).",
		"app/shows.pl": ":- prolog_load_context(directory, D), write(D).",
		"app/twice.pl": ":- ensure_loaded(facts), ensure_loaded('../app/facts').\nmain :- findall(X, fact(X), Xs), print(Xs).",
		"app/facts.pl": ":- dynamic fact/1.\n:- multifile fact/1.\nfact(1).",
	})
	t.Chdir("app")
	folder, err := os.Getwd()
	require.NoError(t, err)
	assert.Equal(t, outcome{stdout: guestPath(folder)}, command("build", "shows.pl", "-o", "out.wasm"))

	result := command("build", "keeps.pl", "-g", "main", "-o", "out.wasm")
	assert.Equal(t, "once", result.stdout)
	assert.Equal(t, 1, strings.Count(result.stderr, "[singleton]"))
	assert.Equal(t, outcome{stdout: guestPath(folder)}, command("run", "out.wasm"))

	assert.Equal(t, outcome{}, command("build", "twice.pl", "-g", "main", "-o", "out.wasm"))
	assert.Equal(t, outcome{stdout: "[1]"}, command("run", "out.wasm"))
}

func TestAnExecutableHasItsArgumentsStreamsAndFiles(t *testing.T) {
	inFolder(t, map[string]string{"note.txt": "kept", "tool.pl": `:- initialization(main, main).
		main([Flag, File]) :- read(Term), read_file_to_string(File, Text, []), print(Flag-Term-Text), halt(7).`})
	require.Equal(t, outcome{}, command("build", "--exe", "tool.pl", "-o", "tool.exe"))
	tool := exec.CommandContext(t.Context(), "./tool.exe", "--help", "note.txt")
	tool.Env, tool.Stdin = append(os.Environ(), "PLWASM_TEST_AS_COMMAND=1"), strings.NewReader("tea.")
	output, _ := tool.CombinedOutput()
	assert.Equal(t, `'--help'-tea-"kept"`, string(output))
	assert.Equal(t, 7, tool.ProcessState.ExitCode())
}

func TestEveryCommandTakesSearchPaths(t *testing.T) {
	inFolder(t, map[string]string{
		"second/tea.pl":    ":- module(tea, [tea/1]).\ntea(green).",
		"second/db/cup.pl": "cup(tall).",
		"main.pl": ":- use_module(library(tea)), ensure_loaded(db(cup)).\nmain :- tea(T), cup(C), print(T-C).\n" +
			":- begin_tests(tea).\ntest(green) :- tea(green).\n:- end_tests(tea).",
	})
	paths := []string{"-p", "library=first" + string(filepath.ListSeparator) + "second", "-p", "db=library(db)", "main.pl"}
	for _, words := range [][]string{{"run"}, {"check"}, {"test"}, {"repl"}, {"build", "-g", "main", "-o", "out.wasm"}} {
		result := command(append(words, paths...)...)
		assert.Zero(t, result.status, "%s: %s", words[0], result.stderr)
	}
	assert.Equal(t, outcome{stdout: "green-tall"}, command("run", "out.wasm"))
	assert.Equal(t, outcome{statusError, "", "plwasm: -p lib: want ALIAS=DIR\n"}, command("run", "-p", "lib", "main.pl"))
}

func TestTheExplainedSizesAddUp(t *testing.T) {
	inFolder(t, map[string]string{"main.pl": "main :- freeze(X, print(X)), list_to_assoc([], X)."})
	result := command("build", "--strip", "--explain-size", "--with", "pairs", "-g", "main", "main.pl", "-o", "out.wasm")
	require.Zero(t, result.status, result.stderr)
	assert.Regexp(t, `module assoc +main/0 calls assoc:list_to_assoc/2`, result.stdout)
	assert.Contains(t, result.stdout, "module pairs")
	assert.Regexp(t, `kernel waking +opened by `, result.stdout)
	assert.NotRegexp(t, `kernel (profiler|stress|fd)|library text`, result.stdout)
	sum := 0
	for _, row := range regexp.MustCompile(`(?m)^ *(\d+) +\d`).FindAllStringSubmatch(result.stdout, -1) {
		bytes, _ := strconv.Atoi(row[1])
		sum += bytes
	}
	file, err := os.Stat("out.wasm")
	require.NoError(t, err)
	assert.EqualValues(t, file.Size(), sum)
}
