package emulator

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/process"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/store"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

func simple(name mem.Symbol, arity int, kind layout.Simple) { vm.SystemPred(name, arity).Simple = kind }

func init() {
	simple("=", 2, layout.SimpleUnify)
	simple("is", 2, layout.SimpleIs)
	simple("functor", 3, layout.SimpleFunctor)
	simple("arg", 3, layout.SimpleArg)
	simple("compare", 3, layout.SimpleCompare)
	simple("<", 2, layout.SimpleLess)
	simple("=<", 2, layout.SimpleLessEqual)
	simple(">", 2, layout.SimpleGreater)
	simple(">=", 2, layout.SimpleGreaterEqual)
	simple("=:=", 2, layout.SimpleEqual)
	simple("=\\=", 2, layout.SimpleNotEqual)
	simple("@<", 2, layout.SimpleBefore)
	simple("@=<", 2, layout.SimpleNotAfter)
	simple("@>", 2, layout.SimpleAfter)
	simple("@>=", 2, layout.SimpleNotBefore)
	simple("==", 2, layout.SimpleIdentical)
	simple("\\==", 2, layout.SimpleNotIdentical)
	simple("var", 1, layout.SimpleVar)
	simple("nonvar", 1, layout.SimpleNonvar)
	simple("atom", 1, layout.SimpleAtom)
	simple("integer", 1, layout.SimpleInteger)
	simple("float", 1, layout.SimpleFloat)
	simple("number", 1, layout.SimpleNumber)
	simple("atomic", 1, layout.SimpleAtomic)
	simple("compound", 1, layout.SimpleCompound)
	simple("callable", 1, layout.SimpleCallable)
}

func verdictOf(holds bool) layout.Verdict {
	if holds {
		return layout.Yes
	}
	return layout.No
}

// operand returns argument i of a stored goal, dereferenced.
//
//wasm:inline
func operand(goal Word, i int, slots store.Slots) Word {
	return store.Build(*goal.ArgCell(i), slots).Deref()
}

// deliver unifies argument i of a stored goal with a value.
//
//wasm:inline
func deliver(goal Word, i int, value Word, slots store.Slots) layout.Verdict {
	pattern := *goal.ArgCell(i)
	if pattern.Tag() == layout.TagSlot && pattern != layout.VoidSlot {
		slot := slots.At(pattern.Slot())
		if *slot != 0 {
			return vm.QuickUnify(*slot, value)
		}
		*slot = value
		return layout.Yes
	}
	*vm.Arg(0) = value
	return store.Match(mem.AddrOf(goal.ArgCell(i)), layout.ArgsAddr, 1, slots)
}

// integerOf returns the value of a stored term that is a small integer, or a sum or a difference of two. For any other it returns 0.
//
//wasm:inline
func integerOf(w Word, slots store.Slots) Word {
	adds := vm.Is(w, "+", 2)
	if !adds && !vm.Is(w, "-", 2) {
		return integerLeaf(w, slots)
	}
	b, a := integerLeaf(*w.ArgCell(1), slots), integerLeaf(*w.ArgCell(0), slots)
	n := a.Int() - b.Int()
	if adds {
		n = a.Int() + b.Int()
	}
	if a&b&1 == 0 || !layout.FitsInt(n) {
		return 0
	}
	return layout.Int(n)
}

//wasm:inline
func integerLeaf(w Word, slots store.Slots) Word {
	if w = leafOf(w, slots); !w.IsInt() {
		return 0
	}
	return w
}

// quickGoal runs a simple goal straight from its clause. Counting, and comparing counts, need no call.
//
//wasm:inline
func quickGoal(instr *layout.Instr, kind layout.Simple, goal Word, slots store.Slots) layout.Verdict {
	if kind != layout.SimpleIs && !kind.IsArithmeticTest() {
		return otherGoal(instr, slots)
	}
	args := mem.At[[2]Word](goal.Addr())
	right, left := args[1], args[0]
	if right = integerOf(right, slots); right == 0 {
		return otherGoal(instr, slots)
	}
	if kind == layout.SimpleIs {
		return deliver(goal, 0, right, slots)
	}
	if left = integerLeaf(left, slots); left == 0 {
		return otherGoal(instr, slots)
	}
	holds := layout.Equal
	if int64(left) < int64(right) {
		holds = layout.Less
	} else if left != right {
		holds = layout.Greater
	}
	return verdictOf(kind.Orders()&holds != 0)
}

//wasm:noinline
func otherGoal(instr *layout.Instr, slots store.Slots) layout.Verdict {
	goal := instr.Goal
	switch kind := instr.Simple; {
	case kind.IsArithmeticTest():
		return orderHolds(kind, CompareExpressions(goal, slots))
	case kind.IsOrderTest():
		return orderHolds(kind, vm.QuickCompare(operand(goal, 0, slots), operand(goal, 1, slots)))
	case kind == layout.SimpleBuiltIn:
		return verdictOf(store.Resolve(instr.Callee.At()).Module == vm.Atom("system").Key())
	case kind.IsTest():
		return verdictOf(hasType(kind, operand(goal, 0, slots)))
	case kind == layout.SimpleIs:
		if value := ValueOf(*goal.ArgCell(1), slots); value != 0 {
			return deliver(goal, 0, value, slots)
		}
	case kind == layout.SimpleUnify:
		if left := *goal.ArgCell(0); left.Tag() == layout.TagSlot && left != layout.VoidSlot && *slots.At(left.Slot()) != 0 {
			return deliver(goal, 1, *slots.At(left.Slot()), slots)
		}
		return deliver(goal, 0, operand(goal, 1, slots), slots)
	case kind == layout.SimpleArg:
		n, t := operand(goal, 0, slots), operand(goal, 1, slots)
		if n.IsInt() && t.IsCompound() && uint64(n.Int()-1) < uint64(t.Arity()) {
			return deliver(goal, 2, *t.ArgCell(int(n.Int() - 1)), slots)
		}
	case kind == layout.SimpleFunctor:
		return quickFunctor(goal, slots)
	}
	return layout.Declined
}

func quickFunctor(goal Word, slots store.Slots) layout.Verdict {
	t := operand(goal, 0, slots)
	if t.IsVar() {
		if skeleton := QuickSkeleton(operand(goal, 1, slots), operand(goal, 2, slots)); skeleton != 0 {
			return vm.QuickUnify(t, skeleton)
		}
	}
	if !t.IsCompound() || t.Arity() == 0 {
		return layout.Declined
	}
	if verdict := deliver(goal, 1, t.Name(), slots); verdict != layout.Yes {
		return verdict
	}
	return deliver(goal, 2, layout.Int(int64(t.Arity())), slots)
}

// orderHolds tests the result of a comparison.
//
//wasm:inline
func orderHolds(kind layout.Simple, order int) layout.Verdict {
	if order == vm.Unordered {
		return layout.Declined
	}
	return layout.Verdict(kind.Orders() >> (order + 1) & 1)
}

//wasm:inline
func hasType(kind layout.Simple, w Word) bool {
	switch kind {
	case layout.SimpleVar:
		return w.IsVar()
	case layout.SimpleNonvar:
		return !w.IsVar()
	case layout.SimpleAtom:
		return w.IsAtom()
	case layout.SimpleInteger:
		return w.IsInteger()
	case layout.SimpleFloat:
		return w.IsFloat()
	case layout.SimpleNumber:
		return w.IsNumber()
	case layout.SimpleAtomic:
		return w.IsAtomic()
	case layout.SimpleCompound:
		return w.IsCompound()
	}
	return w.IsCallable()
}

// QuickSkeleton is functor/3 for native code that builds a term: it returns
// name with so many fresh arguments, or 0 to decline.
//
//wasm:export QuickSkeleton
func QuickSkeleton(name, arity Word) Word {
	const maxCells = 1 << 12
	n := arity.Int()
	if !name.IsAtom() || !arity.IsInt() || uint64(n) > maxCells || vm.H+mem.Addr(n)*cellSize >= vm.Heap.Soft {
		return 0
	}
	if n == 0 {
		return name
	}
	t := process.PushTerm(name, int(n))
	for cell := t.Addr(); cell < vm.H; cell += cellSize {
		*layout.Cell(cell) = layout.Ref(cell)
	}
	return t
}
