// Package sam defines the form between Prolog clauses and Wasm: linear code for
// a register machine that knows tags, but no clauses.
//
// Registers may be assigned more than once. Every branch goes forward, and a
// function loops by executing itself. So one pass in either direction is a whole
// data-flow analysis.
package sam

import (
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

// Type is the type of a value.
type Type uint8

// The types.
const (
	Word  Type = iota // a term or an untagged integer, of 64 bits
	Short             // an address, a key or a table index, of 32 bits
	Float
)

// Form says how a Value is given.
type Form uint8

// The forms. The last four are constants that only the linker knows.
const (
	None Form = iota
	Register
	Constant
	CodeIndex    // the table index of Code
	Continuation // the layout.Continuation of Code
	MapAddress   // the address of Map
	CellsAddress // the address of Cells
)

// Kind is what the bits of a constant mean.
type Kind uint8

// The kinds.
const (
	Number Kind = iota
	Term        // an atom or a small integer
	Key         // a layout.Key, or a tag alone
)

// Value is an operand.
type Value struct {
	Form  Form
	Type  Type
	Kind  Kind
	N     int64  // the number of the register, or the bits of the constant
	Name  string // how the constant prints, and no more
	Code  *Function
	Map   *layout.FrameMap
	Cells *[]layout.Word
}

// Long returns a constant of type Word.
func Long(n int64) Value { return Value{Form: Constant, Type: Word, N: n} }

// Small returns a constant of type Short.
func Small[N ~int | ~uint32 | ~uintptr](n N) Value {
	return Value{Form: Constant, Type: Short, N: int64(n)}
}

// As returns a constant with a kind.
func (v Value) As(kind Kind) Value {
	v.Kind = kind
	return v
}

// Named returns v with a name to print in place of its number.
func (v Value) Named(name string) Value {
	v.Name = name
	return v
}

// Label is a place in a function. The zero Label is none.
type Label int

// Tags is a set of tags.
type Tags uint32

// The tags of dereferenced terms.
const (
	Unbound  Tags = 1 << layout.TagVar
	Int      Tags = 1 << layout.TagInt
	Atom     Tags = 1 << layout.TagAtom
	Compound Tags = 1 << layout.TagCompound
	Box      Tags = 1 << layout.TagBox
	Nonvar        = Int | Atom | Compound | Box
)

// ArgSet is a set of parameters. A new one is a variable that is unbound, has no
// attributes, needs no trailing, and is none of the others.
type ArgSet uint8

// Instr is an instruction. Its Op says which fields count.
type Instr struct {
	Op       Op
	Operator Operator
	Test     Test
	Machine  Machine
	Stack    Stack
	Routine  Routine
	NewArgs  ArgSet // of an Execute
	Dst      Value
	A, B     Value
	Args     []Value
	Offset   uint32
	Label    Label
}

// Reads yields the operands that in reads.
func (in *Instr) Reads(yield func(*Value) bool) {
	if in.Op.Has(Updates) && !yield(&in.Dst) {
		return
	}
	if !yield(&in.A) || !yield(&in.B) {
		return
	}
	for i := range in.Args {
		if !yield(&in.Args[i]) {
			return
		}
	}
}

// OnlySets reports whether in does nothing but give Dst a value.
func (in *Instr) OnlySets() bool {
	return in.Dst.Form == Register && in.Label == 0 && !in.Op.Has(^Updates)
}

// Role says how a function is entered.
type Role uint8

// The roles. Register 0 is always the heap top, which a Retry must first load.
const (
	Entry  Role = iota // by a call: the first arguments follow in registers 1 to 4
	Retry              // by backtracking into a predicate's choice point
	Resume             // by returning to a continuation
)

// Function is a piece of native code, or a reference to one that is already in the module.
type Function struct {
	Name      string
	Role      Role
	Registers []Type
	Code      []Instr
	Labels    int
	Ticks     int
	Roomy     bool             // more code is a fair price for more speed
	Rare      bool             // it is off the paths that the code is planned for
	Guesses   bool             // it tries the likeliest targets of a return or a failure first
	Share     int              // functions with one share, unless it is 0, are fused from one allowance
	Map       *layout.FrameMap // of a Resume

	Outputs ArgSet    // a call in which some of these are new may go to a variant
	General *Function // that of which this is a variant, if it is one
	NewArgs ArgSet    // what a variant takes for granted

	Export string // the kernel's name for the function, if it is the kernel's
	Slot   uint32 // the table index of a function that an earlier compilation made
}

var paramTypes = [...][]Type{Entry: {Short, Word, Word, Word, Word}, Retry: nil, Resume: {Short}}

// ParamTypes returns the types of the parameters of a function with this role.
func (r Role) ParamTypes() []Type { return paramTypes[r] }

// Params returns the number of parameters of a function with this role.
func (r Role) Params() int { return len(paramTypes[r]) }

// Params returns the number of registers that hold parameters.
func (f *Function) Params() int { return f.Role.Params() }

// Ref returns f as an operand.
func (f *Function) Ref() Value { return Value{Form: CodeIndex, Type: Short, Code: f} }
