package engine

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/store"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// tryClause unifies the arguments with a clause's head, and runs its body.
//
//wasm:tail
func tryClause(clause *layout.Clause, cut uint32) Status {
	arity, ticks := clause.Pred.At().Arity, clauseTicks(clause)
	if ticks > layout.MaxTicks && !roomForClause(clause, arity) {
		return throw()
	}
	vm.Fuel -= int64(ticks) << layout.TickShift
	first, size, headVars := clause.Code.At(), clause.Vars, clause.Vars
	if first != nil {
		size, headVars = store.RuleOf(clause).Slots, first.Seen
	}
	frame := newFrame(size)
	slots := slotsOf(frame)
	slots.Clear(0, headVars)
	vm.MayWake = true
	verdict := store.Match(clause.Head.Addr(), layout.ArgsAddr, int(arity), slots, store.MatchDepth)
	if vm.MayWake = false; verdict == layout.No {
		vm.Pending = 0
		return backtrack()
	}
	if first != nil {
		enterFrame(frame, cut)
	}
	if verdict == layout.Declined || vm.Pending != 0 {
		if first != nil {
			cont = emulateFrom(first)
		}
		if verdict == layout.Yes {
			return wake()
		}
		return unifyHead(clause, slots)
	}
	if first == nil {
		return mem.FuncAt[resumeCode](cont.Code())(vm.H)
	}
	return run(first)
}

// unifyHead leaves a head that the quick match declined to =/2. No poll may come
// between, because the match may have left jobs pending.
//
//wasm:tail
func unifyHead(clause *layout.Clause, slots store.Slots) Status {
	vm.Callee = clause.Pred
	goal := pushGoal()
	*vm.Arg(0), *vm.Arg(1), vm.Callee = goal, store.Build(clause.Head, slots), unifyPred
	return callBuiltin(unifyPred.At())
}

// roomForClause makes room for a clause that the margins do not cover. If it
// cannot, it leaves a ball in the first argument register.
//
//wasm:noinline
func roomForClause(clause *layout.Clause, args uint32) bool {
	bytes := uint64(clauseTicks(clause)) * layout.TickBytes
	want := demand{heap: bytes}
	if clause.Code != 0 {
		want.frames = uint64(store.RuleOf(clause).Slots)*cellSize + uint64(store.RuleOf(clause).Instrs)*layout.ChoiceSize
	} else {
		want.frames = uint64(clause.Vars) * cellSize
	}
	vm.RequestPoll()
	if hasRoom(want) {
		return true
	}
	selected, liveArgs = clause, args
	ok := rearrange(want)
	if selected = nil; !ok {
		*vm.Arg(0) = outOfMemory()
	}
	return ok
}

func emulateFrom(instr *layout.Instr) layout.Continuation {
	return continueAt(resumeClause, mem.AddrOf(instr))
}

//wasm:tail
func resumeClause(h mem.Addr) Status {
	vm.H = h
	instr := mem.At[layout.Instr](cont.Site())
	ticks := clauseTicks(instr.Clause.At())
	if vm.Fuel -= int64(min(ticks, layout.MaxTicks)) << layout.TickShift; vm.Fuel < 0 {
		return pollAtReturn(min(ticks, layout.MaxTicks))
	}
	if ticks > layout.MaxTicks && !roomForClause(instr.Clause.At(), 0) {
		return throw()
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
		switch instr.Op {
		case layout.OpCall:
			slots.Clear(instr.Seen, store.After(instr).Seen)
			verdict := layout.Declined
			if instr.Simple != layout.NotSimple {
				verdict = quickGoal(instr, slots)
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
func callGoal(instr *layout.Instr, slots store.Slots) Status {
	goal := instr.Goal
	for i := range int(instr.Callee.At().Arity) {
		*vm.Arg(i) = store.Build(*goal.ArgCell(i), slots)
	}
	vm.Callee, caller = instr.Callee, layout.PtrTo(instr)
	last := instr.Last
	if profiling {
		last = noteCall(instr)
	}
	if last {
		leaveFrame()
	} else {
		cont = emulateFrom(store.After(instr))
	}
	return dispatch()
}
