package engine

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// What a host needs to compile predicates in mid-run. It calls these only
// while the machine is paused. A built module does not have them.

// Sample returns an emulated static predicate that the machine is in: the one
// that it is calling if depth is 0, or else the one that it will return to.
//
//wasm:export Sample
func Sample(depth uint32) layout.Ptr[layout.Pred] {
	var pred layout.Ptr[layout.Pred]
	if depth == 0 {
		if parked.callee != 0 {
			pred = parked.callee.At().Target
		}
	} else if instr := instrOf(parked.cont); instr != nil {
		pred = instr.Clause.At().Pred
	}
	if pred == 0 || pred.At().Count == 0 || !pred.At().MayGoNative() {
		return 0
	}
	return pred
}

// Publish lets the compiler read the machine's memory as it would a snapshot.
//
//wasm:export Publish
func Publish() { vm.PublishAtoms() }

// Bounds tells a host that copies memory for the compiler what to leave out:
// the stacks, and all that lies above top.
//
//wasm:export Bounds
func Bounds() (stacks, stacksEnd, top mem.Addr) { return vm.Trail.Base, vm.Heap.End, arena.Top() }

var (
	blockWanted uint32
	blockGiven  mem.Addr
)

func allocateBlock() { blockGiven = arena.Alloc(uint64(blockWanted)) }

// Allocate returns a block that is never freed, or 0 if memory is short.
//
//wasm:export Allocate
func Allocate(size uint32) mem.Addr {
	unpark()
	blockWanted, blockGiven, heapAtStart = size, 0, vm.H
	if !mem.Try(allocateBlock) {
		retry(allocateBlock, liveArgs)
	}
	park()
	return blockGiven
}
