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
func isScanned(pred *layout.Pred) bool {
	return pred.Scanner != 0 && pred.Scanner <= barrier() && isScan(choiceAt(pred.Scanner).At())
}

func pushScan(retry controlCode, pred *layout.Pred, args uint32) {
	oldest := !isScanned(pred)
	c := pushChoice(retry, store.CursorWords+args)
	*cursorOf(c) = cursor
	vm.CopyCells(scanArgs(c), layout.ArgsAddr, args)
	if oldest {
		pred.Scanner = barrier()
	}
}

// resumeScan restores the arguments of the newest choice point, and returns its next clause.
func resumeScan() *layout.Clause {
	c := choice.At()
	vm.CopyCells(layout.ArgsAddr, scanArgs(c), (c.Size-layout.ChoiceSize)/cellSize-store.CursorWords)
	clause := cursorOf(c).Next()
	if cursorOf(c).Done() {
		popChoice()
	}
	return clause
}

//wasm:tail
func callClauses(pred *layout.Pred) Status {
	if !cursor.Open(pred, layout.ArgsAddr) {
		return buildIndex()
	}
	return tryFirst(pred)
}

//wasm:tail
func tryFirst(pred *layout.Pred) Status {
	if cursor.Done() {
		return backtrack()
	}
	clause, cut := cursor.Next(), barrier()
	if !cursor.Done() {
		pushScan(retryClauses, pred, pred.Arity)
		vm.Fuel -= int64(pred.Arity/(layout.TickBytes/cellSize)) << layout.TickShift
	}
	return tryClause(clause, cut)
}

//wasm:tail
func retryClauses() Status {
	restore()
	cut := barrier() - choice.At().Size
	clause := resumeScan()
	if profiling {
		countRedo(clause)
	}
	return tryClause(clause, cut)
}

// buildIndex builds the index that a scan wants, and makes the call again.
//
//wasm:tail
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
	if store.Lingering > sweepAt {
		sweepClauses()
	}
}

// sweepClauses unlinks the erased clauses that no scan will reach. Its cost is
// spread over the erasures before the next.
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
