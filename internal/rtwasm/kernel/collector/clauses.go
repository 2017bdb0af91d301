package collector

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/process"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/store"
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
