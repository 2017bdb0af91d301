package reference_test

import (
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/plwasm/plwasm/internal/reference"
)

var source = fstest.MapFS{
	"kernel/arith/compare.go": {Data: []byte(`package arith

// less is <(+X, +Y): the value of X is
// below that of Y. Its other name is below.
//
// It takes a short cut for small integers.
func less(x, y Word) bool

// hidden is '$hidden'(+X): not for users.
func hidden(x Word) bool

// abs is abs(X): an evaluable function.
func abs(x Word) Word

// limit is small: it is no predicate.
func limit(x Word) bool
`)},
	"lib/library/dcg/words.pl": {Data: []byte(`% Rules for words.
%
% How they work.

:- module(words, [word//1, word//2]).

%% word(-Codes)// is det.
%% word(+Options, [Codes, Rest])// is semidet.
%
%  A run of *letters*, as ` + "`a*b`" + ` is not.
%
%  ?- phrase(word(W),
%            [a]).
%     W = [a].
word(_) --> [].
`)},
}

func TestCollect(t *testing.T) {
	sections, err := reference.Collect(source)
	require.NoError(t, err)
	require.Len(t, sections, 2)

	assert.Equal(t, reference.Section{Title: "Arithmetic", Entries: []reference.Entry{{
		Heads: []reference.Head{{Modes: "<(+X, +Y)", Name: "<", Arity: 2}, {Modes: "below(+X, +Y)", Name: "below", Arity: 2}},
		Text:  "The value of X is below that of Y.",
	}}}, sections[0])

	words := sections[1]
	assert.Equal(t, "dcg/words", words.Library)
	assert.Equal(t, "Rules for words.", words.Intro)
	assert.Equal(t, "word//2", words.Entries[0].Heads[1].Indicator())
	assert.Equal(t, []reference.Example{{Query: "phrase(word(W),\n          [a])", Answer: "W = [a]"}}, words.Entries[0].Examples)
}

func TestMarkdownShowsTextAsWritten(t *testing.T) {
	sections, err := reference.Collect(source)
	require.NoError(t, err)
	page := string(reference.Markdown(sections))
	assert.Contains(t, page, "[dcg/words](#librarydcgwords)")
	assert.Contains(t, page, "**`word(-Codes)//`** det")
	assert.Contains(t, page, "A run of \\*letters\\*, as `a*b` is not.")
}

func TestBadCommentsAreRefused(t *testing.T) {
	for text, complaint := range map[string]string{
		"a.\n%% p(+X) det\n":        "lib/system/a.pl:2: a header must read",
		"%% p(+X) is det.\np(_).\n": "lib/system/a.pl:1: p/1 has no description",
	} {
		_, err := reference.Collect(fstest.MapFS{"lib/system/a.pl": {Data: []byte(text)}})
		assert.ErrorContains(t, err, complaint)
	}
}
