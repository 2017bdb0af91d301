package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
)

// modes finds where compiling in mid-run costs most. That is in a run which ends just after a batch, so it tries two lengths.
func (b *bench) modes(ctx context.Context) error {
	t := b.newTable("modes", "CPU time of a whole command under auto, as a multiple of that under emulate, for runs of two lengths: the mean, and the worst",
		"0.1 s", "worst", "0.5 s", "worst")
	for _, set := range []string{"classic", "modern", "everyday"} {
		var short, long []float64
		for _, name := range b.chosen(namesIn(set)) {
			timed, err := b.setJob(set, name, source("rounds"))
			if err != nil {
				return err
			}
			_, round, err := b.measure(ctx, timed, "emulate")
			if err != nil {
				return err
			}
			brief, briefErr := b.costOfTiering(ctx, set, name, 100/round[0].milliseconds)
			lasting, lastingErr := b.costOfTiering(ctx, set, name, 500/round[0].milliseconds)
			if err := errors.Join(briefErr, lastingErr); err != nil {
				return err
			}
			short, long = append(short, brief), append(long, lasting)
		}
		if short != nil {
			t.add(set, geometricMean(short), slices.Max(short), geometricMean(long), slices.Max(long))
		}
	}
	return nil
}

func repeated(rounds float64) string {
	return fmt.Sprintf("bench_main :- forall(between(1, %.0f, _), benchmark(false)).\n", max(rounds, 1))
}

// costOfTiering runs the two modes in turn, and returns the median of their ratios.
func (b *bench) costOfTiering(ctx context.Context, set, name string, rounds float64) (float64, error) {
	j, err := b.setJob(set, name, repeated(rounds))
	if err != nil {
		return 0, err
	}
	return b.medianOf(1, func() (float64, error) {
		auto, autoErr := b.cpuTime(ctx, j, "auto")
		emulate, emulateErr := b.cpuTime(ctx, j, "emulate")
		return auto / emulate, errors.Join(autoErr, emulateErr)
	})
}

func (b *bench) cpuTime(ctx context.Context, j job, system string) (seconds float64, err error) {
	words, err := b.prepare(ctx, j, system)
	if err != nil {
		return 0, err
	}
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	command := b.command(ctx, words)
	if err := command.Run(); err != nil {
		return 0, fmt.Errorf("%s on %s: %w", j.name, system, err)
	}
	return (command.ProcessState.UserTime() + command.ProcessState.SystemTime()).Seconds(), nil
}
