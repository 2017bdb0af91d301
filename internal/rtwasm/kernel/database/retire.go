package database

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/control"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/emulator"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/process"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/store"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// Native code is retired when what it relies on changes. A predicate's entry relies on
// the set of its clauses. All of its code relies on the records in whose Dependents it is.

// noteChange follows a change to what pred is.
func noteChange(pred *layout.Pred) {
	store.Relink(pred)
	store.BetrayCallers(pred)
	dropEntry(pred)
	retireBetrayed()
}

// noteNewClauses follows a change to the clauses of pred. Calls that have begun go on with those that they saw.
//
//wasm:inline
func noteNewClauses(pred *layout.Pred) {
	if pred.Ticks != 0 {
		dropEntry(pred)
		retireBetrayed()
	}
}

func dropEntry(pred *layout.Pred) {
	if pred.Settled = false; pred.Ticks == 0 {
		return
	}
	if pred.Code, pred.Ticks = 0, 0; !pred.Checked {
		store.BetrayCallers(pred)
	}
}

// DropBodies leaves the clauses of pred to the emulator.
func DropBodies(pred *layout.Pred) {
	for link := pred.Clauses.First.At(); link != nil; link = link.Next.At() {
		link.Clause.At().Marks &^= layout.ClauseNative
	}
	pred.Flags &^= layout.PredNative
}

// retireBetrayed leaves their running clauses to the emulator, each from its next return.
func retireBetrayed() {
	found := false
	for pred := store.NextBetrayed(); pred != nil; pred = store.NextBetrayed() {
		if pred.Flags&layout.PredNative != 0 {
			DropBodies(pred)
			dropEntry(pred)
			found = true
		}
	}
	if !found {
		return
	}
	control.RetireResumptions(retired)
	process.Cont = retired(process.Cont)
	retireFrames(process.Env, process.Choice.At().EnvTop)
	for c := process.Choice.At(); !process.IsBottom(c); c = c.Prev() {
		c.Cont = retired(c.Cont)
		retireFrames(c.Env, c.Prev().EnvTop)
	}
}

// retireFrames stops at limit, where the frames of an older choice point begin.
func retireFrames(frame layout.Ptr[layout.Frame], limit mem.Addr) {
	for ; mem.Addr(frame) < limit; frame = frame.At().Prev {
		frame.At().Cont = retired(frame.At().Cont)
	}
}

func retired(c layout.Continuation) layout.Continuation {
	if instr := process.InstrOf(c); instr != nil && !process.IsEmulated(c) && instr.Clause.At().Pred.At().Flags&layout.PredNative == 0 {
		return process.ContinueAt(emulator.ResumeRetired, c.Site())
	}
	return c
}

// CallAgain makes a call that has come to an entry which vm.Callee no longer has.
//
//wasm:export CallAgain
//wasm:tail
func CallAgain(h mem.Addr, a1, a2, a3, a4 Word) Status {
	control.Spill(h, a1, a2, a3, a4)
	return control.Dispatch()
}
