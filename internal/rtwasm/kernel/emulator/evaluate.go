package emulator

import (
	"math"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arith"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/store"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// Quick arithmetic evaluates small expressions over small integers and finite
// floats, without building them. All else goes to package arith.
// A value is a pair: an integer word, or unboxed and a float, or 0 to decline.
const (
	unboxed    = Word(layout.KeyFloat)
	maxNodes   = 128
	exactFloat = 1 << 53
)

//wasm:register
var nodesLeft int32

func operation(name mem.Symbol, op layout.Operation) {
	if atom := vm.AtomRecord(vm.Atom(name)); op >= layout.Negate {
		atom.Unary = op
	} else {
		atom.Binary = op
	}
}

func init() {
	operation("+", layout.Add)
	operation("-", layout.Subtract)
	operation("*", layout.Multiply)
	operation("/", layout.Divide)
	operation("//", layout.Quotient)
	operation("rem", layout.Remainder)
	operation("mod", layout.Modulo)
	operation("div", layout.FloorDivide)
	operation("min", layout.Minimum)
	operation("max", layout.Maximum)
	operation("/\\", layout.BitAnd)
	operation("\\/", layout.BitOr)
	operation("xor", layout.BitXor)
	operation("<<", layout.ShiftLeft)
	operation(">>", layout.ShiftRight)
	operation("-", layout.Negate)
	operation("abs", layout.Absolute)
	operation("\\", layout.BitNot)
	operation("float", layout.ToFloat)
	operation("sqrt", layout.SquareRoot)
	operation("truncate", layout.Truncate)
}

// ValueOf returns the value of a stored expression, or 0. The heap must have room for it and a float.
//
//wasm:unit arithmetic
func ValueOf(expression Word, slots store.Slots) Word {
	nodesLeft = maxNodes
	w, f := evaluate(expression, slots)
	if w == unboxed {
		return vm.PushFloat(f)
	}
	if w == 0 {
		return attempt(evaluateFully, expression, slots)
	}
	return w
}

// CompareExpressions orders the values of the two arguments of a stored goal.
//
//wasm:unit arithmetic
func CompareExpressions(goal Word, slots store.Slots) int {
	nodesLeft = maxNodes
	a, x := evaluate(*goal.ArgCell(0), slots)
	b, y := a, x
	if a != 0 {
		b, y = evaluate(*goal.ArgCell(1), slots)
	}
	if a&b&1 != 0 {
		return order(int64(a) < int64(b), int64(a) > int64(b))
	}
	if x, y = asFloat(a, x), asFloat(b, y); finite(x - y) {
		return order(x < y, x > y)
	}
	if w := attempt(compareFully, goal, slots); w != 0 {
		return int(w.Int())
	}
	return vm.Unordered
}

// attempted is the term that an attempt works on, and then its result.
//
//wasm:register
var attempted Word

//wasm:unit arithmetic
func evaluateFully() { attempted = arith.Eval(attempted) }

//wasm:unit arithmetic
func compareFully() {
	mark := vm.H
	attempted = layout.Int(int64(arith.CompareValues(arith.Eval(*attempted.ArgCell(0)), arith.Eval(*attempted.ArgCell(1)))))
	vm.H = mark
}

// attempt gives a stored term to package arith. If that unwinds, for an error or
// for room, it returns 0, and the built-in will meet the same cause.
//
//wasm:unit arithmetic
func attempt(step func(), stored Word, slots store.Slots) Word {
	attempted = store.Build(stored, slots)
	mark := vm.H
	if mem.Try(step) {
		return attempted
	}
	arena.EmptyScratch()
	vm.H, vm.Unwound.Cause = mark, vm.ArenaShort
	return 0
}

func order(less, greater bool) int {
	switch {
	case less:
		return -1
	case greater:
		return 1
	}
	return 0
}

func finite(f float64) bool { return math.Abs(f) <= math.MaxFloat64 }

// asFloat returns a value as a float, or NaN if it has no exact one.
//
//wasm:inline
func asFloat(w Word, f float64) float64 {
	switch {
	case w == unboxed:
		return f
	case w.IsInt() && uint64(w.Int()+exactFloat) <= 2*exactFloat:
		return float64(w.Int())
	}
	return math.NaN()
}

// leafOf returns a stored term, or the value of a stored variable.
//
//wasm:inline
func leafOf(w Word, slots store.Slots) Word {
	if w.Tag() == layout.TagSlot && w != layout.VoidSlot {
		w = *slots.At(w.Slot())
	}
	return w.Deref() // the cell at address 0 holds 0
}

//wasm:inline
func evaluate(w Word, slots store.Slots) (Word, float64) {
	if w = leafOf(w, slots); w.IsInt() {
		return w, 0
	}
	return evaluateNode(w, slots)
}

//wasm:unit arithmetic
func evaluateNode(w Word, slots store.Slots) (Word, float64) {
	switch nodesLeft--; {
	case w.IsFloat() && finite(w.Float()):
		return unboxed, w.Float()
	case !w.IsCompound() || nodesLeft < 0:
		return 0, 0
	}
	var op layout.Operation
	if arity := w.Key().ShortArity(); arity == 2 {
		op = vm.AtomRecord(w).Binary
	} else if arity == 1 {
		op = vm.AtomRecord(w).Unary
	}
	if op == layout.NoOperation {
		return 0, 0
	}
	var x, y float64
	a := leafOf(*w.ArgCell(0), slots)
	if !a.IsInt() {
		if a, x = evaluateNode(a, slots); a == 0 {
			return 0, 0
		}
	}
	b := a
	if y = x; op < layout.Negate {
		if b = leafOf(*w.ArgCell(1), slots); !b.IsInt() {
			if b, y = evaluateNode(b, slots); b == 0 {
				return 0, 0
			}
		}
	}
	if a&b&1 != 0 {
		if n, ok := onIntegers(op, a.Int(), b.Int()); ok && layout.FitsInt(n) {
			return layout.Int(n), 0
		}
		if op != layout.Divide && op != layout.ToFloat && op != layout.SquareRoot {
			return 0, 0
		}
	}
	return onFloats(op, asFloat(a, x), asFloat(b, y))
}

//wasm:inline
func onIntegers(op layout.Operation, a, b int64) (int64, bool) {
	if b == 0 && op >= layout.Divide && op <= layout.FloorDivide {
		return 0, false
	}
	switch op {
	case layout.Add:
		return a + b, true
	case layout.Subtract:
		return a - b, true
	case layout.Multiply:
		return a * b, math.Abs(float64(a)*float64(b)) < 1<<62
	case layout.Divide:
		return a / b, !vm.ISO && a%b == 0
	case layout.Quotient:
		return a / b, true
	case layout.Remainder:
		return a % b, true
	case layout.Modulo:
		return floorRemainder(a, b), true
	case layout.FloorDivide:
		return (a - floorRemainder(a, b)) / b, true
	case layout.Minimum:
		return min(a, b), true
	case layout.Maximum:
		return max(a, b), true
	case layout.BitAnd:
		return a & b, true
	case layout.BitOr:
		return a | b, true
	case layout.BitXor:
		return a ^ b, true
	case layout.ShiftLeft:
		return a << (b & 63), uint64(b) < 64 && a<<(b&63)>>(b&63) == a
	case layout.ShiftRight:
		return a >> (b & 63), uint64(b) < 64
	case layout.Negate:
		return -a, true
	case layout.Absolute:
		return max(a, -a), true
	case layout.BitNot:
		return ^a, true
	}
	return 0, false
}

//wasm:inline
func floorRemainder(a, b int64) int64 {
	r := a % b
	if r != 0 && r^b < 0 {
		r += b
	}
	return r
}

//wasm:inline
func onFloats(op layout.Operation, x, y float64) (Word, float64) {
	switch op {
	case layout.Add:
		x += y
	case layout.Subtract:
		x -= y
	case layout.Multiply:
		x *= y
	case layout.Divide:
		x /= y
	case layout.Negate:
		x = -x
	case layout.Absolute:
		x = math.Abs(x)
	case layout.SquareRoot:
		x = math.Sqrt(x)
	case layout.ToFloat:
	case layout.Truncate:
		if math.Abs(x) < exactFloat {
			return layout.Int(int64(x)), 0
		}
		return 0, 0
	default:
		return 0, 0
	}
	if !finite(x) {
		return 0, 0
	}
	return unboxed, x
}
