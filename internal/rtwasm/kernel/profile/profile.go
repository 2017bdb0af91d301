// Package profile counts the calls and redos of the program's predicates.
package profile

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/process"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/store"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// Word is a Prolog term.
type Word = layout.Word

// An arc counts the calls from one of the program's predicates to another. A
// predicate's redos are in its arc that has no caller.
type arc struct {
	callee, caller             layout.Ptr[layout.Pred]
	calls, redos, choicePoints int64
}

var Counts struct {
	Arcs arena.Vector[arc] // a hash table, at most half full
	Used int

	// The latest call that a clause of the program made, until it is counted.
	caller, callee layout.Ptr[layout.Pred]
}

func init() {
	vm.Define2("$profiling", swapProfiling)
	vm.Define1("$profile_arcs", listArcs)
	vm.Define0("reset_profile", resetProfile)
}

// swapProfiling is '$profiling'(-Old, +New): swaps the Boolean that turns counting on.
//
//wasm:opens profiler large
func swapProfiling(old, on Word) bool {
	if !vm.Unify(old, vm.Bool(process.Profiling)) {
		return false
	}
	process.Profiling, Counts.callee = on.Deref() == vm.Atom("true"), 0
	return true
}

// resetProfile is reset_profile: drops all the profiler's counts.
func resetProfile() bool {
	Counts.Arcs.Release()
	Counts.Used = 0
	return true
}

// listArcs is '$profile_arcs'(-Arcs): arc(Callee, Caller, counts(Calls, Redos, ChoicePoints)) for each. Caller may be query.
func listArcs(arcs Word) bool {
	var list vm.ListBuilder
	for i := range Counts.Arcs.Len() {
		if a := Counts.Arcs.At(i); a.calls+a.redos != 0 {
			from := vm.Atom("query")
			if a.caller != 0 {
				from = process.IndicatorOf(a.caller.At())
			}
			counts := vm.Term3("counts", vm.Int(a.calls), vm.Int(a.redos), vm.Int(a.choicePoints))
			list.Add(vm.Term3("arc", process.IndicatorOf(a.callee.At()), from, counts))
		}
	}
	return vm.Unify(arcs, list.End(vm.Nil()))
}

// slotOf returns the arc from caller to callee, or the empty one where it belongs.
func slotOf(callee, caller layout.Ptr[layout.Pred]) *arc {
	const golden = 0x9E3779B1
	for i := (uint32(callee) + 31*uint32(caller)) * golden >> 8; ; i++ {
		a := Counts.Arcs.At(int(i) & (Counts.Arcs.Len() - 1))
		if a.callee == 0 || a.callee == callee && a.caller == caller {
			return a
		}
	}
}

func arcOf(callee, caller layout.Ptr[layout.Pred]) *arc {
	a := slotOf(callee, caller)
	if a.callee == 0 {
		a.callee, a.caller = callee, caller
		Counts.Used++
	}
	return a
}

// GrowArcs doubles the table of arcs.
func GrowArcs() {
	var larger arena.Vector[arc]
	clear(larger.Extend(max(2*Counts.Arcs.Len(), 64)))
	smaller := Counts.Arcs
	Counts.Arcs = larger
	for i := range smaller.Len() {
		if a := smaller.At(i); a.callee != 0 {
			*slotOf(a.callee, a.caller) = *a
		}
	}
	smaller.Release()
}

// IsProgram reports whether pred is the program's, and so is counted.
func IsProgram(pred *layout.Pred) bool { return !store.IsLibrary(pred.Module) }

// NoteCall notes the call that instr makes, and reports whether its clause may
// leave first. It stays for a library, so that goals called from there find it.
//
//wasm:unit profiler
func NoteCall(instr *layout.Instr) bool {
	from := instr.Clause.At().Pred
	if !IsProgram(from.At()) {
		Counts.callee = 0
		return instr.Last
	}
	Counts.caller, Counts.callee = from, instr.Callee
	target := store.Resolve(instr.Callee.At())
	return instr.Last && target != nil && (IsProgram(target) || isCallN(target))
}

func isCallN(pred *layout.Pred) bool { return pred.Name == vm.Atom("call").Key() }

// programCaller returns the predicate of the program that is making this call, or 0.
func programCaller() layout.Ptr[layout.Pred] {
	const furthest = 64
	noted := Counts.callee
	if Counts.callee = 0; noted == vm.Callee || noted != 0 && isCallN(noted.At()) {
		return Counts.caller
	}
	next, frame := process.Cont, process.Env
	for n := 0; n < furthest && mem.Addr(frame) != process.Own.EnvBase; n++ {
		if instr := process.InstrOf(next); instr != nil && IsProgram(instr.Clause.At().Pred.At()) {
			return instr.Clause.At().Pred
		}
		next, frame = frame.At().Cont, frame.At().Prev
	}
	return 0
}

//wasm:noinline
func CountCall(pred layout.Ptr[layout.Pred], leavesChoice bool) {
	counts := arcOf(pred, programCaller())
	if counts.calls++; leavesChoice {
		counts.choicePoints++
		arcOf(pred, 0)
	}
}

// CountRedo passes over a choice point that is older than the counts.
//
//wasm:unit profiler
func CountRedo(clause *layout.Clause) {
	if Counts.Used != 0 {
		if a := slotOf(clause.Pred, 0); a.callee != 0 {
			a.redos++
		}
	}
}
