package engine

import (
	"math/bits"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/store"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// maxCallArity is the largest N of call/N.
const maxCallArity = 12

func init() {
	for arity := 1; arity <= maxCallArity; arity++ {
		defineControl("call", arity, callN)
	}
	defineControl(",", 2, callConjunction)
	defineControl(";", 2, callConstruct)
	defineControl("|", 2, callConstruct)
	defineControl("->", 2, callConstruct)
	defineControl("*->", 2, callConstruct)
	defineControl(":", 2, callQualified)
	vm.Define0("!", succeed)
	vm.Define2("$body", toBody)
}

//wasm:inline
func spill(h mem.Addr, a1, a2, a3, a4 Word) {
	*vm.Arg(3), *vm.Arg(2), *vm.Arg(1), *vm.Arg(0) = a4, a3, a2, a1
	vm.H = h
}

// Call makes the call of the instruction in caller, for native code.
//
//wasm:export Call
//wasm:tail
func Call(h mem.Addr, a1, a2, a3, a4 Word) Status {
	spill(h, a1, a2, a3, a4)
	vm.Callee = caller.At().Callee
	return dispatch()
}

// dispatch calls vm.Callee.
//
//wasm:tail
func dispatch() Status {
	pred := vm.Callee.At().Target.At()
	if pred == nil {
		if pred = store.Resolve(vm.Callee.At()); pred == nil {
			return callUndefined()
		}
	}
	if pred.MetaArgs != 0 {
		qualify(pred.MetaArgs)
	}
	if profiling && isProgram(pred) {
		return callCounted(pred)
	}
	if pred.Ticks != 0 {
		return mem.FuncAt[entryCode](pred.Code)(vm.H, *vm.Arg(0), *vm.Arg(1), *vm.Arg(2), *vm.Arg(3))
	}
	if vm.Fuel += 1 - layout.Tick; vm.Fuel < 0 {
		vm.Fuel--
		return pollAtCall(1)
	}
	if pred.Builtin != 0 {
		return callBuiltin(pred)
	}
	if pred.Code != 0 {
		return mem.FuncAt[controlCode](pred.Code)()
	}
	return callClauses(pred)
}

// qualify tells a meta-predicate which module its arguments come from.
func qualify(mask uint32) {
	for ; mask != 0; mask &= mask - 1 {
		arg := vm.Arg(bits.TrailingZeros32(mask))
		if t := arg.Deref(); !vm.Is(t, ":", 2) {
			*arg = pushTerm2(":", vm.Context(), t)
			vm.Fuel -= layout.Tick
		} else {
			*arg = Innermost(t)
		}
	}
}

// Innermost drops the qualifiers of Module:Term that a later one overrides.
//
//wasm:export Innermost
//wasm:nounwind
func Innermost(t Word) Word {
	const most = 1 << 10 // so that a cyclic term ends
	for n := 0; n < most && t.Arg(0).IsAtom() && vm.Is(t.Arg(1), ":", 2); n++ {
		t = t.Arg(1)
	}
	return t
}

//wasm:tail
func callUndefined() Status {
	noteUndefined()
	record := vm.Callee.At()
	if store.Resolve(undefinedPred.At()) == nil {
		culprit := pushTerm2("/", Word(record.Name), layout.Int(int64(record.Arity)))
		*vm.Arg(0) = pushTerm2("error", pushTerm2("existence_error", vm.Atom("procedure"), culprit), culprit)
		return throw()
	}
	*vm.Arg(0) = pushTerm2(":", Word(record.Module), pushGoal())
	vm.Callee = undefinedPred
	return dispatch()
}

// The built-in that is running.
var (
	//wasm:register
	builtin layout.Ptr[layout.Pred]

	//wasm:register
	succeeded bool

	// heapAtStart is vm.H when it began.
	//wasm:register
	heapAtStart mem.Addr
)

//wasm:inline
func runBuiltin() { succeeded = vm.RunBuiltin(builtin.At()) }

//wasm:tail
func callBuiltin(pred *layout.Pred) Status {
	builtin, heapAtStart = layout.PtrTo(pred), vm.H
	return mem.FuncAt[resumeCode](afterBuiltin(mem.Try(runBuiltin)))(vm.H)
}

//wasm:tail
func resumeUnwound(h mem.Addr) Status {
	if !retry(runBuiltin, builtin.At().Arity) {
		return abandon()
	}
	return resumeReturned(h)
}

//wasm:tail
func resumeReturned(mem.Addr) Status {
	if !succeeded {
		vm.Pending = 0
		return backtrack()
	}
	if vm.Pending != 0 {
		return wake()
	}
	return proceed()
}

// callN is call(:Goal, ...): calls Goal with up to 11 more arguments. A cut in it is local.
//
//wasm:tail
func callN() Status {
	extra := int(vm.Callee.At().Arity) - 1
	module, goal := vm.Context(), vm.Arg(0).Deref()
	for n := 0; n < 4 && vm.Is(goal, ":", 2) && goal.ArgCell(0).Deref().IsAtom(); n++ {
		goal, module = goal.ArgCell(1).Deref(), goal.ArgCell(0).Deref()
	}
	var record *layout.Pred
	if goal.IsCallable() && !vm.Is(goal, ":", 2) {
		record = vm.FindPred(module, goal, goal.Arity()+extra)
	}
	if record == nil {
		return callRarely()
	}
	own := int(record.Arity) - extra
	if own > 1 {
		for i := extra; i > 0; i-- {
			*vm.Arg(own + i - 1) = *vm.Arg(i)
		}
	} else if own == 0 {
		for i := range extra {
			*vm.Arg(i) = *vm.Arg(i + 1)
		}
	}
	for i := range own {
		*vm.Arg(i) = *goal.ArgCell(i)
	}
	vm.Callee = layout.PtrTo(record)
	return dispatch()
}

// callRarely takes the cases of call/N that may throw or allocate.
//
//wasm:tail
func callRarely() Status {
	heapAtStart = vm.H
	if !mem.Try(prepareCall) && !retry(prepareCall, vm.Callee.At().Arity) {
		return abandon()
	}
	return dispatch()
}

func prepareCall() {
	module, goal := vm.StripModule(vm.Context(), vm.Arg(0).Deref())
	if vm.Is(goal, ":", 2) {
		vm.Expected("module", goal.Arg(0))
	}
	vm.PredFor(module, vm.MustCallable(goal), goal.Arity()+int(vm.Callee.At().Arity)-1)
	*vm.Arg(0) = vm.Term2(":", module, goal)
}

var callPred layout.Ptr[layout.Pred]

func init() { callPred = systemPred("call", 1) }

// callIn calls a goal in a module.
//
//wasm:tail
func callIn(module, goal Word) Status {
	*vm.Arg(0), vm.Callee = pushTerm2(":", module, goal), callPred
	return dispatch()
}

// callQualified is +Module : :Goal: calls Goal in Module.
//
//wasm:tail
func callQualified() Status { return callIn(*vm.Arg(0), *vm.Arg(1)) }

// callConstruct hands a control construct that is called as a term to '$run_body'/3.
//
//wasm:tail
func callConstruct() Status {
	heapAtStart = vm.H
	if !mem.Try(convertConstruct) && !retry(convertConstruct, 2) {
		return abandon()
	}
	*vm.Arg(1), *vm.Arg(2), vm.Callee = vm.Context(), layout.Int(int64(barrier())), bodyPred
	return dispatch()
}

func convertConstruct() {
	name := Word(vm.Callee.At().Name)
	if name == vm.Atom("|") {
		name = vm.Atom(";")
	}
	goal := vm.NewCompound(name, 2)
	*goal.ArgCell(1), *goal.ArgCell(0) = *vm.Arg(1), *vm.Arg(0)
	*vm.Arg(0) = store.Body(goal)
}

// toBody is '$body'(+Term, -Body): Body is Term with a call around each variable goal.
func toBody(t, body Word) bool {
	vm.Callee = callPred
	return vm.Unify(body, store.Body(t))
}
