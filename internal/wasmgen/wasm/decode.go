package wasm

import (
	"bytes"
	"errors"
	"slices"
)

// Limits that engines share, which also keep a corrupt count from exhausting memory.
const (
	maxLocals = 50000
	maxPages  = 65536
)

var errNotWasm = errors.New("not a WebAssembly module: wrong magic number or version")

// Decode reads a module that Encode wrote. It checks structure and the indexes
// of types, functions and globals; it does not type-check code. The result
// shares no memory with input.
func Decode(input []byte) (*Module, error) { return decode(input, false) }

// DecodeOutline is Decode without code, data and custom sections, which is far quicker.
func DecodeOutline(input []byte) (*Module, error) { return decode(input, true) }

func decode(input []byte, outline bool) (*Module, error) {
	if !bytes.HasPrefix(input, []byte(header)) {
		return nil, errNotWasm
	}
	d := &decoder{reader: reader{input: input, pos: len(header), end: len(input)}, m: &Module{}}
	var last byte
	for d.remaining() > 0 {
		id := d.byte()
		if id != sectionCustom && id <= last {
			d.fail("section %d is out of order", id)
		}
		last = max(last, id)
		if outline && (id == sectionCode || id == sectionData || id == sectionCustom) {
			d.take(d.u32())
		} else {
			d.sized(func() { d.section(id) })
		}
	}
	if !outline && d.bodies != len(d.m.Funcs) {
		d.fail("%d functions have %d bodies", len(d.m.Funcs), d.bodies)
	}
	if d.err != nil {
		return nil, d.err
	}
	return d.m, nil
}

type decoder struct {
	reader
	m       *Module // nil if only code is read, whose indexes then go unchecked
	bodies  int
	scratch []Instr
}

func (d *decoder) section(id byte) {
	r, m := &d.reader, d.m
	switch id {
	case sectionCustom:
		d.custom()
	case sectionType:
		m.Types = readVector(r, d.funcType)
	case sectionImport:
		m.Imports = readVector(r, d.funcImport)
	case sectionFunction:
		m.Funcs = readVector(r, func() Func { return Func{Type: d.typeIndex()} })
	case sectionTable:
		d.expect(1, "number of tables")
		d.expect(funcRefType, "table type")
		d.limits()
	case sectionMemory:
		d.expect(1, "number of memories")
		if m.Memory = d.limits(); m.Memory.Min > maxPages {
			d.fail("memory of %d pages is too large", m.Memory.Min)
		}
	case sectionGlobal:
		m.Globals = readVector(r, d.global)
	case sectionExport:
		m.Exports = readVector(r, d.export)
	case sectionElement:
		d.elements()
	case sectionCode:
		for n := d.index(len(m.Funcs)+1, "body count"); d.bodies < int(n); d.bodies++ {
			d.sized(func() { d.code(&m.Funcs[d.bodies]) })
		}
	case sectionData:
		m.Data = readVector(r, d.segment)
	default:
		d.fail("unsupported section %d", id)
	}
}

func (d *decoder) index(count int, what string) uint32 {
	i := d.u32()
	if uint64(i) >= uint64(count) {
		d.fail("%s %d is out of range", what, i)
		return 0
	}
	return i
}

func (d *decoder) typeIndex() uint32 {
	if d.m == nil {
		return d.u32()
	}
	return d.index(len(d.m.Types), "type")
}

func (d *decoder) funcIndex() uint32 {
	if d.m == nil {
		return d.u32()
	}
	return d.index(int(d.m.FuncCount()), "function")
}

func (d *decoder) globalIndex() uint32 {
	if d.m == nil {
		return d.u32()
	}
	return d.index(len(d.m.Globals), "global")
}

func (d *decoder) valType() ValType {
	t := ValType(d.byte())
	if t < F64 || t > I32 {
		d.fail("unsupported value type %#x", byte(t))
	}
	return t
}

func (d *decoder) funcType() FuncType {
	d.expect(funcTypeTag, "kind of type")
	return FuncType{readVector(&d.reader, d.valType), readVector(&d.reader, d.valType)}
}

func (d *decoder) funcImport() Import {
	module, name := d.name(), d.name()
	d.expect(byte(ExportFunc), "kind of import")
	return Import{module, name, d.typeIndex()}
}

func (d *decoder) limits() Memory {
	if d.flag() {
		return Memory{d.u32(), d.u32()}
	}
	return Memory{Min: d.u32()}
}

func (d *decoder) global() Global {
	t := d.valType()
	return Global{Type: t, Mutable: d.flag(), Init: d.constant(t)}
}

func (d *decoder) constant(t ValType) int64 {
	in := d.instr()
	if in.Op != constOp(t) || Op(d.byte()) != End {
		d.fail("unsupported constant expression")
	}
	return in.Imm
}

func (d *decoder) export() Export {
	e := Export{Name: d.name(), Kind: ExportKind(d.byte())}
	switch e.Kind {
	case ExportFunc:
		e.Index = d.funcIndex()
	case ExportGlobal:
		e.Index = d.globalIndex()
	case ExportTable, ExportMemory:
		e.Index = d.index(1, e.Kind.String())
	default:
		d.fail("unsupported kind of export")
	}
	return e
}

func (d *decoder) elements() {
	d.expect(1, "number of element segments")
	d.expect(0, "kind of element segment")
	if d.constant(I32) != 1 {
		d.fail("table entries must start at slot 1")
	}
	d.m.Table = append([]uint32{0}, readVector(&d.reader, d.funcIndex)...)
}

func (d *decoder) segment() Segment {
	d.expect(0, "kind of data segment")
	s := Segment{uint32(d.constant(I32)), bytes.Clone(d.take(d.u32()))}
	if uint64(s.Offset)+uint64(len(s.Bytes)) > uint64(d.m.Memory.Min)*PageSize {
		d.fail("data at address %d lies outside memory", s.Offset)
	}
	return s
}

func (d *decoder) custom() {
	switch name := d.name(); name {
	case checksumSection: // it would not hold for the module as it is encoded again
		d.take(d.remaining())
	case mentionSection:
		d.mentions()
	case nameSection:
		for d.remaining() > 0 {
			id := d.byte()
			d.sized(func() { d.names(id) })
		}
	default:
		d.m.Customs = append(d.m.Customs, Custom{name, bytes.Clone(d.take(d.remaining()))})
	}
}

func (d *decoder) names(subsection byte) {
	if subsection != functionNames && subsection != globalNames {
		d.take(d.remaining())
		return
	}
	for _, n := range readVector(&d.reader, func() indexedName { return indexedName{d.u32(), d.name()} }) {
		if f := d.m.Func(n.index); subsection == functionNames && f != nil {
			f.Name = n.name
		} else if subsection == globalNames && n.index < uint32(len(d.m.Globals)) {
			d.m.Globals[n.index].Name = n.name
		}
	}
}

func (d *decoder) code(f *Func) {
	for n := d.u32(); n > 0 && d.err == nil; n-- {
		count := d.index(maxLocals+1-len(f.Locals), "local count")
		f.Locals = append(f.Locals, slices.Repeat([]ValType{d.valType()}, int(count))...)
	}
	d.scratch = d.scratch[:0]
	for depth := 0; d.err == nil; {
		in := d.instr()
		if in.Op.info().immediate == immBlock {
			depth++
		} else if in.Op == End {
			if depth--; depth < 0 {
				break
			}
		}
		d.scratch = append(d.scratch, in)
	}
	f.Body = append(f.Body, d.scratch...)
}

func (d *decoder) instr() Instr {
	in := Instr{Op: Op(d.byte())}
	if in.Op == prefixByte {
		in.Op = prefixed | Op(d.byte())
	}
	info := in.Op.info()
	if info.name == "" {
		d.fail("unsupported instruction %v", in.Op)
	}
	switch info.immediate {
	case immNone:
	case immBlock:
		in.Imm = d.signed()
		if t := BlockType(in.Imm); t != Void && (t < Yields(F64) || d.m != nil && in.Imm >= int64(len(d.m.Types))) {
			d.fail("unsupported block type %d", in.Imm)
		}
	case immI32:
		in.Imm = int64(int32(d.signed()))
	case immI64:
		in.Imm = d.signed()
	case immIndex:
		in.Imm = int64(d.u32())
	case immFunc:
		in.Imm = int64(d.funcIndex())
	case immGlobal:
		in.Imm = int64(d.globalIndex())
	case immTargets:
		in.Targets = new(readVector(&d.reader, d.u32))
		in.Imm = int64(d.u32())
	case immIndirect:
		in.Imm = int64(d.typeIndex())
		d.index(1, "table")
	case immOffset:
		d.index(int(info.log2Width)+1, "alignment")
		in.Imm = int64(d.u32())
	case immMemory:
		d.index(1, "memory")
	case immMemories:
		d.index(1, "memory")
		d.index(1, "memory")
	case immF32:
		in.Imm = d.littleEndian(4)
	case immF64:
		in.Imm = d.littleEndian(8)
	}
	return in
}
