package vm

import (
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// GrowHeap extends the heap in place to hold the given number of bytes more,
// and reports whether it could. The collector sets it.
var GrowHeap func(bytes uint64) bool

// Allocate returns uninitialised heap cells. Cells that no term leads to may
// hold anything, so the heap also serves as temporary memory. A built-in that
// has bound nothing since may give cells back by restoring H.
//
//wasm:noinline
func Allocate(cells uint64) mem.Addr {
	ChargeBytes(uint32(cells) * layout.CellSize)
	return AllocateInline(cells)
}

// AllocateInline is Allocate for the few places where a call would show. It charges nothing.
//
//wasm:inline
func AllocateInline(cells uint64) mem.Addr {
	if uint64(H)+cells*layout.CellSize > uint64(Heap.Soft) {
		heapLow(cells * layout.CellSize)
	}
	start := H
	H += mem.Addr(cells) * layout.CellSize
	return start
}

// Reserve makes sure that the heap has room for so many cells, which may be
// up to layout.MaxInt.
func Reserve(cells uint64) {
	ChargeBytes(uint32(cells) * layout.CellSize)
	if uint64(H)+cells*layout.CellSize > uint64(Heap.Soft) {
		heapLow(cells * layout.CellSize)
	}
}

//wasm:noinline
func heapLow(bytes uint64) {
	RequestPoll()
	if uint64(H)+bytes > uint64(Heap.Hard) && !GrowHeap(bytes) {
		Unwound.Bytes = bytes
		unwind(HeapShort)
	}
	Heap.Soft = Heap.Hard
}

// Int returns the word of n, which must satisfy layout.FitsInt.
func Int(n int64) Word { return layout.Int(n) }

// Bool returns true or false as an atom.
func Bool(b bool) Word {
	if b {
		return Atom("true")
	}
	return Atom("false")
}

// NewVar returns a fresh variable.
//
//wasm:noinline
func NewVar() Word {
	cell := AllocateInline(1)
	*layout.Cell(cell) = layout.Ref(cell)
	return layout.Ref(cell)
}

// NewCompound returns a compound term whose arguments the caller must set.
func NewCompound(name Word, arity int) Word {
	if arity >= layout.WideArity {
		Reserve(uint64(arity) + 1)
		*layout.Cell(Allocate(1)) = Int(int64(arity))
	}
	// Even f() takes a cell, so that it has an address of its own.
	args := AllocateInline(uint64(max(arity, 1)))
	*layout.Cell(args) = Nil()
	return layout.Pointer(layout.FunctorKey(name, arity), args)
}

// NewSkeleton returns a compound term whose arguments are fresh variables.
func NewSkeleton(name Word, arity int) Word {
	t := NewCompound(name, arity)
	for i := range arity {
		*t.ArgCell(i) = layout.Ref(mem.AddrOf(t.ArgCell(i)))
	}
	return t
}

// Functor returns the key of compound terms with this name and a short arity.
func Functor(name mem.Symbol, arity int) layout.Key { return layout.FunctorKey(Atom(name), arity) }

// Is reports whether t is a compound term with this name and short arity.
func Is(t Word, name mem.Symbol, arity int) bool { return t.Key() == Functor(name, arity) }

// Term1 returns name(a).
//
//wasm:noinline
func Term1(name mem.Symbol, a Word) Word {
	t := layout.Pointer(Functor(name, 1), AllocateInline(1))
	*t.ArgCell(0) = a
	return t
}

// Term2 returns name(a, b).
//
//wasm:noinline
func Term2(name mem.Symbol, a, b Word) Word {
	t := layout.Pointer(Functor(name, 2), AllocateInline(2))
	*t.ArgCell(1), *t.ArgCell(0) = b, a
	return t
}

// Term3 returns name(a, b, c).
//
//wasm:noinline
func Term3(name mem.Symbol, a, b, c Word) Word {
	t := layout.Pointer(Functor(name, 3), AllocateInline(3))
	*t.ArgCell(2), *t.ArgCell(1), *t.ArgCell(0) = c, b, a
	return t
}

// NewBox returns a box of size bytes, which the caller must set. Two boxes are
// the same term when their keys and bytes are equal, so give each value one form.
func NewBox(key layout.Key, size uint32) Word {
	cells := uint64(layout.Header(size).BoxCells())
	header := AllocateInline(1 + cells)
	ChargeBytes(size)
	*layout.Cell(H - layout.CellSize) = 0 // so that padding compares equal
	*layout.Cell(header) = layout.Header(size)
	return layout.Pointer(key, header)
}

// NewFloat returns the word of f.
func NewFloat(f float64) Word {
	Reserve(2)
	return PushFloat(f)
}

// PushFloat is NewFloat when the room is already paid for.
//
//wasm:opens numbers
func PushFloat(f float64) Word {
	header := H
	H += 2 * layout.CellSize
	*mem.At[float64](header + layout.CellSize) = f
	*layout.Cell(header) = layout.Header(layout.CellSize)
	return layout.Pointer(layout.KeyFloat, header)
}
