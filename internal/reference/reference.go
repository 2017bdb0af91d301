// Package reference collects the doc comments of the public predicates from the
// runtime's source, and renders them as docs/predicates.md.
//
// In Prolog, one or more headers share the text and the examples below them:
//
//	%% last(?List, ?Last) is semidet.
//	%
//	%  Last is the last element of List.
//	%
//	%  ?- last([a,b], Last).
//	%     Last = b.
//
// In Go, the comment is on the function that implements the predicate:
//
//	// atomLength is atom_length(+Text, -Length): the number of characters in Text.
//
// It may end in "Its other name is alias.", and a later paragraph that starts
// "It is also" describes another predicate. Names that start with $ are not public, and are left out.
package reference

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strings"
)

//go:generate go run ./generate

// A Section is one topic of the built-ins, or one library.
type Section struct {
	Title   string
	Library string // the name to give use_module/1; empty for built-ins
	Intro   string
	Entries []Entry
}

// An Entry describes one predicate, or several that belong together.
type Entry struct {
	Heads    []Head
	Text     string
	Examples []Example
}

// A Head is one predicate with the modes of its arguments.
type Head struct {
	Modes       string // such as last(?List, ?Last)
	Name        string
	Arity       int  // not counting the two lists of a grammar rule
	IsRule      bool // a grammar rule
	Determinism string
}

// An Example is a query, without its final dot, and the first answer to it.
type Example struct{ Query, Answer string }

// Indicator returns Name/Arity, or Name//Arity for a grammar rule.
func (h Head) Indicator() string {
	if h.IsRule {
		return fmt.Sprintf("%s//%d", h.Name, h.Arity)
	}
	return fmt.Sprintf("%s/%d", h.Name, h.Arity)
}

// topics sorts the built-ins by the Go package or the Prolog file that defines
// them. What is not listed falls to the last.
var topics = []struct {
	title   string
	sources []string
}{
	{"Control", []string{"control", "cleanup", "process", "collector", "profile", "depth_limit", "determinism", "meta", "tables"}},
	{"Coroutines and attributed variables", []string{"coroutine", "coroutines", "residuals"}},
	{"Terms and lists", []string{"terms", "lists"}},
	{"Arithmetic", []string{"arith", "arithmetic"}},
	{"Atoms, strings and characters", []string{"text"}},
	{"The database", []string{"database", "store", "predicates", "records", "reflection"}},
	{"Reading and writing terms", []string{"syntax", "format"}},
	{"Streams", []string{"stream", "streams"}},
	{"Files, time and the process", []string{"files"}},
	{"Loading, modules and expansion", []string{"load", "modules", "directives", "expand", "grammar", "warnings", "declarations"}},
	{"Flags, messages and the host", nil},
}

// Collect reads the runtime's source, whose root holds kernel and lib. It returns
// the built-ins by topic, then the libraries by name.
func Collect(source fs.FS) ([]Section, error) {
	builtIns := make([]Section, len(topics))
	var libraries []Section
	err := fs.WalkDir(source, ".", func(file string, _ fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		section, origin, err := readFile(source, file)
		switch {
		case err != nil || len(section.Entries) == 0:
		case section.Library != "":
			libraries = append(libraries, section)
		default:
			topic := &builtIns[topicOf(origin)]
			topic.Entries = append(topic.Entries, section.Entries...)
		}
		return err
	})
	for i := range builtIns {
		builtIns[i].Title = topics[i].title
		slices.SortStableFunc(builtIns[i].Entries, func(a, b Entry) int {
			first, second := a.Heads[0], b.Heads[0]
			return cmp.Or(cmp.Compare(first.Name, second.Name), cmp.Compare(first.Arity, second.Arity))
		})
	}
	builtIns = slices.DeleteFunc(builtIns, func(s Section) bool { return len(s.Entries) == 0 })
	return append(builtIns, libraries...), err
}

var includeDirective = regexp.MustCompile(`(?m)^:- include\((.*)\)\.$`)

func partEntries(source fs.FS, file string) ([]Entry, error) {
	text, err := fs.ReadFile(source, file)
	if err != nil {
		return nil, err
	}
	return prologEntries(file, string(text))
}

// readFile returns what file documents, and the name under which topics lists it.
func readFile(source fs.FS, file string) (section Section, origin string, err error) {
	isKernel := strings.HasPrefix(file, "kernel/") && path.Ext(file) == ".go" && !strings.HasSuffix(file, "_test.go")
	if !isKernel && (!strings.HasPrefix(file, "lib/") || path.Ext(file) != ".pl") {
		return section, "", nil
	}
	text, err := fs.ReadFile(source, file)
	if err != nil {
		return section, "", err
	}
	if isKernel {
		section.Entries, err = goEntries(file, text)
		return section, path.Base(path.Dir(file)), err
	}
	section.Entries, err = prologEntries(file, string(text))
	name := strings.TrimSuffix(file, ".pl")
	if library, ok := strings.CutPrefix(name, "lib/library/"); ok && path.Dir(library) != "system" {
		section.Title, section.Library, section.Intro = "library("+library+")", library, openingParagraph(string(text))
		if !strings.Contains(string(text), ":- module(") {
			return Section{}, "", err // the library that includes it reads it
		}
		for _, match := range includeDirective.FindAllStringSubmatch(string(text), -1) {
			entries, partErr := partEntries(source, path.Join(path.Dir(file), match[1]+".pl"))
			section.Entries, err = append(section.Entries, entries...), errors.Join(err, partErr)
		}
	}
	return section, path.Base(name), err
}

func topicOf(origin string) int {
	for i, topic := range topics {
		if slices.Contains(topic.sources, origin) {
			return i
		}
	}
	return len(topics) - 1
}
