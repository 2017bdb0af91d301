package lower

import (
	"github.com/plwasm/plwasm/internal/compiler/image"
	"github.com/plwasm/plwasm/internal/compiler/sam"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

// unordered is what the kernel's comparisons answer when they decline.
const unordered = 2

// simpleGoal runs a simple built-in inline, with no frame and no call.
func (g *generator) simpleGoal(at int, final bool) {
	in := g.clause.Code[at]
	switch args := in.Goal.Args; {
	case g.clause.leaves[at] != nil:
		g.unfold(at, (*generator).tryLeafInTurn)
	case in.Simple == layout.SimpleUnify:
		g.unifyTerms(args[0], args[1], final)
	case in.Simple == layout.SimpleIs:
		g.deliver(args[0], g.evaluate(args[1]), final)
	case in.Simple == layout.SimpleFunctor:
		g.functor(args)
	case in.Simple == layout.SimpleArg:
		g.arg(args, final)
	case in.Simple == layout.SimpleCompare:
		g.compare(args)
	case in.Simple == layout.SimpleBuiltIn:
		g.checkBuiltIn(in.Callee)
	case in.Simple.IsArithmeticTest():
		g.compareValues(in.Goal, in.Simple.Orders())
	case in.Simple.IsOrderTest():
		g.compareTerms(args, in.Simple.Orders())
	default:
		g.checkType(in.Simple, g.operand(args[0]), g.fail())
	}
}

func (g *generator) checkBuiltIn(callee *image.Pred) {
	if callee.Definition() == nil {
		g.Jump(g.decline)
	} else if !g.assume(callee).InSystem() {
		g.Jump(g.fail())
	}
}

func (g *generator) operand(t *image.Term) sam.Value { return g.deref(sam.Deref, g.build(t)[0], 0) }

// deliver unifies a built-in's output argument with its result.
func (g *generator) deliver(t *image.Term, result sam.Value, final bool) {
	if t.IsVar() && !g.isNew(t) {
		g.unify(result, g.use(t.Vars), final)
	} else {
		g.match(t, result, matching{final: final})
	}
}

var typeTags = map[layout.Simple]sam.Tags{
	layout.SimpleVar:      sam.Unbound,
	layout.SimpleNonvar:   sam.Nonvar,
	layout.SimpleAtom:     sam.Atom,
	layout.SimpleAtomic:   sam.Int | sam.Atom | sam.Box,
	layout.SimpleCompound: sam.Compound,
	layout.SimpleCallable: sam.Atom | sam.Compound,
}

func (g *generator) checkType(kind layout.Simple, value sam.Value, fails sam.Label) {
	holds := g.NewLabel()
	switch kind {
	case layout.SimpleFloat:
		g.Branch(value, sam.KeyIsNot, g.key(layout.KeyFloat), fails)
	case layout.SimpleInteger:
		g.Branch(value, sam.TagIn, sam.Small(sam.Int), holds)
		g.Branch(value, sam.KeyIsNot, g.key(layout.KeyBig), fails)
	case layout.SimpleNumber:
		g.Branch(value, sam.TagIn, sam.Small(sam.Int), holds)
		g.Branch(value, sam.TagNotIn, sam.Small(sam.Box), fails)
		g.Branch(value, sam.KeyNotBelow, g.key(layout.KeyString), fails)
	default:
		g.Branch(value, sam.TagNotIn, sam.Small(typeTags[kind]), fails)
	}
	g.Place(holds)
}

// testOf returns the test that holds for some orders of two signed values.
func testOf(orders layout.Orders) sam.Test {
	return map[layout.Orders]sam.Test{
		layout.Less: sam.Less, layout.Equal | layout.Greater: sam.NotLess,
		layout.Equal: sam.Equal, layout.Less | layout.Greater: sam.NotEqual,
		layout.Greater: sam.Greater, layout.Less | layout.Equal: sam.NotGreater,
	}[orders]
}

// checkOrder tests what a comparison in the kernel answered: -1, 0, 1 or unordered.
func (g *generator) checkOrder(order sam.Value, orders layout.Orders) {
	g.Branch(order, sam.Equal, sam.Small(unordered), g.decline)
	g.Branch(g.Compute(order, sam.Add, sam.Small(1)), testOf(orders).Not(), sam.Small(1), g.fail())
}

func isConstant(t *image.Term) bool { return t.Word.IsAtom() || t.Word.IsInt() }

func (g *generator) compareTerms(args []*image.Term, orders layout.Orders) {
	test, done := testOf(orders), g.NewLabel()
	if test == sam.Equal || test == sam.NotEqual {
		left, right := args[0], args[1]
		if isConstant(left) {
			left, right = right, left
		}
		if isConstant(right) {
			g.Branch(g.operand(left), test.Not(), g.constant(right.Word), g.fail())
			return
		}
	}
	a, b := g.operand(args[0]), g.operand(args[1])
	general := g.NewLabel()
	if test == sam.Equal || test == sam.NotEqual {
		g.Branch(a, sam.TagIn, sam.Small(sam.Compound|sam.Box), general)
	} else {
		g.Branch(a, sam.TagNotIn, sam.Small(sam.Int), general)
		g.Branch(b, sam.TagNotIn, sam.Small(sam.Int), general)
	}
	g.Branch(a, test.Not(), b, g.fail())
	g.Jump(done)
	g.Place(general)
	g.checkOrder(g.Invoke(sam.QuickCompare, a, b), orders)
	g.Place(done)
}

func (g *generator) compare(args []*image.Term) {
	a, b := g.operand(args[1]), g.operand(args[2])
	general, less, greater, done := g.NewLabel(), g.NewLabel(), g.NewLabel(), g.NewLabel()
	result := g.Copy(g.constant(g.image.KernelAtom("=")))
	g.Branch(a, sam.Equal, b, done)
	g.Branch(a, sam.TagNotIn, sam.Small(sam.Int), general)
	g.Branch(b, sam.TagNotIn, sam.Small(sam.Int), general)
	g.Branch(a, sam.Less, b, less)
	g.Jump(greater)
	g.Place(general)
	order := g.Invoke(sam.QuickCompare, a, b)
	g.Branch(order, sam.Equal, sam.Small(0), done)
	g.Branch(order, sam.Equal, sam.Small(unordered), g.decline)
	g.Branch(order, sam.Equal, sam.Small(1), greater)
	g.Place(less)
	g.Move(result, g.constant(g.image.KernelAtom("<")))
	g.Jump(done)
	g.Place(greater)
	g.Move(result, g.constant(g.image.KernelAtom(">")))
	g.Place(done)
	if g.isNew(args[0]) {
		g.define(args[0].Vars, result)
		return
	}
	// Whether a different order is an error or a failure is for the built-in to say.
	unbound := g.NewLabel()
	given := g.deref(sam.Deref, g.build(args[0])[0], unbound)
	g.either(func() {
		same := g.NewLabel()
		g.Branch(given, sam.Equal, result, same)
		for _, order := range []string{"<", "=", ">"} {
			g.Branch(given, sam.Equal, g.constant(g.image.KernelAtom(order)), g.fail())
		}
		g.Jump(g.decline)
		g.Place(same)
	}, unbound, func() { g.bind(given, result, false) })
}

// shortArity returns the arity in the key of a compound term.
func (g *generator) shortArity(t sam.Value) sam.Value {
	return g.Compute(g.untagInt(t), sam.And, sam.Long(layout.WideArity))
}

// arity returns the arity of a compound term, untagged.
func (g *generator) arity(t sam.Value) sam.Value {
	arity, done := g.shortArity(t), g.NewLabel()
	g.Branch(arity, sam.Less, sam.Long(layout.WideArity), done)
	before := g.Compute(g.Convert(sam.Address, t), sam.Subtract, sam.Small(layout.CellSize))
	g.Move(arity, g.untagInt(g.Load(sam.Word, before, 0)))
	g.Place(done)
	return arity
}

func (g *generator) functor(args []*image.Term) {
	unbound := g.NewLabel()
	t := g.deref(sam.Deref, g.build(args[0])[0], unbound)
	g.either(func() {
		name, arity, done := g.Copy(t), g.Copy(g.constant(layout.Int(0))), g.NewLabel()
		g.Branch(t, sam.TagNotIn, sam.Small(sam.Compound), done)
		count := g.arity(t)
		g.Branch(count, sam.Equal, sam.Long(0), g.decline)
		g.Move(arity, g.tagInt(count))
		index := g.Compute(t, sam.And, sam.Long((layout.MaxAtoms-1)<<layout.AtomShift))
		g.Move(name, g.Compute(index, sam.Or, sam.Long(int64(layout.TagAtom)).As(sam.Key).Named("atom")))
		g.Place(done)
		g.deliver(args[1], name, false)
		g.deliver(args[2], arity, false)
	}, unbound, func() {
		lacking := g.isNew(args[1]) || g.isNew(args[2])
		name, arity := g.operand(args[1]), g.operand(args[2])
		if lacking {
			g.Jump(g.decline)
		}
		skeleton := g.invokeOnHeap(0, sam.QuickSkeleton, name, arity)
		g.Branch(skeleton, sam.Equal, sam.Long(0), g.decline)
		g.bind(t, skeleton, false)
	})
}

func (g *generator) arg(args []*image.Term, final bool) {
	n := g.untagInt(g.deref(sam.DerefInt, g.build(args[0])[0], g.decline))
	t := g.operand(args[1])
	g.Branch(t, sam.TagNotIn, sam.Small(sam.Compound), g.decline)
	g.Branch(n, sam.Less, sam.Long(1), g.decline)
	g.Branch(n, sam.Greater, g.arity(t), g.fail())
	offset := g.Convert(sam.Narrow, g.Compute(g.Compute(n, sam.Subtract, sam.Long(1)), sam.ShiftLeft, sam.Long(3)))
	g.deliver(args[2], g.Load(sam.Word, g.Compute(g.Convert(sam.Address, t), sam.Add, offset), 0), final)
}
