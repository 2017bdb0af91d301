// Package vm holds the machine's registers, and everything that a built-in
// needs: terms, atoms, unification, errors and the table of predicates.
//
// # Writing a built-in
//
// A built-in is a deterministic Go function from dereferenced arguments to
// success or failure, declared with Define1 and its kin in an init function
// beside it. What backtracks is written in Prolog, on top of such functions.
//
// Nothing is collected or moved while a built-in runs, so it may hold words and
// pointers freely, and must keep none afterwards. Instead, any allocation,
// binding or CheckPoint may abandon it by unwinding. The machine then makes
// room and calls it again from the start. So a built-in:
//
//   - builds all its results before it unifies any;
//   - has its side effects last, or calls Commit before the first;
//   - keeps temporary data in scratch vectors, or on the heap, never in blocks of its own;
//   - never recurses on the depth of a term, and ends on a cyclic one;
//   - calls CheckPoint in every loop whose length the program controls, or Charge for one quick pass.
//
// Errors unwind too: TypeError and its kin do not return.
package vm

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// Word is a Prolog term.
type Word = layout.Word

// The registers that native code shares with the kernel.
var (
	// H is the top of the heap. Native code passes it as a parameter instead.
	//wasm:register H
	H mem.Addr

	// HB divides the cells whose bindings are trailed from the younger ones.
	// It stays above the collector's old generation.
	//wasm:register HB
	HB mem.Addr

	// AttributedEnd lies above the variables that quick code may not bind, and below the heap.
	//wasm:register AttributedEnd
	AttributedEnd mem.Addr

	// TR is the top of the trail.
	//wasm:register TR
	TR mem.Addr

	// Fuel is what the poll tests: see layout.Tick.
	//wasm:register Fuel
	Fuel int64

	// Callee is the predicate being called, as the caller's module sees it.
	//wasm:register Callee
	Callee layout.Ptr[layout.Pred]
)

// Area is the extent of a stack that grows upward.
type Area struct {
	Base mem.Addr
	Soft mem.Addr // the kernel may fill up to here without cancelling the fuel
	Hard mem.Addr // and up to here at all; the margin above is for compiled steps
	End  mem.Addr
}

// The stacks that built-ins push on.
var (
	Heap  Area
	Trail Area
)

// ISO is the flag iso.
var ISO bool

// Root returns the record that the compiler and the host start from.
func Root() *layout.Root { return mem.At[layout.Root](layout.RootAddr) }

func init() {
	Root().MemoryLimit = 1 << 30 / mem.PageSize
	arena.Init(mem.StaticEnd())
	Work.Scratch()
	marks.Scratch()
	revisits.table.Scratch()
	internSymbols()
}

// Work is a stack for walking terms. A routine leaves it as it found it.
var Work arena.Vector[Word]

// Commit says that the running built-in is about to have an effect that must
// not happen twice. From then on, a shortage is a resource error.
func Commit() { arena.Urgent = true }

// Context returns the module from which the running built-in was called.
func Context() Word { return Word(Callee.At().Module) }
