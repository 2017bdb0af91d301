// Bench times Prolog programs on plwasm and on its peers in one run, checks
// that their answers agree, and prints speeds as multiples of `swipl -O`.
//
//	go run ./conformance/bench [flags] [GROUP...]
//
// The groups are classic, modern, memory, database, numbers and stop; the default is
// all. It needs swipl, and for the classic group Debian's gprolog-doc.
package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
)

func main() {
	on := flag.String("on", "wazero", "the `systems` to time: wazero, wasmtime, v8, emulate or gplc, with commas between")
	b := &bench{out: os.Stdout}
	flag.StringVar(&b.plwasm, "plwasm", "", "the `binary` to time, instead of one built from this checkout")
	flag.StringVar(&b.only, "only", "", "time just the programs whose names contain this `text`")
	flag.StringVar(&b.classicFolder, "classic", "/usr/share/doc/gprolog-doc/examples/ExamplesPl", "the `folder` of the classic programs")
	flag.IntVar(&b.runs, "runs", 1, "take the best of this many runs")
	flag.Parse()
	b.systems = strings.Split(*on, ",")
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
	if err := allAmong("system", b.systems, systems); err != nil {
		return err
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
	return nil
}

func allAmong(what string, names, known []string) error {
	for _, name := range names {
		if !slices.Contains(known, name) {
			return fmt.Errorf("unknown %s %q: choose from %s", what, name, strings.Join(known, ", "))
		}
	}
	return nil
}
