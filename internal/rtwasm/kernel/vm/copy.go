package vm

import (
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// Copy returns a copy of t with fresh plain variables. The copy fills the cells from
// the old H to the new, and points to nothing outside them. It is a walk.
func Copy(t Word) Word { return copyTerm(t, true) }

// CopyTree is Copy for a finite term, in which no two subterms share cells and
// each fills a contiguous range, from left to right.
func CopyTree(t Word) Word { return copyTerm(t, false) }

func copyTerm(t Word, mayShare bool) Word {
	t = t.Deref()
	if !t.HasAddr() {
		return t
	}
	if t.IsVar() {
		return NewVar()
	}
	marked := len(MarkedVars())
	BeginWalk()
	root := copyNodes(t, H, mayShare)
	if len(MarkedVars()) != marked {
		UnmarkVars(marked)
	}
	return root
}

// copyWithin copies one more term into the copy that began at start, and leaves its variables marked.
func copyWithin(t Word, start mem.Addr) Word {
	if t = t.Deref(); t.IsVar() {
		MarkVar(t, NewVar())
	}
	if t.IsVar() || !t.HasAddr() {
		return t.Deref()
	}
	return copyNodes(t, start, true)
}

func copyNodes(t Word, start mem.Addr, mayShare bool) (root Word) {
	// Work holds the new cells that still point into the original, but for the next.
	base := Work.Len()
	for hole := (*Word)(nil); ; t = *hole {
		fresh, next := copyNode(t, start, mayShare)
		if hole == nil {
			root = fresh
		} else {
			*hole = fresh
		}
		if hole = next; hole == nil {
			if Work.Len() == base {
				return root
			}
			hole = layout.Cell(Work.Pop().Addr())
		}
	}
}

// copyNode returns the first of the new cells that point into the original, and leaves the others on Work.
//
//wasm:inline
func copyNode(t Word, start mem.Addr, mayShare bool) (fresh Word, first *Word) {
	top, n := H, t.Key().ShortArity()
	switch {
	case t.IsBox():
		cells := t.ArgCell(0).BoxCells() + 1
		CopyCells(AllocateInline(uint64(cells)), t.Addr(), cells)
		return layout.Pointer(t.Key(), top), nil
	case n == 0 || n == layout.WideArity:
		n = t.Arity()
		fresh = NewCompound(t.Name(), n)
	default:
		fresh = layout.Pointer(t.Key(), AllocateInline(uint64(n)))
	}
	if !mayShare {
		CheckPoint()
	} else if earlier := revisit(uint64(t.Addr()), fresh); earlier != 0 {
		H = top
		return earlier, nil
	}
	chargeArgs(n)
	var last *Word
	for i := range n {
		arg, cell := t.ArgCell(i).Deref(), fresh.ArgCell(i)
		if arg.IsCompound() || arg.IsBox() {
			if last = cell; first == nil {
				first = cell
			}
		} else if arg.IsVar() && arg.Addr() < start {
			MarkVar(arg, layout.Ref(mem.AddrOf(cell)))
			arg = layout.Ref(mem.AddrOf(cell))
		}
		*cell = arg
	}
	for ; last != first; last = layout.Cell(mem.AddrOf(last) - layout.CellSize) {
		if last.IsCompound() || last.IsBox() {
			Work.Push(layout.Ref(mem.AddrOf(last)))
		}
	}
	return fresh, first
}

// CopyCells copies cells between ranges that do not overlap.
func CopyCells(to, from mem.Addr, cells uint32) {
	// The engines call out of Wasm for memory.copy, which a short loop beats.
	if cells > 16 {
		ChargeBytes(cells * layout.CellSize)
		mem.Copy(to, from, cells*layout.CellSize)
		return
	}
	for offset := mem.Addr(0); offset < mem.Addr(cells)*layout.CellSize; offset += layout.CellSize {
		*layout.Cell(to + offset) = *layout.Cell(from + offset)
	}
}

// Moved returns w as it reads once the cells it points to have moved by distance.
//
//wasm:inline
func Moved(w Word, distance mem.Addr) Word {
	const withAddr = 1<<layout.TagVar | 1<<layout.TagCompound | 1<<layout.TagBox
	return w + Word(distance&-(withAddr>>w.Tag()&1))<<32
}

// MoveCells copies a range of cells that points to nothing outside itself, and
// adds distance to the addresses in it.
func MoveCells(to, from mem.Addr, cells uint32, distance mem.Addr) {
	ChargeBytes(cells * layout.CellSize)
	for end := from + mem.Addr(cells)*layout.CellSize; from < end; {
		w := *layout.Cell(from)
		*layout.Cell(to) = Moved(w, distance)
		to, from = to+layout.CellSize, from+layout.CellSize
		if w.Tag() == layout.TagHeader {
			// With no call in the loop, wazero keeps its variables in registers.
			for range w.BoxCells() {
				*layout.Cell(to) = *layout.Cell(from)
				to, from = to+layout.CellSize, from+layout.CellSize
			}
		}
	}
}
