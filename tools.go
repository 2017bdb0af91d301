package plwasm

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"slices"
	"time"

	"github.com/plwasm/plwasm/host"
)

// Check loads the files and returns all that is wrong with them, by file and then
// by line. It runs no initialization goal. Directives reach what options.Host
// grants, and each is stopped at halt or after two seconds. If ctx ends, Check
// returns the diagnostics so far with its error.
func Check(ctx context.Context, fsys fs.FS, files []string, options Options) ([]host.Diagnostic, error) {
	var found []host.Diagnostic
	options.Host.Clock = true
	options.Host.Report = func(d host.Diagnostic) { found = append(found, d) }
	m, err := load(ctx, fsys, nil, options)
	if err != nil {
		return nil, err
	}
	defer func() { _ = m.Close() }()
	_, err = m.Once(ctx, "check_files(_Files)", host.Vars{"_Files": files})
	slices.SortStableFunc(found, func(a, b host.Diagnostic) int {
		return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line), cmp.Compare(a.Column, b.Column))
	})
	return found, err
}

// A Sample counts what one of the program's predicates did for one caller.
type Sample struct {
	// Predicate is as in "queens/2". Caller is too, or is empty for what came
	// from outside the program, and for all of a predicate's redos.
	Predicate, Caller string

	Calls, Redos, ChoicePoints int64
}

// reportTime bounds the printing of a profile after a stop, since nobody may be reading.
const reportTime = 5 * time.Second

// Profile is [Run] under the profiler, which prints its table on the machine's
// standard error. If ctx ends, Profile returns the samples so far with its error.
func Profile(ctx context.Context, fsys fs.FS, files []string, options Options) (status int, samples []Sample, err error) {
	m, err := load(ctx, fsys, nil, options)
	if err != nil {
		return 0, nil, err
	}
	defer func() { _ = m.Close() }()
	err = m.Register("$take_sample", func(predicate, caller string, calls, redos, choicePoints int64) {
		samples = append(samples, Sample{predicate, caller, calls, redos, choicePoints})
	})
	if err != nil {
		return 0, nil, err
	}
	const run = `use_module(library(profiler), []), profiler:profile_program, '$load_program'(_Files, Errors),
		( Errors > 0, _KeepGoing == false -> true ; '$run_program'(Status), halt(Status) )`
	m.problems = &host.LoadError{}
	_, err = m.Once(ctx, run, host.Vars{"_Files": files, "_KeepGoing": options.KeepGoing})
	if halt, ok := errors.AsType[*host.HaltError](err); ok {
		return halt.Status, samples, nil
	}
	if err == nil {
		return 0, nil, m.problems
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), reportTime)
	defer cancel()
	_, _ = m.Once(ctx, "profiler:report", nil)
	return 0, samples, err
}
