package lower

import (
	"math/bits"
	"slices"

	"github.com/plwasm/plwasm/internal/compiler/image"
	"github.com/plwasm/plwasm/internal/compiler/sam"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

// Arithmetic has tiers. Inline code takes small integers, untagged, and checks
// for overflow only where the widths of the operands allow it. More inline code
// takes floats, unboxed. The kernel's evaluator takes the rest, and declines
// on an error. Narrow code has only the first tier, so what follows
// knows that it has integers.

// isPure reports whether an expression may be evaluated twice, as one that declines is.
func isPure(m *image.Image, t *image.Term) bool {
	if t.Word.IsCallable() && m.Atom(t.Word).Flags&layout.AtomEffect != 0 {
		return false
	}
	return !slices.ContainsFunc(t.Args, func(arg *image.Term) bool { return !isPure(m, arg) })
}

func (g *generator) areIntegral(expressions ...*image.Term) bool {
	return !slices.ContainsFunc(expressions, func(t *image.Term) bool { return !g.image.IsIntegral(t) })
}

func (g *generator) untagInt(w sam.Value) sam.Value {
	return g.Compute(w, sam.ShiftRight, sam.Long(layout.TagBits))
}

func (g *generator) tagInt(n sam.Value) sam.Value {
	return g.Compute(g.Compute(n, sam.ShiftLeft, sam.Long(layout.TagBits)), sam.Or, sam.Long(int64(layout.TagInt)).As(sam.Key).Named("int"))
}

// operands lays the variables of an expression out for the kernel's evaluator.
func (g *generator) operands(t *image.Term) {
	base := g.Copy(sam.Small(0))
	for slot := range each(t.Vars) {
		g.Store(base, uintptr(layout.OperandsAddr)+uintptr(bits.TrailingZeros64(uint64(slot)))*layout.CellSize, g.use(slot))
	}
}

// evaluate returns the value of an expression, as a term.
func (g *generator) evaluate(t *image.Term) sam.Value {
	g.initialise(t.Vars)
	g.load(t.Vars)
	if g.image.IsIntegral(t) && g.isNarrow() && !t.IsVar() {
		return g.newIntegers(t.Vars, g.widen).term(t)
	}
	result, done := g.NewRegister(sam.Word), g.NewLabel()
	if g.image.IsIntegral(t) {
		e := g.newIntegers(t.Vars, g.NewLabel())
		g.Move(result, e.term(t))
		g.Jump(done)
		g.Place(e.other)
	}
	if g.mayBeFloat(t) {
		e := g.newFloats()
		g.Move(result, g.boxFloat(e.finite(e.value(t, false))))
		g.Jump(done)
		g.Place(e.other)
	}
	g.operands(t)
	g.Move(result, g.invokeOnHeap(t.Cells+2, sam.QuickValue, stored(t)))
	g.Branch(result, sam.TagIn, sam.Small(sam.Unbound), g.decline) // as the answer 0 reads
	g.Place(done)
	return result
}

func (g *generator) compareValues(goal *image.Term, orders layout.Orders) {
	g.initialise(goal.Vars)
	g.load(goal.Vars)
	left, right, done := goal.Args[0], goal.Args[1], g.NewLabel()
	if g.areIntegral(left, right) {
		if g.isNarrow() {
			g.newIntegers(goal.Vars, g.widen).compare(left, right, orders)
			return
		}
		e := g.newIntegers(goal.Vars, g.NewLabel())
		e.compare(left, right, orders)
		g.Jump(done)
		g.Place(e.other)
	}
	if g.hasFloatTier(left, right) && g.isFloating(left) && g.isFloating(right) {
		e := g.newFloats()
		a, b := e.finite(e.value(left, false)), e.finite(e.value(right, false))
		g.Branch(a, testOf(orders).Not(), b, g.fail())
		g.Jump(done)
		g.Place(e.other)
	}
	g.operands(goal)
	g.checkOrder(g.invokeOnHeap(goal.Cells, sam.QuickOrder, stored(goal)), orders)
	g.Place(done)
}
