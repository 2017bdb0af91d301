package engine

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/store"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

// tryLargeClause runs a clause that may have no layout.Shape, and whose failure backtracks.
//
//wasm:tail
//wasm:unit large
func tryLargeClause(clause *layout.Clause, cut uint32) Status {
	ticks := store.Ticks(clause)
	if ticks > layout.MaxTicks && !roomForClause(clause, clause.Pred.At().Arity) {
		return throw()
	}
	vm.Fuel -= int64(ticks) << layout.TickShift
	frame := newFrame(store.SlotCount(clause))
	slotsOf(frame).Clear(0, clause.Vars)
	vm.MayWake = true
	verdict := store.Match(clause.Head.Addr(), layout.ArgsAddr, clause.Head.Arity(), slotsOf(frame))
	if vm.MayWake = false; verdict == layout.No {
		vm.Pending = 0
		return backtrack()
	}
	if clause.Code != 0 {
		enterFrame(frame, cut)
	}
	switch {
	case verdict != layout.Yes || vm.Pending != 0:
		return finishHead(clause, slotsOf(frame), verdict)
	case clause.Code == 0:
		return proceed()
	}
	return run(clause.Code.At())
}

//wasm:tail
//wasm:unit large
func resumeLargeClause(instr *layout.Instr) Status {
	ticks := store.Ticks(instr.Clause.At())
	if vm.Fuel -= int64(min(ticks, layout.MaxTicks)) << layout.TickShift; vm.Fuel < 0 {
		return pollAtReturn(min(ticks, layout.MaxTicks))
	}
	if ticks > layout.MaxTicks && !roomForClause(instr.Clause.At(), 0) {
		return throw()
	}
	return run(instr)
}

// roomForClause makes room for a clause that the margins do not cover. If it
// cannot, it leaves a ball in the first argument register.
//
//wasm:noinline
func roomForClause(clause *layout.Clause, args uint32) bool {
	bytes := uint64(store.Ticks(clause)) * layout.TickBytes
	want := demand{heap: bytes, trail: uint64(clause.Cells) * cellSize}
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
