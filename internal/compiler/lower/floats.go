package lower

import (
	"math"
	"slices"

	"github.com/plwasm/plwasm/internal/compiler/image"
	"github.com/plwasm/plwasm/internal/compiler/plan"
	"github.com/plwasm/plwasm/internal/compiler/sam"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

var floatOperators = map[layout.Operation]sam.Operator{
	layout.Add: sam.Add, layout.Subtract: sam.Subtract, layout.Multiply: sam.Multiply, layout.Divide: sam.Divide,
	layout.Negate: sam.Negate, layout.Absolute: sam.Magnitude, layout.SquareRoot: sam.SquareRoot, layout.ToFloat: sam.ToFloat,
}

// hasFloatTier reports whether goals on these expressions get the inline tier for floats.
func (g *generator) hasFloatTier(expressions ...*image.Term) bool {
	return g.wide || g.Numbers == plan.Floats || !g.areIntegral(expressions...)
}

// mayBeFloat reports whether an expression gets the inline tier for floats. Counting, as in N+1, is not worth the code.
func (g *generator) mayBeFloat(t *image.Term) bool {
	counts := len(t.Args) == 2 && t.Args[0].IsVar() && t.Args[1].Word.IsInt() && g.image.Operation(t) <= layout.Subtract
	return g.hasFloatTier(t) && t.Args != nil && !counts && g.isFloating(t)
}

// isFloating reports whether every operation in t has a float operand whenever its variables are floats.
func (g *generator) isFloating(t *image.Term) bool {
	if t.Args == nil {
		return t.Vars != 0 || t.Word.IsFloat()
	}
	_, known := floatOperators[g.image.Operation(t)]
	return known && slices.ContainsFunc(t.Args, g.isFloating) &&
		!slices.ContainsFunc(t.Args, func(arg *image.Term) bool { return !arg.Word.IsInt() && !g.isFloating(arg) })
}

// isSurelyFloat reports whether t is a float whatever numbers its variables are.
func (g *generator) isSurelyFloat(t *image.Term) bool {
	return t.Word.IsFloat() || g.image.Operation(t) >= layout.ToFloat || slices.ContainsFunc(t.Args, g.isSurelyFloat)
}

// floats is the inline tier for one goal.
type floats struct {
	*generator
	other sam.Label // the next tier
}

func (g *generator) newFloats() floats { return floats{g, g.NewLabel()} }

func float(f float64) sam.Value {
	return sam.Value{Form: sam.Constant, Type: sam.Float, N: int64(math.Float64bits(f))}
}

// finite leaves infinities and NaN, which may be errors, to the next tier.
func (e floats) finite(x sam.Value) sam.Value {
	if x.Form == sam.Register {
		e.Branch(e.Convert(sam.Magnitude, x), sam.NotLess, float(math.Inf(1)), e.other)
	}
	return x
}

// value returns t as a float. If converted, an integer in its place would be too.
func (e floats) value(t *image.Term, converted bool) sam.Value {
	switch {
	case t.Word.IsInt():
		return float(float64(t.Word.Int()))
	case t.Word.IsFloat():
		return float(math.Float64frombits(uint64(e.image.BoxCells(t)[1])))
	case t.IsVar():
		return e.variable(e.deref(sam.Deref, e.use(t.Vars), 0), converted)
	}
	op, converts := e.image.Operation(t), e.isSurelyFloat(t)
	x := e.value(t.Args[0], converts && (len(t.Args) == 2 || op >= layout.ToFloat))
	switch {
	case op == layout.ToFloat:
		return x
	case len(t.Args) == 1:
		return e.Convert(floatOperators[op], x)
	}
	y := e.value(t.Args[1], converts)
	if op == layout.Divide {
		e.finite(y) // an overflow here would not show in the quotient
	}
	return e.Compute(x, floatOperators[op], y)
}

func (e floats) variable(w sam.Value, converted bool) sam.Value {
	x, done := e.NewRegister(sam.Float), e.NewLabel()
	if converted {
		boxed := e.NewLabel()
		e.Branch(w, sam.TagNotIn, sam.Small(sam.Int), boxed)
		e.Move(x, e.Convert(sam.ToFloat, e.untagInt(w)))
		e.Jump(done)
		e.Place(boxed)
	}
	e.Branch(w, sam.KeyIsNot, e.key(layout.KeyFloat), e.other)
	e.Move(x, e.Load(sam.Float, e.Convert(sam.Address, w), layout.CellSize))
	e.Place(done)
	return x
}

func (g *generator) boxFloat(x sam.Value) sam.Value {
	b := g.newBatch()
	b.cells = append(b.cells, sam.Long(int64(layout.Header(layout.CellSize))), x)
	box := b.pointer(layout.KeyFloat, 0)
	b.finish()
	return box
}
