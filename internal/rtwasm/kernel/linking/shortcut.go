package linking

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/control"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/emulator"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/process"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// Ways for native code past dispatch, where the compiler has seen what it calls.
// Each does what Call does, and falls back on dispatch for anything unusual.

//wasm:export CallBuiltin1
//wasm:tail
func CallBuiltin1(h mem.Addr, a1, _, _, _ Word) Status {
	*vm.Arg(0) = a1.Deref()
	if !beginBuiltin(h) {
		return control.Dispatch()
	}
	return mem.FuncAt[process.ResumeCode](control.AfterBuiltin(mem.Try(control.RunBuiltin1)))(vm.H)
}

//wasm:export CallBuiltin2
//wasm:tail
func CallBuiltin2(h mem.Addr, a1, a2, _, _ Word) Status {
	*vm.Arg(1), *vm.Arg(0) = a2.Deref(), a1.Deref()
	if !beginBuiltin(h) {
		return control.Dispatch()
	}
	return mem.FuncAt[process.ResumeCode](control.AfterBuiltin(mem.Try(control.RunBuiltin2)))(vm.H)
}

//wasm:export CallBuiltin3
//wasm:tail
func CallBuiltin3(h mem.Addr, a1, a2, a3, _ Word) Status {
	*vm.Arg(2), *vm.Arg(1), *vm.Arg(0) = a3.Deref(), a2.Deref(), a1.Deref()
	if !beginBuiltin(h) {
		return control.Dispatch()
	}
	return mem.FuncAt[process.ResumeCode](control.AfterBuiltin(mem.Try(control.RunBuiltin3)))(vm.H)
}

// beginBuiltin reports whether the call in caller is of a built-in, and has fuel.
//
//wasm:inline
func beginBuiltin(h mem.Addr) bool {
	vm.H, vm.Callee = h, process.Caller.At().Callee
	control.Builtin = vm.Callee.At().Target
	if control.Builtin == 0 || control.Builtin.At().Builtin == 0 || vm.Fuel < layout.Tick {
		return false
	}
	vm.Fuel += 1 - layout.Tick
	control.HeapAtStart, arena.Urgent = h, false
	return true
}

// CallClauses is for a predicate whose clauses the store selects.
//
//wasm:export CallClauses
//wasm:tail
func CallClauses(h mem.Addr, a1, a2, a3, a4 Word) Status {
	control.Spill(h, a1, a2, a3, a4)
	vm.Callee = process.Caller.At().Callee
	return emulator.DispatchToClauses()
}

// SelectClause has the store choose among the clauses of vm.Callee, whose native entry could not.
//
//wasm:export SelectClause
//wasm:tail
func SelectClause(h mem.Addr, a1, a2, a3, a4 Word) Status {
	control.Spill(h, a1, a2, a3, a4)
	return emulator.CallClauses(vm.Callee.At())
}

// CallClosure is call/N. Its quick case is a native predicate with all its arguments in registers.
//
//wasm:export CallClosure
//wasm:tail
func CallClosure(h mem.Addr, closure, a, b, c Word) Status {
	vm.Callee = process.Caller.At().Callee
	module, goal := vm.Context(), closure.Deref()
	if vm.Is(goal, ":", 2) {
		goal, module = goal.ArgCell(1).Deref(), goal.ArgCell(0).Deref()
	}
	own := goal.Key().ShortArity()
	arity := own + int(vm.Callee.At().Arity) - 1
	var record, pred *layout.Pred
	if goal.IsCallable() && arity <= layout.RegisterArgs && vm.Callee.At().Arity <= layout.RegisterArgs {
		if record = vm.FindPred(module, goal, arity); record != nil {
			pred = record.Target.At()
		}
	}
	if pred == nil || pred.Ticks == 0 || pred.MetaArgs != 0 || process.Profiling {
		if vm.H = h; record != nil && own == arity {
			return control.EnterGoal(record, goal)
		}
		control.Spill(h, closure, a, b, c)
		return control.CallN()
	}
	code := mem.FuncAt[process.EntryCode](pred.Code)
	switch own {
	case 0:
		return code(h, a, b, c, 0)
	case 1:
		return code(h, *goal.ArgCell(0), a, b, c)
	case 2:
		return code(h, *goal.ArgCell(0), *goal.ArgCell(1), a, b)
	case 3:
		return code(h, *goal.ArgCell(0), *goal.ArgCell(1), *goal.ArgCell(2), a)
	}
	return code(h, *goal.ArgCell(0), *goal.ArgCell(1), *goal.ArgCell(2), *goal.ArgCell(3))
}
