// Package ir is the form between the Go subset and Wasm, with its optimiser.
//
// A function is a reducible graph of blocks. A block holds statements, which
// have effects, over expression trees, which have none. Both borrow their
// operators from Wasm. Every variable is assigned before it is read, on every
// path.
package ir

import (
	"slices"

	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

// The operators that Wasm lacks.
const (
	// SlotAddr is the address of a Slot.
	SlotAddr wasm.Op = 0x200 + iota
	// Pending is a constant whose value is not known yet. Its maker overwrites
	// the node before Compile.
	Pending
	// Unwind is an exit that leaves the function with the unwinding flag set.
	Unwind
)

// Program is everything that goes into one module's code.
type Program struct {
	// Roots are the exported functions.
	Roots []*Func
	// Table holds the function values. Entry 0 is nil.
	Table []*Func
	// Unwinding and StackPointer are the indexes of two i32 globals.
	Unwinding, StackPointer uint32
	// StackLimit is the lowest address of the shadow stack.
	StackLimit uint32
	// StaticEnd is a size that memory always has.
	StaticEnd uint32
}

// Inlining says whether calls of a function are replaced by its body.
type Inlining uint8

// The choices of Inlining.
const (
	InlineIfSmall Inlining = iota
	InlineAlways
	InlineNever
)

// Func is a function, defined or imported.
type Func struct {
	Name   string
	Type   wasm.FuncType
	Params []*Var
	Blocks []*Block // the entry comes first; none for an import
	Slots  []*Slot

	Import   *wasm.Import
	Exports  []string
	Inlining Inlining
	NoUnwind bool // promises never to unwind
	Cold     bool // runs once, so that only its size matters
	Mentions []wasm.Mention

	vars       []*Var
	outline    *outline // nil until optimised
	references int
	mayUnwind  bool
	index      uint32
}

// Var is a scalar variable of one function.
type Var struct {
	Type wasm.ValType
	id   int
	get  Expr
}

// Slot is a piece of a function's frame on the shadow stack.
type Slot struct {
	Size   uint32
	offset uint32
}

// Block is a run of statements and the exit that ends it.
type Block struct {
	Stmts []Stmt
	// Exit is Br, BrIf (to Succs[0] if true, else Succs[1]), BrTable (the default
	// comes last), Return, ReturnCall, ReturnCallIndirect, Unreachable or Unwind.
	Exit  Stmt
	Succs []*Block

	order int // in reverse postorder
	preds []*Block
}

// Stmt evaluates Args, does Op and assigns the results to Dests. Op is LocalSet,
// GlobalSet, a store, a call, MemoryCopy, MemoryFill, MemoryGrow or an exit.
type Stmt struct {
	Op    wasm.Op
	Dests []*Var
	Args  []*Expr // an indirect call's table index comes last
	Imm   int64   // a global's index or a store's offset

	Callee *Func
	Type   *wasm.FuncType // of an indirect call
	Caught bool           // an unwinding stops at this call
}

// Expr is a value computed without effects. Nodes are shared, so never changed.
type Expr struct {
	Op   wasm.Op
	Type wasm.ValType
	Imm  int64 // a constant, a global's index, a load's offset, or an I32Add's Overflow
	Var  *Var
	Slot *Slot
	Args []*Expr
}

// NewVar adds a variable to f.
func (f *Func) NewVar(t wasm.ValType) *Var {
	v := &Var{Type: t, id: len(f.vars)}
	v.get = Expr{Op: wasm.LocalGet, Type: t, Var: v}
	f.vars = append(f.vars, v)
	return v
}

// NewBlock adds a block to f. It traps until it is given an exit.
func (f *Func) NewBlock() *Block {
	b := &Block{}
	f.Blocks = append(f.Blocks, b)
	return b
}

// NewSlot reserves size bytes of f's frame and returns their address.
func (f *Func) NewSlot(size uint32) *Expr {
	slot := &Slot{Size: size}
	f.Slots = append(f.Slots, slot)
	return &Expr{Op: SlotAddr, Type: wasm.I32, Slot: slot}
}

// Get returns the value of v.
func (v *Var) Get() *Expr { return &v.get }

// Set returns the statement v = value.
func Set(v *Var, value *Expr) Stmt {
	return Stmt{Op: wasm.LocalSet, Dests: []*Var{v}, Args: []*Expr{value}}
}

// Jump ends b with a branch to target.
func (b *Block) Jump(target *Block) { b.End(Stmt{Op: wasm.Br}, target) }

// End gives b its exit.
func (b *Block) End(exit Stmt, succs ...*Block) { b.Exit, b.Succs = exit, succs }

// each visits the statements of b and then its exit.
func (b *Block) each(visit func(*Stmt)) {
	for i := range b.Stmts {
		visit(&b.Stmts[i])
	}
	visit(&b.Exit)
}

func (f *Func) each(visit func(*Stmt)) {
	for _, b := range f.Blocks {
		b.each(visit)
	}
}

func (s *Stmt) isCall() bool { return s.Op == wasm.Call || s.Op == wasm.CallIndirect }

func (s *Stmt) isTailCall() bool {
	return s.Op == wasm.ReturnCall || s.Op == wasm.ReturnCallIndirect
}

func isLoad(op wasm.Op) bool  { return wasm.I32Load <= op && op <= wasm.I64Load32U }
func isStore(op wasm.Op) bool { return wasm.I32Store <= op && op <= wasm.I64Store32 }

// walk visits every node of the statement's arguments.
func (s *Stmt) walk(visit func(*Expr)) {
	for _, arg := range s.Args {
		arg.walk(visit)
	}
}

func (e *Expr) walk(visit func(*Expr)) {
	visit(e)
	for _, arg := range e.Args {
		arg.walk(visit)
	}
}

// reads visits each use of a variable in s.
func (s *Stmt) reads(visit func(*Var)) {
	s.walk(func(e *Expr) {
		if e.Var != nil {
			visit(e.Var)
		}
	})
}

// rewrite replaces each node for which replace gives another, and simplifies
// what lies above it.
func (s *Stmt) rewrite(replace func(*Expr) *Expr) {
	if args, changed := rewriteAll(s.Args, replace); changed {
		s.Args = args
		if isStore(s.Op) {
			*s = Store(s.Op, args[0], s.Imm, args[1])
		}
	}
}

func rewriteAll(list []*Expr, replace func(*Expr) *Expr) (result []*Expr, changed bool) {
	result = list
	for i, e := range list {
		if other := e.rewrite(replace); other != e {
			if !changed {
				result, changed = slices.Clone(list), true
			}
			result[i] = other
		}
	}
	return result, changed
}

func (e *Expr) rewrite(replace func(*Expr) *Expr) *Expr {
	if other := replace(e); other != nil {
		return other
	}
	if args, changed := rewriteAll(e.Args, replace); changed {
		return simplify(&Expr{Op: e.Op, Type: e.Type, Imm: e.Imm, Args: args})
	}
	return e
}

// substitute replaces the uses of v in s.
func (s *Stmt) substitute(v *Var, value *Expr) {
	s.rewrite(func(e *Expr) *Expr {
		if e.Var == v {
			return value
		}
		return nil
	})
}
