// Package image reads predicates out of a snapshot of a module's memory, and
// records in the snapshot that they have been compiled.
package image

import (
	"bytes"
	"fmt"
	"unsafe"

	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// Image is a snapshot, with the predicates in it.
type Image struct {
	// Preds lists every record, in the order of the atom table.
	Preds []*Pred

	memory  []byte
	linked  []byte
	byAddr  map[layout.Ptr[layout.Pred]]*Pred
	decoded map[layout.Ptr[layout.Clause]]*Clause
	atoms   map[string]layout.Word // those that the kernel names, which come first
}

// Pred is a name and arity as one module sees it.
type Pred struct {
	*layout.Pred
	Addr mem.Addr

	image   *Image
	rules   []*Clause // nil until they are decoded
	callees []*Pred   // likewise
}

// Read takes a copy of a snapshot. It panics on one that the kernel did not make.
func Read(snapshot []byte) *Image { return View(bytes.Clone(snapshot)) }

// View is Read without the copy. It also serves for the memory of a paused machine.
func View(memory []byte) *Image {
	m := &Image{memory: memory, byAddr: map[layout.Ptr[layout.Pred]]*Pred{}, atoms: map[string]layout.Word{}}
	m.decoded = map[layout.Ptr[layout.Clause]]*Clause{}
	for index := range m.Root().AtomCount {
		atom := layout.AtomAt(index)
		if m.atomAddr(atom)&1 != 0 {
			continue
		}
		if len(m.atoms) < kernelAtoms {
			m.atoms[m.Text(atom)] = atom
		}
		for p := m.Atom(atom).Preds; p != 0; p = m.byAddr[p].Next {
			m.byAddr[p] = &Pred{Pred: record(m, p), Addr: mem.Addr(p), image: m}
			m.Preds = append(m.Preds, m.byAddr[p])
		}
	}
	return m
}

const kernelAtoms = 4096

// record lays a T over the snapshot. Like Wasm, it takes the host to be little-endian.
func record[T any](m *Image, p layout.Ptr[T]) *T {
	var zero T
	return (*T)(unsafe.Pointer(&m.memory[p : uintptr(p)+unsafe.Sizeof(zero)][0]))
}

// Root returns the record that leads to all else.
func (m *Image) Root() *layout.Root { return record(m, layout.Ptr[layout.Root](layout.RootAddr)) }

// Root returns the root of a machine's memory.
func Root(memory []byte) *layout.Root { return (&Image{memory: memory}).Root() }

// Entries returns the predicate whose rules call the goals that the program starts with, or nil.
func (m *Image) Entries() *Pred { return m.byAddr[m.Root().Entries] }

func (m *Image) cell(a mem.Addr) layout.Word { return *record(m, layout.Ptr[layout.Word](a)) }

func (m *Image) atomAddr(w layout.Word) mem.Addr {
	return *record(m, layout.Ptr[mem.Addr](m.Root().Atoms+mem.Addr(w.AtomIndex())*4))
}

// Atom returns the table entry of an atom, or of a compound term's name.
func (m *Image) Atom(w layout.Word) *layout.Atom {
	return record(m, layout.Ptr[layout.Atom](m.atomAddr(w)))
}

// Text returns the text of an atom, or of a compound term's name.
func (m *Image) Text(w layout.Word) string {
	start := m.atomAddr(w) + layout.AtomSize
	return string(m.memory[start : start+mem.Addr(m.Atom(w).Bytes)])
}

// KernelAtom returns an atom that the kernel itself uses.
func (m *Image) KernelAtom(text string) layout.Word {
	atom, ok := m.atoms[text]
	if !ok {
		panic("the kernel has no atom " + text)
	}
	return atom
}

// Link puts data after the snapshot, and returns its address.
func (m *Image) Link(data []byte) mem.Addr {
	at := m.Root().LinkEnd
	m.linked = append(m.linked, data...)
	m.Root().LinkEnd += mem.Addr(len(data))
	return at
}

// Memory returns the snapshot with all the changes made to it.
func (m *Image) Memory() []byte {
	start := int(m.Root().LinkEnd) - len(m.linked)
	memory := make([]byte, m.Root().LinkEnd)
	copy(memory[:start], m.memory)
	copy(memory[start:], m.linked)
	return memory
}

func (p *Pred) String() string {
	name := fmt.Sprintf("%s/%d", p.image.Text(layout.Word(p.Name)), p.Arity)
	if module := p.image.Text(layout.Word(p.Module)); module != "user" {
		return module + ":" + name
	}
	return name
}

// IsNative reports whether calls of p run compiled clauses.
func (p *Pred) IsNative() bool { return p.Ticks != 0 }

// InSystem reports whether p is built in.
func (p *Pred) InSystem() bool { return p.Module == p.image.KernelAtom("system").Key() }

// InLibrary reports whether p belongs to the system or to one of its libraries.
func (p *Pred) InLibrary() bool {
	return p.InSystem() || p.image.Atom(layout.Word(p.Module)).Flags&layout.AtomLibrary != 0
}

// IsCold reports whether the compiler must leave p to the emulator.
func (p *Pred) IsCold() bool { return p.Flags&layout.PredCold != 0 }

// Definition returns what a call through p runs, if the kernel has settled that, or nil.
func (p *Pred) Definition() *Pred { return p.image.byAddr[p.Target] }
