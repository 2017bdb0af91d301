// Package database has the built-ins that change and inspect predicates, and retires the native code that they outdate.
package database

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/collector"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/process"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/store"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

// Word is a Prolog term.
type Word = layout.Word

// Status says why the machine returned.
type Status = process.Status

const cellSize = layout.CellSize

func init() {
	vm.Define1("assert", assertLast)
	vm.Define1("assertz", assertLast)
	vm.Define1("asserta", assertFirst)
	vm.Define2("assert", assertLastReferenced)
	vm.Define2("assertz", assertLastReferenced)
	vm.Define2("asserta", assertFirstReferenced)
	vm.Define1("erase", eraseReferenced)
	vm.Define3("$add_clause", loadClause)
	vm.Define1("$remove_clause", unloadClause)
	vm.Define4("$clause_info", clauseInfo)
	vm.Define4("$clause_term", clauseTerm)
}

// authority says which predicates an operation may touch.
type authority bool

const (
	asserting authority = false // only dynamic ones
	Loading   authority = true
)

// assertLast is assertz(:Clause): adds Clause after the clauses of a dynamic predicate. Its other name is assert.
func assertLast(t Word) bool { return AddClause(vm.Context(), t, asserting, false) != nil }

// assertFirst is asserta(:Clause): adds Clause before the clauses of a dynamic predicate.
func assertFirst(t Word) bool { return AddClause(vm.Context(), t, asserting, true) != nil }

// assertLastReferenced is assertz(:Clause, -Reference): as assertz/1, and Reference names the clause. Its other name is assert.
func assertLastReferenced(t, ref Word) bool { return assertReferenced(t, ref, false) }

// assertFirstReferenced is asserta(:Clause, -Reference): as asserta/1, and Reference names the clause.
func assertFirstReferenced(t, ref Word) bool { return assertReferenced(t, ref, true) }

func assertReferenced(t, ref Word, atFront bool) bool {
	if !ref.IsVar() {
		vm.UninstantiationError(ref)
	}
	store.ReserveReference()
	clause := AddClause(vm.Context(), t, asserting, atFront)
	vm.Commit()
	return vm.Unify(ref, store.Reference(clause))
}

func loadClause(t, source, line Word) bool {
	file, number := vm.MustNatural(source), vm.MustNatural(line)
	clause := AddClause(vm.Context(), t, Loading, false)
	clause.Source, clause.Line = uint16(file), uint32(number)
	return true
}

// unloadClause is '$remove_clause'(+Reference): erase/1 for the clauses of static predicates too.
func unloadClause(ref Word) bool {
	erase(mustReferenced(ref), false)
	return true
}

// splitClause returns the parts of a clause term, and the modules they are in.
func splitClause(module, t Word) (headModule, head, bodyModule, body Word) {
	bodyModule, head = vm.StripModule(module, t)
	if body = vm.Atom("true"); vm.Is(head, ":-", 2) {
		head, body = head.Arg(0), head.Arg(1)
	}
	headModule, head = mustHead(bodyModule, head)
	return headModule, head, bodyModule, body
}

func mustHead(module, t Word) (inner, head Word) {
	inner, head = vm.StripModule(module, t)
	if vm.Is(head, ":", 2) {
		vm.Expected("module", head.Arg(0))
	}
	if vm.MustCallable(head).Arity() == 0 {
		head = head.Name() // f() is f
	}
	return inner, head
}

// AddClause stores a clause term, and returns the clause.
func AddClause(context, t Word, may authority, atFront bool) *layout.Clause {
	module, head, bodyModule, body := splitClause(context, t)
	if body != vm.Atom("true") {
		if body = store.Body(body); bodyModule != module {
			body = vm.Term2(":", bodyModule, body)
		}
	}
	pred := vm.PredFor(module, head, head.Arity())
	if may == asserting && pred.Flags&layout.PredDynamic == 0 {
		pred = assertTarget(pred)
	} else if isBuiltIn(pred) {
		refuseChange(pred)
	}
	Unshelve(pred)
	collector.KeepRoomToRecover()
	clause := store.Add(pred, head, body, module, atFront)
	flags := layout.PredDefined
	if may == asserting {
		flags |= layout.PredDynamic
	}
	if pred.Flags&flags != flags {
		pred.Flags |= flags
		noteChange(pred)
	}
	noteNewClauses(pred)
	return clause
}

func isBuiltIn(pred *layout.Pred) bool {
	return pred.Builtin != 0 || pred.Flags&layout.PredControl != 0
}

// assertTarget returns the predicate that an assert through record adds to:
// a dynamic one that the module imports, or else the module's own.
func assertTarget(record *layout.Pred) *layout.Pred {
	seen := store.Resolve(record)
	switch {
	case seen == nil:
	case seen.Flags&layout.PredDynamic != 0 && (record.Import != 0 || seen.Module == vm.Atom("system").Key()):
		return seen
	case seen == record || seen.Flags&layout.PredProtected != 0:
		refuseChange(record)
	}
	return record
}

func refuseChange(pred *layout.Pred) {
	vm.PermissionError("modify", "static_procedure", vm.Indicator(Word(pred.Name), int(pred.Arity)))
}

func mustReferenced(ref Word) *layout.Clause {
	clause := store.Referenced(ref)
	if clause == nil {
		vm.ExistenceError("db_reference", ref)
	}
	return clause
}

// eraseReferenced is erase(+Reference): removes the clause or record that Reference names.
func eraseReferenced(ref Word) bool {
	clause := mustReferenced(ref)
	if clause.Pred.At().Flags&layout.PredDynamic == 0 {
		vm.PermissionError("clause", "static_procedure", process.IndicatorOf(clause.Pred.At()))
	}
	erase(clause, false)
	return true
}

func clauseInfo(ref, indicator, source, line Word) bool {
	clause := store.Referenced(ref)
	return clause != nil && vm.Unify(indicator, process.IndicatorOf(clause.Pred.At())) &&
		vm.Unify(source, vm.Int(int64(clause.Source))) && vm.Unify(line, vm.Int(int64(clause.Line)))
}

// clauseTerm is '$clause_term'(+Reference, -Module, -Head, -Body), and fails for an erased clause.
func clauseTerm(ref, module, head, body Word) bool {
	clause := store.Referenced(ref)
	return clause != nil && vm.Unify(module, Word(clause.Pred.At().Module)) && unifyClause(clause, head, body)
}

// unifyClause unifies head and body with a copy of a clause.
func unifyClause(clause *layout.Clause, head, body Word) bool {
	vm.Reserve(2*uint64(clause.Cells) + uint64(clause.Vars))
	slots := store.Slots(vm.Allocate(uint64(clause.Vars)))
	slots.Clear(0, clause.Vars)
	verdict := layout.Declined
	roomy := uint64(vm.TR)+uint64(clause.Cells)*cellSize < uint64(vm.Trail.Soft)
	if roomy && head.Key() == clause.Head.Key() && head.Key().ShortArity() < layout.WideArity {
		verdict = store.Match(clause.Head.Addr(), head.Addr(), head.Arity(), slots)
	}
	if verdict == layout.No || verdict == layout.Declined && !vm.Unify(head, store.Build(clause.Head, slots)) {
		return false
	}
	if clause.Code == 0 {
		return vm.Unify(body, vm.Atom("true"))
	}
	return vm.Unify(body, store.Build(store.RuleOf(clause).Body, slots))
}

// erase ends the life of a clause. If passed, the newest choice point is a scan that has gone past it.
func erase(clause *layout.Clause, passed bool) {
	pred := clause.Pred.At()
	store.Erase(clause, process.IsScanned(pred) && (!passed || pred.Scanner != process.Barrier()))
	if noteNewClauses(pred); store.Lingering > collector.SweepAt {
		collector.SweepClauses()
	}
}
