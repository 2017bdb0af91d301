// Package lower translates clauses to SAM.
//
// A predicate becomes an entry function, which selects and tries clauses, a
// retry function for each alternative that a choice point can hold, and a
// resume function for each place in a clause that a call or a branch returns to.
// A rule that the store may select also has a function of its own, its body.
//
// Native code holds only the quick cases of each goal. For any other, errors
// included, it declines: the emulator takes over the clause from that goal.
package lower

import (
	"fmt"
	"slices"

	"github.com/plwasm/plwasm/internal/compiler/image"
	"github.com/plwasm/plwasm/internal/compiler/plan"
	"github.com/plwasm/plwasm/internal/compiler/sam"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

// Program is a set of predicates that are compiled together.
type Program struct {
	image   *image.Image
	units   map[*image.Pred]*predicate
	pending map[*sam.Function]func(*generator)
	scratch []sam.Instr // the room in which each function is made
	leaves  map[*image.Pred]*leaf

	families map[*sam.Function]*family
	wanted   []*sam.Function // the variants that are not yet made
}

// Code is the functions of a predicate that the kernel goes to.
type Code struct {
	Entry  *sam.Function // nil unless it is planned whole
	Bodies []Body        // known once it is lowered
}

// Body is the function for a rule that the store has selected.
type Body struct {
	Clause   *image.Clause
	Function *sam.Function
}

// NewProgram declares the predicates of plans that give native code, so that they call each other directly.
func NewProgram(m *image.Image, plans []*plan.Plan) *Program {
	p := &Program{
		image: m, units: map[*image.Pred]*predicate{}, pending: map[*sam.Function]func(*generator){},
		leaves: map[*image.Pred]*leaf{}, families: map[*sam.Function]*family{},
	}
	for _, planned := range plans {
		u := &predicate{Program: p, Plan: planned}
		if p.units[u.Pred] = u; u.Mode == plan.Whole {
			u.code.Entry = sam.NewFunction(u.Pred.String(), sam.Entry)
		}
		if u.Plan.Variants {
			p.allowVariants(u.code.Entry, outputsOf(u.Clauses))
		}
		for _, c := range u.Clauses {
			m.Pin(c)
		}
	}
	return p
}

// Code returns that of a declared predicate.
func (p *Program) Code(pred *image.Pred) Code { return p.units[pred].code }

// Predicate returns the functions of a declared predicate, entry first. It
// gives each to improve before it lowers those that the result refers to.
func (p *Program) Predicate(pred *image.Pred, improve func(*sam.Function)) (functions []*sam.Function) {
	u := p.units[pred]
	u.retries, u.cases, u.crossings = map[string]*sam.Function{}, map[*clause]*sam.Function{}, map[crossing]*sam.Function{}
	for i, c := range u.Clauses {
		u.clauses = append(u.clauses, u.study(c, i+1))
	}
	if entry := u.code.Entry; entry != nil {
		p.pending[entry] = (*generator).enter
		functions = u.functionsFrom(entry, improve)
		// A retry or a case does not poll: the call has paid for it.
		for _, f := range functions {
			if f.Role != sam.Resume {
				entry.Ticks = max(entry.Ticks, f.Ticks)
			}
		}
	}
	for _, c := range u.clauses {
		if c.Rule != 0 && !u.Private && (u.Mode == plan.Bodies || u.Checked || u.AsksStore) {
			u.code.Bodies = append(u.code.Bodies, Body{c.Clause, u.selected(c)})
			functions = append(functions, u.functionsFrom(u.code.Bodies[len(u.code.Bodies)-1].Function, improve)...)
		}
	}
	return functions
}

// functionsFrom makes a function, and those of the predicate that it leads to and that are not yet made.
func (u *predicate) functionsFrom(first *sam.Function, improve func(*sam.Function)) (done []*sam.Function) {
	for queue := []*sam.Function{first}; len(queue) > 0; queue = queue[1:] {
		f := queue[0]
		generate := u.pending[f]
		if generate == nil {
			continue
		}
		delete(u.pending, f)
		if family := u.families[f]; family != nil {
			family.predicate, family.generate = u, generate
		}
		g := &generator{Function: f, predicate: u, generate: generate, homes: map[home]sam.Value{}}
		if f.Code, f.Roomy = u.scratch[:0], u.Roomy; !f.Rare {
			f.Guesses, f.Share = u.Guesses, u.Share
		}
		g.run()
		f.Code = slices.Grow(f.Code, len(f.Code))
		u.scratch = f.Code
		improve(f)
		f.Code = slices.Clone(f.Code)
		done = append(done, f)
		for i := range f.Code {
			for v := range f.Code[i].Reads {
				if v.Code != nil {
					queue = append(queue, v.Code)
				}
			}
		}
		if f.Roomy {
			u.chooseVariants(f)
		}
	}
	return done
}

type predicate struct {
	*Program
	*plan.Plan
	code      Code
	clauses   []*clause
	retries   map[string]*sam.Function
	cases     map[*clause]*sam.Function // by the first clause with their key
	crossings map[crossing]*sam.Function
}

// assume returns what a call through a record runs, and notes that the code relies on that.
func (u *predicate) assume(record *image.Pred) *image.Pred {
	if !slices.Contains(u.Depends, record) {
		u.Depends = append(u.Depends, record)
	}
	return record.Definition()
}

// escapes are the ways out of the quick cases, from the goal that is being compiled.
type escapes struct {
	decline sam.Label // to the emulator
	widen   sam.Label // to wide code, if this is narrow and the goal computes
}

// generator makes one function.
type generator struct {
	*sam.Function
	*predicate
	path
	escapes
	args   []sam.Value
	clause *clause
	homes  map[home]sam.Value
	region *region
	failed sam.Label // backtracks
	exit   sam.Label // goes to the continuation
	bodies []body
	later  []func() // the code to emit once the main path has ended

	generate func(*generator)
	wide     bool // it has every tier of arithmetic, whatever the plan says

	// unfolded is the call whose callee is being compiled in its place, if any.
	unfolded *unfolding
}

const maxWaiting = 64

func (g *generator) run() {
	g.failed, g.exit = g.NewLabel(), g.NewLabel()
	g.generate(g)
	for _, b := range g.bodies {
		// Code is best set aside to the very end, but each label that waits is a level of nesting.
		if len(g.later) > maxWaiting {
			g.flush()
		}
		g.Place(b.label)
		g.clause, g.path = b.clause, b.path
		g.goals(b.start, noStop)
	}
	g.flush()
	g.Place(g.exit)
	g.Emit(sam.Instr{Op: sam.Continue, A: g.Convert(sam.Narrow, g.Get(sam.CP)), Args: []sam.Value{g.heap()}})
	g.Place(g.failed)
	g.Emit(sam.Instr{Op: sam.Continue, A: g.Load(sam.Short, g.Get(sam.B), choiceRetry)})
}

// aside returns the label of code that is emitted away from the main path, and never rejoins it.
func (g *generator) aside(emit func()) sam.Label {
	label, c, p := g.NewLabel(), g.clause, g.path
	g.later = append(g.later, func() {
		g.Place(label)
		g.clause, g.path = c, p
		emit()
	})
	return label
}

// flush emits the code set aside. Control must not be able to reach this place.
func (g *generator) flush() {
	// The newest may lead to an older one, and branches go forward.
	for n := len(g.later); n > 0; n = len(g.later) {
		emit := g.later[n-1]
		g.later = g.later[:n-1]
		emit()
	}
}

// constant returns an atom or a small integer.
func (p *Program) constant(w layout.Word) sam.Value {
	if w.IsInt() {
		return sam.Long(int64(w)).As(sam.Term).Named(fmt.Sprintf("#%d", w.Int()))
	}
	return sam.Long(int64(w)).As(sam.Term).Named(p.keyName(w.Key()))
}

func (p *Program) key(key layout.Key) sam.Value {
	return sam.Small(key).As(sam.Key).Named(p.keyName(key))
}

func (p *Program) keyName(key layout.Key) string {
	switch w := layout.Word(key); {
	case w.IsAtom():
		return fmt.Sprintf("%q", p.image.Text(w))
	case w.IsCompound():
		return fmt.Sprintf("%q/%d", p.image.Text(w), key.ShortArity())
	case w.IsInt():
		return fmt.Sprintf("#%d", int32(key)>>layout.TagBits)
	}
	return [...]string{"float", "big", "rational", "string", "opaque"}[key>>layout.TagBits]
}

// stored returns a term of the clause as an operand for the kernel.
func stored(t *image.Term) sam.Value { return sam.Long(int64(t.Word)).Named("term") }
