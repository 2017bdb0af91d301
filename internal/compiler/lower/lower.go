// Package lower translates clauses to SAM.
//
// A predicate becomes an entry function, which selects and tries clauses, a
// retry function for each alternative that a choice point can hold, and a
// resume function for each place in a clause that a call or a branch returns to.
//
// Native code holds only the quick cases of each goal. For any other, errors
// included, it declines: the emulator takes over the clause from that goal.
package lower

import (
	"fmt"
	"slices"

	"github.com/plwasm/plwasm/internal/compiler/image"
	"github.com/plwasm/plwasm/internal/compiler/sam"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

// Program is a set of predicates that are compiled together.
type Program struct {
	image   *image.Image
	entries map[*image.Pred]*sam.Function
	clauses map[*image.Pred][]*image.Clause
	pending map[*sam.Function]func(*generator)
	scratch []sam.Instr // the room in which each function is made
	floats  bool        // the program shows signs of using them
	waking  bool        // likewise
	size    int         // in clauses
	leaves  map[*image.Pred]*leaf

	families map[*sam.Function]*family
	wanted   []*sam.Function // the variants that are not yet made
}

// NewProgram declares the predicates to compile, so that they call each other directly.
func NewProgram(m *image.Image, preds []*image.Pred) *Program {
	p := &Program{
		image: m, entries: map[*image.Pred]*sam.Function{},
		clauses: map[*image.Pred][]*image.Clause{}, pending: map[*sam.Function]func(*generator){}, leaves: map[*image.Pred]*leaf{},
		families: map[*sam.Function]*family{},
	}
	for _, pred := range preds {
		p.entries[pred], p.clauses[pred] = sam.NewFunction(pred.String(), sam.Entry), pred.Clauses()
		p.size += len(p.clauses[pred])
	}
	for _, pred := range preds {
		if p.isRoomy(pred) {
			p.allowVariants(p.entries[pred], outputsOf(p.clauses[pred]))
		}
	}
	p.floats, p.waking = p.usesFloats(), p.usesWaking()
	return p
}

// hasGoal reports whether a clause to compile, outside the libraries, has such a goal.
func (p *Program) hasGoal(wanted func(image.Instr) bool) bool {
	for pred, clauses := range p.clauses {
		if !pred.InLibrary() && slices.ContainsFunc(clauses, func(c *image.Clause) bool { return slices.ContainsFunc(c.Code, wanted) }) {
			return true
		}
	}
	return false
}

// MaxRoomyClauses is the size of program above which the time to build it matters more than the last of its speed.
const MaxRoomyClauses = 2000

// isRoomy reports whether pred may have more code for more speed. The libraries are in
// every module, but code for one that is already native is the program's own copy.
func (p *Program) isRoomy(pred *image.Pred) bool {
	return p.size <= MaxRoomyClauses && (!pred.InLibrary() || pred.IsNative())
}

// Entry returns the function through which a declared predicate is called.
func (p *Program) Entry(pred *image.Pred) *sam.Function { return p.entries[pred] }

// Predicate returns the functions of a declared predicate, entry first. It
// gives each to improve before it lowers those that the result refers to.
func (p *Program) Predicate(pred *image.Pred, improve func(*sam.Function)) []*sam.Function {
	u := &predicate{Program: p, Pred: pred, entry: p.entries[pred], retries: map[string]*sam.Function{}, cases: map[*clause]*sam.Function{}}
	for i, c := range p.clauses[pred] {
		u.clauses = append(u.clauses, p.analyse(pred, c, i+1))
	}
	u.indexed = indexedArg(u.clauses)
	p.pending[u.entry] = (*generator).enter
	functions := u.functionsFrom(u.entry, improve)
	// A retry or a case does not poll: the call has paid for it.
	for _, f := range functions {
		if f.Role != sam.Resume {
			u.entry.Ticks = max(u.entry.Ticks, f.Ticks)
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
		g := &generator{Function: f, predicate: u, homes: map[home]sam.Value{}}
		f.Code, f.Roomy = u.scratch[:0], u.isRoomy(u.Pred)
		g.run(generate)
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
	Pred    *image.Pred
	entry   *sam.Function
	clauses []*clause
	indexed int // the argument that the entry switches on, or noArg
	retries map[string]*sam.Function
	cases   map[*clause]*sam.Function // by the first clause with their key
}

// generator makes one function.
type generator struct {
	*sam.Function
	*predicate
	path
	args   []sam.Value
	clause *clause
	homes  map[home]sam.Value
	region *region
	failed sam.Label // backtracks
	exit   sam.Label // goes to the continuation
	bodies []body
	later  []func() // the code to emit once the main path has ended

	// decline leads to the emulator, from the goal that is being compiled.
	decline sam.Label

	// unfolded is the call whose callee is being compiled in its place, if any.
	unfolded *unfolding
}

const maxWaiting = 64

func (g *generator) run(generate func(*generator)) {
	g.failed, g.exit = g.NewLabel(), g.NewLabel()
	generate(g)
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
