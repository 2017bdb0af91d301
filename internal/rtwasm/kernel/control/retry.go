package control

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/collector"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/process"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// maxAttempts bounds how often one built-in starts again. Each demand is at
// least half as large again as the one before.
const maxAttempts = 64

// Ball is why retry gave up: an exception, or 0 for a wait that the host will end.
var Ball Word

// replacement is the goal that the built-in left in its place, or 0.
var replacement Word

// Retry follows the unwinding of step, which reads only the first args argument
// registers. While the cause is a shortage, it makes room and runs step again.
// It reports whether step returned in the end.
//
//wasm:noinline
func Retry(step func(), args uint32) bool {
	var want collector.Demand
	for attempt := 0; ; attempt++ {
		cause, committed := vm.Unwound.Cause, arena.Urgent
		vm.Tidy()
		vm.Unwound.Cause, arena.Urgent = vm.ArenaShort, false
		switch cause {
		case vm.Thrown:
			Ball = vm.Unwound.Ball
			return false
		case vm.Replaced:
			replacement = vm.Unwound.Ball
			return false
		case vm.Interrupted:
			Ball = interruption()
			return false
		case vm.HeapShort:
			want.Heap = max(want.Heap+want.Heap/2, uint64(vm.H-HeapAtStart)+vm.Unwound.Bytes)
		case vm.TrailShort:
			want.Trail = 2 * uint64(vm.Trail.End-vm.Trail.Base)
		case vm.AttributedShort:
			want.Attributed = 2*want.Attributed + vm.Unwound.Bytes
			if attempt != 0 {
				want.Attributed += uint64(vm.Attributed.Room)
			}
		case vm.ArenaShort:
			want.Arena = max(want.Arena+want.Arena/2, arena.Wanted)
		}
		process.LiveArgs = args
		if attempt == 0 {
			arena.ReleaseScratch(process.KeptScratch)
			collector.AtomsDue = vm.NewAtomBytes > uint64(arena.Used-process.StacksSize())/16
		}
		if committed || attempt == maxAttempts || !collector.Rearrange(want) {
			arena.ReleaseScratch(process.KeptScratch)
			Ball = collector.Shortage()
			return false
		}
		HeapAtStart = vm.H
		if mem.Try(step) {
			return true
		}
	}
}

// Abandon ends a call for which retry gave up.
//
//wasm:tail
func Abandon() Status {
	switch goal := replacement; {
	case goal != 0:
		replacement = 0
		return callIn(vm.Atom("system"), goal)
	case Ball == 0:
		vm.RequestPoll() // an event may have ended the wait
		return process.Leave(process.Paused, Dispatch)
	case isErrorEvent():
		return raiseErrorEvent()
	}
	*vm.Arg(0) = Ball
	return Throw()
}
