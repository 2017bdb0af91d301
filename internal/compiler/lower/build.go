package lower

import (
	"slices"

	"github.com/plwasm/plwasm/internal/compiler/image"
	"github.com/plwasm/plwasm/internal/compiler/sam"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

// maxInlineCells is the size above which the kernel copies or matches a term that has no named variable.
const maxInlineCells = 16

func isBulky(t *image.Term) bool { return t.Vars == 0 && t.Cells > maxInlineCells }

// batch is a run of heap cells that are written together, with one move of the heap top.
type batch struct {
	*generator
	cells []sam.Value
	top   sam.Value // a reference to the first cell
	bulky map[*image.Term]sam.Value
}

func (g *generator) newBatch() *batch {
	return &batch{generator: g, bulky: map[*image.Term]sam.Value{}}
}

// build is the write stream: it returns the terms, made on the heap.
func (g *generator) build(terms ...*image.Term) []sam.Value {
	b := g.newBatch()
	var vars image.Slots
	for _, t := range terms {
		b.copyBulky(t)
		vars |= t.Vars
	}
	g.load(vars)
	values := make([]sam.Value, len(terms))
	for i, t := range terms {
		if g.isNew(t) {
			b.fill(b.extend(1), t)
			values[i] = b.cells[len(b.cells)-1]
		} else {
			values[i] = b.value(t)
		}
	}
	b.finish()
	return values
}

func (b *batch) copyBulky(t *image.Term) {
	if isBulky(t) {
		b.bulky[t] = b.invokeOnHeap(t.Cells, sam.QuickBuild, stored(t))
		return
	}
	for _, arg := range t.Args {
		b.copyBulky(arg)
	}
}

// invokeOnHeap calls a kernel function that may use so many cells of the heap.
func (g *generator) invokeOnHeap(cells int, routine sam.Routine, args ...sam.Value) sam.Value {
	g.Claim(sam.Heap, cells*layout.CellSize)
	g.Set(sam.H, g.heap())
	value := g.Invoke(routine, args...)
	g.Move(g.heap(), g.Get(sam.H))
	return value
}

func (b *batch) extend(n int) (first int) {
	b.cells = append(b.cells, make([]sam.Value, n)...)
	return len(b.cells) - n
}

func (b *batch) reference(cell int) sam.Value {
	if b.top.Form == sam.None {
		b.top = b.Compute(b.Convert(sam.Widen, b.heap()), sam.ShiftLeft, sam.Long(32))
	}
	if cell == 0 {
		return b.top
	}
	return b.Compute(b.top, sam.Add, sam.Long(int64(cell)*layout.CellSize<<32))
}

func (b *batch) pointer(key layout.Key, cell int) sam.Value {
	return b.Compute(b.reference(cell), sam.Or, sam.Long(int64(key)).As(sam.Key).Named(b.keyName(key)))
}

// fill sets a cell. A new variable lives in the first cell that holds it.
func (b *batch) fill(cell int, t *image.Term) {
	var value sam.Value
	if b.isNew(t) {
		value = b.Convert(sam.New, b.reference(cell))
		b.define(t.Vars, value)
	} else {
		value = b.value(t)
	}
	b.cells[cell] = value
}

func (b *batch) value(t *image.Term) sam.Value {
	switch {
	case t.IsVar():
		return b.use(t.Vars)
	case isBulky(t):
		return b.bulky[t]
	case t.Word.IsBox():
		first := len(b.cells)
		for _, cell := range b.image.BoxCells(t) {
			b.cells = append(b.cells, sam.Long(int64(cell)))
		}
		return b.pointer(t.Word.Key(), first)
	case !t.Word.IsCompound():
		return b.constant(t.Word)
	}
	if len(t.Args) >= layout.WideArity {
		b.cells = append(b.cells, b.constant(layout.Int(int64(len(t.Args)))))
	}
	first := b.extend(len(t.Args))
	if len(t.Args) == 0 {
		b.cells = append(b.cells, b.constant(b.image.KernelAtom("[]")))
	}
	for i, arg := range t.Args {
		b.fill(first+i, arg)
	}
	return b.pointer(t.Word.Key(), first)
}

func (b *batch) finish() {
	if len(b.cells) == 0 {
		return
	}
	size := len(b.cells) * layout.CellSize
	b.Claim(sam.Heap, size)
	for i, value := range slices.Backward(b.cells) {
		b.Store(b.heap(), uintptr(i)*layout.CellSize, value)
	}
	b.Move(b.heap(), b.Compute(b.heap(), sam.Add, sam.Small(size)))
}
