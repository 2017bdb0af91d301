package handle

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

var foundMore bool

// TraceAll traces every record, for a collection that frees no atoms.
//
//wasm:unit handles
func TraceAll() {
	ForEach(func(h *Handle) { h.Kind.Trace(h) })
}

// Sweep traces the records whose atoms are marked, and so on through those that they mark. It frees the rest.
//
//wasm:unit handles
func Sweep() {
	traceReached()
	ForEach(func(h *Handle) {
		if !h.traced && h.Kind.NeedsLastTurn != nil && h.Kind.NeedsLastTurn(h) {
			h.Busy = true
		}
	})
	traceReached()
	ForEach(func(h *Handle) {
		if !h.traced {
			h.Free()
		} else {
			h.traced = false
		}
	})
}

// traceReached goes both ways in turn, so that a chain of records takes few passes whichever way it runs.
func traceReached() {
	foundMore = true
	for backwards := false; foundMore; backwards = !backwards {
		foundMore = false
		forEach(traceIfReached, backwards)
	}
}

func traceIfReached(h *Handle) {
	atom := vm.AtomRecord(h.Atom)
	if h.traced || !h.Busy && h.Alias == 0 && atom.Flags == 0 && atom.Preds == 0 {
		return
	}
	h.traced, foundMore = true, true
	if atom.Flags |= layout.AtomMarked; h.Alias != 0 {
		vm.AtomRecord(h.Alias).Flags |= layout.AtomMarked
	}
	h.Kind.Trace(h)
}
