package main

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// The groups that time whole commands, and weigh files.

var hello = job{name: "hello", source: "bench_main :- write('Hello, world'), nl.\n"}

// elapsed returns the median time of a command, in milliseconds. With several
// tries, that is with a warm cache.
func (b *bench) elapsed(ctx context.Context, command []string, tries int) (float64, error) {
	return b.medianOf(tries, func() (float64, error) {
		start := time.Now()
		if _, err := b.execute(ctx, patience, command); err != nil {
			return 0, fmt.Errorf("%s: %w", command[0], err)
		}
		return time.Since(start).Seconds() * 1000, nil
	})
}

func (b *bench) runTime(ctx context.Context, j job, system string, tries int) (float64, error) {
	command, err := b.prepare(ctx, j, system)
	if err != nil {
		return 0, err
	}
	return b.elapsed(ctx, command, tries)
}

func (b *bench) start(ctx context.Context) error {
	const tries, longRun = 10, 2000 // milliseconds
	t := b.newTable("start", "Milliseconds for a whole command on wazero, with a warm cache but for the last", "plwasm", "other", "ratio")
	swipl, swiplErr := b.elapsed(ctx, []string{"swipl", "-g", "true", "-t", "halt"}, tries)
	text, textErr := b.runTime(ctx, hello, "auto", tries)
	module, moduleErr := b.runTime(ctx, hello, "wazero", tries)
	_, round, roundErr := b.measure(ctx, modernJob("trees", source("rounds")), "wazero")
	if err := errors.Join(swiplErr, textErr, moduleErr, roundErr); err != nil {
		return err
	}
	t.add("hello.pl, against swipl -g true", text, swipl, text/swipl)
	t.add("hello.wasm, against the same", module, swipl, module/swipl)

	long := modernJob("trees", repeated(longRun/round[0].milliseconds))
	text, textErr = b.runTime(ctx, long, "auto", 3)
	module, moduleErr = b.runTime(ctx, long, "wazero", 3)
	if err := errors.Join(textErr, moduleErr); err != nil {
		return err
	}
	t.add("2 s of source, against its module", text, module, text/module)

	large, largeErr := b.coldStart(ctx, largeProgram(5*manyPredicates))
	small, smallErr := b.coldStart(ctx, hello)
	t.add("5000 predicates, against hello, both cold", large, small, large/small)
	return errors.Join(largeErr, smallErr)
}

const manyPredicates = 5000

// coldStart times a module with nothing in the cache.
func (b *bench) coldStart(ctx context.Context, j job) (float64, error) {
	command, err := b.prepare(ctx, j, "wazero")
	if err != nil {
		return 0, err
	}
	return b.elapsed(ctx, slices.Concat([]string{"env", "PLWASM_CACHE="}, command), 3)
}

// largeProgram has small predicates that call each other, five clauses to each.
func largeProgram(clauses int) job {
	var text strings.Builder
	text.WriteString("bench_main :- step0([], 0, _).\n")
	for i := range clauses / 5 {
		fmt.Fprintf(&text, `step%[1]d([], Sum, Sum).
step%[1]d([add%[1]d(X)|Items], Sum0, Sum) :- Sum1 is Sum0 + X * %[1]d, step%[1]d(Items, Sum1, Sum).
step%[1]d([limit(X)|Items], Sum0, Sum) :- ( Sum0 > X -> Sum1 = X ; Sum1 = Sum0 ), step%[2]d(Items, Sum1, Sum).
step%[1]d([group(Inner)|Items], Sum0, Sum) :- !, step%[2]d(Inner, Sum0, Sum1), step%[1]d(Items, Sum1, Sum).
step%[1]d([Item|_], Sum, failed(%[1]d, Item, Sum)) :- atom(Item).
`, i, i/2)
	}
	return job{name: "large", source: text.String()}
}

func (b *bench) buildTime(ctx context.Context, j job, system string) (float64, error) {
	if err := b.write(j, system); err != nil {
		return 0, err
	}
	return b.elapsed(ctx, b.compiler(system), 1)
}

func (b *bench) build(ctx context.Context) error {
	t := b.newTable("build", "Milliseconds to compile a program", "plwasm", "gplc", "ratio")
	if _, err := b.prepare(ctx, hello, "wazero"); err != nil { // warms the cache
		return err
	}
	for _, clauses := range []int{1000, 10_000} {
		own, ownErr := b.buildTime(ctx, largeProgram(clauses), "wazero")
		rival, rivalErr := b.buildTime(ctx, largeProgram(clauses), "gplc")
		if err := errors.Join(ownErr, rivalErr); err != nil {
			return err
		}
		t.add(fmt.Sprint(clauses, " clauses"), own, rival, own/rival)
	}
	t.add("growth", t.figures[1][0]/t.figures[0][0], t.figures[1][1]/t.figures[0][1], math.NaN())
	return nil
}

func (b *bench) size(ctx context.Context) error {
	t := b.newTable("size", "Kilobytes to download", "plain", "gzipped")
	if _, err := b.prepare(ctx, hello, "wazero"); err != nil {
		return err
	}
	if err := weigh(t, "hello.wasm", b.folder, moduleFile); err != nil {
		return err
	}
	if _, err := b.execute(ctx, patience, append(b.compiler("wazero"), "--strip")); err != nil {
		return err
	}
	if err := weigh(t, "hello.wasm, stripped", b.folder, moduleFile); err != nil {
		return err
	}
	if _, err := b.prepare(ctx, largeProgram(5*manyPredicates), "wazero"); err != nil {
		return err
	}
	if err := weigh(t, "5000 predicates", b.folder, moduleFile); err != nil {
		return err
	}
	for _, name := range slices.DeleteFunc(slices.Clone(b.systems), func(name string) bool { return packages[name].version == "" }) {
		folder, err := b.install(ctx, name)
		if err == nil {
			err = weigh(t, name, folder, packages[name].download...)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func weigh(t *table, name, folder string, files ...string) error {
	var plain int
	var packed bytes.Buffer
	for _, file := range files {
		contents, err := os.ReadFile(filepath.Join(folder, file))
		if err != nil {
			return err
		}
		packer := gzip.NewWriter(&packed)
		n, err := packer.Write(contents)
		if err := errors.Join(err, packer.Close()); err != nil {
			return err
		}
		plain += n
	}
	t.add(name, float64(plain)/1000, float64(packed.Len())/1000)
	return nil
}
