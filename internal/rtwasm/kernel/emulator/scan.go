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

// Cursor is the place in the clauses of the call that is starting.
// A scan goes through the clauses of a predicate, to call them or to inspect
// them. Its choice point saves a store.Cursor, and then the arguments.
var Cursor store.Cursor

func scanArgs(c *layout.Choice) mem.Addr {
	return mem.AddrOf(c) + layout.ChoiceSize + store.CursorWords*cellSize
}

// PushScan pushes a choice point for the cursor, which returns the heap and the trail to these tops.
//
//wasm:noinline
func PushScan(retry process.ControlCode, pred *layout.Pred, args uint32, heap, trail mem.Addr) {
	oldest := !process.IsScanned(pred)
	c := process.PushChoiceAt(retry, store.CursorWords+args, heap, trail)
	*process.CursorOf(c) = Cursor
	copyArgs(scanArgs(c), layout.ArgsAddr, args)
	if oldest {
		pred.Scanner = process.Barrier()
	}
	vm.Fuel -= int64(args/(layout.TickBytes/cellSize)) << layout.TickShift
}

//wasm:inline
func copyArgs(to, from mem.Addr, args uint32) {
	for end := from + mem.Addr(args)*cellSize; from < end; to, from = to+cellSize, from+cellSize {
		*layout.Cell(to) = *layout.Cell(from)
	}
}

// RestoreArgs takes the arguments back from the choice point of a scan.
//
//wasm:inline
func RestoreArgs(c *layout.Choice) {
	copyArgs(layout.ArgsAddr, scanArgs(c), (c.Size-layout.ChoiceSize)/cellSize-store.CursorWords)
}

//wasm:tail
//wasm:inline
func CallClauses(pred *layout.Pred) Status {
	if store.IsWorthIndexing(pred) {
		return callIndexed(pred)
	}
	switch clause, more := Cursor.OpenFirst(pred, layout.ArgsAddr); {
	case more:
		return tryClause(clause, &Cursor, process.Barrier())
	case clause != nil:
		return tryClause(clause, nil, process.Barrier())
	}
	return process.Backtrack()
}

//wasm:tail
//wasm:unit indexing
func callIndexed(pred *layout.Pred) Status {
	first, ok := Cursor.Open(pred, layout.ArgsAddr)
	if !ok {
		return BuildIndex()
	}
	return tryFirst(first)
}

// tryFirst starts a call with a clause, or nil, and the cursor that holds the others.
//
//wasm:tail
//wasm:inline
func tryFirst(clause *layout.Clause) Status {
	switch {
	case clause == nil:
		return process.Backtrack()
	case isRow(clause):
		if !Cursor.Done() {
			keepRest(&Cursor, clause.Pred.At(), vm.H, vm.TR)
		}
		return tryRow(clause, layout.ArgsAddr)
	case Cursor.Done():
		return tryClause(clause, nil, process.Barrier())
	}
	return tryClause(clause, &Cursor, process.Barrier())
}

//wasm:tail
func retryClauses() Status {
	process.Restore()
	c := process.Choice.At()
	cut, rest, args := process.Barrier()-c.Size, process.CursorOf(c), scanArgs(c)
	clause := rest.Next(args)
	if rest.Done() {
		process.CutTo(process.ChoiceAt(cut))
		rest = nil
	}
	if isRow(clause) {
		return tryRow(clause, args)
	}
	RestoreArgs(c)
	if process.Profiling {
		profile.CountRedo(clause)
	}
	return tryClause(clause, rest, cut)
}

// BuildIndex builds the index that a scan wants, and makes the call again.
//
//wasm:tail
//wasm:unit indexing
func BuildIndex() Status {
	control.HeapAtStart = vm.H
	if !mem.Try(store.BuildIndex) && !control.Retry(store.BuildIndex, vm.Callee.At().Arity) {
		store.AbandonIndex()
		if control.Ball != 0 && !vm.Is(control.Ball, "error", 2) {
			return control.Abandon()
		}
	}
	vm.Fuel -= min(vm.Fuel&(layout.Tick-1), 1)
	return control.Dispatch()
}

// callCounted is the end of dispatch for a predicate that is being profiled.
//
//wasm:tail
//wasm:unit profiler
func callCounted(pred *layout.Pred) Status {
	if vm.Fuel += 1 - layout.Tick; vm.Fuel < 0 {
		vm.Fuel--
		return control.PollAtCall(1)
	}
	if 2*(profile.Counts.Used+2) > profile.Counts.Arcs.Len() {
		control.HeapAtStart = vm.H
		if !mem.Try(profile.GrowArcs) && !control.Retry(profile.GrowArcs, pred.Arity) {
			return control.Abandon()
		}
	}
	first, ok := Cursor.Open(pred, layout.ArgsAddr)
	if !ok {
		return BuildIndex()
	}
	profile.CountCall(layout.PtrTo(pred), !Cursor.Done())
	return tryFirst(first)
}
