package linking

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/database"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/store"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

func init() { vm.Define0("$unshelve_mentioned", unshelveMentioned) }

// foundMore says that a round of unshelveMentioned has stored some clauses.
var foundMore bool

// unshelveMentioned is '$unshelve_mentioned': lets the compiler see the shelved
// predicates that are not cold, and that the code it will compile mentions.
func unshelveMentioned() bool {
	for foundMore = true; foundMore; {
		foundMore = false
		for pred := store.NextPred(nil); pred != nil; pred = store.NextPred(pred) {
			if pred.MayGoNative() || !store.IsLibrary(pred.Module) {
				for link := pred.Clauses.First.At(); link != nil; link = link.Next.At() {
					store.ForNames(link.Clause.At(), unshelveNamed)
				}
			}
		}
	}
	PublishCalls()
	return true
}

// PublishCalls tells the compiler what each call runs, and where the program starts.
func PublishCalls() {
	store.ResolveAll()
	vm.Root().Entries = layout.PtrTo(vm.FindPred(vm.Atom("system"), vm.Atom("$entries"), 0))
}

// unshelveNamed takes a term for a goal if some predicate has its arity, and else for a closure.
func unshelveNamed(t Word) {
	first, least, most := vm.AtomRecord(t).Preds.At(), uint32(t.Arity()), uint32(layout.MaxArity)
	for pred := first; pred != nil; pred = pred.Next.At() {
		if pred.Arity == least && pred.Flags&layout.PredDefined != 0 {
			most = least
		}
	}
	for pred := first; pred != nil; pred = pred.Next.At() {
		if pred.Shelved && pred.Flags&layout.PredCold == 0 && least <= pred.Arity && pred.Arity <= most {
			database.Unshelve(pred)
			foundMore = true
		}
	}
}
