package compiler

import (
	"fmt"
	"slices"

	"github.com/plwasm/plwasm/internal/compiler/optimise"
	"github.com/plwasm/plwasm/internal/compiler/sam"
)

// A pass is an optimisation, or a step that the emitter needs.
type pass struct {
	name     string
	run      func(*sam.Function)
	required bool
}

// passes lists them all, in the order in which they act.
var passes = []pass{
	{name: "tails", run: optimise.CopyTails},
	{name: "facts", run: optimise.PropagateFacts},
	{name: "jumps", run: optimise.TidyJumps, required: true},
	{name: "ticks", run: optimise.CountTicks, required: true},
	{name: "jumps", run: optimise.TidyJumps, required: true},
	{name: "dead", run: optimise.RemoveDeadCode},
	{name: "park", run: optimise.ParkRegisters},
}

// OptionalPasses returns the names that Options.Off may hold.
func OptionalPasses() (names []string) {
	for _, p := range passes {
		if !p.required {
			names = append(names, p.name)
		}
	}
	return names
}

// improve runs the passes on a function that has just been lowered.
func (o Options) improve(f *sam.Function) {
	o.verify(f, "lowering")
	for _, p := range passes {
		if p.run != nil && !slices.Contains(o.Off, p.name) {
			p.run(f)
			o.verify(f, p.name)
		}
	}
}

func (o Options) verify(f *sam.Function, after string) {
	if !o.Verify {
		return
	}
	if err := f.Verify(); err != nil {
		panic(fmt.Sprintf("after %s: %v\n%v", after, err, f))
	}
}
