package database

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/control"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/emulator"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/process"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/store"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// An inspection is a scan that unifies clauses with a head and a body. Its
// arguments are Head, Body, Reference and one of these purposes.
const (
	toRead = iota
	toReference
	toRun
	toRetract
	toRetractAll

	inspectionArgs = 4
)

var matchPred layout.Ptr[layout.Pred]

func init() {
	process.InspectionScan = retryInspection
	process.DefineControl("clause", 2, inspect)
	process.DefineControl("retract", 1, inspect)
	process.DefineControl("$clause", 3, inspect)
	process.DefineControl("$public_clause", 3, inspect)
	process.DefineControl("$running_clause", 3, inspect)
	process.DefineControl("$retract_each", 1, inspect)
	vm.Define4("$match_clause", matchSelected)
	matchPred = process.SystemPred("$match_clause", inspectionArgs)
}

// The inspection that is starting.
var inspection struct {
	pred       *layout.Pred
	head, body Word
	purpose    int64
}

// inspect is clause(:Head, ?Body): Head :- Body unifies with a clause.
//
// It is also retract(:Clause): removes a clause that unifies with Clause, and another on backtracking.
//
//wasm:tail
//wasm:opens inspection
func inspect() Status {
	control.HeapAtStart = vm.H
	if !mem.Try(prepareInspection) && !control.Retry(prepareInspection, vm.Callee.At().Arity) {
		return control.Abandon()
	}
	i := &inspection
	if i.pred == nil {
		return process.Backtrack()
	}
	clause, ok := emulator.Cursor.Open(i.pred, i.head.Addr())
	if !ok {
		return emulator.BuildIndex()
	} else if clause == nil {
		return process.Backtrack()
	}
	if i.purpose != toReference && i.purpose != toRun {
		*vm.Arg(2) = vm.Nil()
	}
	*vm.Arg(0), *vm.Arg(1), *vm.Arg(3) = i.head, i.body, layout.Int(i.purpose)
	if scanGoesOn = !emulator.Cursor.Done(); scanGoesOn {
		emulator.PushScan(retryInspection, i.pred, inspectionArgs, vm.H, vm.TR)
	}
	return inspectClause(clause)
}

func prepareInspection() {
	i, callee := &inspection, vm.Callee.At()
	var module Word
	switch name := Word(callee.Name); {
	case name == vm.Atom("retract"):
		module, i.head, _, i.body = splitClause(vm.Context(), vm.Arg(0).Deref())
		i.purpose = toRetract
	case callee.Arity == 1:
		vm.Callee = process.SystemPred("retractall", 1)
		module, i.head = mustHead(Word(callee.Module), vm.Arg(0).Deref())
		i.body, i.purpose = vm.Nil(), toRetractAll
	default:
		module, i.head = mustHead(vm.Context(), vm.Arg(0).Deref())
		i.body, i.purpose = vm.Arg(1).Deref(), toRead
		if callee.Arity == 3 {
			i.purpose = toReference
		}
	}
	i.pred = store.Lookup(module, i.head, i.head.Arity())
	if Unshelve(i.pred); i.purpose >= toRetract {
		i.pred = retractable(module, i.head, i.pred)
	} else if Word(callee.Name) == vm.Atom("$running_clause") {
		prepareToRun()
	} else if Word(callee.Name) != vm.Atom("$clause") {
		mustBeReadable(i.pred, i.body)
	}
	vm.Callee = layout.PtrTo(callee)
}

// prepareToRun starts '$running_clause'(:Goal, -Body, -Reference), which sees the
// clauses that a call would: those of a predicate imported under another name,
// and those erased since it began, whose Reference stays unbound.
func prepareToRun() {
	i := &inspection
	if i.purpose = toRun; i.pred == nil || Word(i.pred.Name) == i.head.Name() {
		return
	}
	renamed := Word(i.pred.Name)
	if i.pred.Arity > 0 {
		renamed = vm.NewCompound(renamed, int(i.pred.Arity))
		for n := range int(i.pred.Arity) {
			*renamed.ArgCell(n) = i.head.Arg(n)
		}
	}
	i.head = renamed
}

func retractable(module, head Word, pred *layout.Pred) *layout.Pred {
	if pred != nil && pred.Flags&layout.PredDynamic != 0 {
		return pred
	}
	own := assertTarget(vm.PredFor(module, head, head.Arity()))
	if inspection.purpose == toRetractAll {
		own.Flags |= layout.PredDefined | layout.PredDynamic
		noteChange(own)
	}
	return nil
}

// mustBeReadable checks the arguments of clause/2. Only ISO hides a program's static clauses.
func mustBeReadable(pred *layout.Pred, body Word) {
	if !body.IsVar() {
		vm.MustCallable(body)
	}
	if pred != nil && pred.Flags&layout.PredDynamic == 0 && (vm.ISO || pred.Module == vm.Atom("system").Key()) {
		vm.PermissionError("access", "private_procedure", vm.Indicator(Word(pred.Name), int(pred.Arity)))
	}
}

// scanGoesOn says that the newest choice point is the scan that gave selected.
var scanGoesOn bool

//wasm:tail
//wasm:unit inspection
func retryInspection() Status {
	process.Restore()
	scan := process.Choice
	emulator.RestoreArgs(scan.At())
	rest := process.CursorOf(scan.At())
	clause := rest.NextOfAll(vm.Arg(0).Deref().Addr())
	if rest.Done() {
		process.PopChoice()
	}
	scanGoesOn = process.Choice == scan
	return inspectClause(clause)
}

//wasm:tail
func inspectClause(clause *layout.Clause) Status {
	process.Selected, vm.Callee = clause, matchPred
	vm.Fuel -= layout.Tick
	return control.CallBuiltin(matchPred.At())
}

func matchSelected(head, body, ref, purpose Word) bool {
	clause := process.Selected
	if clause == nil {
		return false
	}
	if purpose.Int() == toRetractAll {
		body = vm.NewVar()
	}
	alive := clause.Died == layout.Alive
	matched := (alive || purpose.Int() != toReference) && unifyClause(clause, head, body)
	if matched && alive && (purpose.Int() == toReference || purpose.Int() == toRun) {
		store.ReserveReference()
		matched = vm.Unify(ref, store.Reference(clause))
	}
	erases := matched && alive && purpose.Int() >= toRetract
	if erases && vm.Pending != 0 { // a goal that the unification woke may yet refuse the clause
		store.ReserveReference()
		vm.ThenAlso(vm.Atom("system"), vm.Term1("$erase_matched", store.Reference(clause)))
		erases = false
	}
	if process.Selected = nil; erases {
		erase(clause, scanGoesOn)
	}
	return matched
}
