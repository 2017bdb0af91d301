package vm

import (
	"unicode/utf8"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// An entry of the table is the address of a record or, when odd, links free
// entries: twice the next free index, plus 1.
var (
	atoms     arena.Vector[mem.Addr]
	freeAtoms uint32   // the first free index, or 0
	buckets   []uint32 // the first index with each hash, plus 1
	ascii     [utf8.RuneSelf]uint32

	// AtomCount is the number of atoms.
	AtomCount uint32

	// NewAtomBytes is the memory given to atoms since they were last swept.
	NewAtomBytes uint64

	// WithheldAtoms is to the table what arena.Withheld is to memory. Growing the
	// table may be just what failed, and the goal that catches that needs atoms too.
	WithheldAtoms int
)

// MaxWithheldAtoms is WithheldAtoms until there is a shortage.
const MaxWithheldAtoms = 2048

// Atom returns the atom with a constant name. It costs nothing at run time,
// because the kernel's symbols are the first entries of the table.
func Atom(name mem.Symbol) Word { return layout.AtomAt(name.Index()) }

func internSymbols() {
	rehashAtoms(1024)
	for i := range mem.SymbolCount() {
		Pin(Intern(mem.SymbolText(i)))
	}
	for c := range ascii {
		charText[0] = byte(c)
		ascii[c] = Pin(Intern(mem.String(charText[:1]))).AtomIndex()
	}
}

// AtomRecord returns the table entry of an atom, or of a compound term's name.
func AtomRecord(w Word) *layout.Atom { return atomAt(w.AtomIndex()) }

func atomAt(index uint32) *layout.Atom { return mem.At[layout.Atom](*atoms.At(int(index))) }

func textOf(atom *layout.Atom) string {
	return mem.String(mem.Slice[byte](mem.AddrOf(atom)+layout.AtomSize, int(atom.Bytes)))
}

// AtomText returns the UTF-8 text of an atom, or of a compound term's name.
func AtomText(w Word) string { return textOf(AtomRecord(w)) }

// Pin keeps an atom for ever, for a table that the collector does not know.
func Pin(atom Word) Word {
	AtomRecord(atom).Flags |= layout.AtomPinned
	return atom
}

var charText [utf8.UTFMax]byte

// CharAtom returns the atom of one character.
func CharAtom(c rune) Word {
	if uint32(c) < utf8.RuneSelf {
		return layout.AtomAt(ascii[c])
	}
	return Intern(mem.String(charText[:utf8.EncodeRune(charText[:], c)]))
}

// HashText returns a hash of text.
func HashText(text string) uint32 {
	const golden = 0x9E3779B97F4A7C15
	hash, n := uint64(len(text))*golden, len(text)
	switch {
	case n >= 8:
		ChargeBytes(uint32(n))
		for i := 0; i < n-8; i += 8 {
			hash = (hash ^ *eightAt(text, i)) * golden
			hash ^= hash >> 32
		}
		hash ^= *eightAt(text, n-8)
	case n >= 4:
		hash ^= uint64(*fourAt(text, 0))<<32 | uint64(*fourAt(text, n-4))
	case n > 0:
		hash ^= uint64(text[0])<<16 | uint64(text[n>>1])<<8 | uint64(text[n-1])
	}
	hash *= golden
	return uint32((hash ^ hash>>32) * golden >> 32)
}

func bucketOf(hash uint32) *uint32 { return &buckets[hash&uint32(len(buckets)-1)] }

// Intern returns the atom with the given text, which must be valid UTF-8.
//
//wasm:opens unicode
func Intern(text string) Word { return InternFamiliar(text) }

// InternFamiliar is Intern for text that is ASCII, or that the unit unicode has seen.
//
//wasm:noinline
func InternFamiliar(text string) Word {
	hash := HashText(text)
	for next := *bucketOf(hash); next != 0; {
		atom := atomAt(next - 1)
		if atom.Hash == hash && sameText(textOf(atom), text) {
			return layout.AtomAt(next - 1)
		}
		next = atom.Next
	}
	return addAtom(text, hash)
}

func addAtom(text string, hash uint32) Word {
	if freeAtoms == 0 {
		if atoms.Len() == layout.MaxAtoms {
			ResourceError("atoms")
		}
		atoms.Reserve(1 + WithheldAtoms)
	}
	if int(AtomCount)+WithheldAtoms > len(buckets)+MaxWithheldAtoms {
		rehashAtoms(2 * len(buckets))
	}
	chars := uint32(CountChars(text))
	size := layout.AtomSize + uint64(storedSize(text, chars))
	record := arena.Alloc(size)
	arena.ClearPadding(record)
	index := freeAtoms
	if index != 0 {
		freeAtoms = uint32(*atoms.At(int(index))) >> 1
		*atoms.At(int(index)) = record
	} else {
		index = uint32(atoms.Len())
		atoms.Push(record)
	}
	*mem.At[layout.Atom](record) = layout.Atom{
		Next: *bucketOf(hash), Hash: hash, Bytes: uint32(len(text)), Chars: chars,
	}
	storeText(record+layout.AtomSize, text, chars)
	*bucketOf(hash) = index + 1
	AtomCount++
	NewAtomBytes += size
	return layout.AtomAt(index)
}

func rehashAtoms(size int) {
	block := arena.Alloc(uint64(size) * 4)
	arena.Free(mem.SliceAddr(buckets))
	buckets = mem.Slice[uint32](block, size)
	chainAtoms()
}

func chainAtoms() {
	clear(buckets)
	for index := range AtomLimit() {
		if IsAtomIndex(index) {
			atom := atomAt(index)
			atom.Next = *bucketOf(atom.Hash)
			*bucketOf(atom.Hash) = index + 1
		}
	}
}

// AtomLimit returns the number above every index in use.
func AtomLimit() uint32 { return uint32(atoms.Len()) }

// IsAtomIndex reports whether an index below AtomLimit is in use.
func IsAtomIndex(index uint32) bool { return *atoms.At(int(index))&1 == 0 }

// SweepAtoms frees the atoms that are not marked, pinned or the name of a
// predicate, and clears the marks.
func SweepAtoms() {
	freeAtoms = 0
	for index := AtomLimit() - 1; index > 0; index-- {
		if IsAtomIndex(index) {
			atom := atomAt(index)
			if atom.Flags != 0 || atom.Preds != 0 {
				atom.Flags &^= layout.AtomMarked
				continue
			}
			arena.Free(mem.AddrOf(atom))
			AtomCount--
		}
		*atoms.At(int(index)) = mem.Addr(freeAtoms<<1 | 1)
		freeAtoms = index
	}
	chainAtoms()
	NewAtomBytes = 0
}

// PublishAtoms tells the compiler where the atom table lies, and zeroes the stale bytes in it.
func PublishAtoms() {
	Root().Atoms, Root().AtomCount = mem.SliceAddr(atoms.Items()), AtomLimit()
	Root().Buckets, Root().BucketCount = mem.SliceAddr(buckets), uint32(len(buckets))
	Root().SymbolCount = mem.SymbolCount()
	atoms.Scrub()
}

// RestoreAtoms works out what packed memory leaves as zeros: the hashes and the free entries.
func RestoreAtoms() {
	freeAtoms, AtomCount = 0, 0
	for index := AtomLimit(); index > 0; {
		if index--; *atoms.At(int(index)) != 0 {
			atomAt(index).Hash = HashText(textOf(atomAt(index)))
			AtomCount++
		} else {
			*atoms.At(int(index)), freeAtoms = mem.Addr(freeAtoms<<1|1), index
		}
	}
	chainAtoms()
}
