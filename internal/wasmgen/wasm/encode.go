package wasm

import "encoding/binary"

const header = "\x00asm\x01\x00\x00\x00"

const (
	sectionCustom   = 0
	sectionType     = 1
	sectionImport   = 2
	sectionFunction = 3
	sectionTable    = 4
	sectionMemory   = 5
	sectionGlobal   = 6
	sectionExport   = 7
	sectionElement  = 9
	sectionCode     = 10
	sectionData     = 11

	nameSection   = "name"
	functionNames = 1
	globalNames   = 7

	funcTypeTag = 0x60
	funcRefType = 0x70
)

// EncodeOptions control Encode.
type EncodeOptions struct {
	// Names keeps the names of functions and globals, for stack traces and profiles.
	Names bool

	// Mentions keeps them, for a module that will be linked again.
	Mentions bool

	// SpareSlots are left empty at the end of the table, for extensions.
	SpareSlots int

	// Checksum lets [IsDamaged] check the module.
	Checksum bool
}

// Encode returns the binary form of m. The same module gives the same bytes.
func (m *Module) Encode(options EncodeOptions) []byte {
	w := &writer{append(make([]byte, 0, m.roughSize()), header...)}
	writeSection(w, sectionType, m.Types, (*writer).funcType)
	writeSection(w, sectionImport, m.Imports, (*writer).funcImport)
	writeSection(w, sectionFunction, m.Funcs, func(w *writer, f Func) { w.u32(f.Type) })
	writeSection(w, sectionTable, []uint32{uint32(max(len(m.Table), 1) + options.SpareSlots)}, (*writer).table)
	writeSection(w, sectionMemory, []Memory{m.Memory}, (*writer).memory)
	writeSection(w, sectionGlobal, m.Globals, (*writer).global)
	writeSection(w, sectionExport, m.Exports, (*writer).export)
	if len(m.Table) > 1 {
		writeSection(w, sectionElement, [][]uint32{m.Table[1:]}, func(w *writer, table []uint32) { w.elementsAt(1, table) })
	}
	writeSection(w, sectionCode, m.Funcs, (*writer).code)
	writeSection(w, sectionData, m.Data, (*writer).segment)
	if options.Names {
		w.custom(Custom{nameSection, m.encodeNames()})
	}
	if options.Mentions {
		w.custom(Custom{mentionSection, m.encodeMentions()})
	}
	for _, custom := range m.Customs {
		w.custom(custom)
	}
	if options.Checksum {
		return withChecksum(w.bytes)
	}
	return w.bytes
}

// roughSize saves a large module from being copied as it grows.
func (m *Module) roughSize() int {
	const bytesPerInstr = 3
	size := 0
	for _, f := range m.Funcs {
		size += bytesPerInstr * len(f.Body)
	}
	for _, s := range m.Data {
		size += len(s.Bytes)
	}
	return size
}

type indexedName struct {
	index uint32
	name  string
}

func (m *Module) encodeNames() []byte {
	var functions, globals []indexedName
	for i, f := range m.Funcs {
		if f.Name != "" {
			functions = append(functions, indexedName{uint32(len(m.Imports) + i), f.Name})
		}
	}
	for i, g := range m.Globals {
		if g.Name != "" {
			globals = append(globals, indexedName{uint32(i), g.Name})
		}
	}
	entry := func(w *writer, n indexedName) {
		w.u32(n.index)
		w.name(n.name)
	}
	w := &writer{}
	writeSection(w, functionNames, functions, entry)
	writeSection(w, globalNames, globals, entry)
	return w.bytes
}

type writer struct{ bytes []byte }

func writeSection[T any](w *writer, id byte, items []T, write func(*writer, T)) {
	if len(items) > 0 {
		w.raw(id)
		w.sized(func() { writeVector(w, items, write) })
	}
}

func writeVector[T any](w *writer, items []T, write func(*writer, T)) {
	w.u32(uint32(len(items)))
	for _, item := range items {
		write(w, item)
	}
}

// sized puts the length of what write writes in front of it.
func (w *writer) sized(write func()) {
	start := len(w.bytes)
	write()
	var length [binary.MaxVarintLen32]byte
	n := binary.PutUvarint(length[:], uint64(len(w.bytes)-start))
	w.raw(length[:n]...)
	copy(w.bytes[start+n:], w.bytes[start:])
	copy(w.bytes[start:], length[:n])
}

func (w *writer) raw(b ...byte)     { w.bytes = append(w.bytes, b...) }
func (w *writer) u32(v uint32)      { w.bytes = binary.AppendUvarint(w.bytes, uint64(v)) }
func (w *writer) valType(t ValType) { w.raw(byte(t)) }

func (w *writer) signed(v int64) {
	for ; v < -64 || v >= 64; v >>= 7 {
		w.raw(byte(v) | 0x80)
	}
	w.raw(byte(v) & 0x7F)
}

func (w *writer) name(s string) {
	w.u32(uint32(len(s)))
	w.bytes = append(w.bytes, s...)
}

func (w *writer) funcType(t FuncType) {
	w.raw(funcTypeTag)
	writeVector(w, t.Params, (*writer).valType)
	writeVector(w, t.Results, (*writer).valType)
}

func (w *writer) funcImport(i Import) {
	w.name(i.Module)
	w.name(i.Name)
	w.raw(byte(ExportFunc))
	w.u32(i.Type)
}

// table fixes the table's size, which lets engines check indexes against a constant.
func (w *writer) table(size uint32) {
	w.raw(funcRefType)
	w.memory(Memory{size, size})
}

func (w *writer) memory(m Memory) {
	w.flag(m.Max != 0)
	w.u32(m.Min)
	if m.Max != 0 {
		w.u32(m.Max)
	}
}

func (w *writer) flag(set bool) {
	if set {
		w.raw(1)
	} else {
		w.raw(0)
	}
}

func (w *writer) global(g Global) {
	w.valType(g.Type)
	w.flag(g.Mutable)
	w.constant(g.Type, g.Init)
}

func (w *writer) constant(t ValType, imm int64) {
	w.instr(&Instr{Op: constOp(t), Imm: imm})
	w.raw(byte(End))
}

func (w *writer) export(e Export) {
	w.name(e.Name)
	w.raw(byte(e.Kind))
	w.u32(e.Index)
}

func (w *writer) elementsAt(slot int, functions []uint32) {
	w.raw(0)
	w.constant(I32, int64(slot))
	writeVector(w, functions, (*writer).u32)
}

func (w *writer) segment(s Segment) {
	w.raw(0)
	w.constant(I32, int64(s.Offset))
	w.u32(uint32(len(s.Bytes)))
	w.raw(s.Bytes...)
}

func (w *writer) custom(c Custom) {
	w.raw(sectionCustom)
	w.sized(func() {
		w.name(c.Name)
		w.raw(c.Bytes...)
	})
}

type localRun struct {
	count uint32
	typ   ValType
}

func (w *writer) code(f Func) {
	var runs []localRun
	for i, t := range f.Locals {
		if i == 0 || t != f.Locals[i-1] {
			runs = append(runs, localRun{typ: t})
		}
		runs[len(runs)-1].count++
	}
	w.sized(func() {
		writeVector(w, runs, func(w *writer, run localRun) {
			w.u32(run.count)
			w.valType(run.typ)
		})
		for i := range f.Body {
			w.instr(&f.Body[i])
		}
		w.raw(byte(End))
	})
}

func (w *writer) instr(in *Instr) {
	if in.Op >= prefixed {
		w.raw(prefixByte)
	}
	w.raw(byte(in.Op))
	switch info := in.Op.info(); info.immediate {
	case immNone:
	case immBlock, immI64:
		w.signed(in.Imm)
	case immI32:
		w.signed(int64(int32(in.Imm)))
	case immIndex, immFunc, immGlobal:
		w.u32(uint32(in.Imm))
	case immTargets:
		writeVector(w, *in.Targets, (*writer).u32)
		w.u32(uint32(in.Imm))
	case immIndirect:
		w.u32(uint32(in.Imm))
		w.raw(0)
	case immOffset:
		w.raw(info.log2Width)
		w.u32(uint32(in.Imm))
	case immMemory:
		w.raw(0)
	case immMemories:
		w.raw(0, 0)
	case immF32:
		w.bytes = binary.LittleEndian.AppendUint32(w.bytes, uint32(in.Imm))
	case immF64:
		w.bytes = binary.LittleEndian.AppendUint64(w.bytes, uint64(in.Imm))
	}
}
