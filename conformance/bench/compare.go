package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

type bench struct {
	out           io.Writer
	systems       []string
	plwasm        string
	only          string
	classicFolder string
	runs          int
	folder        string // for temporary files
}

// job is a program whose bench_main/0 prints an answer, and lines of the form
// "time NAME MILLISECONDS".
type job struct {
	name         string
	files        map[string]string
	answerVaries bool
}

const mainFile = "main.pl"

// row is one measurement, in milliseconds, on swipl and on each other system.
type row struct {
	name  string
	peer  float64
	times []float64
}

func (r row) speeds() []float64 {
	return ratios(slices.Repeat([]float64{r.peer}, len(r.times)), r.times)
}

func ratios(above, below []float64) []float64 {
	result := make([]float64, len(above))
	for i := range result {
		result[i] = above[i] / below[i]
	}
	return result
}

// compare runs a job on swipl, and on systems that must give the same answer.
func (b *bench) compare(ctx context.Context, j job, on []string) ([]row, error) {
	want, peer, err := b.measure(ctx, j, "swipl")
	if err != nil {
		return nil, err
	}
	rows := make([]row, len(peer))
	for i, t := range peer {
		rows[i] = row{name: t.name, peer: t.milliseconds}
	}
	for _, system := range on {
		answer, timings, err := b.measure(ctx, j, system)
		if err != nil {
			return nil, err
		}
		// GNU Prolog writes some terms in its own way.
		if len(timings) != len(rows) || answer != want && !j.answerVaries && system != "gplc" {
			return nil, fmt.Errorf("%s on %s answered %.200q, not %.200q", j.name, system, answer, want)
		}
		for i, t := range timings {
			rows[i].times = append(rows[i].times, t.milliseconds)
		}
	}
	return rows, nil
}

type timing struct {
	name         string
	milliseconds float64
}

// measure returns a job's answer on a system, and its best times.
func (b *bench) measure(ctx context.Context, j job, system string) (answer string, best []timing, err error) {
	command, err := b.prepare(ctx, j, system)
	if err != nil {
		return "", nil, err
	}
	for range max(b.runs, 1) {
		output, err := b.execute(ctx, command)
		if err != nil {
			return "", nil, fmt.Errorf("%s on %s: %w", j.name, system, err)
		}
		var timings []timing
		if answer, timings = parseOutput(output); len(timings) == 0 {
			return "", nil, fmt.Errorf("%s on %s gave no time: %.200q", j.name, system, output)
		}
		for i := range min(len(best), len(timings)) {
			timings[i].milliseconds = min(timings[i].milliseconds, best[i].milliseconds)
		}
		best = timings
	}
	return answer, best, nil
}

var (
	timeLine     = regexp.MustCompile(`(?m)^time (\S+) (\S+)\n`)
	variableName = regexp.MustCompile(`_G?\d+`)
)

func parseOutput(output string) (answer string, timings []timing) {
	for _, match := range timeLine.FindAllStringSubmatch(output, -1) {
		if milliseconds, err := strconv.ParseFloat(match[2], 64); err == nil {
			timings = append(timings, timing{match[1], milliseconds})
		}
	}
	return variableName.ReplaceAllString(timeLine.ReplaceAllString(output, ""), "_"), timings
}

func (b *bench) chosen(names []string) []string {
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !strings.Contains(name, b.only) })
}

func (b *bench) without(system string) []string {
	return slices.DeleteFunc(slices.Clone(b.systems), func(name string) bool { return name == system })
}

func (b *bench) heading(title string, on []string) {
	line := fmt.Sprintf("\n%s\n%30s", title, "swipl ms")
	for _, system := range on {
		line += fmt.Sprintf("%10s", system)
	}
	_, _ = fmt.Fprintln(b.out, line)
}

// printRow leaves a blank for NaN.
func (b *bench) printRow(name string, peer float64, figures []float64) {
	line := fmt.Sprintf("%-20s", name)
	for _, figure := range append([]float64{peer}, figures...) {
		if math.IsNaN(figure) {
			line += strings.Repeat(" ", 10)
		} else {
			line += fmt.Sprintf("%10.2f", figure)
		}
	}
	_, _ = fmt.Fprintln(b.out, line)
}
