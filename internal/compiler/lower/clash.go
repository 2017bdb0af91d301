package lower

import (
	"slices"

	"github.com/plwasm/plwasm/internal/compiler/image"
	"github.com/plwasm/plwasm/internal/compiler/sam"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

// What the switch leaves undecided. A short list of clauses is looked through for the last
// that does not clash with the call, and that one needs no choice point:
//
//	p([a|_], 1).     last = 3;  if a1 is not [c|_]: last = 2;  if not [b|_] either: last = 0
//	p([b|_], 2).     try 1, and push a choice point only if last > 1
//	p([c|_], 3).     ...
//
// For a long list, the store has an index.

const maxInlineChain = 16

// covers reports whether every key in general is also in t, so that a term which matches t cannot clash with it.
func (g *generator) covers(general, t *image.Term) bool {
	switch {
	case general.IsVar():
		return true
	case general.Word.IsBox():
		return t.Word.Key() == general.Word.Key() && slices.Equal(g.image.BoxCells(general), g.image.BoxCells(t))
	case general.Word.IsCompound():
		return t.Word.Key() == general.Word.Key() && slices.EqualFunc(general.Args, t.Args, g.covers)
	}
	return general.Word == t.Word
}

// isFlat reports whether the key of t is all that it asks of a term.
func isFlat(t *image.Term) bool {
	if t.Word.IsInt() {
		return layout.Int(int64(int32(t.Word)>>layout.TagBits)) == t.Word
	}
	return !t.Word.IsBox() && !slices.ContainsFunc(t.Args, func(arg *image.Term) bool { return !arg.IsVar() })
}

// tellingArgs returns the arguments in which some clauses differ, beyond what the switch has seen.
func (g *generator) tellingArgs(clauses []*clause, s switched) (args []int) {
	for i := range g.args {
		first := clauses[0].Head.Args[i]
		differs := func(c *clause) bool {
			t := c.Head.Args[i]
			if i == g.Switch && s == onKey && isFlat(t) && isFlat(first) {
				return false
			}
			return !g.covers(first, t) || !g.covers(t, first)
		}
		if (i != g.Switch || s != onUnbound) && slices.ContainsFunc(clauses, differs) {
			args = append(args, i)
		}
	}
	return args
}

// ifAnyBound branches if one of some arguments has a value.
func (g *generator) ifAnyBound(args []int, label sam.Label) {
	for _, i := range args {
		g.Emit(sam.Instr{Op: sam.Deref, Dst: g.args[i]})
		g.Branch(g.args[i], sam.TagNotIn, sam.Small(sam.Unbound), label)
	}
}

// askStore leaves the whole call to the store if one of the telling arguments has a
// value. It reports whether control goes on, for a call in which none has.
func (g *generator) askStore(telling []int, s switched) (goesOn bool) {
	if len(telling) == 0 {
		return true
	}
	g.AsksStore = true
	store := g.aside(func() { g.callAsSelf(sam.SelectClause, g.args) })
	if s == onKey && slices.Contains(telling, g.Switch) {
		g.Jump(store)
		return false
	}
	g.ifAnyBound(telling, store)
	return true
}

// needsClashTests reports whether the filters of lookahead.go may keep a choice point that c does not need.
func (g *generator) needsClashTests(c *clause, alternatives []*clause) bool {
	if c.commits || slices.ContainsFunc(alternatives, func(other *clause) bool { return g.covers(other.Head, c.Head) }) {
		return false
	}
	return len(alternatives) > maxLookahead || slices.ContainsFunc(alternatives, func(other *clause) bool {
		return !slices.EqualFunc(other.Head.Args, c.Head.Args, func(theirs, own *image.Term) bool {
			return isFlat(theirs) && (isFlat(own) || own.Word.IsCompound()) || g.covers(theirs, own)
		})
	})
}

// lastViable returns the number of the last of some clauses that does not clash in the telling arguments, or 0.
func (g *generator) lastViable(clauses []*clause, telling []int) sam.Value {
	last, done := g.NewRegister(sam.Short), g.NewLabel()
	for _, c := range slices.Backward(clauses) {
		clashes := g.NewLabel()
		for _, i := range telling {
			g.testClash(c.Head.Args[i], g.args[i], 0, clashes)
		}
		g.Move(last, sam.Small(c.number))
		g.Jump(done)
		g.Place(clashes)
	}
	g.Move(last, sam.Small(0))
	g.Place(done)
	return last
}

// testClash branches if a term of a clause and a value have different keys at one place.
func (g *generator) testClash(t *image.Term, value sam.Value, depth int, clashes sam.Label) {
	if t.IsVar() {
		return
	}
	agrees := g.NewLabel()
	g.Emit(sam.Instr{Op: sam.Deref, Dst: value, Label: agrees})
	if isConstant(t) {
		g.Branch(value, sam.NotEqual, g.constant(t.Word), clashes)
	} else {
		g.Branch(value, sam.KeyIsNot, g.key(t.Word.Key()), clashes)
	}
	switch {
	case isConstant(t) || isFlat(t):
	case t.Word.IsBox() || isBulky(t) || depth == maxReadDepth || len(t.Args) >= layout.WideArity:
		g.Branch(g.Invoke(sam.QuickClash, stored(t), value), sam.NotEqual, sam.Small(0), clashes)
	default:
		base := g.Convert(sam.Address, value)
		for i, arg := range t.Args {
			if !arg.IsVar() {
				g.testClash(arg, g.Load(sam.Word, base, uintptr(i)*layout.CellSize), depth+1, clashes)
			}
		}
	}
	g.Place(agrees)
}
