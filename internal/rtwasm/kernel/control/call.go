// Package control passes control between goals: it dispatches calls, throws, wakes and polls.
//
// It does so only by tail calls, so the Wasm stack holds no Prolog state, and any poll may return
// to the host. Inside the kernel the arguments lie at layout.ArgsAddr and the heap top in vm.H.
// Native code has both in parameters, and enters through the functions that are exported to Wasm.
package control

import (
	"math/bits"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/process"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/profile"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/store"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// Word is a Prolog term.
type Word = layout.Word

// Status says why the machine returned.
type Status = process.Status

const cellSize = layout.CellSize

// maxCallArity is the largest N of call/N.
const maxCallArity = 12

func init() {
	for arity := 1; arity <= maxCallArity; arity++ {
		process.DefineControl("call", arity, CallN)
	}
	process.DefineControl(",", 2, callConjunction)
	process.DefineControl(";", 2, callConstruct)
	process.DefineControl("|", 2, callConstruct)
	process.DefineControl("->", 2, callConstruct)
	process.DefineControl("*->", 2, callConstruct)
	process.DefineControl(":", 2, callQualified)
	vm.Define0("!", succeed)
	vm.Define2("$body", toBody)
}

// Spill stores the registers that native code passes as parameters.
//
//wasm:inline
func Spill(h mem.Addr, a1, a2, a3, a4 Word) {
	*vm.Arg(3), *vm.Arg(2), *vm.Arg(1), *vm.Arg(0) = a4, a3, a2, a1
	vm.H = h
}

// Call makes the call of the instruction in caller, for native code.
//
//wasm:export Call
//wasm:tail
func Call(h mem.Addr, a1, a2, a3, a4 Word) Status {
	Spill(h, a1, a2, a3, a4)
	vm.Callee = process.Caller.At().Callee
	return Dispatch()
}

// The ways into the emulator, which sets them: plainly, and for the profiler.
var (
	Emulate         func(pred *layout.Pred) Status
	EmulateCounting func(pred *layout.Pred) Status
)

// Dispatch calls vm.Callee.
//
//wasm:tail
func Dispatch() Status {
	pred := vm.Callee.At().Target.At()
	if pred == nil {
		if pred = store.Resolve(vm.Callee.At()); pred == nil {
			return callUndefined()
		}
	}
	if pred.MetaArgs != 0 {
		qualify(pred.MetaArgs)
	}
	if process.Profiling && profile.IsProgram(pred) {
		return EmulateCounting(pred)
	}
	if pred.Ticks != 0 {
		return mem.FuncAt[process.EntryCode](pred.Code)(vm.H, *vm.Arg(0), *vm.Arg(1), *vm.Arg(2), *vm.Arg(3))
	}
	if vm.Fuel += 1 - layout.Tick; vm.Fuel < 0 {
		vm.Fuel--
		return PollAtCall(1)
	}
	if pred.Builtin != 0 {
		return CallBuiltin(pred)
	}
	if pred.Code != 0 {
		return mem.FuncAt[process.ControlCode](pred.Code)()
	}
	return Emulate(pred)
}

// qualify tells a meta-predicate which module its arguments come from.
func qualify(mask uint32) {
	for ; mask != 0; mask &= mask - 1 {
		arg := vm.Arg(bits.TrailingZeros32(mask))
		if t := arg.Deref(); !vm.Is(t, ":", 2) {
			*arg = process.PushTerm2(":", vm.Context(), t)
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
		culprit := process.PushTerm2("/", Word(record.Name), layout.Int(int64(record.Arity)))
		*vm.Arg(0) = process.PushTerm2("error", process.PushTerm2("existence_error", vm.Atom("procedure"), culprit), culprit)
		return Throw()
	}
	*vm.Arg(0) = process.PushTerm2(":", Word(record.Module), process.PushGoal())
	vm.Callee = undefinedPred
	return Dispatch()
}

// The built-in that is running.
var (
	//wasm:register
	Builtin layout.Ptr[layout.Pred]

	//wasm:register
	succeeded bool

	// HeapAtStart is vm.H when it began.
	//wasm:register
	HeapAtStart mem.Addr
)

//wasm:inline
func runBuiltin() { succeeded = vm.RunBuiltin(Builtin.At()) }

// CallBuiltin runs a built-in on the argument registers.
//
//wasm:tail
func CallBuiltin(pred *layout.Pred) Status {
	Builtin, HeapAtStart = layout.PtrTo(pred), vm.H
	return mem.FuncAt[process.ResumeCode](AfterBuiltin(mem.Try(runBuiltin)))(vm.H)
}

//wasm:tail
func resumeUnwound(h mem.Addr) Status {
	if !Retry(runBuiltin, Builtin.At().Arity) {
		return Abandon()
	}
	return resumeReturned(h)
}

//wasm:tail
func resumeReturned(mem.Addr) Status {
	if !succeeded {
		vm.Pending = 0
		return process.Backtrack()
	}
	if vm.Pending != 0 {
		return Wake()
	}
	return process.Proceed()
}

// CallN is call(:Goal, ...): calls Goal with up to 11 more arguments. A cut in it is local.
//
//wasm:tail
func CallN() Status {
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
	return Dispatch()
}

// callRarely takes the cases of call/N that may throw or allocate.
//
//wasm:tail
func callRarely() Status {
	HeapAtStart = vm.H
	if !mem.Try(prepareCall) && !Retry(prepareCall, vm.Callee.At().Arity) {
		return Abandon()
	}
	return Dispatch()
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

func init() { callPred = process.SystemPred("call", 1) }

// callIn calls a goal in a module.
//
//wasm:tail
func callIn(module, goal Word) Status {
	*vm.Arg(0), vm.Callee = process.PushTerm2(":", module, goal), callPred
	return Dispatch()
}

// callQualified is +Module : :Goal: calls Goal in Module.
//
//wasm:tail
func callQualified() Status { return callIn(*vm.Arg(0), *vm.Arg(1)) }

// callConstruct hands a control construct that is called as a term to '$run_body'/3.
//
//wasm:tail
func callConstruct() Status {
	HeapAtStart = vm.H
	if !mem.Try(convertConstruct) && !Retry(convertConstruct, 2) {
		return Abandon()
	}
	*vm.Arg(1), *vm.Arg(2), vm.Callee = vm.Context(), barrierTerm(), bodyPred
	return Dispatch()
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

// RunBuiltin1 runs the built-in on one dereferenced argument.
//
//wasm:inline
func RunBuiltin1() { succeeded = mem.FuncAt[func(a Word) bool](Builtin.At().Builtin)(*vm.Arg(0)) }

// RunBuiltin2 runs the built-in on two.
//
//wasm:inline
func RunBuiltin2() {
	succeeded = mem.FuncAt[func(a, b Word) bool](Builtin.At().Builtin)(*vm.Arg(0), *vm.Arg(1))
}

// RunBuiltin3 runs the built-in on three.
//
//wasm:inline
func RunBuiltin3() {
	succeeded = mem.FuncAt[func(a, b, c Word) bool](Builtin.At().Builtin)(*vm.Arg(0), *vm.Arg(1), *vm.Arg(2))
}

// AfterBuiltin returns the code that follows a built-in.
//
//wasm:inline
func AfterBuiltin(returned bool) uint32 {
	switch {
	case !returned:
		return mem.FuncIndex(resumeUnwound)
	case succeeded && vm.Pending == 0:
		return process.Cont.Code()
	}
	return mem.FuncIndex(resumeReturned)
}
