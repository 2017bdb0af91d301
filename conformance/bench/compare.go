package main

import (
	"context"
	"fmt"
	"math"
	"os"
	"regexp"
	"slices"
	"strconv"
)

// job is a program whose bench_main/0 prints an answer, and lines of the form
// "time NAME MILLISECONDS".
type job struct {
	name         string
	source       string
	answerVaries bool
}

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
		// Other systems write some terms in their own ways.
		if err == nil && (len(timings) != len(rows) || answer != want && !j.answerVaries && !isRival(system)) {
			err = fmt.Errorf("%s on %s answered %.200q, not %.200q", j.name, system, answer, want)
		}
		if err != nil && !isRival(system) {
			return nil, err
		}
		if err != nil {
			fmt.Fprintf(os.Stderr, "left out: %.200s\n", err)
			timings = slices.Repeat([]timing{{milliseconds: math.NaN()}}, len(rows))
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

// measure returns a job's answer on a system, and its median times.
func (b *bench) measure(ctx context.Context, j job, system string) (answer string, timings []timing, err error) {
	command, err := b.prepare(ctx, j, system)
	if err != nil {
		return "", nil, err
	}
	runs := map[string][]float64{}
	for range max(b.runs, 1) {
		output, err := b.execute(ctx, patienceWith(system), command)
		if err != nil {
			return "", nil, fmt.Errorf("%s on %s: %w", j.name, system, err)
		}
		if answer, timings = parseOutput(output); len(timings) == 0 {
			return "", nil, fmt.Errorf("%s on %s gave no time: %.200q", j.name, system, output)
		}
		for i, t := range timings {
			runs[t.name] = append(runs[t.name], t.milliseconds)
			timings[i].milliseconds = median(runs[t.name])
		}
	}
	return answer, timings, nil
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
