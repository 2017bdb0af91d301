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
	{"everyday", (*bench).everyday},
	{"modes", (*bench).modes},
	{"memory", (*bench).memory},
	{"database", (*bench).database},
	{"indexing", (*bench).indexing},
	{"numbers", (*bench).numbers},
	{"clpfd", (*bench).clpfd},
	{"tabling", (*bench).tabling},
	{"waking", (*bench).waking},
	{"processes", (*bench).processes},
	{"stop", (*bench).stop},
	{"start", (*bench).start},
	{"build", (*bench).build},
	{"size", (*bench).size},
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
	return job{name: goal, source: source("timed") + source(program) + "\nbench_main :- " + goal + ".\n"}
}

var classicNames = strings.Fields(
	"boyer browse cal chat_parser crypt ham meta_qsort nrev poly_10 qsort queens queensn query sendmore tak zebra")

// stringCall matches what chat_parser defines, and swipl -O takes for its own type test.
var stringCall = regexp.MustCompile(`\bstring\(`)

func (b *bench) classicJob(name, driver string) (job, error) {
	text, err := os.ReadFile(filepath.Join(b.classicFolder, name+".pl"))
	if err != nil {
		return job{}, fmt.Errorf("%w (install gprolog-doc, or give --classic)", err)
	}
	program := strings.NewReplacer(
		":- include(common).", source("classic")+driver,
		"query(fail)", "query(false)", // as the other programs spell it
	).Replace(stringCall.ReplaceAllString(string(text), "question("))
	return job{name: name, source: program, answerVaries: name == "nrev"}, nil // nrev prints its own timing
}

// namesIn returns the programs of a set in which each defines benchmark/1.
func namesIn(set string) (names []string) {
	if set == "classic" {
		return classicNames
	}
	files, err := programs.ReadDir("programs/" + set)
	if err != nil {
		panic(err)
	}
	for _, file := range files {
		names = append(names, strings.TrimSuffix(file.Name(), ".pl"))
	}
	return names
}

// setJob returns a program of such a set, with a driver that defines bench_main/0.
func (b *bench) setJob(set, name, driver string) (job, error) {
	switch set {
	case "classic":
		return b.classicJob(name, driver)
	case "modern":
		return modernJob(name, driver), nil
	}
	return job{name: name, source: source(set+"/"+name) + driver}, nil
}

func modernJob(name, driver string) job {
	return job{name: name, source: source("modern/"+name) + source("modern") + driver}
}

func (b *bench) raceSet(ctx context.Context, set string, on []string) error {
	return b.race(ctx, set, namesIn(set), on, func(name string) (job, error) { return b.setJob(set, name, source("rounds")) })
}

func (b *bench) classic(ctx context.Context) error { return b.raceSet(ctx, "classic", b.systems) }

func (b *bench) modern(ctx context.Context) error { return b.raceSet(ctx, "modern", b.ownSystems()) }

func (b *bench) everyday(ctx context.Context) error {
	return b.raceSet(ctx, "everyday", b.ownSystems())
}

// clpfd gives GNU Prolog the same models, over its own solver.
func (b *bench) clpfd(ctx context.Context) error {
	names := []string{"queens", "sudoku", "magic", "cryptogram", "schedule"}
	on := b.without("trealla")
	return b.race(ctx, "clpfd", names, on, func(name string) (job, error) {
		return job{name: name, source: source("clpfd/solver") + source("clpfd/"+name) + source("rounds")}, nil
	})
}

// race times a set of programs, and takes the means.
func (b *bench) race(ctx context.Context, group string, names, on []string, jobFor func(string) (job, error)) error {
	t := b.newTable(group, "Speed as a multiple of swipl -O", append([]string{"swipl ms"}, on...)...)
	for _, name := range b.chosen(names) {
		j, err := jobFor(name)
		if err != nil {
			return err
		}
		rows, err := b.compare(ctx, j, on)
		if err != nil {
			return err
		}
		t.add(name, rows[0].peer, rows[0].speeds()...)
	}
	t.addMeans()
	return nil
}

func (b *bench) memory(ctx context.Context) error {
	return b.scaling(ctx, "memory", map[string]int{"garbage": 300_000, "tree": 100_000, "recursion": 500_000})
}

func (b *bench) database(ctx context.Context) error {
	return b.scaling(ctx, "database", map[string]int{"consulting": 200_000, "updating": 200_000})
}

func (b *bench) indexing(ctx context.Context) error {
	return b.scaling(ctx, "indexing", map[string]int{"pairs": 10_000, "grid": 10_000, "queue": 3000})
}

func (b *bench) numbers(ctx context.Context) error {
	return b.scaling(ctx, "numbers", map[string]int{"factorial": 2000, "power": 50_000, "harmonic": 1000, "floats": 20_000})
}

func (b *bench) tabling(ctx context.Context) error {
	return b.scaling(ctx, "tabling", map[string]int{"closure": 100_000, "memo": 10_000})
}

// scaling times each predicate of a program at its size, and at ten times that.
func (b *bench) scaling(ctx context.Context, program string, sizes map[string]int) error {
	on := b.engines()
	t := b.newTable(program, "Speed as a multiple of swipl -O, and growth in time for ten times the size", append([]string{"swipl ms"}, on...)...)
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
			t.add(fmt.Sprint(r.name, " ", sizes[name]), r.peer, r.speeds()...)
			t.add(fmt.Sprint(r.name, " ", 10*sizes[name]), large[i].peer, large[i].speeds()...)
			t.add(r.name+" growth", large[i].peer/r.peer, ratios(large[i].times, r.times)...)
		}
	}
	return nil
}

func (b *bench) waking(ctx context.Context) error { return b.rows(ctx, "waking") }

func (b *bench) processes(ctx context.Context) error { return b.rows(ctx, "processes") }

// rows runs a program that times its own rows.
func (b *bench) rows(ctx context.Context, program string) error {
	on := b.engines()
	t := b.newTable(program, "Speed as a multiple of swipl -O", append([]string{"swipl ms"}, on...)...)
	rows, err := b.compare(ctx, own(program, "rows"), on)
	for _, r := range rows {
		t.add(r.name, r.peer, r.speeds()...)
	}
	return err
}

func (b *bench) stop(ctx context.Context) error {
	const elements = 10_000_000
	on := b.engines()
	t := b.newTable("stop", "Milliseconds from the request to its effect", append([]string{"swipl"}, on...)...)
	for _, work := range b.chosen([]string{"loop", "sort"}) {
		rows, err := b.compare(ctx, own("stop", fmt.Sprintf("time_limit(%s, %d)", work, elements)), on)
		if err != nil {
			return err
		}
		t.add(rows[0].name, rows[0].peer, rows[0].times...)
		delays := slices.Repeat([]float64{math.NaN()}, len(on))
		for i, system := range on {
			if system == "v8" { // there Ctrl-C just ends Node
				continue
			}
			j := own("stop", fmt.Sprintf("interrupt(%s, %d)", work, elements))
			if delays[i], err = b.medianOf(1, func() (float64, error) { return b.interrupt(ctx, j, system) }); err != nil {
				return err
			}
		}
		t.add("interrupt-"+work, math.NaN(), delays...)
	}
	return nil
}

// without returns the chosen systems, less one that cannot run a group.
func (b *bench) without(unfit string) []string {
	return slices.DeleteFunc(slices.Clone(b.systems), func(system string) bool { return system == unfit })
}
