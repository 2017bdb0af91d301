package engine

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// Only a built-in binds an attributed variable, so goals wake just after a
// built-in: before any cut or test that follows. While a woken goal runs, a
// frame holds these words, which between goals are the argument registers.
const (
	wakingPending  = iota // the pending suspensions that have yet to run
	wakingPriority        // of the goal that was interrupted
	wakingWords
)

var wakingMap layout.FrameMap

func init() { wakingMap.Live, wakingMap.Ticks = 1<<wakingPending, 1 }

func dropPending() { vm.Pending, vm.LastPending = 0, 0 }

// wake ends a built-in that has left something in vm.Pending.
//
//wasm:tail
func wake() Status {
	*vm.Arg(wakingPending), *vm.Arg(wakingPriority) = vm.Pending, layout.Int(int64(vm.Priority()))
	if dropPending(); !succeeded {
		return backtrack()
	}
	return runWoken()
}

//wasm:tail
func resumeWaking(h mem.Addr) Status {
	vm.H = h
	*vm.Arg(wakingPending), *vm.Arg(wakingPriority) = *env.At().Slot(wakingPending), *env.At().Slot(wakingPriority)
	leaveFrame()
	return runWoken()
}

var woken vm.Suspension

var watcherPred layout.Ptr[layout.Pred]

func init() {
	watcherPred = systemPred("$woken", 1)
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

func takeWoken() { woken = vm.TakeNext(vm.Arg(wakingPending), int(vm.Arg(wakingPriority).Int())) }

// runWoken calls the next woken goal. The last needs no frame, so a process
// that hands over to another for ever runs in constant space.
//
//wasm:tail
func runWoken() Status {
	heapAtStart = vm.H
	if !mem.Try(takeWoken) && !retry(takeWoken, wakingWords) {
		return abandon()
	}
	if woken == 0 {
		return proceed()
	}
	pending, priority := *vm.Arg(wakingPending), int(vm.Arg(wakingPriority).Int())
	if pending != vm.Nil() || vm.Priority() != priority || vm.AnyWoken(priority) {
		frame := newFrame(wakingWords)
		*frame.At().Slot(wakingPending), *frame.At().Slot(wakingPriority) = pending, *vm.Arg(wakingPriority)
		enterFrame(frame, 0)
		cont = continueAt(resumeWaking, mem.AddrOf(&wakingMap))
	}
	vm.Fuel -= layout.Tick
	if vm.Watched() {
		*vm.Arg(0), vm.Callee = Word(woken), watcherPred
		return dispatch()
	}
	module, goal := woken.Module(), woken.Goal()
	if goal.IsCallable() {
		if record := vm.FindPred(module, goal, goal.Arity()); record != nil {
			vm.CopyCells(layout.ArgsAddr, goal.Addr(), record.Arity)
			vm.Callee = layout.PtrTo(record)
			return dispatch()
		}
	}
	return callIn(module, goal)
}
