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
	return buildNew(w, slots)
}

//wasm:noinline
func buildNew(w Word, slots Slots) Word {
	if w.Tag() == layout.TagSlot {
		v := PushVar()
		if w != layout.VoidSlot {
			*slots.At(w.Slot()) = v
		}
		return v
	}
	if !w.HasAddr() {
		return w
	}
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

// MatchDepth is how deep Match goes before it declines.
const MatchDepth = 32

// Match unifies n stored terms with n values. The heap must have room to build
// them all. Like vm.QuickUnify, it may decline.
func Match(patterns, values mem.Addr, n int, slots Slots, depth int) layout.Verdict {
	for n > 0 {
		pattern, value := *layout.Cell(patterns), *layout.Cell(values)
		patterns, values, n = patterns+cellSize, values+cellSize, n-1
		if pattern.Tag() == layout.TagSlot {
			if pattern == layout.VoidSlot {
				continue
			}
			if slot := slots.At(pattern.Slot()); *slot == 0 {
				*slot = value
			} else if verdict := vm.QuickUnify(*slot, value); verdict != layout.Yes {
				return verdict
			}
			continue
		}
		switch value = value.Deref(); {
		case value == pattern:
		case value.IsVar():
			if vm.TR >= vm.Trail.Soft || vm.IsAttributed(value) && !vm.CanWake() {
				return layout.Declined
			}
			if pattern.HasAddr() {
				pattern = buildNew(pattern, slots)
			}
			vm.BindPlain(value, pattern)
		case value.Key() != pattern.Key() || value&1 != 0:
			return layout.No
		case value.IsBox():
			if !vm.SameBox(value, pattern) {
				return layout.No
			}
		case value.Key().ShortArity() == layout.WideArity || depth == 0:
			return layout.Declined
		case n == 0:
			patterns, values, n = pattern.Addr(), value.Addr(), value.Key().ShortArity()
		default:
			verdict := Match(pattern.Addr(), value.Addr(), value.Key().ShortArity(), slots, depth-1)
			if verdict != layout.Yes {
				return verdict
			}
		}
	}
	return layout.Yes
}
