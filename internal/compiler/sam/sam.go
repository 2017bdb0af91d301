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

// Value is an operand.
type Value struct {
	Form  Form
	Type  Type
	N     int64  // the number of the register, or the bits of the constant
	Name  string // how the constant prints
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

// Named returns v with a name to print in place of its number.
func (v Value) Named(name string) Value {
	v.Name = name
	return v
}

// Label is a place in a function. The zero Label is none.
type Label int

// Op is the kind of an instruction.
type Op uint8

// The instructions.
const (
	Place       Op = iota // Label is here
	Move                  // Dst = A
	Compute               // Dst = A Operator B
	Load                  // Dst = memory[A + Offset]
	Store                 // memory[A + Offset] = B
	Get                   // Dst = the machine register Name
	Set                   // the machine register Name = A
	Deref                 // follow the bindings of Dst; go to Label, if there is one, if it is unbound
	DerefInt              // follow the bindings of Dst; go to Label unless it is a small integer
	Bind                  // bind A to B, and trail A if it is old; go to Label instead if it has attributes. With no Label, A is new
	BindTrailed           // as Bind, and trail A in any case
	Undo                  // undo the bindings on the trail above A
	Untrail               // as Undo, for backtracking to the newest choice point, so the entries may be of any kind
	Invoke                // Dst, if there is one, = the kernel's function Name of Args
	Poll                  // charge the function's ticks, and Offset inferences; go to Label if the fuel is out
	Claim                 // the code uses Offset more bytes of the stack Name
	Reclaim               // the code has given back all that it claimed
	Branch                // go to Label if Test holds of A and B
	Jump                  // go to Label
	Execute               // go to the function A.Code, with Args
	Continue              // go to the function whose table index is A, with Args
)

// Ends reports whether control never reaches the instruction after one of this kind.
func (op Op) Ends() bool { return op >= Jump }

// Operator is what Compute does. Arithmetic on words is signed.
type Operator uint8

// The operators. Those from Widen on take one operand.
const (
	Add Operator = iota
	Subtract
	Multiply
	Divide
	Remainder
	And
	Or
	Xor
	ShiftLeft
	ShiftRight
	Step     // Add, of a small integer and a multiple of 8: the sum is one too
	Least    // unsigned, of two Shorts
	Greatest // unsigned, of two Shorts
	Widen    // a Short as a Word
	Narrow   // the low half of a Word
	Address  // the high half of a Word
	New      // a reference, as the variable that is about to be made in its cell
	ToFloat
	Negate
	Magnitude
	SquareRoot
)

// Test is what a Branch asks. Each test lies beside its negation.
type Test uint8

// The tests. Words compare signed, and Shorts unsigned.
const (
	Equal Test = iota
	NotEqual
	Less
	NotLess
	Greater
	NotGreater
	Below // unsigned
	NotBelow
	KeyIs // the low half of A is B
	KeyIsNot
	KeyBelow
	KeyNotBelow
	TagIn // the tag of A is among the Tags B
	TagNotIn
)

// Not returns the opposite of t.
func (t Test) Not() Test { return t ^ 1 }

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
	NewArgs  ArgSet // of an Execute
	Dst      Value
	A, B     Value
	Args     []Value
	Offset   uint32
	Name     string
	Label    Label
}

// Reads yields the operands that in reads.
func (in *Instr) Reads(yield func(*Value) bool) {
	if (in.Op == Deref || in.Op == DerefInt) && !yield(&in.Dst) {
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
	Map       *layout.FrameMap // of a Resume

	Outputs ArgSet    // a call in which some of these are new may go to a variant
	General *Function // that of which this is a variant, if it is one
	NewArgs ArgSet    // what a variant takes for granted

	Export string // the kernel's name for the function, if it is the kernel's
	Slot   uint32 // the table index of a function that an earlier compilation made
}

// Params returns the number of parameters of a function with this role.
func (r Role) Params() int { return [...]int{Entry: 1 + layout.RegisterArgs, Retry: 0, Resume: 1}[r] }

// Params returns the number of registers that hold parameters.
func (f *Function) Params() int { return f.Role.Params() }

// Ref returns f as an operand.
func (f *Function) Ref() Value { return Value{Form: CodeIndex, Type: Short, Code: f} }
