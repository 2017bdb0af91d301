package engine

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/wasi"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// Times are in nanoseconds of the monotonic clock: WASI has no processor time.
type figures struct {
	started, collectionStarted, collectionTime      uint64
	collections, collected, shifts, atomCollections uint64
}

var statistics figures

func init() { vm.Define2("$statistic", statistic) }

func resetStatistics() { statistics = figures{} }

func startClock() { statistics.started = wasi.Now(wasi.Monotonic) }

func beginTiming() {
	statistics.collections++
	if !Stress {
		statistics.collectionStarted = wasi.Now(wasi.Monotonic)
	}
}

func endTiming() {
	if !Stress {
		statistics.collectionTime += wasi.Now(wasi.Monotonic) - statistics.collectionStarted
	}
}

// statistic is '$statistic'(+Key, -Value), in bytes, microseconds or a count.
func statistic(key, value Word) bool {
	var n uint64
	switch s := &statistics; key {
	case vm.Atom("now"):
		n = wasi.Now(wasi.Monotonic) / deadlineUnit
	case vm.Atom("elapsed"):
		n = (wasi.Now(wasi.Monotonic) - s.started) / 1000
	case vm.Atom("collection_time"):
		n = s.collectionTime / 1000
	case vm.Atom("inferences"):
		n = uint64(inferences())
	case vm.Atom("ticks"):
		n = uint64(vm.Ticks())
	case vm.Atom("collections"):
		n = s.collections
	case vm.Atom("collected"):
		n = s.collected
	case vm.Atom("shifts"):
		n = s.shifts
	case vm.Atom("agc"):
		n = s.atomCollections
	case vm.Atom("atoms"):
		n = uint64(vm.AtomCount)
	case vm.Atom("globalused"):
		n = uint64(vm.H - vm.Heap.Base)
	case vm.Atom("global"):
		n = uint64(vm.Heap.End - vm.Heap.Base)
	case vm.Atom("localused"):
		n = uint64(framesSize())
	case vm.Atom("local"):
		n = uint64(envBase - controlEnd)
	case vm.Atom("trailused"):
		n = uint64(vm.TR - vm.Trail.Base)
	case vm.Atom("trail"):
		n = uint64(vm.Trail.End - vm.Trail.Base)
	case vm.Atom("stack"):
		n = uint64(stacksSize())
	case vm.Atom("program_space"):
		n = uint64(arena.Used - stacksSize())
	case vm.Atom("linear_memory"):
		n = uint64(mem.Pages()) * mem.PageSize
	case vm.Atom("stack_limit"):
		n = uint64(arena.WholeLimit())
	default:
		return false
	}
	return vm.Unify(value, vm.Int(int64(n)))
}
