package collector

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/handle"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/process"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/store"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/tables"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

var SweepAt uint32

// SweepClauses unlinks the erased clauses that no scan will reach. Its cost is
// spread over the erasures before the next.
//
//wasm:unit erasure
func SweepClauses() {
	const spacing = 16
	if store.Lingering != 0 {
		store.BeginSweep()
		for c := process.Choice.At(); !process.IsBottom(c); c = c.Prev() {
			if process.IsScan(c) {
				process.CursorOf(c).Protect()
			}
		}
		store.Sweep(process.Selected)
	}
	SweepAt = spacing + store.Lingering + store.Lingering/2 + process.Barrier()/256
}

// reclaimShared follows a full collection, and frees the clauses and the atoms that nothing needs.
func reclaimShared() {
	process.Caller = 0
	if process.Selected != nil && process.Selected.Died != layout.Alive {
		process.Selected.Marks |= layout.ClauseRunning
	}
	SweepClauses()
	hasHandles := handle.Count != 0 // only the atoms tell which of those keep their clauses
	if !hasHandles {
		store.Bury()
	}
	if AtomsDue {
		vm.ChargeBytes(arena.Used - process.StacksSize())
		markAtomsOfProcess()
		store.MarkAtoms()
		tables.MarkAtoms()
		handle.Sweep()
		vm.SweepAtoms()
		AtomsDue = false
		Statistics.AtomCollections++
	} else {
		handle.TraceAll()
	}
	if hasHandles {
		store.Bury()
	}
}

// markAtomsOfProcess follows a full collection, which has marked the atoms in the roots.
func markAtomsOfProcess() {
	store.MarkAtomsIn(mem.Slice[Word](vm.AttributedStart(), int((vm.H-vm.AttributedStart())/cellSize)))
	store.MarkAtomsIn(process.Own.Results.Items())
}
