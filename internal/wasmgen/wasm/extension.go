package wasm

import (
	"fmt"
	"slices"
)

// BaseName is the module from which an extension takes all its imports.
const BaseName = "base"

// Extent is how much a module holds at some moment.
type Extent struct{ funcs, slots int }

// Extent marks the place after which functions and table slots will be appended.
func (m *Module) Extent() Extent { return Extent{len(m.Funcs), len(m.Table)} }

// EncodeExtension returns the functions and table slots appended since base as
// a module of their own. It imports memory, table, globals and functions from
// an instance of the older part, whose table must have the slots to spare.
// It keeps the order of the types.
func (m *Module) EncodeExtension(base Extent) ([]byte, error) {
	x := &extension{Module: m, first: uint32(len(m.Imports) + base.funcs), slots: map[uint32]uint32{}}
	for slot, function := range m.Table[:base.slots] {
		x.slots[function] = uint32(slot)
	}
	x.number()
	funcs := slices.Clone(m.Funcs[base.funcs:])
	for i, f := range funcs {
		var err error
		if funcs[i].Body, err = x.relocate(f.Body); err != nil {
			return nil, fmt.Errorf("%s: %w", f.Name, err)
		}
	}
	var table []uint32
	for _, function := range m.Table[base.slots:] {
		index, err := x.function(function)
		if err != nil {
			return nil, err
		}
		table = append(table, index)
	}

	w := &writer{[]byte(header)}
	writeSection(w, sectionType, m.Types, (*writer).funcType)
	writeSection(w, sectionImport, m.Exports, x.writeImport)
	writeSection(w, sectionFunction, funcs, func(w *writer, f Func) { w.u32(f.Type) })
	writeSection(w, sectionElement, [][]uint32{table}, func(w *writer, table []uint32) { w.elementsAt(base.slots, table) })
	writeSection(w, sectionCode, funcs, (*writer).code)
	return w.bytes, nil
}

// An extension imports every export of its base, in order.
type extension struct {
	*Module
	first    uint32            // the index of its first function in the whole module
	slots    map[uint32]uint32 // of the base's functions
	imported map[Export]uint32 // by kind and index in the whole module
	counts   [ExportGlobal + 1]uint32
}

func (x *extension) number() {
	x.imported = map[Export]uint32{}
	for _, e := range x.Exports {
		x.imported[Export{Kind: e.Kind, Index: e.Index}] = x.counts[e.Kind]
		x.counts[e.Kind]++
	}
}

func (x *extension) index(kind ExportKind, old uint32) (uint32, error) {
	index, ok := x.imported[Export{Kind: kind, Index: old}]
	if !ok {
		return 0, fmt.Errorf("%v %d is not exported", kind, old)
	}
	return index, nil
}

func (x *extension) function(old uint32) (uint32, error) {
	if old >= x.first {
		return old - x.first + x.counts[ExportFunc], nil
	}
	return x.index(ExportFunc, old)
}

// relocate renumbers a body. It calls a function that the base does not export through the table.
func (x *extension) relocate(body []Instr) ([]Instr, error) {
	code := make(Code, 0, len(body))
	for _, in := range body {
		old, index, err := uint32(in.Imm), uint32(0), error(nil)
		switch in.Op.info().immediate {
		case immGlobal:
			index, err = x.index(ExportGlobal, old)
		case immFunc:
			if index, err = x.function(old); err != nil && x.slots[old] != 0 {
				in.Op = map[Op]Op{Call: CallIndirect, ReturnCall: ReturnCallIndirect}[in.Op]
				code.U32(x.slots[old])
				index, err = x.Func(old).Type, nil
			}
		default:
			code = append(code, in)
			continue
		}
		if err != nil {
			return nil, err
		}
		code.Imm(in.Op, index)
	}
	return code, nil
}

func (x *extension) writeImport(w *writer, e Export) {
	w.name(BaseName)
	w.name(e.Name)
	w.raw(byte(e.Kind))
	switch e.Kind {
	case ExportFunc:
		w.u32(x.Func(e.Index).Type)
	case ExportTable:
		w.raw(funcRefType)
		w.memory(Memory{Min: uint32(len(x.Table))})
	case ExportMemory:
		w.memory(Memory{})
	case ExportGlobal:
		w.valType(x.Globals[e.Index].Type)
		w.flag(x.Globals[e.Index].Mutable)
	}
}
