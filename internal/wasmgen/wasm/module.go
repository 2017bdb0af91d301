// Package wasm holds a WebAssembly module as a plain value, and encodes,
// decodes, prints and links it.
//
// It covers what our compilers emit: one memory, one function table, function
// imports, and the opcodes of the MVP, sign extension, saturating truncation,
// multiple values, memory.copy, memory.fill and tail calls.
package wasm

import (
	"fmt"
	"slices"
)

// PageSize is the unit of linear memory, in bytes.
const PageSize = 65536

// ValType is the type of a value. Its constants are the binary encodings.
type ValType byte

// The value types.
const (
	I32 ValType = 0x7F
	I64 ValType = 0x7E
	F32 ValType = 0x7D
	F64 ValType = 0x7C
)

func (t ValType) String() string {
	switch t {
	case I32:
		return "i32"
	case I64:
		return "i64"
	case F32:
		return "f32"
	case F64:
		return "f64"
	}
	return fmt.Sprintf("type(%#x)", byte(t))
}

// FuncType is the signature of a function or a block.
type FuncType struct {
	Params, Results []ValType
}

// Equal reports whether t and other are the same signature.
func (t FuncType) Equal(other FuncType) bool {
	return slices.Equal(t.Params, other.Params) && slices.Equal(t.Results, other.Results)
}

// Module is a WebAssembly module. Function indexes count Imports first, then Funcs.
type Module struct {
	Types   []FuncType
	Imports []Import
	Funcs   []Func
	// Table holds the function index of each slot. Slot 0 is the nil function
	// value: it stays empty, whatever Table[0] says.
	Table   []uint32
	Globals []Global
	Memory  Memory
	Data    []Segment
	Exports []Export
	Customs []Custom
	// Mentions hold whichever functions are kept.
	Mentions []Mention
}

// Import is a function that the host supplies.
type Import struct {
	Module, Name string
	Type         uint32
}

// Func is a function defined in the module.
type Func struct {
	Name   string
	Type   uint32
	Locals []ValType // numbered after the parameters
	Body   []Instr   // without the closing End

	Mentions []Mention
}

// Global is a global variable.
type Global struct {
	Name    string
	Type    ValType
	Mutable bool
	Init    int64 // as the Imm of the type's const instruction
}

// Memory gives the limits of linear memory, in pages. A Max of 0 means no limit.
type Memory struct {
	Min, Max uint32
}

// Segment is a run of initial bytes in linear memory.
type Segment struct {
	Offset uint32
	Bytes  []byte
}

// ExportKind says which index space an export refers to.
type ExportKind byte

// The kinds of export.
const (
	ExportFunc ExportKind = iota
	ExportTable
	ExportMemory
	ExportGlobal
)

func (k ExportKind) String() string {
	if k > ExportGlobal {
		return fmt.Sprintf("kind(%d)", byte(k))
	}
	return [...]string{"func", "table", "memory", "global"}[k]
}

// Export makes part of the module visible to the host.
type Export struct {
	Name  string
	Kind  ExportKind
	Index uint32
}

// Custom is a custom section other than the name section.
type Custom struct {
	Name  string
	Bytes []byte
}

// Func returns the function with the given index, or nil if the module does not define it.
func (m *Module) Func(index uint32) *Func {
	i := int(index) - len(m.Imports)
	if i < 0 || i >= len(m.Funcs) {
		return nil
	}
	return &m.Funcs[i]
}

// FuncCount returns the number of functions, imported and defined.
func (m *Module) FuncCount() uint32 { return uint32(len(m.Imports) + len(m.Funcs)) }

// FuncType returns the signature of an imported or defined function.
func (m *Module) FuncType(index uint32) FuncType {
	if f := m.Func(index); f != nil {
		return m.Types[f.Type]
	}
	return m.Types[m.Imports[index].Type]
}
