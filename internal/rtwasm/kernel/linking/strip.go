package linking

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/collector"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/control"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/database"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/handle"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/process"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/store"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// library(system/strip) says which predicates a program can reach. The others
// go at the next Stop, when nothing runs, and so does all native code.

// Linked is the block that holds the data of the native code.
var Linked mem.Addr

func init() {
	vm.Define1("$keep", keep)
	vm.Define1("$forget", forget)
	vm.Define1("$is_kept", isKept)
	vm.Define1("$kernel_atom", isKernelAtom)
	vm.Define1("$strip_at_stop", stripAtStop)
}

//wasm:unit building
func keep(t Word) bool {
	database.RecordOf(t).Kept = true
	return true
}

// forget is '$forget'(+Head), for a predicate whose record the kernel holds, and will not call.
//
//wasm:unit building
func forget(t Word) bool {
	undefine(database.RecordOf(t))
	return true
}

//wasm:unit building
func isKept(t Word) bool {
	pred := database.ExistingRecord(t)
	return pred != nil && pred.Kept
}

//wasm:unit building
func isKernelAtom(name Word) bool { return vm.MustAtom(name).AtomIndex() < mem.SymbolCount() }

// stripAtStop is '$strip_at_stop'(+Shelve). A shelf pays only in a module that has the clause store anyway.
func stripAtStop(shelve Word) bool {
	if database.AtStop = strip; shelve == vm.Atom("true") {
		database.AtStop = stripAndShelve
	}
	return true
}

//wasm:unit building
func stripAndShelve() {
	strip()
	database.ShelveCold()
}

//wasm:unit building
func strip() {
	handle.FreeAll()
	collector.Stress = false
	openUnitsFor(process.SavedGlobals.Items())
	process.SystemPred(":", 2) // which '$keep'/1 would take for a qualification
	for keepMore() {
	}
	for pred := store.NextPred(nil); pred != nil; pred = store.NextPred(pred) {
		forgetNativeCode(pred)
		pred.Shelf = 0
		if !pred.Kept || pred.Shelved { // what was reached has been unshelved
			undefine(pred)
			pred.Simple = layout.NotSimple
		}
		if pred.Kept {
			openUnitsForPred(pred)
			forgetPlaces(pred)
		}
	}
	for index := range vm.AtomLimit() {
		if vm.IsAtomIndex(index) {
			atom := vm.AtomRecord(layout.AtomAt(index))
			atom.Flags &^= layout.AtomLinked
			freeRecords(&atom.Preds)
		}
	}
	arena.Free(Linked)
	arena.Free(vm.Root().Archive)
	vm.Root().Archive = 0
	database.Shelf.Release()
	database.Unshelver, database.ShelfEnd = nil, 0
	Linked, control.ThrownAt.Count, control.ThrownAt.Undefined, vm.Callee = 0, 0, control.Place{}, control.MainPred
}

// keepMore keeps the records that kept ones point to, and the imports of kept
// predicates. It reports whether any is new.
func keepMore() bool {
	more := false
	for pred := store.NextPred(nil); pred != nil; pred = store.NextPred(pred) {
		if pred.Import != 0 && pred.Import.At().Kept {
			more = keepRecord(layout.PtrTo(pred)) || more
		}
		if !pred.Kept {
			continue
		}
		more = keepRecord(pred.Import) || more
		for link := pred.Clauses.First.At(); link != nil; link = link.Next.At() {
			more = keepCallees(link.Clause.At()) || more
		}
	}
	return more
}

func keepCallees(clause *layout.Clause) bool {
	more := false
	if instr := clause.Code.At(); instr != nil {
		for range store.RuleOf(clause).Instrs {
			more = instr.Op == layout.OpCall && keepRecord(instr.Callee) || more
			instr = store.After(instr)
		}
	}
	return more
}

func keepRecord(record layout.Ptr[layout.Pred]) bool {
	if record == 0 || record.At().Kept {
		return false
	}
	record.At().Kept = true
	return true
}

func undefine(pred *layout.Pred) {
	database.EraseAll(pred, process.IsScanned(pred))
	pred.Flags, pred.Builtin, pred.Code, pred.Ticks, pred.Target, pred.Count, pred.Shelved = 0, 0, 0, 0, 0, 0, false
}

// forgetPlaces drops the lines of a library's clauses, whose text has gone.
func forgetPlaces(pred *layout.Pred) {
	for link := pred.Clauses.First.At(); link != nil && store.IsLibrary(pred.Module); link = link.Next.At() {
		link.Clause.At().Source, link.Clause.At().Line = 0, 0
	}
}

func forgetNativeCode(pred *layout.Pred) {
	database.DropBodies(pred)
	if pred.Target, pred.Dependents, pred.Checked, pred.Settled = 0, 0, false, false; pred.Ticks != 0 {
		pred.Code, pred.Ticks = 0, 0
	}
	for link := pred.Clauses.First.At(); link != nil; link = link.Next.At() {
		link.Clause.At().Marks &^= layout.ClausePinned
	}
}

// freeRecords frees those of a name that are not kept.
func freeRecords(link *layout.Ptr[layout.Pred]) {
	for *link != 0 {
		if pred := (*link).At(); pred.Kept {
			link = &pred.Next
		} else {
			*link = pred.Next
			arena.Free(mem.AddrOf(pred))
		}
	}
}
