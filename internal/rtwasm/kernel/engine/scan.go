package engine

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/store"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// A scan goes through the clauses of a predicate, to call them or to inspect
// them. Its choice point saves a store.Cursor, and then the arguments.
var cursor store.Cursor

func cursorOf(c *layout.Choice) *store.Cursor {
	return mem.At[store.Cursor](mem.AddrOf(c) + layout.ChoiceSize)
}

func scanArgs(c *layout.Choice) mem.Addr {
	return mem.AddrOf(c) + layout.ChoiceSize + store.CursorWords*cellSize
}

func isScan(c *layout.Choice) bool {
	return c.Retry == mem.FuncIndex(retryClauses) || c.Retry == mem.FuncIndex(retryInspection)
}

// isScanned reports whether a choice point may be scanning pred. Pred.Scanner
// may have come to lie inside another choice point, so this may err, but only
// towards true.
//
//wasm:inline
func isScanned(pred *layout.Pred) bool {
	return pred.Scanner != 0 && pred.Scanner <= barrier() && isScan(choiceAt(pred.Scanner).At())
}

// pushScan pushes a choice point for the cursor, which returns the heap and the trail to these tops.
//
//wasm:noinline
func pushScan(retry controlCode, pred *layout.Pred, args uint32, heap, trail mem.Addr) {
	oldest := !isScanned(pred)
	c := pushChoiceAt(retry, store.CursorWords+args, heap, trail)
	*cursorOf(c) = cursor
	copyArgs(scanArgs(c), layout.ArgsAddr, args)
	if oldest {
		pred.Scanner = barrier()
	}
	vm.Fuel -= int64(args/(layout.TickBytes/cellSize)) << layout.TickShift
}

//wasm:inline
func copyArgs(to, from mem.Addr, args uint32) {
	for end := from + mem.Addr(args)*cellSize; from < end; to, from = to+cellSize, from+cellSize {
		*layout.Cell(to) = *layout.Cell(from)
	}
}

// restoreArgs takes the arguments back from the choice point of a scan.
//
//wasm:inline
func restoreArgs(c *layout.Choice) {
	copyArgs(layout.ArgsAddr, scanArgs(c), (c.Size-layout.ChoiceSize)/cellSize-store.CursorWords)
}

//wasm:tail
//wasm:inline
func callClauses(pred *layout.Pred) Status {
	if store.IsWorthIndexing(pred) {
		return callIndexed(pred)
	}
	switch clause, more := cursor.OpenFirst(pred, layout.ArgsAddr); {
	case more:
		return tryClause(clause, &cursor, barrier())
	case clause != nil:
		return tryClause(clause, nil, barrier())
	}
	return backtrack()
}

//wasm:tail
//wasm:unit indexing
func callIndexed(pred *layout.Pred) Status {
	first, ok := cursor.Open(pred, layout.ArgsAddr)
	if !ok {
		return buildIndex()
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
		return backtrack()
	case isRow(clause):
		if !cursor.Done() {
			keepRest(&cursor, clause.Pred.At(), vm.H, vm.TR)
		}
		return tryRow(clause, layout.ArgsAddr)
	case cursor.Done():
		return tryClause(clause, nil, barrier())
	}
	return tryClause(clause, &cursor, barrier())
}

//wasm:tail
func retryClauses() Status {
	restore()
	c := choice.At()
	cut, rest, args := barrier()-c.Size, cursorOf(c), scanArgs(c)
	clause := rest.Next(args)
	if rest.Done() {
		cutTo(choiceAt(cut))
		rest = nil
	}
	if isRow(clause) {
		return tryRow(clause, args)
	}
	restoreArgs(c)
	if profiling {
		countRedo(clause)
	}
	return tryClause(clause, rest, cut)
}

// buildIndex builds the index that a scan wants, and makes the call again.
//
//wasm:tail
//wasm:unit indexing
func buildIndex() Status {
	heapAtStart = vm.H
	if !mem.Try(store.BuildIndex) && !retry(store.BuildIndex, vm.Callee.At().Arity) {
		store.AbandonIndex()
		if ball != 0 && !vm.Is(ball, "error", 2) {
			return abandon()
		}
	}
	vm.Fuel -= min(vm.Fuel&(layout.Tick-1), 1)
	return dispatch()
}

// selected is the clause that the machine is about to use. A sweep leaves it.
var selected *layout.Clause

var sweepAt uint32

// erase ends the life of a clause. If passed, the newest choice point is a scan that has gone past it.
func erase(clause *layout.Clause, passed bool) {
	pred := clause.Pred.At()
	store.Erase(clause, isScanned(pred) && (!passed || pred.Scanner != barrier()))
	if noteNewClauses(pred); store.Lingering > sweepAt {
		sweepClauses()
	}
}

// sweepClauses unlinks the erased clauses that no scan will reach. Its cost is
// spread over the erasures before the next.
//
//wasm:unit erasure
func sweepClauses() {
	const spacing = 16
	if store.Lingering != 0 {
		store.BeginSweep()
		for c := choice.At(); !isBottom(c); c = c.Prev() {
			if isScan(c) {
				cursorOf(c).Protect()
			}
		}
		store.Sweep(selected)
	}
	sweepAt = spacing + store.Lingering + store.Lingering/2 + barrier()/256
}
