// Package layout defines, once, the words and records that the kernel and
// compiled code share. The kernel lays the records over linear memory. The
// compiler reads them from a snapshot and takes its offsets from them.
//
// Methods that follow an address work only in the kernel.
package layout

import (
	"math/bits"

	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// Word is a Prolog term. Its low half says what it is, and its high half where
// the rest of it lies:
//
//	             63      32 31      8 7     3 2 0
//	variable    | address  |    0            | 0 |  unbound when the cell holds this same word
//	integer     |       value, 61 bits       | 1 |
//	atom        |    0     |  atom   |   0   | 2 |
//	compound    | address  |  atom   | arity | 4 |  the address of its arguments
//	box         | address  |    0    | kind  | 6 |  the address of a header, then raw bytes
//
// So one 32-bit comparison tests a functor with no load, and a compound term,
// list cells included, needs no header. Only integers are odd. Tags 3, 5 and 7
// are never terms. The zero Word is no term, and serves as "none".
type Word uint64

// Tag is the low three bits of a Word.
type Tag uint32

// The tags.
const (
	TagVar      Tag = 0
	TagInt      Tag = 1
	TagAtom     Tag = 2
	TagSlot     Tag = 3 // a numbered variable in a stored clause
	TagCompound Tag = 4
	TagMark     Tag = 5 // a trail entry that is not a plain binding
	TagBox      Tag = 6
	TagHeader   Tag = 7 // the first cell of a box
)

// Key is the low half of a Word: the whole of an atom, the name and arity of a
// compound term, or the kind of a box.
type Key uint32

// The keys of boxes, and of variables.
const (
	KeyVar      Key = 0
	KeyFloat    Key = 0<<TagBits | Key(TagBox)
	KeyBig      Key = 1<<TagBits | Key(TagBox)
	KeyRational Key = 2<<TagBits | Key(TagBox)
	KeyString   Key = 3<<TagBits | Key(TagBox)
	KeyOpaque   Key = 4<<TagBits | Key(TagBox)
)

// Field widths and limits.
const (
	CellSize  = 8
	TagBits   = 3
	TagMask   = 1<<TagBits - 1
	AtomShift = 8
	MaxAtoms  = 1 << (32 - AtomShift)
	IntBits   = 64 - TagBits
	MaxInt    = 1<<(IntBits-1) - 1
	MinInt    = -MaxInt - 1

	// WideArity in a key means that the true arity, which is at least this, is
	// an integer in the cell before the arguments.
	WideArity = 31
)

// Int returns the word of n, which must lie in MinInt..MaxInt.
func Int(n int64) Word { return Word(n<<TagBits) | Word(TagInt) }

// FitsInt reports whether n is a small integer.
func FitsInt(n int64) bool { return n<<TagBits>>TagBits == n }

// AtomAt returns the atom with the given index in the atom table.
func AtomAt(index uint32) Word { return Word(index)<<AtomShift | Word(TagAtom) }

// Pointer returns the word with the given key whose body lies at a.
func Pointer(key Key, a mem.Addr) Word { return Word(a)<<32 | Word(key) }

// Ref returns a reference to the cell at a.
func Ref(a mem.Addr) Word { return Word(a) << 32 }

// FunctorKey returns the key of compound terms with this name and arity.
func FunctorKey(name Word, arity int) Key {
	return Key(name)&^TagMask | Key(min(arity, WideArity))<<TagBits | Key(TagCompound)
}

// Header returns the first cell of a box that holds size bytes.
func Header(size uint32) Word { return Word(size)<<32 | Word(TagHeader) }

// SlotWord stands for variable number n in a stored clause.
func SlotWord(n uint32) Word { return Word(n)<<32 | Word(TagSlot) }

// VoidSlot stands for a variable that occurs once in a stored clause.
const VoidSlot = 0xffffffff<<32 | Word(TagSlot)

// ShortArity returns the arity in the key of a compound term, at most WideArity.
func (k Key) ShortArity() int { return int(k >> TagBits & WideArity) }

// Tag returns the tag of w.
func (w Word) Tag() Tag { return Tag(w) & TagMask }

// Key returns the low half of w.
func (w Word) Key() Key { return Key(w) }

// Addr returns the address in a variable, compound term or box.
func (w Word) Addr() mem.Addr { return mem.Addr(w >> 32) }

// Int returns the value of a small integer.
func (w Word) Int() int64 { return int64(w) >> TagBits }

// Slot returns the number in a SlotWord.
func (w Word) Slot() uint32 { return uint32(w >> 32) }

// AtomIndex returns the table index of an atom, or of a compound term's name.
func (w Word) AtomIndex() uint32 { return uint32(w) >> AtomShift }

// Name returns the name of an atom or compound term.
func (w Word) Name() Word { return AtomAt(w.AtomIndex()) }

// BoxCells returns the number of cells that follow the header w.
func (w Word) BoxCells() uint32 { return (uint32(w>>32) + CellSize - 1) / CellSize }

// IsVar reports whether w is a reference: once dereferenced, an unbound variable.
func (w Word) IsVar() bool { return w.Key() == KeyVar }

// IsInt reports whether w is a small integer.
func (w Word) IsInt() bool { return w.Tag() == TagInt }

// IsAtom reports whether w is an atom.
func (w Word) IsAtom() bool { return w.Tag() == TagAtom }

// IsCompound reports whether w is a compound term.
func (w Word) IsCompound() bool { return w.Tag() == TagCompound }

// IsBox reports whether w is a float, a big integer, a rational, a string or opaque.
func (w Word) IsBox() bool { return w.Tag() == TagBox }

// IsFloat reports whether w is a float.
func (w Word) IsFloat() bool { return w.Key() == KeyFloat }

// IsString reports whether w is a string.
func (w Word) IsString() bool { return w.Key() == KeyString }

// IsInteger reports whether w is an integer of any size.
func (w Word) IsInteger() bool { return w.IsInt() || w.Key() == KeyBig }

// IsNumber reports whether w is a number: the three kinds of box are consecutive.
//
//wasm:inline
func (w Word) IsNumber() bool {
	return w.IsInt() || bits.RotateLeft32(uint32(w.Key()-KeyFloat), -TagBits) <= 2
}

// IsCallable reports whether w is an atom or a compound term.
func (w Word) IsCallable() bool { return w.IsAtom() || w.IsCompound() }

// IsAtomic reports whether w is neither a variable nor a compound term.
func (w Word) IsAtomic() bool { return w&3 != 0 }

// HasAddr reports whether w points to a cell.
func (w Word) HasAddr() bool { return w&1 == 0 && !w.IsAtom() }
