// Package handle lets an atom stand for a record of the kernel, such as an engine. The
// record lasts while the atom does, so terms, clauses and messages can all hold it.
package handle

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// Word is a Prolog term.
type Word = layout.Word

// Kind is what the records of one sort share.
type Kind struct {
	Name Word
	// Trace marks the atoms and the clauses that a record needs.
	Trace func(h *Handle)
	// Release frees what a record holds.
	Release func(h *Handle)
	// NeedsLastTurn, if not nil, may keep a record that nothing refers to, so that Prolog code can end it.
	NeedsLastTurn func(h *Handle) bool
	// OwnAliases lets a record have an alias that one of another kind has too.
	OwnAliases bool
}

// Handle begins every such record.
type Handle struct {
	Kind        *Kind
	Atom, Alias Word // Alias may be 0
	Busy        bool // it lasts even if nothing refers to it
	traced      bool
}

type entry struct{ usual, own *Handle }

var (
	table  arena.Vector[entry] // by the index of an atom
	serial uint64

	// Count is the number of records.
	Count int
)

//wasm:inline
func slot(kind *Kind, name Word) **Handle {
	if kind.OwnAliases {
		return &table.At(int(name.AtomIndex())).own
	}
	return &table.At(int(name.AtomIndex())).usual
}

// Lookup returns the record that the name of t stands for, among those that share aliases with a kind, or nil.
//
//wasm:inline
func Lookup(kind *Kind, t Word) *Handle {
	if !t.IsCallable() || t.AtomIndex() >= uint32(table.Len()) {
		return nil
	}
	return *slot(kind, t)
}

// Find returns the record of a kind that the name of t stands for, or nil.
//
//wasm:inline
func Find(kind *Kind, t Word) *Handle {
	if h := Lookup(kind, t); h != nil && h.Kind == kind {
		return h
	}
	return nil
}

// Must returns the record of a kind that the atom t stands for.
func Must(kind *Kind, t Word) *Handle {
	h := Find(kind, t)
	switch {
	case t.IsVar():
		vm.InstantiationError()
	case !t.IsAtom():
		vm.ThrowError(vm.Term2("type_error", kind.Name, t))
	case h == nil:
		vm.ThrowError(vm.Term2("existence_error", kind.Name, t))
	}
	return h
}

// Term returns what programs call h.
func (h *Handle) Term() Word {
	if h.Alias != 0 {
		return h.Alias
	}
	return h.Atom
}

var spelling [48]byte

// Spell returns the atom <Kind>(Number).
func Spell(kind *Kind, number uint64) Word {
	at := len(spelling) - 1
	spelling[at] = ')'
	for more := true; more; number, more = number/10, number >= 10 {
		at--
		spelling[at] = '0' + byte(number%10)
	}
	name := vm.AtomText(kind.Name)
	at -= len(name) + 3
	spelling[at] = '<'
	copy(spelling[at+1:], name)
	copy(spelling[at+1+len(name):], ">(")
	return vm.InternFamiliar(mem.String(spelling[at:]))
}

// New returns a zeroed record of size bytes, with an atom of its own. If name is an atom, it
// is the record's alias, and else it is bound to that atom. Nothing may unwind afterwards.
func New(kind *Kind, size uintptr, name Word) mem.Addr {
	alias := Word(0)
	if name.IsAtom() {
		if alias = name; Lookup(kind, name) != nil {
			vm.PermissionError("create", "alias", name)
		}
	} else if !name.IsVar() {
		vm.UninstantiationError(name)
	}
	vm.ReserveTrail()
	h := Named(kind, size, Spell(kind, serial+1))
	if serial++; alias != 0 {
		h.Alias, *slot(kind, alias) = alias, h
	} else {
		vm.Commit()
		vm.Unify(name, h.Atom)
	}
	return mem.AddrOf(h)
}

// Named returns a zeroed record of size bytes, for an atom that stands for none.
//
//wasm:opens handles
func Named(kind *Kind, size uintptr, atom Word) *Handle {
	if missing := int(vm.AtomLimit()) - table.Len(); missing > 0 {
		clear(table.Extend(missing))
	}
	h := mem.At[Handle](arena.AllocZeroed(uint64(size)))
	h.Kind, h.Atom, *slot(kind, atom) = kind, atom, h
	vm.NewAtomBytes += uint64(size)
	Count++
	return h
}

// Forget makes the names of h stand for nothing. The caller must free its block.
func (h *Handle) Forget() {
	if *slot(h.Kind, h.Atom) = nil; h.Alias != 0 {
		*slot(h.Kind, h.Alias) = nil
	}
	Count--
}

// Free frees a record, and what it holds.
func (h *Handle) Free() {
	h.Kind.Release(h)
	h.Forget()
	arena.Free(mem.AddrOf(h))
}

// ForEach visits every record. The visit may free it.
func ForEach(visit func(h *Handle)) { forEach(visit, false) }

func forEach(visit func(h *Handle), backwards bool) {
	for n := range table.Len() {
		i := n
		if backwards {
			i = table.Len() - 1 - n
		}
		if h := table.At(i).usual; h != nil && h.Atom.AtomIndex() == uint32(i) {
			visit(h)
		}
		if h := table.At(i).own; h != nil && h.Atom.AtomIndex() == uint32(i) {
			visit(h)
		}
	}
	vm.Charge(uint32(table.Len()) / 4)
}

// All returns a list of the records of a kind.
func All(kind *Kind) Word {
	listed, listedKind = vm.Nil(), kind
	forEach(addToList, true)
	return listed
}

var (
	listed     Word
	listedKind *Kind
)

func addToList(h *Handle) {
	if h.Kind == listedKind {
		listed = vm.Cons(h.Term(), listed)
	}
}

// FreeAll frees every record, whatever refers to it.
//
//wasm:unit handles
func FreeAll() {
	ForEach(func(h *Handle) { h.Free() })
	table.Release()
}
