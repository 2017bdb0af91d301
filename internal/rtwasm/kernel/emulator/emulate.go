// Package emulator selects stored clauses and runs them, or the rest of one that native code hands over.
package emulator

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/control"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/process"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/profile"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/store"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// Word is a Prolog term.
type Word = layout.Word

// Status says why the machine returned.
type Status = process.Status

const cellSize = layout.CellSize

func init() {
	process.EmulatedCode, process.CallScan = resumeClause, retryClauses
	control.Emulate, control.EmulateCounting = CallClauses, callCounted
}

func emulateFrom(instr *layout.Instr) layout.Continuation {
	return process.ContinueAt(resumeClause, mem.AddrOf(instr))
}

//wasm:tail
func resumeClause(h mem.Addr) Status {
	vm.H = h
	instr := mem.At[layout.Instr](process.Cont.Site())
	ticks := uint32(instr.Clause.At().Shape.Ticks)
	if ticks == 0 {
		return resumeLargeClause(instr)
	}
	if vm.Fuel -= int64(ticks) << layout.TickShift; vm.Fuel < 0 {
		return control.PollAtReturn(ticks)
	}
	return run(instr)
}

func pushBranch(other *layout.Instr) {
	process.PushChoice(process.TakeBranch, 0).Cont = emulateFrom(other)
}

// run emulates a clause body in the current frame, until it calls, ends or fails.
//
//wasm:tail
func run(instr *layout.Instr) Status {
	slots := process.SlotsOf(process.Env)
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
					return process.Backtrack()
				}
				instr, orElse = process.Before(orElse), nil
			}
			continue
		}
		switch instr.Op {
		case layout.OpProceed:
			process.LeaveFrame()
			return mem.FuncAt[process.ResumeCode](process.Cont.Code())(vm.H)
		case layout.OpFail:
			return process.Backtrack()
		case layout.OpFresh:
			for n := instr.Seen; n < store.After(instr).Seen; n++ {
				*slots.At(n) = store.PushVar()
			}
		case layout.OpOr:
			pushBranch(instr.Jump.At())
		case layout.OpIf:
			*slots.At(instr.Slot) = layout.Int(int64(process.Barrier()))
			if instr.Tests {
				orElse = instr.Jump.At()
			} else {
				pushBranch(instr.Jump.At())
			}
		case layout.OpSoftCommit:
			process.SoftCut(uint32(slots.At(instr.Slot).Int()))
		case layout.OpJump:
			instr = process.Before(instr.Jump.At())
		default:
			target := cutTarget(instr, slots)
			if target < process.CleanupPoint {
				*vm.Arg(0), vm.Callee, process.Cont = layout.Int(int64(target)), control.CutPred, emulateFrom(store.After(instr))
				return control.Dispatch()
			}
			process.CutTo(process.ChoiceAt(target))
			orElse = nil
		}
	}
}

//wasm:inline
func cutTarget(instr *layout.Instr, slots store.Slots) uint32 {
	switch instr.Op {
	case layout.OpCut:
		return process.Env.At().Cut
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
	vm.Callee, process.Caller = callee, layout.PtrTo(instr)
	if process.Profiling {
		last = profile.NoteCall(instr)
	}
	if last {
		process.LeaveFrame()
	} else {
		process.Cont = emulateFrom(store.After(instr))
	}
	return DispatchToClauses()
}

// DispatchToClauses is dispatch, with a short way to a predicate that is only clauses in the store.
//
//wasm:tail
//wasm:inline
func DispatchToClauses() Status {
	if pred := vm.Callee.At().Target.At(); pred != nil && pred.Builtin|pred.Code|pred.MetaArgs == 0 && !process.Profiling && vm.Fuel >= layout.Tick {
		vm.Fuel += 1 - layout.Tick
		return CallClauses(pred)
	}
	return control.Dispatch()
}
