package machine

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/collector"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/control"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/process"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/wasi"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

func init() { vm.Define2("$statistic", statistic) }

// statistic is '$statistic'(+Key, -Value), in bytes, microseconds or a count.
func statistic(key, value Word) bool {
	var n uint64
	switch s := &collector.Statistics; key {
	case vm.Atom("now"):
		n = wasi.Now(wasi.Monotonic) / control.DeadlineUnit
	case vm.Atom("elapsed"):
		n = (wasi.Now(wasi.Monotonic) - s.Started) / 1000
	case vm.Atom("collection_time"):
		n = s.CollectionTime / 1000
	case vm.Atom("inferences"):
		n = uint64(control.Inferences())
	case vm.Atom("ticks"):
		n = uint64(vm.Ticks())
	case vm.Atom("collections"):
		n = s.Collections
	case vm.Atom("collected"):
		n = s.Collected
	case vm.Atom("shifts"):
		n = s.Shifts
	case vm.Atom("agc"):
		n = s.AtomCollections
	case vm.Atom("atoms"):
		n = uint64(vm.AtomCount)
	case vm.Atom("globalused"):
		n = uint64(vm.H - vm.Heap.Base)
	case vm.Atom("global"):
		n = uint64(vm.Heap.End - vm.Heap.Base)
	case vm.Atom("localused"):
		n = uint64(process.FramesSize())
	case vm.Atom("local"):
		n = uint64(process.Own.EnvBase - process.Own.ControlEnd)
	case vm.Atom("trailused"):
		n = uint64(vm.TR - vm.Trail.Base)
	case vm.Atom("trail"):
		n = uint64(vm.Trail.End - vm.Trail.Base)
	case vm.Atom("stack"):
		n = uint64(process.StacksSize())
	case vm.Atom("program_space"):
		n = uint64(arena.Used - process.StacksSize())
	case vm.Atom("linear_memory"):
		n = uint64(mem.Pages()) * mem.PageSize
	case vm.Atom("stack_limit"):
		n = uint64(arena.WholeLimit())
	default:
		return false
	}
	return vm.Unify(value, vm.Int(int64(n)))
}
