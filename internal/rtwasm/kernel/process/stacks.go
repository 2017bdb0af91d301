package process

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// FrozenAttributed is the size below which backtracking does not shrink the area.
var FrozenAttributed uint32

// popAttributed undoes a vm.MarkAttributed.
func popAttributed(size Word) {
	vm.Attributed.Used = max(uint32(size.Int()), FrozenAttributed)
	Old.Attributed = min(Old.Attributed, vm.Attributed.Used)
}

// What survives is old. A minor collection leaves old cells alone: vm.HB stays
// above them, so the trail lists every one that has come to point to a young cell.
var Old struct {
	Heap, Trail mem.Addr
	Attributed  uint32
}

// KeptScratch is the size, in elements, up to which an idle vector keeps its memory.
const KeptScratch = 1 << 12

// When to collect and when to grow. The stacks share one block of the arena:
//
//	trail ->   <- control   <- environments   <- attributed   heap ->   the collector's bitmaps
//
// The block is normally the last, so the heap grows in place. Any other change
// of size is a rearrangement.
var (
	ControlEnd, EnvBase, EnvEnd mem.Addr // an End is the lowest address
	CollectAt                   mem.Addr // the heap top at which a collection is due
	Nursery                     uint32   // the heap that fills between collections
	FullAt                      uint32   // the size of the old generation at which that is a full one
)

// StacksSize returns the size of the block that holds the stacks.
func StacksSize() uint32 { return uint32(vm.Heap.End - vm.Trail.Base) }

// FramesSize returns the bytes that frames and choice points take.
func FramesSize() uint32 { return uint32(EnvBase-EnvTop()) + Barrier() }
