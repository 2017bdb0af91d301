package vm

import (
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

// Nil returns [].
func Nil() Word { return Atom("[]") }

// IsCons reports whether w is a list cell.
func IsCons(w Word) bool { return Is(w, ".", 2) }

// Cons returns [head|tail].
func Cons(head, tail Word) Word { return Term2(".", head, tail) }

// NewList returns a list of n elements that ends in tail. The caller must set
// the elements, through Element.
func NewList(n uint64, tail Word) Word {
	if n == 0 {
		return tail
	}
	first := Allocate(2 * min(n, 1<<32))
	for cell := first + layout.CellSize; cell < H; cell += 2 * layout.CellSize {
		CheckPoint()
		*layout.Cell(cell) = layout.Pointer(Functor(".", 2), cell+layout.CellSize)
	}
	*layout.Cell(H - layout.CellSize) = tail
	return layout.Pointer(Functor(".", 2), first)
}

// Element returns the cell of element i of a list that NewList made.
func Element(list Word, i int) *Word { return list.ArgCell(2 * i) }

// ListOf returns a list of the items that ends in tail.
func ListOf(items []Word, tail Word) Word {
	list := NewList(uint64(len(items)), tail)
	for i, item := range items {
		CheckPoint()
		*Element(list, i) = item
	}
	return list
}

// ListBuilder makes a list from front to back. Its zero value is empty.
type ListBuilder struct{ first, last Word }

// Add appends an element.
func (b *ListBuilder) Add(element Word) {
	cell := Cons(element, Nil())
	if b.last == 0 {
		b.first = cell
	} else {
		*b.last.ArgCell(1) = cell
	}
	b.last = cell
}

// End returns the list, ending in tail.
func (b *ListBuilder) End(tail Word) Word {
	if b.last == 0 {
		return tail
	}
	*b.last.ArgCell(1) = tail
	return b.first
}

// SkipList counts the list cells at the front of the dereferenced term list,
// and returns what follows them. For a cyclic list that is a list cell.
func SkipList(list Word) (length int, tail Word) {
	var landmark Word
	for IsCons(list) && list != landmark {
		length++
		if length&(length-1) == 0 {
			landmark = list
		}
		if length&1023 == 0 {
			CheckPoints(256)
		}
		list = list.ArgCell(1).Deref()
	}
	return length, list
}
