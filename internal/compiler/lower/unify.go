package lower

import (
	"slices"

	"github.com/plwasm/plwasm/internal/compiler/image"
	"github.com/plwasm/plwasm/internal/compiler/sam"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

// Unification with a term of the clause has a read stream and a write stream,
// with no mode flag between them. For [X|T] against a1:
//
//	  deref a1, if unbound L1
//	  if a1 is not "."/2 fail
//	  r1 = address a1,  T = [r1+8],  X = [r1+0]
//	  jump L2
//	L1:
//	  build [X|T],  bind a1 to it
//	L2:

// maxReadDepth bounds the nesting of read streams, since each level has a write stream of all below it.
const maxReadDepth = 4

// matching is what is known about a unification.
type matching struct {
	depth int
	bound bool // the value is dereferenced, and no variable
	final bool // nothing after it in the region can fail, and a commit follows
}

// deref returns a register with a value dereferenced. That is the value's own,
// unless it would then show a binding that the region may undo.
func (g *generator) deref(op sam.Op, value sam.Value, label sam.Label) sam.Value {
	if g.dirty || value.Form != sam.Register {
		value = g.Copy(value)
	}
	g.Emit(sam.Instr{Op: op, Dst: value, Label: label})
	return value
}

func (g *generator) bind(variable, value sam.Value, final bool) {
	op := sam.Bind
	if g.region != nil && !final {
		op, g.dirty = sam.BindTrailed, true
	}
	g.Claim(sam.Trail, layout.CellSize)
	g.Emit(sam.Instr{Op: op, A: variable, B: value, Label: g.decline})
}

// either emits two ways on from here, the second at a label, which give values to the same variables.
func (g *generator) either(first func(), label sam.Label, second func()) {
	before, done := g.path, g.NewLabel()
	first()
	g.Jump(done)
	after := g.path
	g.path = before
	g.Place(label)
	second()
	g.Place(done)
	g.loaded, g.dirty = g.loaded&after.loaded, g.dirty || after.dirty
}

// match unifies a term of the clause with a value.
func (g *generator) match(t *image.Term, value sam.Value, m matching) {
	switch {
	case g.isNew(t):
		g.define(t.Vars, value)
	case t.IsVar():
		g.unify(g.use(t.Vars), value, m.final)
	case isBulky(t) || t.Word.IsBox():
		g.Claim(sam.Trail, t.Cells*layout.CellSize)
		g.invokeUnifier(func() sam.Value { return g.invokeOnHeap(t.Cells, sam.QuickMatch, stored(t), value) })
	case m.depth == maxReadDepth || len(t.Args) >= layout.WideArity:
		g.unify(g.build(t)[0], value, m.final)
	case m.bound:
		g.read(t, value, m)
	default:
		unbound := g.NewLabel()
		value = g.deref(sam.Deref, value, unbound)
		g.either(func() { g.read(t, value, m) }, unbound, func() { g.bind(value, g.build(t)[0], m.final) })
	}
}

// read is the read stream, for a value that is dereferenced and no variable.
func (g *generator) read(t *image.Term, value sam.Value, m matching) {
	if !t.Word.IsCompound() {
		g.Branch(value, sam.NotEqual, g.constant(t.Word), g.fail())
		return
	}
	g.Branch(value, sam.KeyIsNot, g.key(t.Word.Key()), g.fail())
	base, args := g.Convert(sam.Address, value), make([]sam.Value, len(t.Args))
	for i := range slices.Backward(args) {
		args[i] = g.Load(sam.Word, base, uintptr(i)*layout.CellSize)
	}
	// Those that cannot fail go first, so that the last of the others may be final.
	var hard []int
	for i, arg := range t.Args {
		if g.isNew(arg) {
			g.define(arg.Vars, args[i])
		} else {
			hard = append(hard, i)
		}
	}
	for n, i := range hard {
		g.match(t.Args[i], args[i], matching{depth: m.depth + 1, final: m.final && n == len(hard)-1})
	}
}

// unify unifies two values, of which the second is the more likely to be unbound.
func (g *generator) unify(a, b sam.Value, final bool) {
	unbound, reversed, general, done := g.NewLabel(), g.NewLabel(), g.NewLabel(), g.NewLabel()
	a = g.deref(sam.Deref, a, 0)
	b = g.deref(sam.Deref, b, unbound)
	g.Branch(a, sam.Equal, b, done)
	g.Branch(a, sam.TagIn, sam.Small(sam.Int|sam.Atom), g.fail())
	g.Branch(a, sam.TagIn, sam.Small(sam.Unbound), reversed)
	g.Jump(general)
	g.Place(reversed)
	g.bind(a, b, final)
	g.Jump(done)
	g.Place(unbound)
	g.Branch(a, sam.TagIn, sam.Small(sam.Unbound), general)
	g.bind(b, a, final)
	g.Jump(done)
	g.Place(general)
	g.invokeUnifier(func() sam.Value { return g.Invoke(sam.QuickUnify, a, b) })
	g.Place(done)
}

// invokeUnifier calls a kernel function that binds variables and gives a layout.Verdict.
func (g *generator) invokeUnifier(invoke func() sam.Value) {
	var verdict sam.Value
	if g.region == nil {
		verdict = invoke()
	} else {
		boundary := g.Get(sam.HB)
		g.Set(sam.HB, sam.Small(-1))
		verdict, g.dirty = invoke(), true
		g.Set(sam.HB, boundary)
	}
	g.Branch(verdict, sam.Equal, sam.Small(layout.No), g.fail())
	g.Branch(verdict, sam.Equal, sam.Small(layout.Declined), g.decline)
}

// unifyTerms is =/2.
func (g *generator) unifyTerms(left, right *image.Term, final bool) {
	// The side that is built should be a variable that has a value, or else face one that has none.
	if g.isNew(right) || !g.isNew(left) && left.IsVar() && !right.IsVar() {
		left, right = right, left
	}
	if left.IsVar() && right.IsVar() && !g.isNew(left) {
		left, right = right, left
	}
	g.match(left, g.build(right)[0], matching{final: final})
}
