package sam

// Op is the kind of an instruction. The table operations defines each.
type Op uint8

// The instructions.
const (
	Place       Op = iota // Label is here
	Move                  // Dst = A
	Compute               // Dst = A Operator B
	Load                  // Dst = memory[A + Offset]
	Store                 // memory[A + Offset] = B
	Get                   // Dst = the register Machine
	Set                   // the register Machine = A
	Deref                 // follow the bindings of Dst; go to Label, if there is one, if it is unbound
	DerefInt              // follow the bindings of Dst; go to Label unless it is a small integer
	Bind                  // bind A to B, and trail A if it is old; go to Label instead if it has attributes. With no Label, A is new
	BindTrailed           // as Bind, and trail A in any case
	Undo                  // undo the bindings on the trail above A
	Untrail               // as Undo, for backtracking to the newest choice point, so the entries may be of any kind
	Invoke                // Dst, if there is one, = Routine of Args
	Poll                  // charge the function's ticks, and Offset inferences; go to Label, if there is one, if the fuel is out
	Claim                 // the code uses Offset more bytes of Stack
	Reclaim               // the code has given back all that it claimed
	Branch                // go to Label if Test holds of A and B
	Jump                  // go to Label
	Execute               // go to the function A.Code, with Args
	Continue              // go to the function whose table index is A, with Args
)

// Effects are what an instruction may do besides setting Dst.
type Effects uint8

// The effects.
const (
	Updates  Effects = 1 << iota // it reads Dst first
	Writes                       // it changes memory or a register of the machine
	Binds                        // it may bind a variable
	Calls                        // it runs code of the kernel, and comes back
	Leaves                       // control never reaches the next instruction
	Accounts                     // it is only a note for the count of ticks
)

// types is what may stand in a place of an instruction.
type types uint8

const (
	word    types = 1 << Word
	short   types = 1 << Short
	float   types = 1 << Float
	nothing types = 1 << (Float + 1)

	integer = word | short
	number  = integer | float
)

type labelUse uint8

const (
	noLabel labelUse = iota
	anyLabel
	needsLabel
)

// operations is the one definition of each instruction, for the passes, the verifier and the printer.
var operations = [...]struct {
	text      string // a part in «» is left out with an operand that it names
	dst, a, b types
	label     labelUse
	effects   Effects
}{
	Place:       {"{label}:", nothing, nothing, nothing, needsLabel, 0},
	Move:        {"{dst} = {a}", number, number, nothing, noLabel, 0},
	Compute:     {"{dst} = {expression}", number, number, number | nothing, noLabel, 0},
	Load:        {"{dst} = [{a}+{offset}]", number, short, nothing, noLabel, 0},
	Store:       {"[{a}+{offset}] = {b}", nothing, short, number, noLabel, Writes},
	Get:         {"{dst} = {machine}", integer, nothing, nothing, noLabel, 0},
	Set:         {"{machine} = {a}", nothing, integer, nothing, noLabel, Writes},
	Deref:       {"deref {dst}«, if unbound {label}»", word, nothing, nothing, anyLabel, Updates},
	DerefInt:    {"deref {dst}, if not int {label}", word, nothing, nothing, needsLabel, Updates},
	Bind:        {"bind {variable} to {b}«, if attributed {label}»", nothing, word, word, anyLabel, Writes | Binds},
	BindTrailed: {"bind and trail {variable} to {b}«, if attributed {label}»", nothing, word, word, anyLabel, Writes | Binds},
	Undo:        {"undo to {a}", nothing, short, nothing, noLabel, Writes},
	Untrail:     {"untrail to {a}", nothing, short, nothing, noLabel, Writes},
	Invoke:      {"«{dst} = »{routine}{args}", integer | nothing, nothing, nothing, noLabel, Writes | Binds | Calls},
	Poll:        {"poll {ticks}«, if spent {label}»", nothing, nothing, nothing, anyLabel, Writes},
	Claim:       {"claim {offset} of {stack}", nothing, nothing, nothing, noLabel, Accounts},
	Reclaim:     {"reclaim", nothing, nothing, nothing, noLabel, Accounts},
	Branch:      {"if {a} {test} {b} {label}", nothing, number, number, needsLabel, 0},
	Jump:        {"jump {label}", nothing, nothing, nothing, needsLabel, Leaves},
	Execute:     {"{target}{args}", nothing, short, nothing, noLabel, Leaves},
	Continue:    {"{target}{args}", nothing, short, nothing, noLabel, Leaves},
}

// Has reports whether an instruction of this kind has any of some effects.
func (op Op) Has(effects Effects) bool { return operations[op].effects&effects != 0 }

// Operator is what Compute does. Arithmetic on words is signed.
type Operator uint8

// The operators.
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
	Least    // unsigned
	Greatest // unsigned
	Widen    // a Short as a Word
	Narrow   // the low half of a Word
	Address  // the high half of a Word
	New      // a reference, as the variable that is about to be made in its cell
	ToFloat
	Negate
	Magnitude
	SquareRoot
)

// An operator with two operands takes and gives one type.
var operators = [...]struct {
	text     string
	operands types
	unary    bool
	result   Type // of one that is unary
}{
	Add:        {text: "+", operands: number},
	Subtract:   {text: "-", operands: number},
	Multiply:   {text: "*", operands: number},
	Divide:     {text: "/", operands: number},
	Remainder:  {text: "rem", operands: word},
	And:        {text: "&", operands: integer},
	Or:         {text: "|", operands: integer},
	Xor:        {text: "^", operands: integer},
	ShiftLeft:  {text: "<<", operands: integer},
	ShiftRight: {text: ">>", operands: integer},
	Step:       {text: "step", operands: word},
	Least:      {text: "min", operands: short},
	Greatest:   {text: "max", operands: short},
	Widen:      {"widen", short, true, Word},
	Narrow:     {"narrow", word, true, Short},
	Address:    {"address", word, true, Short},
	New:        {"new", word, true, Word},
	ToFloat:    {"float", word, true, Float},
	Negate:     {"negate", float, true, Float},
	Magnitude:  {"abs", float, true, Float},
	SquareRoot: {"sqrt", float, true, Float},
}

// IsUnary reports whether op takes one operand.
func (op Operator) IsUnary() bool { return operators[op].unary }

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

// Subject is the part of its first operand that a test looks at.
type Subject uint8

// The subjects. A test of a key or a tag takes a Word and a Short.
const (
	OfValue Subject = iota
	OfKey
	OfTag
)

var tests = [...]struct {
	text     string
	operands types
	subject  Subject
}{
	Equal:       {"==", number, OfValue},
	NotEqual:    {"!=", number, OfValue},
	Less:        {"<", number, OfValue},
	NotLess:     {">=", number, OfValue},
	Greater:     {">", number, OfValue},
	NotGreater:  {"<=", number, OfValue},
	Below:       {"below", integer, OfValue},
	NotBelow:    {"not below", integer, OfValue},
	KeyIs:       {"is", word, OfKey},
	KeyIsNot:    {"is not", word, OfKey},
	KeyBelow:    {"has a key below", word, OfKey},
	KeyNotBelow: {"has no key below", word, OfKey},
	TagIn:       {"is", word, OfTag},
	TagNotIn:    {"is not", word, OfTag},
}

// Not returns the opposite of t.
func (t Test) Not() Test { return t ^ 1 }

// IsNegation reports whether t is the second of its pair.
func (t Test) IsNegation() bool { return t&1 != 0 }

// Plain returns the first of the pair that t is in.
func (t Test) Plain() Test { return t &^ 1 }

// Subject returns what t looks at.
func (t Test) Subject() Subject { return tests[t].subject }
