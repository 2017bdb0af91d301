package collector

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/process"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/store"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// When to collect and when to grow. The stacks of a process share one block of the arena:
//
//	trail ->   <- control   <- environments   <- attributed   heap ->   the collector's bitmaps
//
// The block is normally the last, so the heap grows in place. Any other change
// of size is a rearrangement.

const (
	// margin is what may be used between a poll that finds room and the next:
	// a step, a retry, a handover and a ball.
	margin = 4 * layout.MaxTicks * layout.TickBytes

	// minFree is what every stack has beyond its margin after a poll.
	minFree = 2 * layout.MaxTicks * layout.TickBytes

	// The young generation stays small enough for the cache while little of it survives.
	minNursery = 2 << 20
	maxNursery = 32 << 20
)

func init() { vm.GrowHeap = growHeap }

func spare(low, high mem.Addr) uint32 { return uint32(max(high, low) - low) }

func heapFree() uint32 { return spare(vm.H, vm.Heap.Hard) }

func trailFree() uint32 { return spare(vm.TR, vm.Trail.Hard) }

func controlFree() uint32 { return spare(process.Own.ControlEnd+margin, mem.Addr(process.Choice)) }

func envFree() uint32 { return spare(process.Own.EnvEnd+margin, process.EnvTop()) }

// TicksOfRoom leaves half of the heap and trail to the kernel, which does not charge for them.
func TicksOfRoom() uint32 {
	return min(heapFree()/2, trailFree()/2, controlFree(), envFree()) / layout.TickBytes
}

// SetSoftLimits keeps the kernel out of the room that so many ticks are entitled to.
func SetSoftLimits(ticks uint32) {
	granted := mem.Addr(ticks) * layout.TickBytes
	vm.Heap.Soft, vm.Trail.Soft = min(vm.Heap.Hard-granted, process.Own.CollectAt+granted), vm.Trail.Hard-granted
}

// heapSpace returns the size of the area, bitmaps included, for a heap of so many bytes.
func heapSpace(bytes, side uint64) uint64 {
	const slack = 64 // each bitmap rounds up
	return ((bytes+margin)*67/64 + side/32 + markStackSize + slack + 7) &^ 7
}

// sideSize weighs the other areas that the collector's bitmaps cover, for heapSpace.
func sideSize(frames, attributed uint64) uint64 { return frames + 2*attributed }

func currentSideSize() uint64 {
	return sideSize(uint64(process.Own.EnvBase-process.Own.EnvEnd), uint64(vm.Attributed.Room))
}

func setHeapEnd(end mem.Addr) {
	usable := uint64(end-vm.Heap.Base) - heapSpace(0, currentSideSize())
	vm.Heap.End, vm.Heap.Hard = end, vm.Heap.Base+mem.Addr(usable*64/67)&^7
}

// growHeap extends the heap in place, to have at least so many bytes free.
func growHeap(bytes uint64) bool {
	size := uint64(vm.H-vm.Heap.Base) + bytes + minFree
	for _, extra := range [...]uint64{max(size/4, 128<<10), 0} {
		end := uint64(vm.Heap.Base) + heapSpace(size+extra, currentSideSize())
		if end <= uint64(vm.Heap.End) {
			return true
		}
		if end+reserve() < uint64(arena.Limit()) && arena.Extend(arena.Stacks, end-uint64(arena.Stacks)) {
			setHeapEnd(mem.Addr(end))
			return true
		}
	}
	return false
}

// reserve is the memory that only the stacks may have, to recover from a resource error.
func reserve() uint64 { return uint64(min(arena.Limit()/64, 256<<10)) }

// fullWithholding is the memory that no program gets until it has run out. Whatever
// fills memory, the goal that catches the error then finds room to work in.
func fullWithholding() mem.Addr { return min(max(arena.WholeLimit()/8, 512<<10), 2<<20) }

// withhold keeps back as much of that as is not in use, and leaves a small machine room to run.
func withhold() {
	unused := arena.WholeLimit() - min(arena.Top(), arena.WholeLimit())
	arena.Withheld = max(arena.Withheld, min(fullWithholding(), unused/2)&^7)
	vm.WithheldAtoms = vm.MaxWithheldAtoms
}

// tightPlans is how many more rearrangements may do without slack, so that the goal that catches the error can run.
var tightPlans int

// Shortage returns the ball for memory that has run out, and frees half of what is
// withheld. The other half is for the next shortage, should the program go on filling memory.
func Shortage() Word {
	arena.Withheld, vm.WithheldAtoms, tightPlans = arena.Withheld/2&^7, vm.WithheldAtoms/2, 4
	vm.NewAtomBytes = uint64(arena.Limit()) // any atom may die with the goal
	return OutOfMemory()
}

// KeepRoomToRecover unwinds for a shortage while there is still room for the
// query that empties the database. Unlike the stacks, that outlasts an error.
func KeepRoomToRecover() {
	const emptyStacks = 5 * (margin + minFree)
	stacks := uint64(vm.H-vm.Heap.Base) + uint64(vm.TR-vm.Trail.Base) + uint64(process.FramesSize()) + emptyStacks
	if uint64(arena.Bottom())+uint64(arena.Used-process.StacksSize())+stacks+max(uint64(arena.Withheld)+2*reserve(), 4*reserve()) > uint64(arena.WholeLimit()) {
		arena.Wanted = 4 * reserve()
		mem.Unwind()
	}
}

// scheduleCollection spaces collections in proportion to what each must scan.
func scheduleCollection() {
	limit := uint32(arena.Limit())
	young := uint64(min(process.Own.Nursery, limit/8)) + 2*uint64(process.FramesSize())
	process.Own.CollectAt = mem.Addr(min(uint64(vm.H)+young, uint64(limit)))
	if gc.full {
		process.Own.FullAt = uint32(min(3*uint64(oldSize())+uint64(min(4*minNursery, limit/4)), uint64(limit)))
	}
}

// adaptNursery gives young data more time to die, if much of it has just survived.
func adaptNursery() {
	if survivors := uint32(vm.H - gc.to); !gc.full && survivors > process.Own.Nursery/8 {
		process.Own.Nursery = min(2*process.Own.Nursery, maxNursery)
	} else if !gc.full && survivors < process.Own.Nursery/64 {
		process.Own.Nursery = max(process.Own.Nursery/2, minNursery)
	}
	scheduleCollection()
}

// trailWish is the room with which the trail fills no sooner than the heap.
func trailWish() uint64 { return uint64(min(process.Own.Nursery, uint32(arena.Limit())/64) / 4) }

func oldSize() uint32 {
	return uint32(process.Own.Old.Heap-vm.Heap.Base) + uint32(process.Own.Old.Trail-vm.Trail.Base)
}

// The stacks start so small that they allow only some hundred ticks between slow
// polls. A machine that goes on running gets comfort more for each.
const pollsBeforeComfort = 512

func comfort() uint64 { return uint64(min(arena.Limit()/256, 256<<10)) }

// MakeRoom gives every stack minFree, and collects whatever is due.
func MakeRoom() bool {
	others := uint64(arena.Used-process.StacksSize()) + uint64(vm.H-vm.Heap.Base) + uint64(process.FramesSize())
	AtomsDue = vm.NewAtomBytes > 512<<10+others/3
	full := AtomsDue || store.DeadBytes > 512<<10+others/3
	heapLow := vm.H >= process.Own.CollectAt || heapFree() < minFree && !growHeap(0)
	trailLow := trailFree() < minFree
	if Stress && StressSlice() <= 0 {
		return collectUnderStress()
	}
	if full || heapLow || trailLow || process.Own.Remembered.Len() > process.MaxRemembered {
		arena.ReleaseScratch(process.KeptScratch)
		Collect(full || oldSize() >= process.Own.FullAt)
		adaptNursery()
		cramped := trailLow && trailWish() > 2*uint64(trailFree())
		trailLow = cramped || trailFree() < minFree+uint32(vm.TR-vm.Trail.Base)/2+process.FramesSize()/8
		wanted := minFree + uint32(vm.H-vm.Heap.Base)/32 + process.FramesSize()/8
		heapLow = heapFree() < wanted && !growHeap(uint64(wanted))
	}
	process.Own.SlowPolls++
	settled := process.Own.SlowPolls != pollsBeforeComfort || TicksOfRoom() >= uint32(comfort())/layout.TickBytes/2
	return settled && !heapLow && !trailLow && min(controlFree(), envFree()) >= minFree || Rearrange(Demand{})
}

// Demand is the free space that a step needs, in bytes.
type Demand struct{ Heap, Trail, Frames, Attributed, Arena uint64 }

// HasRoom reports whether the stacks meet a demand where they lie.
func HasRoom(want Demand) bool {
	return uint64(min(controlFree(), envFree())) >= want.Frames && uint64(trailFree()) >= want.Trail &&
		(uint64(heapFree()) >= want.Heap || growHeap(want.Heap))
}

// OutOfMemory builds its ball in the heap's margin.
func OutOfMemory() Word {
	vm.RequestPoll()
	return process.PushTerm2("error", process.PushTerm1("resource_error", vm.Atom("memory")), store.PushVar())
}
