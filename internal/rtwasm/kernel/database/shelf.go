package database

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/control"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/exchange"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/process"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/store"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// A stored clause is several times the size of its term. So a module holds the
// colder predicates of the system as encoded terms, [Source, Line, Head | Body]
// for each clause and then [], and stores them when they are first wanted.
var (
	Shelf    arena.Vector[byte]
	ShelfEnd int // of the last predicate that was written whole

	// Unshelver is a variable so that a stripped module, which has no shelf, can lack its code.
	Unshelver func(pred *layout.Pred)
)

func init() {
	vm.Define1("$shelve", shelveNow)
	vm.Define0("$shelve_at_stop", shelveAtStop)
}

// shelveNow is '$shelve'(+Module:Head). The compiler passes such a predicate by until something unshelves it.
//
//wasm:unit building
func shelveNow(t Word) bool {
	if pred := RecordOf(t); mayShelve(pred) {
		shelve(pred)
	}
	return true
}

func mayShelve(pred *layout.Pred) bool {
	return pred.Flags&layout.PredDynamic == 0 && pred.Code == 0 && pred.Count > 0 && store.IsLibrary(pred.Module) &&
		!process.IsScanned(pred)
}

func shelveAtStop() bool {
	AtStop = ShelveCold
	return true
}

// ShelveCold does what there is room for: any predicate may stay as it is.
//
//wasm:unit building
func ShelveCold() {
	if control.HeapAtStart = vm.H; !mem.Try(shelveEach) {
		control.Retry(shelveEach, 0)
	}
	Shelf.Scrub()
	exchange.Release()
}

// shelveEach goes in the order of the source, in which neighbours are alike and compress well.
func shelveEach() {
	for pred := oldestToShelve(); pred != nil; pred = oldestToShelve() {
		shelve(pred)
	}
}

func oldestToShelve() (oldest *layout.Pred) {
	born := uint64(layout.Alive)
	for pred := store.NextPred(nil); pred != nil; pred = store.NextPred(pred) {
		if pred.Flags&layout.PredCold == 0 || !mayShelve(pred) {
			continue
		}
		if first := pred.Clauses.First.At().Clause.At(); first.Born < born {
			oldest, born = pred, first.Born
		}
	}
	return oldest
}

func shelve(pred *layout.Pred) {
	Shelf.Truncate(ShelfEnd)
	for link := pred.Clauses.First.At(); link != nil; link = link.Next.At() {
		clause, top := link.Clause.At(), vm.H
		head, body := vm.NewVar(), vm.NewVar()
		unifyClause(clause, head, body)
		putOnShelf(vm.Cons(vm.Int(int64(clause.Source)), vm.Cons(vm.Int(int64(clause.Line)), vm.Cons(head, body))))
		vm.H = top
	}
	putOnShelf(vm.Nil())
	// Most predicates come back as they were taken, and keep their place.
	written, before := mem.String(Shelf.Items()[ShelfEnd:]), mem.String(Shelf.Items()[pred.Shelf:ShelfEnd])
	if len(before) < len(written) || before[:len(written)] != written {
		pred.Shelf, ShelfEnd = uint32(ShelfEnd), Shelf.Len()
	}
	count := pred.Count
	EraseAll(pred, false)
	pred.Shelved, pred.Code, pred.Count = true, mem.FuncIndex(callShelved), count
	Unshelver = storeShelved
}

func putOnShelf(t Word) {
	encoded := exchange.Encode(t)
	copy(Shelf.Extend(len(encoded)), encoded)
}

// Unshelve must come before any use of the clauses of a static predicate. It may unwind.
func Unshelve(pred *layout.Pred) {
	if pred != nil && pred.Shelved {
		Unshelver(pred)
	}
}

func storeShelved(pred *layout.Pred) {
	stored := pred.Clauses.First.At() // by an attempt that ran out of room
	for top, unread := vm.H, Shelf.Items()[pred.Shelf:]; ; vm.H = top {
		var entry Word
		if entry, unread = exchange.DecodeFirst(unread); entry == vm.Nil() {
			break
		}
		if stored != nil {
			stored = stored.Next.At()
			continue
		}
		parts := entry.Arg(1).Arg(1)
		clause := store.Add(pred, parts.Arg(0), parts.Arg(1), Word(pred.Module), false)
		clause.Source, clause.Line = uint16(entry.Arg(0).Int()), uint32(entry.Arg(1).Arg(0).Int())
		pred.Count--
	}
	pred.Shelved, pred.Code = false, 0
}

// callShelved is the code of a shelved predicate.
//
//wasm:tail
func callShelved() Status {
	control.HeapAtStart = vm.H
	if !mem.Try(unshelveCallee) && !control.Retry(unshelveCallee, vm.Callee.At().Arity) {
		return control.Abandon()
	}
	vm.Fuel-- // the inference is counted again
	return control.Dispatch()
}

func unshelveCallee() { Unshelve(store.Resolve(vm.Callee.At())) }

// AtStop fits the database for a module at the next Stop, when nothing runs.
var AtStop func()
