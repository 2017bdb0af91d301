package store

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

// maxImports ends a cycle of imports.
const maxImports = 64

// IsLibrary reports whether a module belongs to the system, and so does not see user.
func IsLibrary(module layout.Key) bool {
	return module == vm.Atom("system").Key() || vm.AtomRecord(Word(module)).Flags&layout.AtomLibrary != 0
}

// Resolve returns the definition that a call through record runs, or nil.
func Resolve(record *layout.Pred) *layout.Pred {
	if record.Target != 0 {
		return record.Target.At()
	}
	target := Lookup(Word(record.Module), Word(record.Name), int(record.Arity))
	// Relink reaches only the records that share a name.
	if target != nil && target.Name == record.Name {
		record.Target = layout.PtrTo(target)
	}
	return target
}

// Lookup returns the definition of name/arity as module sees it, or nil.
func Lookup(module, name Word, arity int) *layout.Pred {
	if pred := follow(vm.FindPred(module, name, arity)); pred != nil {
		return pred
	}
	if !IsLibrary(module.Key()) {
		if pred := follow(vm.FindPred(vm.Atom("user"), name, arity)); pred != nil {
			return pred
		}
	}
	return follow(vm.FindPred(vm.Atom("system"), name, arity))
}

func follow(pred *layout.Pred) *layout.Pred {
	for n := 0; pred != nil && n < maxImports; n++ {
		if pred.Flags&layout.PredDefined != 0 {
			return pred
		}
		pred = pred.Import.At()
	}
	return nil
}

// Relink forgets what the records mean that a change to pred may affect. Native
// code that took one of them for something else is betrayed.
func Relink(pred *layout.Pred) {
	for record := vm.AtomRecord(Word(pred.Name)).Preds.At(); record != nil; record = record.Next.At() {
		if record.Arity != pred.Arity {
			continue
		}
		before := record.Target.At()
		if record.Target = 0; record.Dependents != 0 && (Resolve(record) != before || record.Target == 0) {
			betrayDependents(record)
		}
	}
}

// ResolveAll sets every Target that can be set. The compiler knows no more than that of what names mean.
func ResolveAll() {
	for record := NextPred(nil); record != nil; record = NextPred(record) {
		Resolve(record)
	}
}

// NextPred steps through all records. It starts from nil and ends with nil.
func NextPred(pred *layout.Pred) *layout.Pred {
	var index uint32
	if pred != nil {
		if pred.Next != 0 {
			return pred.Next.At()
		}
		index = Word(pred.Name).AtomIndex() + 1
	}
	for ; index < vm.AtomLimit(); index++ {
		if vm.IsAtomIndex(index) && vm.AtomRecord(layout.AtomAt(index)).Preds != 0 {
			return vm.AtomRecord(layout.AtomAt(index)).Preds.At()
		}
	}
	return nil
}
