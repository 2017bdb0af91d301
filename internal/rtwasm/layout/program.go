package layout

import "github.com/plwasm/plwasm/internal/wasmgen/mem"

// The fixed part of linear memory.
const (
	RootAddr mem.Addr = 16
	ArgsAddr mem.Addr = 128

	// MaxArity bounds the arity of predicates, not of terms.
	MaxArity = 1024

	// RegisterArgs arguments travel as Wasm parameters, and the rest at ArgsAddr.
	RegisterArgs = 4

	// OperandsAddr is where native code lays out slots for quick arithmetic.
	OperandsAddr = ArgsAddr + MaxArity/2*CellSize

	// ParkedAddr is where native code keeps up to MaxParked registers during a quick routine.
	ParkedAddr = OperandsAddr + (CutSlot+1)*CellSize
	MaxParked  = 16

	// StaticAddr is where the kernel's own variables start.
	StaticAddr = ArgsAddr + MaxArity*CellSize

	// The small ones end where an address takes a third byte in code. The shadow stack follows.
	ShadowStackAddr mem.Addr = 1 << 14
	ShadowStackSize          = 64 << 10
)

// Root lies at RootAddr, and leads the compiler to everything in a snapshot.
type Root struct {
	Atoms     mem.Addr // an array of Ptr[Atom], in which free entries are odd
	AtomCount uint32

	// The linker may put data of its own from LinkStart on, and moves LinkEnd past it.
	LinkStart mem.Addr
	LinkEnd   mem.Addr

	// MemoryLimit caps linear memory, in pages. A host may change it before it starts the machine.
	MemoryLimit uint32

	// KernelSlots is how much of the function table comes before native code.
	KernelSlots uint32

	// SpareTaken is how many of the SpareSlots hold code.
	SpareTaken uint32

	// SymbolCount atoms come first, and are the kernel's own.
	SymbolCount uint32

	// Entries is the predicate whose rules call the goals that the program starts with.
	Entries Ptr[Pred]

	// Allowance is the weight that a batch may add to the predicates that have earned their place in it.
	Allowance uint32

	// Clock counts the samples that tiering has taken.
	Clock uint32

	// The hash table of the atoms, which packed memory leaves out.
	Buckets     mem.Addr
	BucketCount uint32

	// Packed is where the rest of memory lies in the form of package packing, or 0.
	Packed     mem.Addr
	PackedSize uint32

	// Archive is where the Archive lies, or 0.
	Archive mem.Addr
}

// SpareSlots end the runtime's function table. They are for code that is compiled in mid-run.
const SpareSlots = 1 << 14

// Atom is an entry of the atom table. Its UTF-8 text follows it.
type Atom struct {
	Next   uint32 // the next index with the same hash, plus 1
	Hash   uint32
	Bytes  uint32
	Chars  uint32
	Preds  Ptr[Pred] // every predicate with this name
	Global uint32    // the number of the global variable with this name, or 0
	Flags  AtomFlags
	Unary  Operation // what the name means in quick arithmetic
	Binary Operation
}

// AtomSize is the size of an Atom without its text.
const AtomSize = 28

// AtomFlags are the properties of an atom.
type AtomFlags uint8

// The properties of an atom.
const (
	AtomPinned  AtomFlags = 1 << iota // never collected
	AtomMarked                        // reached in the current collection
	AtomLibrary                       // names a module that does not see user's predicates
	AtomLinked                        // native code may hold it
	AtomEffect                        // names an evaluable that has a side effect
)

// Pred is a name and arity as one module sees it. Calls go through the record
// of the calling module, which is either the definition or a link to it.
// Records are never moved, and only stripping frees them.
type Pred struct {
	Name       Key
	Module     Key
	Arity      uint32
	Flags      PredFlags
	Next       Ptr[Pred] // with the same name
	Target     Ptr[Pred] // the definition, or nil when not looked up yet
	Import     Ptr[Pred] // the record that was imported under this name
	MetaArgs   uint32    // bit i: argument i is qualified with the caller's module
	Code       uint32    // the table index of native or control code, or 0
	Builtin    uint32    // the table index of a deterministic built-in, or 0
	Simple     Simple
	Demon      bool   // its suspensions sleep again whenever they run
	Ticks      uint16 // what the native code charges on entry
	Clauses    Chain
	Count      uint32   // clauses that are not erased
	Links      uint32   // all those in Clauses
	Indexes    mem.Addr // hash indexes, built on demand
	Patience   uint32   // how many clauses calls must pass over before another index is sought
	Scanner    uint32   // the barrier of the oldest choice point that may walk Clauses
	Horizon    int32    // during a sweep: no choice point will return to a clause of lower Order
	Kept       bool     // a stripped module has it
	Shelved    bool     // its clauses lie encoded, and Code stores them
	Attributes bool     // it is a built-in that may give a variable attributes
	Shelf      uint32   // where they lie, or last lay
	Newest     uint64   // during a sweep: no choice point sees a later generation

	Checked    bool           // its native entry makes sure that it is still Code, so callers need not be retired with it
	Settled    bool           // compiling it again would add nothing
	Ripe       bool           // its Heat has paid for compiling it
	Dependents Ptr[Dependent] // those whose native code relies on what this record means
	Weight     uint32         // of the rules that can be compiled
	Heat       uint32         // the weight that its samples have paid for
	Touched    uint32         // Root.Clock at the latest change to its clauses
}

// Dependent is an item of Pred.Dependents.
type Dependent struct {
	Pred Ptr[Pred]
	Next Ptr[Dependent]
}

// DependentSize is the size of a Dependent.
const DependentSize = 8

// MayGoNative reports whether p is left to the store or the emulator, and the compiler is allowed to change that.
func (p *Pred) MayGoNative() bool {
	return p.Flags&(PredDefined|PredCold) == PredDefined && p.Code == 0 && !p.Settled && (p.Flags&PredDynamic == 0 || p.Weight != 0)
}

// PredFlags are the properties of a predicate.
type PredFlags uint32

// The properties of a predicate. The library owns the bits from PredLibraryBit up.
const (
	PredDefined   PredFlags = 1 << iota // calling it is no error, even with no clauses
	PredDynamic                         // assert and retract may change it
	PredProtected                       // no other module may define its name
	PredControl                         // Code is part of the kernel
	PredCold                            // the compiler leaves it to the emulator
	PredNative                          // it has native code that is not retired, if only in running clauses
	PredMultifile                       // other files may add clauses
	PredLibraryBit
)

// Chain is a list of clauses, in order.
type Chain struct {
	First, Last Ptr[Link]
}

// Link is a clause's place in a Chain. A Clause starts with its Link in the
// predicate's own chain.
type Link struct {
	Next, Prev Ptr[Link]
	Clause     Ptr[Clause]
	Sibling    Ptr[Link] // the same clause in the next index
}

// Clause is a stored clause. Cells follow it that hold its head and body as a
// term, with a SlotWord for each variable. Each subterm fills a contiguous
// range. A rule's instructions follow the cells.
type Clause struct {
	Link   Link
	Born   uint64 // the generation that added it
	Died   uint64 // the generation that erased it, or Alive
	Head   Word
	Key    Word // the index key of the first argument; 0 matches anything
	Pred   Ptr[Pred]
	Code   Ptr[Instr] // nil for a fact
	Cells  uint32
	Vars   uint32
	Shape  Shape
	Order  int32  // rises along the predicate's chain
	ID     uint32 // its number as a reference, or 0; once erased, the next erased clause
	Line   uint32
	Source uint16 // the loader's number for the file, or 0
	Marks  ClauseMarks
	Keyed  uint8 // bit i: argument i has keys that Key does not cover; bit 7 is for all later ones too
}

// ClauseMarks are the properties of a clause.
type ClauseMarks uint8

// The properties of a clause.
const (
	ClauseRunning ClauseMarks = 1 << iota // the current collection found a frame of it
	ClausePinned                          // native code points into it
	ClauseNative                          // Rule.Native is in force
	ClauseCommits                         // only simple goals come before a cut
	ClauseDeep                            // it has keys below the roots of its arguments
	ClauseRow                             // it is a fact of atoms and small integers
)

// Native code has room for clauses up to these sizes. They keep what one function uses of the stacks within MaxTicks.
const (
	MaxNativeArity = 32
	MaxNativeCells = 448
)

// MaxNativeFacts is the size of a table of facts above which the store's hashing is as quick as a switch, and far smaller.
const MaxNativeFacts = 64

// WeightOf returns a measure of the native code for a clause with so many cells and slots, or 0 if it is too large to have any.
func WeightOf(arity, cells, slots uint32) uint32 {
	const overhead = 8
	if arity > MaxNativeArity || cells > MaxNativeCells || slots >= CutSlot {
		return 0
	}
	return overhead + cells
}

// ClauseSize is the size of a Clause without its cells.
const ClauseSize = 88

// Shape is what the emulator needs to enter a clause quickly. That of a very large clause is zero.
type Shape struct {
	Unmatched uint32 // bit i: argument i of the head is neither taken nor void
	Ticks     uint8
	Slots     uint8
	Taken     uint8 // so many slots start as the arguments
	HeadVars  uint8
}

// Alive is Clause.Died for a clause that is not erased.
const Alive = 1<<64 - 1

// Rule lies just before the first instruction of a clause.
type Rule struct {
	Body   Word
	Slots  uint32 // the clause's variables, then a barrier for each choice in it
	Instrs uint32
	Native uint32 // the table index of code that runs the clause, head and all, once the store has selected it
	_      uint32
}

// RuleSize is the size of a Rule.
const RuleSize = 24

// Instr is one step of a clause body. Control constructs are laid out as
//
//	( A ; B )         Or   A                   Jump  B
//	( C -> T ; E )    If   C  Commit      T    Jump  E
//	( C *-> T ; E )   If   C  SoftCommit  T    Jump  E
//
// where Or and If lead to the instruction after Jump, and Jump leads past the
// end. Variables are numbered in the order in which they first occur, except
// that one among the first arguments of the head has the number of its position.
type Instr struct {
	Goal   Word
	Op     Op
	Simple Simple
	Last   bool      // Call: nothing follows in the clause
	Tests  bool      // If: the condition has only tests, so it needs no choice point
	Seen   uint32    // the variables below this number have values on entry
	Callee Ptr[Pred] // Call
	Jump   Ptr[Instr]
	Slot   uint32 // where If keeps the barrier of its choice point; for Call, see Unbuilt
	Clause Ptr[Clause]
}

// Unbuilt returns, for a Call, the set of arguments that are not variables with values.
func (in *Instr) Unbuilt() uint32 { return in.Slot }

// AllUnbuilt is the set for a goal with many arguments.
const AllUnbuilt = 1<<32 - 1

// InstrSize is the size of an Instr.
const InstrSize = 32

// Op is the kind of an Instr.
type Op uint8

// The kinds of instruction. A Proceed follows even a last call.
const (
	OpCall Op = iota
	OpProceed
	OpFail
	OpCut
	OpFresh // make variables of all that first occur in the construct that follows
	OpOr
	OpIf
	OpLocalCut // a cut inside a condition
	OpCommit
	OpSoftCommit
	OpJump
)

// Simple names a built-in that both modes run inline when its arguments allow.
type Simple uint8

// The simple built-ins. Those from SimpleLess on are tests: they bind nothing.
const (
	NotSimple Simple = iota
	SimpleUnify
	SimpleIs
	SimpleFunctor
	SimpleArg
	SimpleCompare
	SimpleLess
	SimpleLessEqual
	SimpleGreater
	SimpleGreaterEqual
	SimpleEqual
	SimpleNotEqual
	SimpleBefore
	SimpleNotAfter
	SimpleAfter
	SimpleNotBefore
	SimpleIdentical
	SimpleNotIdentical
	SimpleVar
	SimpleNonvar
	SimpleAtom
	SimpleInteger
	SimpleFloat
	SimpleNumber
	SimpleAtomic
	SimpleCompound
	SimpleCallable
	SimpleBuiltIn // Instr.Callee still means the system's predicate, which the code after this does inline
)

// IsTest reports whether s binds nothing.
func (s Simple) IsTest() bool { return s >= SimpleLess }

// IsArithmeticTest reports whether s compares the values of two expressions.
func (s Simple) IsArithmeticTest() bool { return s >= SimpleLess && s <= SimpleNotEqual }

// IsOrderTest reports whether s compares two terms in the standard order.
func (s Simple) IsOrderTest() bool { return s >= SimpleBefore && s <= SimpleNotIdentical }

// Operation is an evaluable functor that quick arithmetic knows.
type Operation uint8

// The operations. Those from Negate on take one operand.
const (
	NoOperation Operation = iota
	Add
	Subtract
	Multiply
	Divide
	Quotient
	Remainder
	Modulo
	FloorDivide
	Minimum
	Maximum
	BitAnd
	BitOr
	BitXor
	ShiftLeft
	ShiftRight
	Negate
	Absolute
	BitNot
	ToFloat
	SquareRoot
	Truncate
)

// Orders is a set of the results of a comparison.
type Orders uint8

// The results of a comparison.
const (
	Less Orders = 1 << iota
	Equal
	Greater
)

// Orders returns the results for which an arithmetic or order test holds.
func (s Simple) Orders() Orders { return ordersOf[s] }

var ordersOf = [...]Orders{
	SimpleLess: Less, SimpleLessEqual: Less | Equal, SimpleGreater: Greater, SimpleGreaterEqual: Greater | Equal,
	SimpleBefore: Less, SimpleNotAfter: Less | Equal, SimpleAfter: Greater, SimpleNotBefore: Greater | Equal,
	SimpleEqual: Equal, SimpleNotEqual: Less | Greater, SimpleIdentical: Equal, SimpleNotIdentical: Less | Greater,
}
