package engine

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/store"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// While profiling, the emulator runs the program's predicates, native or not,
// and counts. So native code needs no counters.
//
//wasm:register
var profiling bool

// An arc counts the calls from one of the program's predicates to another. A
// predicate's redos are in its arc that has no caller.
type arc struct {
	callee, caller             layout.Ptr[layout.Pred]
	calls, redos, choicePoints int64
}

var profile struct {
	arcs arena.Vector[arc] // a hash table, at most half full
	used int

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
	if !vm.Unify(old, vm.Bool(profiling)) {
		return false
	}
	profiling, profile.callee = on.Deref() == vm.Atom("true"), 0
	return true
}

// resetProfile is reset_profile: drops all the profiler's counts.
func resetProfile() bool {
	profile.arcs.Release()
	profile.used = 0
	return true
}

// listArcs is '$profile_arcs'(-Arcs): arc(Callee, Caller, counts(Calls, Redos, ChoicePoints)) for each. Caller may be query.
func listArcs(arcs Word) bool {
	var list vm.ListBuilder
	for i := range profile.arcs.Len() {
		if a := profile.arcs.At(i); a.calls+a.redos != 0 {
			from := vm.Atom("query")
			if a.caller != 0 {
				from = indicatorOf(a.caller.At())
			}
			counts := vm.Term3("counts", vm.Int(a.calls), vm.Int(a.redos), vm.Int(a.choicePoints))
			list.Add(vm.Term3("arc", indicatorOf(a.callee.At()), from, counts))
		}
	}
	return vm.Unify(arcs, list.End(vm.Nil()))
}

// slotOf returns the arc from caller to callee, or the empty one where it belongs.
func slotOf(callee, caller layout.Ptr[layout.Pred]) *arc {
	const golden = 0x9E3779B1
	for i := (uint32(callee) + 31*uint32(caller)) * golden >> 8; ; i++ {
		a := profile.arcs.At(int(i) & (profile.arcs.Len() - 1))
		if a.callee == 0 || a.callee == callee && a.caller == caller {
			return a
		}
	}
}

func arcOf(callee, caller layout.Ptr[layout.Pred]) *arc {
	a := slotOf(callee, caller)
	if a.callee == 0 {
		a.callee, a.caller = callee, caller
		profile.used++
	}
	return a
}

func growArcs() {
	var larger arena.Vector[arc]
	clear(larger.Extend(max(2*profile.arcs.Len(), 64)))
	smaller := profile.arcs
	profile.arcs = larger
	for i := range smaller.Len() {
		if a := smaller.At(i); a.callee != 0 {
			*slotOf(a.callee, a.caller) = *a
		}
	}
	smaller.Release()
}

func isProgram(pred *layout.Pred) bool { return !store.IsLibrary(pred.Module) }

// noteCall notes the call that instr makes, and reports whether its clause may
// leave first. It stays for a library, so that goals called from there find it.
//
//wasm:unit profiler
func noteCall(instr *layout.Instr) bool {
	from := instr.Clause.At().Pred
	if !isProgram(from.At()) {
		profile.callee = 0
		return instr.Last
	}
	profile.caller, profile.callee = from, instr.Callee
	target := store.Resolve(instr.Callee.At())
	return instr.Last && target != nil && (isProgram(target) || isCallN(target))
}

func isCallN(pred *layout.Pred) bool { return pred.Name == vm.Atom("call").Key() }

// programCaller returns the predicate of the program that is making this call, or 0.
func programCaller() layout.Ptr[layout.Pred] {
	const furthest = 64
	noted := profile.callee
	if profile.callee = 0; noted == vm.Callee || noted != 0 && isCallN(noted.At()) {
		return profile.caller
	}
	next, frame := cont, env
	for n := 0; n < furthest && mem.Addr(frame) != envBase; n++ {
		if instr := instrOf(next); instr != nil && isProgram(instr.Clause.At().Pred.At()) {
			return instr.Clause.At().Pred
		}
		next, frame = frame.At().Cont, frame.At().Prev
	}
	return 0
}

// callCounted is the end of dispatch for a predicate that is being profiled.
//
//wasm:tail
//wasm:unit profiler
func callCounted(pred *layout.Pred) Status {
	if vm.Fuel += 1 - layout.Tick; vm.Fuel < 0 {
		vm.Fuel--
		return pollAtCall(1)
	}
	if 2*(profile.used+2) > profile.arcs.Len() {
		heapAtStart = vm.H
		if !mem.Try(growArcs) && !retry(growArcs, pred.Arity) {
			return abandon()
		}
	}
	first, ok := cursor.Open(pred, layout.ArgsAddr)
	if !ok {
		return buildIndex()
	}
	countCall(layout.PtrTo(pred))
	return tryFirst(first)
}

//wasm:noinline
func countCall(pred layout.Ptr[layout.Pred]) {
	counts := arcOf(pred, programCaller())
	if counts.calls++; !cursor.Done() {
		counts.choicePoints++
		arcOf(pred, 0)
	}
}

// countRedo passes over a choice point that is older than the counts.
//
//wasm:unit profiler
func countRedo(clause *layout.Clause) {
	if profile.used != 0 {
		if a := slotOf(clause.Pred, 0); a.callee != 0 {
			a.redos++
		}
	}
}
