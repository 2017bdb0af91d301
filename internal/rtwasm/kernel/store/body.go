package store

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

func isControl(t Word) bool {
	return vm.Is(t, ",", 2) || vm.Is(t, ";", 2) || vm.Is(t, "->", 2) || vm.Is(t, "*->", 2)
}

func isQualified(t Word) bool { return vm.Is(t, ":", 2) && t.Arg(0).IsAtom() }

// Body converts a dereferenced term to a body (ISO 7.6.2): a variable in the
// place of a goal becomes a call of it.
func Body(t Word) Word {
	if isPlainBody(t) {
		return t
	}
	vm.MustAcyclic(t)
	root, base := layout.Cell(vm.Allocate(1)), vm.Work.Len()
	*root = t
	for vm.Work.Push(layout.Ref(mem.AddrOf(root))); vm.Work.Len() > base; {
		vm.CheckPoint()
		cell := layout.Cell(vm.Work.Pop().Addr())
		switch goal := cell.Deref(); {
		case goal.IsVar():
			*cell = vm.Term1("call", goal)
		case isControl(goal) || isQualified(goal):
			*cell = vm.NewCompound(goal.Name(), 2)
			*cell.ArgCell(0), *cell.ArgCell(1) = goal.Arg(0), goal.Arg(1)
			vm.Work.Push(layout.Ref(cell.Addr() + cellSize))
			vm.Work.Push(layout.Ref(cell.Addr()))
		case !goal.IsCallable():
			vm.TypeError("callable", t)
		}
	}
	return *root
}

// isPlainBody reports whether every goal in t is callable.
func isPlainBody(t Word) bool {
	base := vm.Work.Len()
	vm.BeginWalk()
	for goal := t; ; {
		switch {
		case isControl(goal) || isQualified(goal):
			if vm.Revisited(goal) {
				goal = vm.Atom("true")
				continue
			}
			vm.Work.Push(goal.ArgCell(1).Deref())
			goal = goal.ArgCell(0).Deref()
		case !goal.IsCallable():
			vm.Work.Truncate(base)
			return false
		case vm.Work.Len() == base:
			return true
		default:
			goal = vm.Work.Pop()
		}
	}
}
