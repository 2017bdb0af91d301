package collector

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/process"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// The area of attributed variables adjoins the heap, and a full collection takes
// the two as one. To a minor collection every attributed variable is old. The
// area is empty until a program uses it, and grows by a rearrangement.

// forNewAttributed visits the cells of the attributed variables made since the latest collection.
//
//wasm:unit waking
func forNewAttributed(visit func(cell *Word)) {
	for cell := vm.AttributedStart(); cell < vm.Heap.Base-mem.Addr(process.Own.Old.Attributed); cell += cellSize {
		visit(layout.Cell(cell))
	}
}

// forgetDiscarded drops from a segment of the trail all but its oldest
// vm.MarkAttributed, and the entries for the variables that this removes.
//
//wasm:unit waking
func forgetDiscarded(start, end mem.Addr) {
	var oldest entry
	for top := end; top > start; {
		var e entry
		if e, top = entryBelow(top); e.word.Key() == vm.MarkAttributed {
			if oldest.word != nil {
				oldest.drop()
			}
			oldest = e
		}
	}
	if oldest.word == nil {
		return
	}
	kept := vm.Heap.Base - mem.Addr(max(uint32(oldest.value.Int()), process.Own.FrozenAttributed))
	for top := end; top > start; {
		var e entry
		if e, top = entryBelow(top); e.cell() != 0 && e.cell() < kept {
			e.drop()
		}
	}
}

// survivingAttributed returns how much of the oldest size bytes of the area a full collection has marked.
//
//wasm:unit waking
func survivingAttributed(size uint32) uint32 {
	return uint32(relocated(vm.Heap.Base) - relocated(vm.Heap.Base-mem.Addr(size)))
}

// attributedGrowth returns the free space that the area would like.
//
//wasm:unit waking
func attributedGrowth(want Demand, live, all uint64) uint64 {
	const firstSize = 32 << 10
	room := uint64(vm.Attributed.Room)
	if want.Attributed == 0 {
		return min(room-live, firstSize+live+all/2)
	}
	// Every filling of the area costs a full collection.
	return min(firstSize+2*room, minNursery/4) + 2*live + all/2
}
