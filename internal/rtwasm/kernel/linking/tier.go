package linking

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/control"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/process"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/store"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// What a host needs to compile predicates in mid-run. It calls these only
// while the machine is paused. A built module does not have them.

// The policy is to compile only what has already paid for itself. Each pause is a sample,
// which earns the predicate that the emulator is in a little weight: as much as can be
// compiled in a small part of the time between two pauses. A predicate that has earned its
// own weight is ripe. What the ripe ones earn beyond that pays for the fixed cost of a batch,
// and for the predicates that they call. So compiling adds at most that part to any run.
const (
	earnedBySample = 3

	// maxBatches bounds the memory that a program can lose by redefining its hot predicates for ever.
	maxBatches = 256
)

var tiering struct {
	surplus uint32
	batches int
	spent   bool // the ripe predicates have had their batch
}

// Sample is for each pause at which the host has no batch under way. It reports whether to start one, and then the
// compiler may read memory as it would a snapshot. A batch costs the host as much as compiling fixedCost more weight.
//
//wasm:export Sample
func Sample(fixedCost uint32) bool {
	t := &tiering
	if t.spent {
		coolRipe()
	}
	vm.Root().Clock++
	pred := sampled()
	if pred == nil || t.batches == maxBatches {
		return false
	}
	if pred.Heat += earnedBySample; pred.Heat > costOf(pred) {
		pred.Ripe = true
		t.surplus += earnedBySample
	}
	if t.surplus < fixedCost+fixedCost/2 {
		return false
	}
	vm.Root().Allowance = t.surplus - fixedCost
	t.surplus, t.batches, t.spent = 0, t.batches+1, true
	vm.PublishAtoms()
	store.ResolveAll()
	return true
}

// sampled returns the predicate that made the latest call, or else the one called, if compiling it could help.
func sampled() *layout.Pred {
	if process.Caller != 0 {
		if pred := process.Caller.At().Clause.At().Pred.At(); costOf(pred) != 0 {
			return pred
		}
	}
	if process.Saved.Callee != 0 {
		if pred := process.Saved.Callee.At().Target.At(); pred != nil && costOf(pred) != 0 {
			return pred
		}
	}
	return nil
}

// costOf returns the weight of the rules of pred, or of a small table of facts. It is 0 if there is nothing to compile.
func costOf(pred *layout.Pred) (weight uint32) {
	if !pred.MayGoNative() {
		return 0
	} else if pred.Weight != 0 || pred.Links > layout.MaxNativeFacts || pred.Flags&layout.PredMultifile != 0 {
		return pred.Weight
	}
	for link := pred.Clauses.First.At(); link != nil; link = link.Next.At() {
		own := layout.WeightOf(pred.Arity, link.Clause.At().Cells, link.Clause.At().Vars)
		if own == 0 {
			return 0
		}
		weight += own
	}
	return weight
}

// coolRipe makes those whose batch came to nothing earn the next.
func coolRipe() {
	for pred := store.NextPred(nil); pred != nil; pred = store.NextPred(pred) {
		if pred.Ripe {
			pred.Heat, pred.Ripe = 0, false
		}
	}
	tiering.spent = false
}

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
	process.LoadRegisters()
	blockWanted, blockGiven, control.HeapAtStart = size, 0, vm.H
	if !mem.Try(allocateBlock) {
		control.Retry(allocateBlock, process.LiveArgs)
	}
	vm.PublishAtoms() // making room may have moved their table
	process.SaveRegisters()
	return blockGiven
}
