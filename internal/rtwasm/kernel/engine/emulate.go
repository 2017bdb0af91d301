package engine

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/store"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

func emulateFrom(instr *layout.Instr) layout.Continuation {
	return continueAt(resumeClause, mem.AddrOf(instr))
}

//wasm:tail
func resumeClause(h mem.Addr) Status {
	vm.H = h
	instr := mem.At[layout.Instr](cont.Site())
	ticks := uint32(instr.Clause.At().Shape.Ticks)
	if ticks == 0 {
		return resumeLargeClause(instr)
	}
	if vm.Fuel -= int64(ticks) << layout.TickShift; vm.Fuel < 0 {
		return pollAtReturn(ticks)
	}
	return run(instr)
}

func pushBranch(other *layout.Instr) { pushChoice(takeBranch, 0).Cont = emulateFrom(other) }

// run emulates a clause body in the current frame, until it calls, ends or fails.
//
//wasm:tail
func run(instr *layout.Instr) Status {
	slots := slotsOf(env)
	var orElse *layout.Instr // where a failed test leads, while its If has no choice point
	for ; ; instr = store.After(instr) {
		// Most instructions are calls, and a branch is cheaper than the table of a switch.
		if instr.Op == layout.OpCall {
			limit, first, kind, goal := store.After(instr).Seen, instr.Seen, instr.Simple, instr.Goal
			if first != limit {
				slots.Clear(first, limit)
			}
			verdict := layout.Declined
			if kind != layout.NotSimple {
				verdict = quickGoal(instr, kind, goal, slots)
			}
			if verdict == layout.Declined {
				if orElse != nil {
					pushBranch(orElse)
				}
				return callGoal(instr, slots)
			}
			if verdict == layout.No {
				if orElse == nil {
					return backtrack()
				}
				instr, orElse = before(orElse), nil
			}
			continue
		}
		switch instr.Op {
		case layout.OpProceed:
			leaveFrame()
			return mem.FuncAt[resumeCode](cont.Code())(vm.H)
		case layout.OpFail:
			return backtrack()
		case layout.OpFresh:
			for n := instr.Seen; n < store.After(instr).Seen; n++ {
				*slots.At(n) = store.PushVar()
			}
		case layout.OpOr:
			pushBranch(instr.Jump.At())
		case layout.OpIf:
			*slots.At(instr.Slot) = layout.Int(int64(barrier()))
			if instr.Tests {
				orElse = instr.Jump.At()
			} else {
				pushBranch(instr.Jump.At())
			}
		case layout.OpSoftCommit:
			softCut(uint32(slots.At(instr.Slot).Int()))
		case layout.OpJump:
			instr = before(instr.Jump.At())
		default:
			target := cutTarget(instr, slots)
			if target < guard {
				*vm.Arg(0), vm.Callee, cont = layout.Int(int64(target)), cutPred, emulateFrom(store.After(instr))
				return dispatch()
			}
			cutTo(choiceAt(target))
			orElse = nil
		}
	}
}

func before(instr *layout.Instr) *layout.Instr {
	return mem.At[layout.Instr](mem.AddrOf(instr) - layout.InstrSize)
}

//wasm:inline
func cutTarget(instr *layout.Instr, slots store.Slots) uint32 {
	switch instr.Op {
	case layout.OpCut:
		return env.At().Cut
	case layout.OpLocalCut:
		return uint32(slots.At(instr.Slot).Int()) + layout.ChoiceSize
	}
	return uint32(slots.At(instr.Slot).Int())
}

//wasm:tail
//wasm:inline
func callGoal(instr *layout.Instr, slots store.Slots) Status {
	unbuilt, callee, last, goal := instr.Unbuilt(), instr.Callee, instr.Last, instr.Goal
	store.PassArgs(goal, unbuilt, slots)
	vm.Callee, caller = callee, layout.PtrTo(instr)
	if profiling {
		last = noteCall(instr)
	}
	if last {
		leaveFrame()
	} else {
		cont = emulateFrom(store.After(instr))
	}
	return dispatchToClauses()
}

// dispatchToClauses is dispatch, with a short way to a predicate that is only clauses in the store.
//
//wasm:tail
//wasm:inline
func dispatchToClauses() Status {
	if pred := vm.Callee.At().Target.At(); pred != nil && pred.Builtin|pred.Code|pred.MetaArgs == 0 && !profiling && vm.Fuel >= layout.Tick {
		vm.Fuel += 1 - layout.Tick
		return callClauses(pred)
	}
	return dispatch()
}
