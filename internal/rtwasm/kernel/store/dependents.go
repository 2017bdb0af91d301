package store

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

// betrayed lists the predicates whose native code relies on something that has changed.
var betrayed layout.Ptr[layout.Dependent]

func betrayDependents(record *layout.Pred) {
	for record.Dependents != 0 {
		first := record.Dependents
		record.Dependents = first.At().Next
		first.At().Next = betrayed
		betrayed = first
	}
}

// BetrayCallers follows the end of native code that others go to directly, or hold a copy of.
func BetrayCallers(pred *layout.Pred) {
	for record := vm.AtomRecord(Word(pred.Name)).Preds.At(); record != nil; record = record.Next.At() {
		if record.Target.At() == pred {
			betrayDependents(record)
		}
	}
}

// NextBetrayed takes a predicate whose native code must be retired, or returns nil.
func NextBetrayed() *layout.Pred {
	first := betrayed.At()
	if first == nil {
		return nil
	}
	betrayed = first.Next
	return first.Pred.At()
}
