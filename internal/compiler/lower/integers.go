package lower

import (
	"math/bits"

	"github.com/plwasm/plwasm/internal/compiler/image"
	"github.com/plwasm/plwasm/internal/compiler/sam"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

// integers is the inline tier for one goal.
type integers struct {
	*generator
	vars  map[image.Slots]sam.Value
	other sam.Label // the next tier
}

// integer is an untagged value that fits so many bits, sign included.
type integer struct {
	sam.Value
	bits int
}

func (g *generator) newIntegers(vars image.Slots, other sam.Label) *integers {
	e := &integers{g, map[image.Slots]sam.Value{}, other}
	for slot := range each(vars) {
		e.vars[slot] = g.deref(sam.DerefInt, g.use(slot), e.other)
	}
	return e
}

func (e *integers) tagged(t *image.Term) sam.Value {
	if t.IsVar() {
		return e.vars[t.Vars]
	}
	return e.constant(t.Word)
}

// term returns the value of an expression as a small integer. Counting needs no untagging.
func (e *integers) term(t *image.Term) sam.Value {
	op := e.image.Operation(t)
	if op != layout.Add && op != layout.Subtract || !t.Args[0].IsVar() || !t.Args[1].Word.IsInt() {
		return e.tagInt(e.narrow(e.value(t), layout.IntBits).Value)
	}
	x, step := e.tagged(t.Args[0]), t.Args[1].Word.Int()
	if op == layout.Subtract {
		step = -step
	}
	if step > 0 {
		e.Branch(x, sam.Greater, sam.Long(int64(layout.Int(layout.MaxInt-step))), e.other)
	} else {
		e.Branch(x, sam.Less, sam.Long(int64(layout.Int(layout.MinInt-step))), e.other)
	}
	return e.Compute(x, sam.Step, sam.Long(step<<layout.TagBits))
}

func (e *integers) compare(left, right *image.Term, orders layout.Orders) {
	// wazero miscompiles some comparisons that have a constant on the left.
	if left.Word.IsInt() {
		left, right, orders = right, left, mirror(orders)
	}
	if left.Args == nil && right.Args == nil {
		e.Branch(e.tagged(left), testOf(orders).Not(), e.tagged(right), e.fail())
	} else {
		e.Branch(e.value(left).Value, testOf(orders).Not(), e.value(right).Value, e.fail())
	}
}

func literal(n int64) integer { return integer{sam.Long(n), bits.Len64(uint64(n^n>>63)) + 1} }

// narrow goes to the next tier unless x fits a width.
func (e *integers) narrow(x integer, width int) integer {
	if x.bits > width {
		spare := sam.Long(int64(64 - width))
		e.Branch(e.Compute(e.Compute(x.Value, sam.ShiftLeft, spare), sam.ShiftRight, spare), sam.NotEqual, x.Value, e.other)
		x.bits = width
	}
	return x
}

func (e *integers) value(t *image.Term) integer {
	if t.IsVar() {
		return integer{e.untagInt(e.vars[t.Vars]), layout.IntBits}
	}
	if t.Word.IsInt() {
		return literal(t.Word.Int())
	}
	const widest = 63 // so that a sum fits 64 bits, and no quotient overflows
	x := e.narrow(e.value(t.Args[0]), widest)
	if len(t.Args) == 1 {
		return e.unary(e.image.Operation(t), x)
	}
	return e.binary(e.image.Operation(t), x, e.narrow(e.value(t.Args[1]), widest))
}

func (e *integers) unary(op layout.Operation, x integer) integer {
	if op == layout.BitNot {
		return e.binary(layout.BitXor, x, literal(-1))
	}
	negated := e.binary(layout.Subtract, literal(0), x)
	if op == layout.Negate {
		return negated
	}
	return e.binary(layout.Maximum, x, negated)
}

var plainOperators = map[layout.Operation]sam.Operator{
	layout.Add: sam.Add, layout.Subtract: sam.Subtract, layout.BitAnd: sam.And, layout.BitOr: sam.Or, layout.BitXor: sam.Xor,
}

func (e *integers) binary(op layout.Operation, x, y integer) integer {
	width := max(x.bits, y.bits)
	switch op {
	case layout.Add, layout.Subtract:
		width++
	case layout.BitAnd:
		if y.Form == sam.Constant && y.N >= 0 {
			width = y.bits
		}
	case layout.Multiply:
		x = e.narrow(x, max(32, 64-y.bits))
		y = e.narrow(y, 64-x.bits)
		return integer{e.Compute(x.Value, sam.Multiply, y.Value), x.bits + y.bits}
	case layout.Minimum, layout.Maximum:
		result, done := e.Copy(x.Value), e.NewLabel()
		e.Branch(result, map[bool]sam.Test{true: sam.Less, false: sam.Greater}[op == layout.Minimum], y.Value, done)
		e.Move(result, y.Value)
		e.Place(done)
		return integer{result, width}
	case layout.ShiftLeft, layout.ShiftRight:
		return e.shift(op, x, y)
	case layout.Quotient, layout.Remainder, layout.Modulo, layout.FloorDivide:
		return e.divide(op, x, y)
	}
	return integer{e.Compute(x.Value, plainOperators[op], y.Value), width}
}

func (e *integers) shift(op layout.Operation, x, count integer) integer {
	if count.Form != sam.Constant || uint64(count.N) >= 64 {
		e.Branch(count.Value, sam.NotBelow, sam.Long(64), e.other)
	}
	if op == layout.ShiftRight {
		return integer{e.Compute(x.Value, sam.ShiftRight, count.Value), x.bits}
	}
	result := e.Compute(x.Value, sam.ShiftLeft, count.Value)
	e.Branch(e.Compute(result, sam.ShiftRight, count.Value), sam.NotEqual, x.Value, e.other)
	return integer{result, 64}
}

func (e *integers) divide(op layout.Operation, x, y integer) integer {
	positive := y.Form == sam.Constant && y.N > 0
	if positive && y.N&(y.N-1) == 0 && op != layout.Remainder {
		shift := literal(int64(y.bits - 2))
		if op == layout.Modulo {
			return e.binary(layout.BitAnd, x, literal(y.N-1))
		}
		if op == layout.Quotient {
			bias := e.Compute(e.Compute(x.Value, sam.ShiftRight, sam.Long(63)), sam.And, sam.Long(y.N-1))
			x.Value = e.Compute(x.Value, sam.Add, bias)
		}
		return e.shift(layout.ShiftRight, x, shift)
	}
	if !positive {
		e.Branch(y.Value, sam.NotGreater, sam.Long(0), e.other)
	}
	if op == layout.Quotient {
		return integer{e.Compute(x.Value, sam.Divide, y.Value), x.bits}
	}
	rest := e.Compute(x.Value, sam.Remainder, y.Value)
	negative := e.Compute(rest, sam.ShiftRight, sam.Long(63))
	switch op {
	case layout.Modulo:
		rest = e.Compute(rest, sam.Add, e.Compute(negative, sam.And, y.Value))
	case layout.FloorDivide:
		return integer{e.Compute(e.Compute(x.Value, sam.Divide, y.Value), sam.Add, negative), x.bits}
	}
	return integer{rest, y.bits}
}
