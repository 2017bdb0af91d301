package process

import "github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"

// popAttributed undoes a vm.MarkAttributed.
func popAttributed(size Word) {
	vm.Attributed.Used = max(uint32(size.Int()), Own.FrozenAttributed)
	Own.Old.Attributed = min(Own.Old.Attributed, vm.Attributed.Used)
}

// KeptScratch is the size, in elements, up to which an idle vector keeps its memory.
const KeptScratch = 1 << 12

// StacksSize returns the size of the block that holds the stacks.
func StacksSize() uint32 { return uint32(vm.Heap.End - vm.Trail.Base) }

// FramesSize returns the bytes that frames and choice points take.
func FramesSize() uint32 { return uint32(Own.EnvBase-EnvTop()) + Barrier() }
