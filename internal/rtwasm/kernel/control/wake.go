package control

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/process"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// An attributed variable is bound only by a built-in or by the emulator's match
// of a head, and goals wake just after either: before any cut or test that
// follows. A frame holds the vm.Waking meanwhile.
var wakingMap layout.FrameMap

func init() { wakingMap.Live, wakingMap.Ticks = 1<<vm.WakingWords-1, 1 }

func wakingIn(frame layout.Ptr[layout.Frame]) *vm.Waking {
	return mem.At[vm.Waking](mem.Addr(process.SlotsOf(frame)))
}

// Wake does the jobs in vm.Pending, and then goes on with the continuation.
//
//wasm:tail
//wasm:unit waking
func Wake() Status {
	frame := process.NewFrame(vm.WakingWords)
	begun := wakingIn(frame).Begin()
	process.EnterFrame(frame, 0)
	process.Cont = process.ContinueAt(resumeWaking, mem.AddrOf(&wakingMap))
	if !begun && !tryWaking(takePending) {
		return Abandon()
	}
	return resumeWaking(vm.H)
}

func takePending() { wakingIn(process.Env).TakePending() }

// tryWaking runs a step that may unwind, and so may move the frame.
//
//wasm:noinline
func tryWaking(step func()) bool {
	HeapAtStart, arena.Urgent = vm.H, false
	return mem.Try(step) || Retry(step, 0)
}

// resumeWaking calls the next woken goal or hook.
//
//wasm:tail
func resumeWaking(h mem.Addr) Status {
	vm.H = h
	w := wakingIn(process.Env)
	if mem.Addr(process.Env) >= process.Choice.At().EnvTop || !w.AtOwnPriority() {
		return reopenWaking()
	}
	if next := w.NextQuickly(); next != 0 {
		return callWoken(next)
	}
	return wakeSlowly()
}

// reopenWaking follows a goal that ran at another priority, or left a choice point that needs the frame as it is.
//
//wasm:tail
//wasm:noinline
func reopenWaking() Status {
	if shared := process.Env; mem.Addr(shared) >= process.Choice.At().EnvTop {
		process.Env = process.NewFrame(vm.WakingWords)
		vm.CopyCells(mem.Addr(process.Env), mem.Addr(shared), layout.FrameSize/cellSize+vm.WakingWords)
	}
	if !tryWaking(restorePriority) {
		return Abandon()
	}
	return resumeWaking(vm.H)
}

func restorePriority() { vm.SetPriority(int(wakingIn(process.Env).Priority.Int())) }

var woken vm.Suspension

func advance() { woken = wakingIn(process.Env).Advance() }

//wasm:tail
//wasm:noinline
func wakeSlowly() Status {
	if wakingIn(process.Env).Done() {
		process.LeaveFrame()
		return process.Proceed()
	}
	if !tryWaking(advance) {
		return Abandon()
	}
	if woken == 0 {
		return resumeWaking(vm.H)
	}
	return callWoken(Word(woken))
}

// callWoken calls a suspension's goal, or the hook for a link of attributes. The last needs
// no frame, so a process that hands over to another for ever runs in constant space.
//
//wasm:tail
func callWoken(next Word) Status {
	w := wakingIn(process.Env)
	if w.Done() && w.AtOwnPriority() {
		process.LeaveFrame()
	}
	vm.Fuel -= layout.Tick
	if vm.Watched() {
		return callWatcher(next, w.Value)
	}
	if vm.IsAttribute(next) {
		return callHook(*next.ArgCell(0), *next.ArgCell(1), w.Value)
	}
	module, goal := *next.ArgCell(2), *next.ArgCell(1)
	record := lastWoken.At()
	if record == nil || record.Module != module.Key() || goal.Key() != lastWokenKey {
		return callDirectly(module, goal)
	}
	return EnterGoal(record, goal)
}

// EnterGoal calls a goal through its record. Native code and small built-ins get their arguments straight from the term.
//
//wasm:tail
func EnterGoal(record *layout.Pred, goal Word) Status {
	vm.Callee = layout.PtrTo(record)
	pred := record.Target.At()
	if pred != nil && pred.Ticks != 0 && pred.MetaArgs == 0 && pred.Arity <= layout.RegisterArgs && !process.Profiling {
		// The cells after the arguments are harmless, as are those at address 0 for an atom.
		args := mem.At[[layout.RegisterArgs]Word](goal.Addr())
		return mem.FuncAt[process.EntryCode](pred.Code)(vm.H, args[0], args[1], args[2], args[3])
	}
	if pred != nil && pred.Builtin != 0 && pred.Arity-1 < 2 && pred.MetaArgs == 0 && vm.Fuel >= layout.Tick {
		vm.Fuel += 1 - layout.Tick
		Builtin, HeapAtStart, arena.Urgent = layout.PtrTo(pred), vm.H, false
		if *vm.Arg(0) = goal.ArgCell(0).Deref(); pred.Arity == 1 {
			return mem.FuncAt[process.ResumeCode](AfterBuiltin(mem.Try(RunBuiltin1)))(vm.H)
		}
		*vm.Arg(1) = goal.ArgCell(1).Deref()
		return mem.FuncAt[process.ResumeCode](AfterBuiltin(mem.Try(RunBuiltin2)))(vm.H)
	}
	for i := range int(record.Arity) {
		*vm.Arg(i) = *goal.ArgCell(i)
	}
	return Dispatch()
}

// The predicate of the latest woken goal, which the next is likely to share, and the key of its calls.
var (
	lastWoken    layout.Ptr[layout.Pred]
	lastWokenKey layout.Key
)

// callDirectly is callIn, but goes straight to a predicate that module has called before.
//
//wasm:tail
//wasm:noinline
func callDirectly(module, goal Word) Status {
	var record *layout.Pred
	if goal = goal.Deref(); goal.IsCallable() && goal.Key().ShortArity() < layout.WideArity {
		record = vm.FindPred(module, goal, goal.Key().ShortArity())
	}
	if record == nil {
		return callIn(module, goal)
	}
	lastWoken, lastWokenKey = layout.PtrTo(record), goal.Key()
	return EnterGoal(record, goal)
}

// hooks remembers the records of attr_unify_hook/2, of which there may be many.
var hooks [64]layout.Ptr[layout.Pred]

//wasm:tail
func callHook(module, attribute, value Word) Status {
	known := &hooks[module.AtomIndex()%uint32(len(hooks))]
	if *known == 0 || known.At().Module != module.Key() {
		if *known = layout.PtrTo(vm.FindPred(module, vm.Atom("attr_unify_hook"), 2)); *known == 0 {
			return callIn(module, process.PushTerm2("attr_unify_hook", attribute, value))
		}
	}
	*vm.Arg(1), *vm.Arg(0), vm.Callee = value, attribute, *known
	return Dispatch()
}

var watcherPred layout.Ptr[layout.Pred]

func init() {
	watcherPred = process.SystemPred("$woken", 1)
	vm.Define2("$watch_waking", watchWaking)
}

// watchWaking is '$watch_waking'(-Old, +New): swaps the Boolean vm.Watched.
func watchWaking(old, on Word) bool {
	if !vm.Unify(old, vm.Bool(vm.Watched())) {
		return false
	}
	vm.SetWatched(on == vm.Atom("true"))
	return true
}

// callWatcher gives the debugger a suspension, or a hook in the form of one.
//
//wasm:tail
//wasm:noinline
func callWatcher(next, value Word) Status {
	if link := next; vm.IsAttribute(link) {
		goal := process.PushTerm2("attr_unify_hook", *link.ArgCell(1), value)
		next = process.PushTerm(vm.Atom("$suspension"), 3)
		*next.ArgCell(0), *next.ArgCell(1), *next.ArgCell(2) = vm.Int(int64(vm.Executed)), goal, *link.ArgCell(0)
	}
	*vm.Arg(0), vm.Callee = next, watcherPred
	return Dispatch()
}
