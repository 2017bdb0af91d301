package emulator

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/collector"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/control"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/process"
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
		return control.Throw()
	}
	vm.Fuel -= int64(ticks) << layout.TickShift
	frame := process.NewFrame(store.SlotCount(clause))
	process.SlotsOf(frame).Clear(0, clause.Vars)
	vm.MayWake = true
	verdict := store.Match(clause.Head.Addr(), layout.ArgsAddr, clause.Head.Arity(), process.SlotsOf(frame))
	if vm.MayWake = false; verdict == layout.No {
		vm.Pending = 0
		return process.Backtrack()
	}
	if clause.Code != 0 {
		process.EnterFrame(frame, cut)
	}
	switch {
	case verdict != layout.Yes || vm.Pending != 0:
		return finishHead(clause, process.SlotsOf(frame), verdict)
	case clause.Code == 0:
		return process.Proceed()
	}
	return run(clause.Code.At())
}

//wasm:tail
//wasm:unit large
func resumeLargeClause(instr *layout.Instr) Status {
	ticks := store.Ticks(instr.Clause.At())
	if vm.Fuel -= int64(min(ticks, layout.MaxTicks)) << layout.TickShift; vm.Fuel < 0 {
		return control.PollAtReturn(min(ticks, layout.MaxTicks))
	}
	if ticks > layout.MaxTicks && !roomForClause(instr.Clause.At(), 0) {
		return control.Throw()
	}
	return run(instr)
}

// roomForClause makes room for a clause that the margins do not cover. If it
// cannot, it leaves a ball in the first argument register.
//
//wasm:noinline
func roomForClause(clause *layout.Clause, args uint32) bool {
	bytes := uint64(store.Ticks(clause)) * layout.TickBytes
	want := collector.Demand{Heap: bytes, Trail: uint64(clause.Cells) * cellSize}
	if clause.Code != 0 {
		want.Frames = uint64(store.RuleOf(clause).Slots)*cellSize + uint64(store.RuleOf(clause).Instrs)*layout.ChoiceSize
	} else {
		want.Frames = uint64(clause.Vars) * cellSize
	}
	vm.RequestPoll()
	if collector.HasRoom(want) {
		return true
	}
	process.Selected, process.LiveArgs = clause, args
	ok := collector.Rearrange(want)
	if process.Selected = nil; !ok {
		*vm.Arg(0) = collector.OutOfMemory()
	}
	return ok
}
