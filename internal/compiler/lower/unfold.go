package lower

import (
	"slices"

	"github.com/plwasm/plwasm/internal/compiler/image"
	"github.com/plwasm/plwasm/internal/compiler/plan"
	"github.com/plwasm/plwasm/internal/compiler/sam"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

// A call of a leaf is unfolded: the leaf's clauses run in the caller's function,
// with no frame. An argument that is a new variable is an output, which comes
// back in a register and is never a cell:
//
//	rate(low, 5).        deref Band, if unbound: call rate/2
//	rate(high, 9).       if Band is "low": Rate = #5
//	                     if Band is "high": Rate = #9
//	rate(Band, Rate),    ...
//
// To decline, it leaves the caller's clause to the emulator from the call.

// unfolding is a call of a leaf.
type unfolding struct {
	*leaf
	args    []sam.Value // the inputs' values, and the registers of the outputs that are used
	output  []bool
	entered path // in each clause, at first
	escapes      // from the call
	done    sam.Label
	dirty   bool // at done
}

// unfold runs the call at an instruction in place. try emits the choice of a clause.
func (g *generator) unfold(at int, try func(*generator)) {
	in := g.clause.Code[at]
	g.assume(in.Callee)
	u := &unfolding{leaf: g.clause.leaves[at], escapes: g.escapes, done: g.NewLabel()}
	g.passArguments(u, in.Goal, g.clause.live[at+1])
	caller, before, outer := g.clause, g.path, g.unfolded
	u.entered, g.unfolded = path{dirty: g.dirty}, u
	if g.region != nil || u.repeatable {
		try(g)
	} else {
		r := g.openRegion(u.escapes)
		try(g)
		g.closeRegion()
		g.placeFailure(r)
		g.Jump(g.fail())
	}
	g.Place(u.done)
	g.clause, g.path, g.unfolded, g.escapes = caller, before, outer, u.escapes
	g.dirty = g.region != nil && u.dirty
	for i, t := range in.Goal.Args {
		if u.output[i] && u.args[i].Form != sam.None {
			g.define(t.Vars, u.args[i])
		}
	}
}

func (g *generator) passArguments(u *unfolding, goal *image.Term, live image.Slots) {
	var once, twice image.Slots
	for _, t := range goal.Args {
		once, twice = once|t.Vars, twice|once&t.Vars
	}
	var inputs []*image.Term
	for _, t := range goal.Args {
		output := g.isNew(t) && t.Vars&twice == 0
		if u.output = append(u.output, output); !output {
			inputs = append(inputs, t)
		}
	}
	values := g.build(inputs...)
	u.args = make([]sam.Value, len(goal.Args))
	for i, t := range goal.Args {
		if !u.output[i] {
			u.args[i], values = values[0], values[1:]
		} else if t.Vars&live != 0 {
			u.args[i] = g.NewRegister(sam.Word)
		}
	}
}

// unfoldIfKeyed unfolds a leaf that has one clause at most for the key of an
// argument. If that turns out to be unbound, the code makes the call after all.
func (g *generator) unfoldIfKeyed(at int) bool {
	l, goal := g.clause.leaves[at], g.clause.Code[at].Goal
	if l == nil {
		return false
	}
	arg := l.keyedArg(goal, func(t *image.Term) bool { return !g.isNew(t) })
	if arg == plan.NoSwitch {
		return false
	}
	if t := goal.Args[arg]; t.IsVar() {
		value := g.use(t.Vars)
		g.Emit(sam.Instr{Op: sam.Deref, Dst: value, Label: g.aside(func() { g.callGoal(at) })})
	}
	g.escapes = g.handOver(at)
	g.unfold(at, func(g *generator) { g.switchInLeaf(arg) })
	return true
}

func (g *generator) switchInLeaf(arg int) {
	u, labels, outer := g.unfolded, map[layout.Key]sam.Label{}, g.escapes
	var keys []layout.Key
	for _, c := range u.clauses {
		keys, labels[c.KeyAt(arg)] = append(keys, c.KeyAt(arg)), g.NewLabel()
	}
	g.search(u.args[arg], keys, labels, g.fail())
	for i, c := range u.clauses {
		g.Place(labels[keys[i]])
		g.escapes = outer
		g.runLeafClause(c, true)
	}
}

func (g *generator) tryLeafInTurn() {
	u, outer := g.unfolded, g.escapes
	for i, c := range u.clauses {
		g.escapes = outer
		g.runLeafClause(c, i == len(u.clauses)-1)
	}
}

// runLeafClause goes to the end of the unfolding if the clause succeeds. Unless
// it is the last, it falls through if it fails before it commits.
func (g *generator) runLeafClause(source *clause, last bool) {
	u, c := g.unfolded, *source // a copy, so that its variables have registers of their own
	c.live = slices.Clone(c.live)
	for i, t := range c.Head.Args {
		for at := 0; u.output[i] && at < len(c.live); at++ {
			c.live[at] |= t.Vars
		}
	}
	g.clause, g.path = &c, u.entered
	var r *region
	if !last {
		r = g.openRegion(u.escapes)
	}
	for i, t := range c.Head.Args {
		switch {
		case u.output[i] || t.IsVoid():
		case g.isNew(t) && u.args[i].Form == sam.Register:
			g.homes[home{&c, t.Vars}], g.loaded = u.args[i], g.loaded|t.Vars
		default:
			g.match(t, u.args[i], matching{})
		}
	}
	start := 0
	if c.commits {
		start = c.guard + 1
		g.goals(0, c.guard)
		if r != nil {
			g.closeRegion()
		}
	}
	g.goals(start, noStop)
	if r != nil {
		g.region = r.outer
		g.placeFailure(r)
	}
}

// leaveLeaf builds the outputs.
func (g *generator) leaveLeaf() {
	u := g.unfolded
	for i, t := range g.clause.Head.Args {
		if u.output[i] && u.args[i].Form != sam.None {
			g.Move(u.args[i], g.build(t)[0])
		}
	}
	u.dirty = u.dirty || g.dirty
	g.Jump(u.done)
}
