package process

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// SystemPred returns the record of a predicate that the kernel calls, and keeps it from stripping.
func SystemPred(name mem.Symbol, arity int) layout.Ptr[layout.Pred] {
	pred := vm.SystemPred(name, arity)
	pred.Kept = true
	return layout.PtrTo(pred)
}

// DefineControl declares a predicate whose code takes control of the machine.
func DefineControl(name mem.Symbol, arity int, code ControlCode) {
	pred := vm.SystemPred(name, arity)
	pred.Code, pred.Target, pred.Flags = mem.FuncIndex(code), layout.PtrTo(pred), layout.PredDefined|layout.PredControl
}

// PushTerm returns a compound term, in room that is already paid for, whose
// arguments the caller must set.
func PushTerm(name Word, arity int) Word {
	if arity >= layout.WideArity {
		*layout.Cell(vm.H) = layout.Int(int64(arity))
		vm.H += cellSize
	}
	t := layout.Pointer(layout.FunctorKey(name, arity), vm.H)
	vm.H += mem.Addr(arity) * cellSize
	return t
}

// PushTerm1 returns name(a), in room that is already paid for.
func PushTerm1(name mem.Symbol, a Word) Word {
	t := PushTerm(vm.Atom(name), 1)
	*t.ArgCell(0) = a
	return t
}

// PushTerm2 returns name(a, b), in room that is already paid for.
func PushTerm2(name mem.Symbol, a, b Word) Word {
	t := PushTerm(vm.Atom(name), 2)
	*t.ArgCell(0), *t.ArgCell(1) = a, b
	return t
}

// PushGoal returns the call in the argument registers as a term.
func PushGoal() Word {
	pred := vm.Callee.At()
	if pred.Arity == 0 {
		return Word(pred.Name)
	}
	goal := PushTerm(Word(pred.Name), int(pred.Arity))
	vm.CopyCells(goal.Addr(), layout.ArgsAddr, pred.Arity)
	vm.Fuel -= int64(1+pred.Arity*cellSize/layout.TickBytes) << layout.TickShift
	return goal
}

// IndicatorOf returns Module:Name/Arity.
func IndicatorOf(pred *layout.Pred) Word {
	return vm.Term2(":", Word(pred.Module), vm.Indicator(Word(pred.Name), int(pred.Arity)))
}
