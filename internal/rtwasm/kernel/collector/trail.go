package collector

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/process"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// The collector's passes over the trail. They go by segments, each the entries
// that backtracking to one choice point undoes, and zero the entries they drop.

// entry is a trail entry as the collector sees it.
type entry struct {
	word  *Word // the variable, or the mark
	value *Word // for a mark, else nil
}

// entryBelow returns the entry that ends at top, and where it starts.
//
//wasm:inline
func entryBelow(top mem.Addr) (entry, mem.Addr) {
	word := layout.Cell(top - cellSize)
	if word.IsVar() {
		return entry{word: word}, top - cellSize
	}
	return entry{word, layout.Cell(top - 2*cellSize)}, top - 2*cellSize
}

// cell returns the address that e restores, or 0.
func (e entry) cell() mem.Addr { return e.word.Addr() }

func (e entry) drop() {
	*e.word = 0
	if e.value != nil {
		*e.value = 0
	}
}

func segmentStart(c *layout.Choice) mem.Addr {
	if isOldest(c) {
		return gc.trailFrom
	}
	return c.Trail
}

// isOldest reports whether c is the last choice point that this collection looks at.
func isOldest(c *layout.Choice) bool {
	return process.IsBottom(c) || !gc.full && c.Trail <= gc.trailFrom
}

// tidySegment drops the entries for young cells that backtracking to c discards
// anyway, and all but the oldest for each cell. It notes the cells of the rest.
func tidySegment(c *layout.Choice, end mem.Addr) {
	start, kept := segmentStart(c), max(c.Heap, process.Own.FrozenTop)
	if gc.full && vm.Attributed.Used != 0 {
		forgetDiscarded(start, end)
	}
	assigned := false
	for top := end; top > start; {
		var e entry
		e, top = entryBelow(top)
		switch {
		case e.word.Key() == vm.MarkWatch || e.cell() >= max(kept, gc.from):
			e.drop()
		case e.cell() >= gc.from:
			gc.trailed.add(e.cell())
			assigned = assigned || e.value != nil
		}
	}
	if assigned {
		dropRepeats(start, end)
	}
}

func dropRepeats(start, end mem.Addr) {
	for at := start + cellSize; at < end; at += cellSize {
		if w := layout.Cell(at); w.Key() == vm.MarkValue && w.Addr() >= gc.from && !gc.grey.add(w.Addr()) {
			*w, *layout.Cell(at - cellSize) = 0, 0
		}
	}
	for at := start + cellSize; at < end; at += cellSize {
		if w := layout.Cell(at); w.Key() == vm.MarkValue && w.Addr() >= gc.from {
			gc.grey.remove(w.Addr())
		}
	}
}

// forOldCells visits the old cells that may point to young ones, some more than once.
func forOldCells(visit func(cell *Word)) {
	if gc.full {
		return
	}
	for top := vm.TR; top > gc.trailFrom; {
		var e entry
		if e, top = entryBelow(top); e.cell() != 0 && e.cell() < gc.from && layout.Cell(e.cell()).Addr() >= gc.from {
			visit(layout.Cell(e.cell()))
		}
	}
	forNewAttributed(visit)
	for _, cell := range process.Own.Remembered.Items() {
		if cell < gc.from {
			visit(layout.Cell(cell))
		}
	}
}

// resetEarly undoes now the entries whose cells nothing newer than c can reach,
// so that their values need not live until c is resumed.
func resetEarly(c *layout.Choice, end mem.Addr) {
	for top, start := end, segmentStart(c); top > start; {
		var e entry
		switch e, top = entryBelow(top); {
		case e.cell() == 0:
		case e.cell() >= gc.from && !gc.live.has(e.cell()):
			if *layout.Cell(e.cell()) = *e.word; e.value != nil {
				*layout.Cell(e.cell()) = *e.value
			}
			e.drop()
		case e.value != nil && e.cell() < max(c.Heap, process.Own.FrozenTop):
			markRoot(e.value)
		}
	}
}

// updateSegment relocates the entries that stay, and returns their size.
func updateSegment(c *layout.Choice, end mem.Addr) (size mem.Addr) {
	if !gc.full && vm.Attributed.Used != 0 {
		forgetDiscarded(segmentStart(c), end) // not earlier, because the entries were roots
	}
	for top, start := end, segmentStart(c); top > start; {
		var e entry
		switch e, top = entryBelow(top); {
		case *e.word == 0:
		case e.cell() >= max(c.Heap, process.Own.FrozenTop):
			e.drop()
		case e.value == nil:
			updateRoot(e.word)
			size += cellSize
		default:
			updateRoot(e.value)
			if e.cell() >= gc.from {
				*e.word = layout.Pointer(e.word.Key(), relocated(e.cell()))
			} else if gc.full && e.word.Key() == vm.MarkAttributed {
				*e.value = layout.Int(int64(survivingAttributed(uint32(e.value.Int()))))
			}
			size += 2 * cellSize
		}
	}
	return size
}

// closeTrail squeezes the dropped entries out.
func closeTrail() {
	to := gc.trailFrom
	for from := to; from < vm.TR; from += cellSize {
		if w := *layout.Cell(from); w != 0 {
			*layout.Cell(to) = w
			to += cellSize
		}
	}
	vm.TR = to
}
