package main

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestAFileInPlaceOfACommandGetsEveryLaterWord(t *testing.T) {
	const script = "#!/usr/bin/env plwasm\n:- initialization(main, main).\nmain(Words) :- X = \"a\", print(X-Words).\n"
	inFolder(t, map[string]string{"report": script, "report.pl": ":- write(wrong).", "check": script, "data.txt": "d."})
	for args, want := range map[string]outcome{ // its stderr is a pattern
		"report data.txt -g x -- --help": {0, `"a"-['data.txt','-g',x,--,'--help']`, "^$"},
		"--iso ./check --iso":            {0, `[97]-['--iso']`, "^$"},
		"run report -- data.txt":         {0, `"a"-['data.txt']`, "^$"},
		"run report data.txt":            {0, `"a"-[]`, "report is a script, but run loads data.txt as Prolog"},
		"check":                          {2, "", "requires at least 1"},
		"biuld report":                   {2, "", "unknown command"},
		"absent.pl":                      {2, "", "absent.pl'? does not exist"},
	} {
		got := command(strings.Fields(args)...)
		assert.Regexp(t, want.stderr, got.stderr, args)
		assert.Equal(t, outcome{want.status, want.stdout, got.stderr}, got, args)
	}
}

func TestCheckTellsAFileThatItMayNotReadFromAMissingOne(t *testing.T) {
	inFolder(t, map[string]string{
		"facts.db": "f.", "other.pl": "o.",
		"main.pl": ":- include('facts.db').\n:- open('facts.db', read, _).\n:- consult(absent).\n", "uses.pl": ":- ensure_loaded(other).",
	})
	assert.Regexp(t, `(?s)main.pl:1.*no permission to read.*main.pl:2.*no permission to open.*main.pl:3.*absent does not exist`, command("check", "main.pl").stderr)
	assert.Contains(t, command("check", "--sandbox", "uses.pl").stderr, "no permission to read the file other")
	assert.Contains(t, command("check", "--sandbox", "absent.pl").stderr, "does not exist")
}
