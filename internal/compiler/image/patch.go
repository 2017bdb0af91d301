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

	// Entries are among Written, one for each predicate. Each holds until its code is retired or its clauses change.
	Entries []Bits
}

const wholeWord = math.MaxUint32

// Expectations gathers what code relies on, as it is in an image. The machine
// may know nothing of the compiling, if that image is a copy of its memory.
type Expectations struct {
	Patch
	names map[layout.Key]bool
}

// Meaning expects all that decides what the name of a record means in any module.
func (e *Expectations) Meaning(record *Pred) {
	if e.names == nil {
		e.names = map[layout.Key]bool{}
	}
	if !e.names[record.Name] {
		e.names[record.Name] = true
		e.expectRecords(record.image, record.image.Atom(layout.Word(record.Name)))
	}
}

// Clauses expects some clauses of pred to be there, and if only is true, no others.
// It tells a clause by its generation from a later one at the same address.
func (e *Expectations) Clauses(pred *Pred, clauses []*Clause, only bool) {
	if only {
		e.Expected = append(e.Expected, field(pred.image, &pred.Count, wholeWord))
	}
	for _, c := range clauses {
		for _, generation := range []*uint64{&c.stored.Born, &c.stored.Died} {
			halves := (*[2]uint32)(unsafe.Pointer(generation))
			e.Expected = append(e.Expected, field(pred.image, &halves[0], wholeWord), field(pred.image, &halves[1], wholeWord))
		}
	}
}

func (p *Patch) expectRecords(m *Image, name *layout.Atom) {
	const meaning = uint32(layout.PredDefined | layout.PredDynamic)
	p.Expected = append(p.Expected, field(m, &name.Preds, wholeWord))
	for r := m.byAddr[name.Preds]; r != nil; r = m.byAddr[r.Next] {
		p.Expected = append(p.Expected, field(m, &r.Flags, meaning), field(m, &r.Next, wholeWord),
			field(m, &r.Import, wholeWord), field(m, &r.MetaArgs, wholeWord), field(m, &r.Code, wholeWord),
			field(m, &r.Dependents, wholeWord))
	}
}

// field returns some bits of a field of a record in m, as they are now.
func field[T ~uint32](m *Image, f *T, mask uint32) Bits {
	addr := uintptr(unsafe.Pointer(f)) - uintptr(unsafe.Pointer(&m.memory[0]))
	return Bits{mem.Addr(addr), mask, uint32(*f) & mask}
}

func (p *Patch) set(record mem.Addr, offset uintptr, mask, value uint32) Bits {
	p.Written = append(p.Written, Bits{record + mem.Addr(offset), mask, value})
	return p.Written[len(p.Written)-1]
}

// SetNative records that the predicate at an address has been compiled.
func (p *Patch) SetNative(pred mem.Addr) {
	const native = uint32(layout.PredNative)
	p.set(pred, unsafe.Offsetof(layout.Pred{}.Flags), native, native)
	p.Entries = append(p.Entries, p.set(pred, unsafe.Offsetof(layout.Pred{}.Settled), math.MaxUint8, 1))
}

// SetEntry gives it an entry.
func (p *Patch) SetEntry(pred mem.Addr, code uint32, ticks uint16, checked bool) {
	p.set(pred, unsafe.Offsetof(layout.Pred{}.Code), wholeWord, code)
	p.set(pred, unsafe.Offsetof(layout.Pred{}.Ticks), math.MaxUint16, uint32(ticks))
	p.set(pred, unsafe.Offsetof(layout.Pred{}.Checked), math.MaxUint8, map[bool]uint32{true: 1}[checked])
}

// SetBody gives a rule the code that the store goes to.
func (p *Patch) SetBody(c *Clause, code uint32) {
	const native = uint32(layout.ClauseNative)
	p.set(c.Rule, unsafe.Offsetof(layout.Rule{}.Native), wholeWord, code)
	p.set(c.Addr, unsafe.Offsetof(layout.Clause{}.Marks), native, native)
}

// SetDependents sets that field of the record at an address.
func (p *Patch) SetDependents(record, first mem.Addr) {
	p.set(record, unsafe.Offsetof(layout.Pred{}.Dependents), wholeWord, uint32(first))
}

// SetSpareTaken sets that field of the root.
func (p *Patch) SetSpareTaken(slots uint32) {
	p.set(layout.RootAddr, unsafe.Offsetof(layout.Root{}.SpareTaken), wholeWord, slots)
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
