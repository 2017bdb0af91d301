package plwasm_test

import (
	"bytes"
	"io/fs"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/plwasm/plwasm"
	"github.com/plwasm/plwasm/host"
	"github.com/plwasm/plwasm/internal/rtwasm"
)

// optionalGraphs treats library(ugraphs), and library(ordsets) which it loads, as if they were not standard.
const optionalGraphs = `:- forall(member(Name, [ugraphs, ordsets]),
		(   once('$library'(Name, Exports)), assertz(system:'$optional_exports'(Name, Exports)),
		    retract(system:'$library_file'(Name, archive(_))), assertz(system:'$library_file'(Name, host)) )).
	main :- atom_string(Name, "vertices_edges_to_ugraph"), call(Name, [], [a-b], Graph), print(Graph).
`

func TestALibraryComesFromTheBuildOrFromTheHost(t *testing.T) {
	const graph = "[a-[b],b-[]]"
	for name, c := range map[string]struct {
		more    string
		options plwasm.Options
		load    []host.Option
		want    string
	}{
		"no one has it":        {want: "build with --with ugraphs"},
		"the host has it":      {load: []host.Option{plwasm.WithLibraries()}, want: graph},
		"the program loads it": {more: ":- use_module(library(ugraphs)).", want: graph},
		"the flag adds it":     {options: plwasm.Options{With: []string{"ugraphs"}}, want: graph},
		"the flag keeps it":    {options: plwasm.Options{With: []string{"ugraphs"}, Strip: true}, want: graph},
	} {
		t.Run(name, func(t *testing.T) {
			c.options.Goals = []string{"main"}
			wasm, err := plwasm.Build(t.Context(), source(optionalGraphs+c.more), mainOnly, c.options)
			require.NoError(t, err)
			program, err := host.Load(t.Context(), wasm, c.load...)
			require.NoError(t, err)
			defer func() { assert.NoError(t, program.Close()) }()
			var out bytes.Buffer
			_, err = program.Run(t.Context(), host.Config{Stdout: &out, Stderr: &out})
			require.NoError(t, err)
			assert.Contains(t, out.String(), c.want)
		})
	}
}

func TestWithRefusesAnUnknownLibrary(t *testing.T) {
	var stderr bytes.Buffer
	_, err := plwasm.Build(t.Context(), source(""), mainOnly, plwasm.Options{With: []string{"teapot"}, Host: host.Config{Stderr: &stderr}})
	require.ErrorAs(t, err, new(*host.LoadError))
	assert.Equal(t, 1, strings.Count(stderr.String(), "there is no library(teapot)"), stderr.String())
}

// The first release's modules held these, and hosts may consult text that needs them.
const releasedLibraries = `
	aggregate ansi_term apply assoc atts backcomp base64 block checker clpfd codesio csv ctypes date dcg/basics
	dcg/high_order debug debugger eclipse edinburgh error feature_terms filesex gensym hashtable heaps http/json
	json kl0 listing lists loops main nb_set occurs option ordsets pairs pio plunit pprint profiler prolog_code
	pure_input random rbtrees readutil record signals solution_sequences sort statistics strings suspend tabling
	terms thread time ugraphs utf8 varnumbers when writef yall`

func TestADefaultModuleHoldsWhatTheFirstReleaseDid(t *testing.T) {
	wasm, err := plwasm.Build(t.Context(), source(""), mainOnly, plwasm.Options{})
	require.NoError(t, err)
	m, err := loaded(t, wasm).New(t.Context(), host.Config{})
	require.NoError(t, err)
	defer func() { assert.NoError(t, m.Close()) }()
	for name := range strings.FieldsSeq(releasedLibraries) {
		holds(t, m, "use_module(library("+name+"), [])")
	}
}

func TestTheRuntimeKnowsEveryLibraryFile(t *testing.T) {
	m, err := plwasm.Start(t.Context(), nil, nil, plwasm.Options{})
	require.NoError(t, err)
	defer func() { assert.NoError(t, m.Close()) }()
	require.NoError(t, fs.WalkDir(rtwasm.Libraries(), ".", func(file string, _ fs.DirEntry, err error) error {
		if name, isSource := strings.CutSuffix(file, ".pl"); isSource {
			holds(t, m, "'$library_text'('"+name+"', _)")
		}
		return err
	}))
}

func TestEveryExportIsFoundByItsName(t *testing.T) {
	m, err := plwasm.Start(t.Context(), nil, nil, plwasm.Options{ISO: true})
	require.NoError(t, err)
	defer func() { assert.NoError(t, m.Close()) }()
	holds(t, m, "'$library'(lists, _), forall(( '$library'(L, Exports), member(Name/Arity, Exports) ), '$exporter'(Name, Arity, L))")
}
