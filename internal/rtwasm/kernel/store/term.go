// Package store keeps clauses: it encodes them, indexes them, finds the ones
// that a call may use, and resolves names to definitions. It runs none.
package store

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// Word is a Prolog term.
type Word = layout.Word

const cellSize = layout.CellSize

// Slots holds the values of a clause's variables. A slot with none holds 0.
type Slots mem.Addr

// At returns slot n.
func (s Slots) At(n uint32) *Word { return layout.Cell(mem.Addr(s) + mem.Addr(n)*cellSize) }

// Clear empties the slots from first up to limit.
//
//wasm:inline
func (s Slots) Clear(first, limit uint32) {
	for n := first; n < limit; n++ {
		*s.At(n) = 0
	}
}

// PushVar returns a fresh variable, in room that is already paid for.
func PushVar() Word {
	v := layout.Ref(vm.H)
	*layout.Cell(vm.H) = v
	vm.H += cellSize
	return v
}

// Build returns the stored term w on the heap, which must have room for it.
//
//wasm:inline
func Build(w Word, slots Slots) Word {
	if w.Tag() == layout.TagSlot && w != layout.VoidSlot && *slots.At(w.Slot()) != 0 {
		return *slots.At(w.Slot())
	}
	return buildOther(w, slots)
}

//wasm:noinline
func buildOther(w Word, slots Slots) Word { return buildInline(w, slots) }

//wasm:inline
func buildInline(w Word, slots Slots) Word {
	switch {
	case w == layout.VoidSlot:
		return PushVar()
	case w.Tag() == layout.TagSlot:
		slot := slots.At(w.Slot())
		if *slot == 0 {
			*slot = PushVar()
		}
		return *slot
	case w.HasAddr():
		return buildNew(w, slots)
	}
	return w
}

// buildNew copies a stored compound term or box.
//
//wasm:noinline
func buildNew(w Word, slots Slots) Word {
	from, end := nodeStart(w), nodeEnd(w)
	distance := vm.H - from
	for ; from < end; from += cellSize {
		cell := *layout.Cell(from)
		switch {
		case cell.Tag() == layout.TagSlot:
			cell = fillSlot(cell, slots, from+distance)
		case cell.HasAddr():
			end = max(end, nodeEnd(cell))
			cell += Word(distance) << 32
		case cell.Tag() == layout.TagHeader:
			vm.CopyCells(from+distance, from, cell.BoxCells()+1)
			from += mem.Addr(cell.BoxCells()) * cellSize
			continue
		}
		*layout.Cell(from + distance) = cell
	}
	vm.H = end + distance
	return w + Word(distance)<<32
}

// fillSlot returns a variable's value. One that has none comes to live at home.
//
//wasm:inline
func fillSlot(w Word, slots Slots, home mem.Addr) Word {
	if w == layout.VoidSlot {
		return layout.Ref(home)
	}
	slot := slots.At(w.Slot())
	if *slot == 0 {
		*slot = layout.Ref(home)
	}
	return *slot
}

func nodeStart(w Word) mem.Addr {
	if w.IsCompound() && w.Key().ShortArity() == layout.WideArity {
		return w.Addr() - cellSize
	}
	return w.Addr()
}

// nodeEnd returns the address after the arguments of a compound term, or after a box.
//
//wasm:inline
func nodeEnd(w Word) mem.Addr {
	if w.IsBox() {
		return w.Addr() + mem.Addr(w.ArgCell(0).BoxCells()+1)*cellSize
	}
	return w.Addr() + mem.Addr(max(w.Arity(), 1))*cellSize
}

// CellWalk goes through the cells of a stored term in address order, and skips
// the bytes in boxes.
type CellWalk struct{ next, end mem.Addr }

// Cells starts a CellWalk.
func Cells(w Word) CellWalk {
	if !w.IsCompound() {
		return CellWalk{}
	}
	return CellWalk{w.Addr(), nodeEnd(w)}
}

// Next returns the next cell, or nil at the end.
//
//wasm:inline
func (w *CellWalk) Next() *Word {
	if w.next >= w.end {
		return nil
	}
	cell := layout.Cell(w.next)
	w.next += cellSize
	if cell.IsCompound() || cell.IsBox() {
		w.end = max(w.end, nodeEnd(*cell))
	} else if cell.Tag() == layout.TagHeader {
		w.next += mem.Addr(cell.BoxCells()) * cellSize
	}
	return cell
}
