package main

import (
	"bytes"
	"context"
	"fmt"

	"github.com/google/pprof/profile"

	"github.com/plwasm/plwasm"
)

// runProfiled writes the profile however the run ends, so long as it began.
func (c *runCommand) runProfiled(ctx context.Context, files []string, options plwasm.Options) error {
	options.Goals = c.goals
	status, samples, err := plwasm.Profile(ctx, nil, files, options)
	if err != nil && len(samples) == 0 {
		return err
	}
	var encoded bytes.Buffer
	writeErr := asPprof(samples).Write(&encoded)
	if writeErr == nil {
		writeErr = c.save(c.pprof, encoded.Bytes(), false)
	}
	if writeErr != nil {
		return fmt.Errorf("writing %s: %w", c.pprof, writeErr)
	}
	_, _ = fmt.Fprintln(c.stderr, "wrote", c.pprof)
	return exitWith(status, err)
}

func asPprof(samples []plwasm.Sample) *profile.Profile {
	result := &profile.Profile{DefaultSampleType: "calls"}
	for _, name := range []string{"calls", "redos", "choice_points"} {
		result.SampleType = append(result.SampleType, &profile.ValueType{Type: name, Unit: "count"})
	}
	locations := map[string]*profile.Location{}
	for _, sample := range samples {
		converted := &profile.Sample{Value: []int64{sample.Calls, sample.Redos, sample.ChoicePoints}}
		stack := []string{sample.Predicate}
		if sample.Caller != "" {
			stack = append(stack, sample.Caller)
		}
		for _, name := range stack {
			if locations[name] == nil {
				function := &profile.Function{ID: uint64(len(locations) + 1), Name: name}
				locations[name] = &profile.Location{ID: function.ID, Line: []profile.Line{{Function: function}}}
				result.Function = append(result.Function, function)
				result.Location = append(result.Location, locations[name])
			}
			converted.Location = append(converted.Location, locations[name])
		}
		result.Sample = append(result.Sample, converted)
	}
	return result
}
