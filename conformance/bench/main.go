// Bench times Prolog programs on plwasm and on its peers in one run, checks
// that their answers agree, and prints speeds as multiples of `swipl -O`.
//
//	go run ./conformance/bench [flags] [GROUP...]
//
// docs/performance.md describes the groups; the default is all. It needs swipl,
// and for the classic group Debian's gprolog-doc.
package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
)

type bench struct {
	systems       []string
	plwasm        string
	only          string
	classicFolder string
	runs          int
	report        string

	folder string // for temporary files
	tables []*table
}

func main() {
	b, all := &bench{}, slices.Concat(engines, rivals)
	on := flag.String("on", "", "the `systems` to time, from "+strings.Join(all, ",")+" (default wazero, or all for a report)")
	flag.StringVar(&b.plwasm, "plwasm", "", "the `binary` to time, instead of one built from this checkout")
	flag.StringVar(&b.only, "only", "", "time just the programs whose names contain this `text`")
	flag.StringVar(&b.classicFolder, "classic", "/usr/share/doc/gprolog-doc/examples/ExamplesPl", "the `folder` of the classic programs")
	flag.IntVar(&b.runs, "runs", 1, "take the median of this many runs")
	flag.StringVar(&b.report, "report", "", "put the figures into this Markdown `page`, and a chart beside it")
	flag.Parse()
	switch {
	case *on != "":
		b.systems = strings.Split(*on, ",")
	case b.report != "":
		b.systems = all
	default:
		b.systems = engines[:1]
	}
	if err := b.run(context.Background(), flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func (b *bench) run(ctx context.Context, names []string) error {
	var known []string
	for _, g := range groups {
		known = append(known, g.name)
	}
	if err := allAmong("group", names, known); err != nil {
		return err
	}
	if err := allAmong("system", b.systems, slices.Concat(engines, rivals)); err != nil {
		return err
	}
	if b.report != "" { // fail now, and not after minutes of work
		if _, _, err := readPage(b.report); err != nil {
			return err
		}
	}
	var err error
	if b.folder, err = os.MkdirTemp("", "plwasm-bench"); err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(b.folder) }()
	if err := b.findBinary(ctx); err != nil {
		return err
	}
	for _, g := range groups {
		if len(names) == 0 || slices.Contains(names, g.name) {
			if err := g.run(b, ctx); err != nil {
				return fmt.Errorf("%s: %w", g.name, err)
			}
		}
	}
	if b.report != "" {
		return b.writeReport(ctx)
	}
	return nil
}

func (b *bench) chosen(names []string) []string {
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !strings.Contains(name, b.only) })
}

func (b *bench) ownSystems() []string { return slices.DeleteFunc(slices.Clone(b.systems), isRival) }

// engines returns the systems for the long groups, of which a report takes only the first.
func (b *bench) engines() []string {
	own := b.ownSystems()
	if b.report != "" {
		return own[:min(len(own), 1)]
	}
	return own
}

func allAmong(what string, names, known []string) error {
	for _, name := range names {
		if !slices.Contains(known, name) {
			return fmt.Errorf("unknown %s %q: choose from %s", what, name, strings.Join(known, ", "))
		}
	}
	return nil
}
