package process

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/stream"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// State is the part of a process that the kernel works on in memory.
type State struct {
	// What survives a collection is old. A minor collection leaves old cells alone: vm.HB
	// stays above them, so the trail lists every one that has come to point to a young cell.
	Old struct {
		Heap, Trail mem.Addr
		Attributed  uint32
	}
	// Remembered lists the old cells that may point to young ones with no entry on the trail.
	Remembered arena.Vector[mem.Addr]

	FrozenTop        mem.Addr // backtracking gives no cells back below this
	FrozenAttributed uint32   // nor shrinks the area of attributed variables below this size
	lastWatch        mem.Addr // the address of the newest vm.MarkWatch entry

	ControlEnd, EnvBase, EnvEnd mem.Addr // an End is the lowest address
	CollectAt                   mem.Addr // the heap top at which a collection is due
	Nursery                     uint32   // the heap that fills between collections
	FullAt                      uint32   // the size of the old generation at which that is a full one
	SlowPolls                   uint64   // since the stacks were laid out

	Globals arena.Vector[Word] // the holders of the global variables
	Bags    arena.Vector[bag]
	Results arena.Vector[Word] // the solutions in the bags

	UndosDue int64 // how many goals of undo/1 backtracking has passed
	UndoDue  bool  // no poll has yet called for them

	InferenceLimit int64 // the count at which call_with_inference_limit/3 throws
	// No interruption comes before this count of inferences. The bound keeps a
	// program from holding the host off.
	ShieldedUntil int64
}

// Own is the state of the running process. It has a fixed address, so that using it costs no load.
var Own State

// Process holds all that belongs to one line of execution, while another runs.
// Atoms, clauses, flags and open streams are shared.
type Process struct {
	State
	registers

	block       mem.Addr // of the arena, which holds the stacks
	heap, trail vm.Area
	attributed  vm.AttributedArea
	agenda      Word
	Masked      bool
	deadline    uint64
	Streams     stream.Current
}

// Main is the process that the machine starts with.
var Main Process

// Running is the process whose state is in the registers and in Own. Its record is stale.
var Running = &Main

// Switch makes p the running process. No argument register and no job may be live.
//
//wasm:noinline
func Switch(p *Process) {
	r := Running
	r.State, r.block, r.heap, r.trail, r.attributed = Own, arena.Stacks, vm.Heap, vm.Trail, vm.Attributed
	r.agenda, r.Masked, r.deadline, r.Streams = vm.Agenda, vm.Masked, vm.Deadline, stream.SaveCurrent()
	r.save()

	Own, arena.Stacks, vm.Heap, vm.Trail, vm.Attributed = p.State, p.block, p.heap, p.trail, p.attributed
	vm.Agenda, vm.Masked, vm.Deadline, Running = p.agenda, p.Masked, p.deadline, p
	p.Streams.Restore()
	p.load()
}

// registers are those of a process that live in Wasm globals.
type registers struct {
	h, hb, tr, controlBase mem.Addr
	cont                   layout.Continuation
	env                    layout.Ptr[layout.Frame]
	choice                 layout.Ptr[layout.Choice]
	cleanupPoint           uint32
	profiling              bool
}

func (r *registers) save() {
	r.h, r.hb, r.tr, r.controlBase = vm.H, vm.HB, vm.TR, ControlBase
	r.cont, r.env, r.choice, r.cleanupPoint, r.profiling = Cont, Env, Choice, CleanupPoint, Profiling
}

func (r *registers) load() {
	vm.H, vm.HB, vm.TR, ControlBase = r.h, r.hb, r.tr, r.controlBase
	Cont, Env, Choice, CleanupPoint, Profiling = r.cont, r.env, r.choice, r.cleanupPoint, r.profiling
	HeapFloor, vm.AttributedEnd, Caller = max(Own.Old.Heap, Own.FrozenTop), vm.Heap.Base, 0
}
