package image

import (
	"encoding/binary"
	"math"
	"slices"
	"unsafe"

	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// Bits are part of the 32-bit word at an address, which need not be aligned.
type Bits struct {
	Addr        mem.Addr
	Mask, Value uint32
}

// Patch makes a machine call code that was compiled while the machine ran on.
// It is plain data, so a host can apply it without knowing any record.
type Patch struct {
	// Expected is all that the code relies on.
	Expected []Bits

	Written []Bits

	// Entries are among Written, one for each predicate. Each holds until its code is retired.
	Entries []Bits
}

const wholeWord = math.MaxUint32

// NewPatch starts the patch for predicates that have been lowered. The machine
// may know nothing of the lowering, if m is a copy of its memory.
func (m *Image) NewPatch(compiled []*Pred) *Patch {
	patch, names := &Patch{}, map[layout.Key]bool{}
	expectName := func(p *Pred) {
		if !names[p.Name] {
			names[p.Name] = true
			patch.expectRecords(m, m.Atom(layout.Word(p.Name)))
		}
	}
	for _, p := range compiled {
		expectName(p)
		patch.expectClauses(p)
	}
	for _, p := range m.Preds {
		if p.Flags&layout.PredAssumed != 0 {
			expectName(p)
			patch.Written = append(patch.Written, field(m, &p.Flags, uint32(layout.PredAssumed)), field(m, &p.Target, wholeWord))
		}
	}
	return patch
}

// expectRecords covers all that decides what a name means in any module.
func (p *Patch) expectRecords(m *Image, name *layout.Atom) {
	const meaning = uint32(layout.PredDefined | layout.PredDynamic)
	p.Expected = append(p.Expected, field(m, &name.Preds, wholeWord))
	for r := m.byAddr[name.Preds]; r != nil; r = m.byAddr[r.Next] {
		p.Expected = append(p.Expected, field(m, &r.Flags, meaning), field(m, &r.Next, wholeWord),
			field(m, &r.Import, wholeWord), field(m, &r.MetaArgs, wholeWord), field(m, &r.Code, wholeWord))
	}
}

// expectClauses tells a clause by its generation from a later one at the same address.
func (p *Patch) expectClauses(pred *Pred) {
	m := pred.image
	p.Expected = append(p.Expected, field(m, &pred.Count, wholeWord))
	for at := range pred.records {
		clause := record(m, at)
		for _, generation := range []*uint64{&clause.Born, &clause.Died} {
			halves := (*[2]uint32)(unsafe.Pointer(generation))
			p.Expected = append(p.Expected, field(m, &halves[0], wholeWord), field(m, &halves[1], wholeWord))
		}
	}
}

// field returns some bits of a field of a record in m, as they are now.
func field[T ~uint32](m *Image, f *T, mask uint32) Bits {
	addr := uintptr(unsafe.Pointer(f)) - uintptr(unsafe.Pointer(&m.memory[0]))
	return Bits{mem.Addr(addr), mask, uint32(*f) & mask}
}

// SetEntry gives native code to the record at an address.
func (p *Patch) SetEntry(pred mem.Addr, code uint32, ticks uint16) {
	entry := Bits{pred + mem.Addr(unsafe.Offsetof(layout.Pred{}.Code)), wholeWord, code}
	p.Entries = append(p.Entries, entry)
	p.Written = append(p.Written, entry, Bits{pred + mem.Addr(unsafe.Offsetof(layout.Pred{}.Ticks)), math.MaxUint16, uint32(ticks)})
}

// SetSpareTaken sets that field of the root.
func (p *Patch) SetSpareTaken(slots uint32) {
	p.Written = append(p.Written, Bits{layout.RootAddr + mem.Addr(unsafe.Offsetof(layout.Root{}.SpareTaken)), wholeWord, slots})
}

// Write puts whole words at an address.
func (p *Patch) Write(start mem.Addr, data []byte) {
	for i := 0; i+4 <= len(data); i += 4 {
		p.Written = append(p.Written, Bits{start + mem.Addr(i), wholeWord, binary.LittleEndian.Uint32(data[i:])})
	}
}

// WriteChanges repeats what was done to a copy of the words from start on. It leaves all other bits alone.
func (p *Patch) WriteChanges(start mem.Addr, before, after []byte) {
	for i := 0; i+4 <= len(before); i += 4 {
		word := binary.LittleEndian.Uint32(after[i:])
		if changed := word ^ binary.LittleEndian.Uint32(before[i:]); changed != 0 {
			p.Written = append(p.Written, Bits{start + mem.Addr(i), changed, word & changed})
		}
	}
}

// Holds reports whether a machine's memory is as p expects.
func (p *Patch) Holds(memory []byte) bool {
	return !slices.ContainsFunc(p.Expected, func(b Bits) bool {
		return binary.LittleEndian.Uint32(memory[b.Addr:])&b.Mask != b.Value
	})
}

// Apply writes p into a memory of which it holds.
func (p *Patch) Apply(memory []byte) {
	for _, b := range p.Written {
		word := memory[b.Addr:]
		binary.LittleEndian.PutUint32(word, binary.LittleEndian.Uint32(word)&^b.Mask|b.Value)
	}
}
