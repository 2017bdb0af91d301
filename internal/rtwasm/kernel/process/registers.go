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
	Next                   ControlCode
	h, hb, tr, controlBase mem.Addr
	Fuel                   int64
	cont                   layout.Continuation
	env                    layout.Ptr[layout.Frame]
	choice                 layout.Ptr[layout.Choice]
	Callee                 layout.Ptr[layout.Pred]
	cleanupPoint           uint32
	pending                int
	profiling              bool
}

// SaveRegisters copies the registers to memory.
func SaveRegisters() {
	p := &Saved
	p.h, p.hb, p.tr, p.controlBase, p.Fuel = vm.H, vm.HB, vm.TR, ControlBase, vm.Fuel
	p.cont, p.env, p.choice, p.Callee, p.cleanupPoint = Cont, Env, Choice, vm.Callee, CleanupPoint
	p.pending, p.profiling = vm.Pending, Profiling
}

// LoadRegisters undoes SaveRegisters.
func LoadRegisters() {
	p := &Saved
	vm.H, vm.HB, vm.TR, ControlBase, vm.Fuel = p.h, p.hb, p.tr, p.controlBase, p.Fuel
	Cont, Env, Choice, vm.Callee, CleanupPoint = p.cont, p.env, p.choice, p.Callee, p.cleanupPoint
	vm.Pending, Profiling = p.pending, p.profiling
	HeapFloor = max(Old.Heap, FrozenTop)
	vm.AttributedEnd, Caller = vm.Heap.Base, 0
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
