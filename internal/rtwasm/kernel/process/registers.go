// Package process holds the state of the line of execution that is running: its
// registers, frames, choice points, bags and global variables. It runs no Prolog code.
package process

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// Word is a Prolog term.
type Word = layout.Word

const cellSize = layout.CellSize

// Status says why the machine returned.
type Status uint32

// The statuses.
const (
	Paused  Status = iota // the countdown ended
	Yielded               // the program called '$yield'/0
	Ended                 // '$main'/0 succeeded, failed or threw
)

// The types of Prolog code.
type (
	EntryCode   = func(h mem.Addr, a1, a2, a3, a4 Word) Status // a native predicate
	ResumeCode  = func(h mem.Addr) Status                      // a continuation
	ControlCode = func() Status                                // an alternative, or a predicate of the kernel
)

// The registers of control.
var (
	// Env is the frame that cont will run in.
	//wasm:register E
	Env layout.Ptr[layout.Frame]

	//wasm:register CP
	Cont layout.Continuation

	// Choice is the newest choice point.
	//wasm:register B
	Choice layout.Ptr[layout.Choice]

	// ControlBase is the bottom of the control stack, from which barriers count.
	//wasm:register ControlBase
	ControlBase mem.Addr

	// HeapFloor is the least that vm.HB may be: bindings of old and frozen cells are always trailed.
	//wasm:register HeapFloor
	HeapFloor mem.Addr

	// CleanupPoint is the barrier of the newest choice point with a cleanup goal, or 0.
	//wasm:register CleanupPoint
	CleanupPoint uint32

	// Caller is the instruction that made the latest call through the kernel.
	//wasm:register Caller
	Caller layout.Ptr[layout.Instr]
)

// Saved holds the registers while the host runs, so that a copy of memory is
// a copy of the machine.
var Saved struct {
	registers
	Next    ControlCode
	Fuel    int64
	Callee  layout.Ptr[layout.Pred]
	pending int
}

// SaveRegisters copies the registers to memory.
func SaveRegisters() {
	Saved.save()
	Saved.Fuel, Saved.Callee, Saved.pending = vm.Fuel, vm.Callee, vm.Pending
}

// LoadRegisters undoes SaveRegisters.
func LoadRegisters() {
	Saved.load()
	vm.Fuel, vm.Callee, vm.Pending = Saved.Fuel, Saved.Callee, Saved.pending
}

// Leave returns to the host, and says how to go on.
func Leave(status Status, next ControlCode) Status {
	Saved.Next = next
	return status
}

// End is the continuation of the first goal.
func End(mem.Addr) Status { return Finish() }

// Finish returns to the host for good.
func Finish() Status { return Leave(Ended, Finish) }

// LiveArgs is the number of argument registers that are roots.
var LiveArgs uint32

// While profiling, the emulator runs the program's predicates, native or not,
// and counts. So native code needs no counters.
//
//wasm:register
var Profiling bool

// Selected is the clause that the machine is about to use. A sweep leaves it.
var Selected *layout.Clause
