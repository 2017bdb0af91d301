package main

import (
	"io/fs"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestALibraryIsOptionalUnlessAStandardOneLoadsIt(t *testing.T) {
	all := fstest.MapFS{}
	for name, text := range map[string]string{
		"old.pl":          ":- unit(standard).\n:- include(old/part).",
		"old/part.pl":     ":- use_module(library(helper), []).",
		"helper.pl":       ":- use_module(library(old)).",
		"new.pl":          ":- use_module(library(old)).",
		"system/words.pl": "",
		"system/tool.pl":  ":- unit(optional).",
	} {
		all[name] = &fstest.MapFile{Data: []byte(minify(text))}
	}
	standard, optional := splitLibraries(all)
	names := func(folder fs.FS) []string {
		top, err := fs.Glob(folder, "*.pl")
		require.NoError(t, err)
		below, err := fs.Glob(folder, "*/*.pl")
		require.NoError(t, err)
		return append(top, below...)
	}
	assert.Equal(t, []string{"helper.pl", "old.pl", "old/part.pl", "system/words.pl"}, names(standard))
	assert.Equal(t, []string{"new.pl", "system/tool.pl"}, names(optional))
}
