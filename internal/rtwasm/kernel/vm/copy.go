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
	UnmarkVars(marked)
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

func copyNodes(t Word, start mem.Addr, mayShare bool) Word {
	// Work holds the new cells that still point into the original.
	base := Work.Len()
	root := copyNode(t, start, mayShare)
	for Work.Len() > base {
		cell := layout.Cell(Work.Pop().Addr())
		*cell = copyNode(*cell, start, mayShare)
	}
	return root
}

func copyNode(t Word, start mem.Addr, mayShare bool) Word {
	if t.IsBox() {
		cells := t.ArgCell(0).BoxCells() + 1
		box := Allocate(uint64(cells))
		CopyCells(box, t.Addr(), cells)
		return layout.Pointer(t.Key(), box)
	}
	top, n := H, t.Arity()
	fresh := NewCompound(t.Name(), n)
	if !mayShare {
		CheckPoint()
	} else if earlier := revisit(uint64(t.Addr()), fresh); earlier != 0 {
		H = top
		return earlier
	}
	for i := range n {
		arg, cell := t.ArgCell(i).Deref(), fresh.ArgCell(i)
		if arg.IsVar() && arg.Addr() < start {
			MarkVar(arg, layout.Ref(mem.AddrOf(cell)))
			arg = layout.Ref(mem.AddrOf(cell))
		}
		*cell = arg
	}
	for i := n - 1; i >= 0; i-- {
		if cell := fresh.ArgCell(i); cell.IsCompound() || cell.IsBox() {
			Work.Push(layout.Ref(mem.AddrOf(cell)))
		}
	}
	return fresh
}

// CopyCells copies cells between ranges that do not overlap.
func CopyCells(to, from mem.Addr, cells uint32) {
	// The engines call out of Wasm for memory.copy, which a short loop beats.
	if cells > 16 {
		mem.Copy(to, from, cells*layout.CellSize)
		return
	}
	for offset := mem.Addr(0); offset < mem.Addr(cells)*layout.CellSize; offset += layout.CellSize {
		*layout.Cell(to + offset) = *layout.Cell(from + offset)
	}
}

// Moved returns w as it reads once the cells it points to have moved by distance.
func Moved(w Word, distance mem.Addr) Word {
	if w.HasAddr() {
		return w + Word(distance)<<32
	}
	return w
}

// MoveCells copies a range of cells that points to nothing outside itself, and
// adds distance to the addresses in it.
func MoveCells(to, from mem.Addr, cells uint32, distance mem.Addr) {
	for end := from + mem.Addr(cells)*layout.CellSize; from < end; {
		w := *layout.Cell(from)
		*layout.Cell(to) = Moved(w, distance)
		to, from = to+layout.CellSize, from+layout.CellSize
		if w.Tag() == layout.TagHeader {
			CopyCells(to, from, w.BoxCells())
			size := mem.Addr(w.BoxCells()) * layout.CellSize
			to, from = to+size, from+size
		}
	}
}
