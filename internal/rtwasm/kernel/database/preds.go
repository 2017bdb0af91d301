package database

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/process"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/store"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

// The loader's view of predicates and modules. Each takes Module:Head.
func init() {
	vm.Define1("$wipe", wipe)
	vm.Define2("$pred_flags", predFlags)
	vm.Define3("$set_pred_flags", setPredFlags)
	vm.Define5("$pred_info", predInfo)
	vm.Define1("$has_clauses", hasClauses)
	vm.Define2("$rule_count", ruleCount)
	vm.Define2("$set_meta_args", setMetaArgs)
	vm.Define2("$import", importPred)
	vm.Define2("$imported", imported)
	vm.Define1("$library_module", markLibrary)
	vm.Define2("$preds", listPreds)
}

// RecordOf returns the record of Module:Head, with its clauses at hand.
func RecordOf(t Word) *layout.Pred {
	module, head := mustHead(vm.Context(), t)
	pred := vm.PredFor(module, head, head.Arity())
	Unshelve(pred)
	return pred
}

// ExistingRecord returns the record of Module:Head, or nil.
func ExistingRecord(t Word) *layout.Pred {
	module, head := mustHead(vm.Context(), t)
	return vm.FindPred(module, head, head.Arity())
}

func changeableRecord(t Word) *layout.Pred {
	pred := RecordOf(t)
	if isBuiltIn(pred) {
		refuseChange(pred)
	}
	return pred
}

func wipe(t Word) bool {
	pred := changeableRecord(t)
	EraseAll(pred, process.IsScanned(pred))
	pred.Flags &= layout.PredNative
	pred.Import, pred.MetaArgs = 0, 0
	noteChange(pred)
	return true
}

// EraseAll erases the clauses of pred. It must be told whether a scan may reach them.
func EraseAll(pred *layout.Pred, reachable bool) {
	for link := pred.Clauses.First.At(); link != nil; {
		clause := link.Clause.At()
		if link = link.Next.At(); clause.Died == layout.Alive {
			store.Erase(clause, reachable)
		}
	}
}

func predFlags(t, flags Word) bool {
	var value layout.PredFlags
	if pred := ExistingRecord(t); pred != nil {
		value = pred.Flags
	}
	return vm.Unify(flags, vm.Int(int64(value)))
}

func setPredFlags(t, mask, bits Word) bool {
	pred := RecordOf(t)
	chosen := layout.PredFlags(vm.MustNatural(mask)) &^ (layout.PredControl | layout.PredNative)
	const meaning = layout.PredDefined | layout.PredDynamic
	if isBuiltIn(pred) {
		chosen &^= meaning
	}
	changed := (pred.Flags ^ layout.PredFlags(vm.MustNatural(bits))) & chosen
	if pred.Flags ^= changed; changed&meaning != 0 {
		noteChange(pred)
	}
	return true
}

func predInfo(t, module, kind, clauses, metaArgs Word) bool {
	context, head := mustHead(vm.Context(), t)
	pred := store.Lookup(context, head, head.Arity())
	if pred == nil {
		return false
	}
	how := vm.Atom("emulated")
	if isBuiltIn(pred) {
		how = vm.Atom("builtin")
	} else if pred.Flags&layout.PredNative != 0 && (pred.Settled || pred.Checked) {
		how = vm.Atom("native")
	}
	return vm.Unify(module, Word(pred.Module)) && vm.Unify(kind, how) &&
		vm.Unify(clauses, vm.Int(int64(pred.Count))) && vm.Unify(metaArgs, vm.Int(int64(pred.MetaArgs)))
}

// hasClauses is '$has_clauses'(+Head): the module itself has clauses for Head.
func hasClauses(t Word) bool {
	pred := ExistingRecord(t)
	return pred != nil && pred.Count != 0
}

// ruleCount is '$rule_count'(+Head, -Count): how many clauses of the module's own predicate have a body.
func ruleCount(t, count Word) bool {
	var rules int64
	for link := RecordOf(t).Clauses.First.At(); link != nil; link = link.Next.At() {
		if clause := link.Clause.At(); clause.Code != 0 && clause.Died == layout.Alive {
			rules++
		}
		vm.CheckPoint()
	}
	return vm.Unify(count, vm.Int(rules))
}

func setMetaArgs(t, mask Word) bool {
	pred := RecordOf(t)
	args := uint32(vm.MustNatural(mask) & (1<<min(pred.Arity, 32) - 1))
	if args != pred.MetaArgs {
		pred.MetaArgs = args
		noteChange(pred)
	}
	return true
}

func importPred(into, from Word) bool {
	record, source := changeableRecord(into), RecordOf(from)
	if record.Arity != source.Arity {
		return false
	}
	if record != source {
		record.Import = layout.PtrTo(source)
		store.Relink(record)
		retireBetrayed()
	}
	return true
}

func imported(t, from Word) bool {
	pred := ExistingRecord(t)
	return pred != nil && pred.Import != 0 && vm.Unify(from, process.IndicatorOf(pred.Import.At()))
}

func markLibrary(module Word) bool {
	vm.AtomRecord(vm.MustAtom(module)).Flags |= layout.AtomLibrary
	return true
}

func listPreds(name, indicators Word) bool {
	var list vm.ListBuilder
	if name.IsVar() {
		for pred := store.NextPred(nil); pred != nil; pred = store.NextPred(pred) {
			list.Add(process.IndicatorOf(pred))
		}
	} else {
		for pred := vm.AtomRecord(vm.MustAtom(name)).Preds.At(); pred != nil; pred = pred.Next.At() {
			list.Add(process.IndicatorOf(pred))
		}
	}
	return vm.Unify(indicators, list.End(vm.Nil()))
}
