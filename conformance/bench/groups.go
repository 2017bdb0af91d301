package main

import (
	"context"
	"embed"
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

//go:embed programs
var programs embed.FS

var groups = []struct {
	name string
	run  func(*bench, context.Context) error
}{
	{"classic", (*bench).classic},
	{"modern", (*bench).modern},
	{"memory", (*bench).memory},
	{"database", (*bench).database},
	{"numbers", (*bench).numbers},
	{"tabling", (*bench).tabling},
	{"waking", (*bench).waking},
	{"stop", (*bench).stop},
}

func source(name string) string {
	text, err := programs.ReadFile("programs/" + name + ".pl")
	if err != nil {
		panic(err)
	}
	return string(text)
}

// own returns the job that runs a goal of one of the project's programs.
func own(program, goal string) job {
	return job{name: goal, files: map[string]string{
		mainFile: source("timed") + source(program) + "\nbench_main :- " + goal + ".\n",
	}}
}

var classicNames = strings.Fields(
	"boyer browse cal chat_parser crypt ham meta_qsort nrev poly_10 qsort queens queensn query sendmore tak zebra")

// stringCall matches what chat_parser defines, and swipl -O takes for its own type test.
var stringCall = regexp.MustCompile(`\bstring\(`)

func (b *bench) classicJob(name string) (job, error) {
	text, err := os.ReadFile(filepath.Join(b.classicFolder, name+".pl"))
	if err != nil {
		return job{}, fmt.Errorf("%w (install gprolog-doc, or give --classic)", err)
	}
	program := stringCall.ReplaceAllString(string(text), "question(")
	return job{
		name: name,
		files: map[string]string{
			mainFile:    strings.ReplaceAll(program, "query(fail)", "query(false)"), // as the other programs spell it
			"common.pl": source("classic") + source("rounds"),
		},
		answerVaries: name == "nrev", // it prints its own timing
	}, nil
}

func (b *bench) classic(ctx context.Context) error {
	return b.race(ctx, "classic", classicNames, b.systems, b.classicJob)
}

func (b *bench) modern(ctx context.Context) error {
	files, err := programs.ReadDir("programs/modern")
	if err != nil {
		return err
	}
	var names []string
	for _, file := range files {
		names = append(names, strings.TrimSuffix(file.Name(), ".pl"))
	}
	return b.race(ctx, "modern", names, b.without("gplc"), func(name string) (job, error) {
		return job{name: name, files: map[string]string{mainFile: source("modern/"+name) + source("modern") + source("rounds")}}, nil
	})
}

// race times a set of programs, and takes the mean.
func (b *bench) race(ctx context.Context, title string, names, on []string, jobFor func(string) (job, error)) error {
	b.heading(title+": speed as a multiple of swipl -O", on)
	means, names := make([]float64, len(on)), b.chosen(names)
	for _, name := range names {
		j, err := jobFor(name)
		if err != nil {
			return err
		}
		rows, err := b.compare(ctx, j, on)
		if err != nil {
			return err
		}
		b.printRow(name, rows[0].peer, rows[0].speeds())
		for i, speed := range rows[0].speeds() {
			means[i] += math.Log(speed) / float64(len(names))
		}
	}
	for i := range means {
		means[i] = math.Exp(means[i])
	}
	b.printRow("geometric mean", math.NaN(), means)
	return nil
}

func (b *bench) memory(ctx context.Context) error {
	return b.scaling(ctx, "memory", map[string]int{"garbage": 300_000, "tree": 100_000, "recursion": 500_000})
}

func (b *bench) database(ctx context.Context) error {
	return b.scaling(ctx, "database", map[string]int{"consulting": 200_000, "updating": 200_000})
}

func (b *bench) numbers(ctx context.Context) error {
	return b.scaling(ctx, "numbers", map[string]int{"factorial": 2000, "power": 50_000, "harmonic": 1000, "floats": 20_000})
}

func (b *bench) tabling(ctx context.Context) error {
	return b.scaling(ctx, "tabling", map[string]int{"closure": 100_000, "memo": 10_000})
}

// scaling times each predicate of a program at its size, and at ten times that.
func (b *bench) scaling(ctx context.Context, program string, sizes map[string]int) error {
	on := b.without("gplc")
	b.heading(program+": speed as a multiple of swipl -O, and growth in time for ten times the size", on)
	for _, name := range b.chosen(slices.Sorted(maps.Keys(sizes))) {
		small, err := b.compare(ctx, own(program, fmt.Sprintf("%s(%d)", name, sizes[name])), on)
		if err != nil {
			return err
		}
		large, err := b.compare(ctx, own(program, fmt.Sprintf("%s(%d)", name, 10*sizes[name])), on)
		if err != nil {
			return err
		}
		for i, r := range small {
			b.printRow(fmt.Sprint(r.name, " ", sizes[name]), r.peer, r.speeds())
			b.printRow(fmt.Sprint(r.name, " ", 10*sizes[name]), large[i].peer, large[i].speeds())
			b.printRow("  growth", large[i].peer/r.peer, ratios(large[i].times, r.times))
		}
	}
	return nil
}

func (b *bench) waking(ctx context.Context) error {
	on := b.without("gplc")
	b.heading("waking: speed as a multiple of swipl -O", on)
	rows, err := b.compare(ctx, own("waking", "rows"), on)
	for _, r := range rows {
		b.printRow(r.name, r.peer, r.speeds())
	}
	return err
}

func (b *bench) stop(ctx context.Context) error {
	const elements = 10_000_000
	on := b.without("gplc")
	b.heading("stop: milliseconds from the request to its effect", on)
	for _, work := range b.chosen([]string{"loop", "sort"}) {
		rows, err := b.compare(ctx, own("stop", fmt.Sprintf("time_limit(%s, %d)", work, elements)), on)
		if err != nil {
			return err
		}
		b.printRow(rows[0].name, rows[0].peer, rows[0].times)
		delays := slices.Repeat([]float64{math.NaN()}, len(on))
		for i, system := range on {
			if system == "v8" { // there Ctrl-C just ends Node
				continue
			}
			if delays[i], err = b.interrupt(ctx, own("stop", fmt.Sprintf("interrupt(%s, %d)", work, elements)), system); err != nil {
				return err
			}
		}
		b.printRow("interrupt-"+work, math.NaN(), delays)
	}
	return nil
}
