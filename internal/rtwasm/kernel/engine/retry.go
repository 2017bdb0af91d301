package engine

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/store"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// maxAttempts bounds how often one built-in starts again. Each demand is at
// least half as large again as the one before.
const maxAttempts = 64

// ball is why retry gave up: an exception, or 0 for a wait that the host will end.
var ball Word

// replacement is the goal that the built-in left in its place, or 0.
var replacement Word

// retry follows the unwinding of step, which reads only the first args argument
// registers. While the cause is a shortage, it makes room and runs step again.
// It reports whether step returned in the end.
//
//wasm:noinline
func retry(step func(), args uint32) bool {
	var want demand
	for attempt := 0; ; attempt++ {
		cause, committed := vm.Unwound.Cause, arena.Urgent
		vm.Tidy()
		vm.Unwound.Cause, arena.Urgent = vm.ArenaShort, false
		switch cause {
		case vm.Thrown:
			ball = vm.Unwound.Ball
			return false
		case vm.Replaced:
			replacement = vm.Unwound.Ball
			return false
		case vm.Interrupted:
			ball = interruption()
			return false
		case vm.HeapShort:
			want.heap = max(want.heap+want.heap/2, uint64(vm.H-heapAtStart)+vm.Unwound.Bytes)
		case vm.TrailShort:
			want.trail = 2 * uint64(vm.Trail.End-vm.Trail.Base)
		case vm.AttributedShort:
			want.attributed = 2*want.attributed + vm.Unwound.Bytes
			if attempt != 0 {
				want.attributed += uint64(vm.Attributed.Room)
			}
		case vm.ArenaShort:
			want.arena = max(want.arena+want.arena/2, arena.Wanted)
		}
		liveArgs = args
		if attempt == 0 {
			arena.ReleaseScratch(keptScratch)
			atomsDue = vm.NewAtomBytes > uint64(arena.Used-stacksSize())/16
		}
		if committed || attempt == maxAttempts || !rearrange(want) {
			arena.ReleaseScratch(keptScratch)
			ball = shortage()
			return false
		}
		heapAtStart = vm.H
		if mem.Try(step) {
			return true
		}
	}
}

// abandon ends a call for which retry gave up.
//
//wasm:tail
func abandon() Status {
	switch goal := replacement; {
	case goal != 0:
		replacement = 0
		return callIn(vm.Atom("system"), goal)
	case ball == 0:
		vm.RequestPoll() // an event may have ended the wait
		return leave(Paused, dispatch)
	case isErrorEvent():
		return raiseErrorEvent()
	}
	*vm.Arg(0) = ball
	return throw()
}

// outOfMemory builds its ball in the heap's margin.
func outOfMemory() Word {
	vm.RequestPoll()
	return pushTerm2("error", pushTerm1("resource_error", vm.Atom("memory")), store.PushVar())
}
