package emulator

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/control"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/process"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/store"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// tryClause runs the first clause whose head and leading tests hold: this one, or
// else one from rest, which is nil or has more. They fail shallowly, as
// in native code: the call gets a choice point, if it has none yet, only when a
// clause has got past them and does not cut at once.
//
//wasm:tail
func tryClause(clause *layout.Clause, rest *store.Cursor, cut uint32) Status {
	for heap, trail := vm.H, vm.TR; ; clause, rest = nextClause(rest, cut) {
		if rest != nil {
			vm.HB = heap
		}
		shape, next := clause.Shape, clause.Code.At()
		if shape.Ticks == 0 || process.Profiling || clause.Marks&layout.ClauseNative != 0 && !hasDeclined(clause) {
			if rest != nil {
				keepRest(rest, clause.Pred.At(), heap, trail)
			}
			if shape.Ticks == 0 || process.Profiling {
				return tryLargeClause(clause, cut)
			}
			clauseCut = cut
			return mem.FuncAt[process.EntryCode](store.RuleOf(clause).Native)(vm.H, *vm.Arg(0), *vm.Arg(1), *vm.Arg(2), *vm.Arg(3))
		}
		vm.Fuel -= int64(shape.Ticks) << layout.TickShift
		frame := process.NewFrame(uint32(shape.Slots))
		vm.MayWake = true
		verdict := store.MatchHead(clause, process.SlotsOf(frame))
		vm.MayWake = false
		settled := verdict == layout.Yes && vm.Pending == 0
		if settled && rest != nil && next != nil {
			if next.Simple.IsTest() {
				next, verdict = passTests(next, process.SlotsOf(frame))
			}
			if verdict != layout.No && next.Op == layout.OpCut && cut >= process.CleanupPoint {
				process.CutTo(process.ChoiceAt(cut))
				rest, next = nil, store.After(next)
			}
		}
		if verdict == layout.No {
			if vm.Pending = 0; rest == nil {
				return process.Backtrack()
			}
			vm.UndoBindings(trail)
			vm.H = heap
			continue
		}
		if rest != nil {
			keepRest(rest, clause.Pred.At(), heap, trail)
		}
		if next != nil {
			process.EnterFrame(frame, cut)
		}
		switch {
		case !settled:
			return finishHead(clause, process.SlotsOf(frame), verdict)
		case next == nil:
			return mem.FuncAt[process.ResumeCode](process.Cont.Code())(vm.H)
		}
		return run(next)
	}
}

// clauseCut is the barrier for the cuts of a native body that the store has selected.
//
//wasm:register ClauseCut
var clauseCut uint32

// hasDeclined reports, once, that native code has just left clause to the emulator.
//
//wasm:inline
func hasDeclined(clause *layout.Clause) bool {
	declined := site == mem.AddrOf(clause)
	site = 0
	return declined
}

// nextClause takes a clause from the rest of a call. After the last, the call needs no choice point.
//
//wasm:inline
func nextClause(rest *store.Cursor, cut uint32) (*layout.Clause, *store.Cursor) {
	clause := rest.Next(layout.ArgsAddr)
	if rest.Done() {
		process.CutTo(process.ChoiceAt(cut))
		return clause, nil
	}
	return clause, rest
}

// passTests runs the tests that begin a body. It stops at another goal, or at one that it cannot decide.
//
//wasm:inline
func passTests(instr *layout.Instr, slots store.Slots) (*layout.Instr, layout.Verdict) {
	for ; instr.Simple.IsTest() && instr.Seen == store.After(instr).Seen; instr = store.After(instr) {
		if verdict := quickGoal(instr, instr.Simple, instr.Goal, slots); verdict != layout.Yes {
			return instr, verdict
		}
	}
	return instr, layout.Yes
}

// keepRest leaves the other clauses to a choice point, as if it had been there since heap and trail were the tops.
//
//wasm:inline
func keepRest(rest *store.Cursor, pred *layout.Pred, heap, trail mem.Addr) {
	if rest == &Cursor {
		PushScan(retryClauses, pred, pred.Arity, heap, trail)
	}
}

// finishHead follows a match that has declined, or has left goals to wake.
//
//wasm:tail
//wasm:noinline
func finishHead(clause *layout.Clause, slots store.Slots, verdict layout.Verdict) Status {
	if clause.Code != 0 {
		process.Cont = emulateFrom(clause.Code.At())
	}
	if verdict == layout.Yes {
		return control.Wake()
	}
	return unifyHead(clause, slots)
}

// unifyHead leaves a head that the quick match declined to =/2. No poll may come
// between, because the match may have left jobs pending.
//
//wasm:tail
func unifyHead(clause *layout.Clause, slots store.Slots) Status {
	vm.Callee = clause.Pred
	goal := process.PushGoal()
	*vm.Arg(0), *vm.Arg(1), vm.Callee = goal, store.Build(clause.Head, slots), control.UnifyPred
	return control.CallBuiltin(control.UnifyPred.At())
}
