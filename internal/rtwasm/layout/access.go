package layout

import "github.com/plwasm/plwasm/internal/wasmgen/mem"

// Ptr is the 32-bit address of a T. Shared records use it in place of *T so that
// their fields have the same offsets in the kernel and in the compiler.
type Ptr[T any] mem.Addr

// PtrTo returns the address of *p.
func PtrTo[T any](p *T) Ptr[T] { return Ptr[T](mem.AddrOf(p)) }

// At returns the record that p points to, or nil.
func (p Ptr[T]) At() *T { return mem.At[T](mem.Addr(p)) }

// Cell returns the cell at a.
func Cell(a mem.Addr) *Word { return mem.At[Word](a) }

// Deref follows bindings to a value or an unbound variable.
//
//wasm:inline
func (w Word) Deref() Word {
	for w.IsVar() {
		next := *Cell(w.Addr())
		if next == w {
			break
		}
		w = next
	}
	return w
}

// Arity returns the number of arguments of an atom or compound term.
//
//wasm:inline
func (w Word) Arity() int {
	if n := w.Key().ShortArity(); n < WideArity {
		return n
	}
	return int(Cell(w.Addr() - CellSize).Int())
}

// ArgCell returns the cell of argument i of a compound term, counted from 0.
func (w Word) ArgCell(i int) *Word { return Cell(w.Addr() + mem.Addr(i)*CellSize) }

// Arg returns argument i of a compound term, counted from 0 and dereferenced.
//
//wasm:noinline
func (w Word) Arg(i int) Word { return w.ArgCell(i).Deref() }

// Args returns the argument cells of a compound term, not dereferenced.
func (w Word) Args() []Word { return mem.Slice[Word](w.Addr(), w.Arity()) }

// Float returns the value of a float.
func (w Word) Float() float64 { return *mem.At[float64](w.Addr() + CellSize) }

// Payload returns the bytes in a box. They start 8-aligned.
func (w Word) Payload() []byte {
	return mem.Slice[byte](w.Addr()+CellSize, int(*Cell(w.Addr())>>32))
}
