package compiler

import (
	"fmt"
	"slices"

	"github.com/plwasm/plwasm/internal/compiler/emit"
	"github.com/plwasm/plwasm/internal/compiler/optimise"
	"github.com/plwasm/plwasm/internal/compiler/plan"
	"github.com/plwasm/plwasm/internal/compiler/sam"
)

// A pass is an optimisation, or a step that the emitter needs. It acts in one of three stages.
type pass struct {
	name     string
	withhold func(*plan.Plan) // for one that lowering does: takes it out of a plan
	run      func(*sam.Function)
	link     func(*emit.Linker)
	required bool
}

// passes lists them all, in the order in which they act.
var passes = []pass{
	{name: "switch", withhold: func(p *plan.Plan) { p.SelectInStore("the pass switch is off") }},
	{name: "unfold", withhold: func(p *plan.Plan) { p.Unfolds = false }},
	{name: "variants", withhold: func(p *plan.Plan) { p.Variants = false }},
	{name: "integers", withhold: func(p *plan.Plan) { p.Numbers = plan.Floats }},
	{name: "tails", run: optimise.CopyTails},
	{name: "facts", run: optimise.PropagateFacts},
	{name: "jumps", run: optimise.TidyJumps, required: true},
	{name: "ticks", run: optimise.CountTicks, required: true},
	{name: "jumps", run: optimise.TidyJumps, required: true},
	{name: "dead", run: optimise.RemoveDeadCode},
	{name: "park", run: optimise.ParkRegisters},
	{name: "guess", link: (*emit.Linker).GuessTargets},
	{name: "fuse", link: (*emit.Linker).Fuse},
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

func (o Options) isOff(p pass) bool { return !p.required && slices.Contains(o.Off, p.name) }

// native returns the plans that give code, less the passes that are off.
func (o Options) native(plans []*plan.Plan) (native []*plan.Plan) {
	for _, planned := range plans {
		for _, p := range passes {
			if p.withhold != nil && o.isOff(p) && planned.Mode != plan.Emulated && !planned.Private {
				p.withhold(planned)
			}
		}
		if planned.Mode != plan.Emulated {
			native = append(native, planned)
		}
	}
	return native
}

// finish runs the passes on code that is all linked.
func (o Options) finish(linker *emit.Linker) {
	for _, p := range passes {
		if p.link != nil && !o.isOff(p) {
			p.link(linker)
		}
	}
}

// improve runs the passes on a function that has just been lowered.
func (o Options) improve(f *sam.Function) {
	o.verify(f, "lowering")
	for _, p := range passes {
		if p.run != nil && !o.isOff(p) {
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
