package engine

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/store"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// The quick routines that native code calls on terms of its clauses. It has put
// the values of their variables in operands.
const operands = store.Slots(layout.OperandsAddr)

//wasm:export QuickValue
func QuickValue(expression Word) Word { return valueOf(expression, operands) }

//wasm:export QuickOrder
func QuickOrder(goal Word) int { return compareExpressions(goal, operands) }

//wasm:export QuickBuild
func QuickBuild(t Word) Word { return store.Build(t, operands) }

//wasm:export QuickMatch
func QuickMatch(pattern, value Word) layout.Verdict {
	*operands.At(0), *operands.At(1) = pattern, value
	return store.Match(mem.AddrOf(operands.At(0)), mem.AddrOf(operands.At(1)), 1, operands)
}

//wasm:export QuickClash
func QuickClash(pattern, value Word) bool {
	*operands.At(0), *operands.At(1) = pattern, value
	return store.Clashes(mem.AddrOf(operands.At(0)), mem.AddrOf(operands.At(1)), 1)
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
	t := pushTerm(name, int(n))
	for cell := t.Addr(); cell < vm.H; cell += cellSize {
		*layout.Cell(cell) = layout.Ref(cell)
	}
	return t
}
