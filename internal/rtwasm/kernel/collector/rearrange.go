package collector

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/process"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// The parts of a plan, in address order. The gap stays with the arena.
const (
	gapPart = iota
	trailPart
	controlPart
	envPart
	attributedPart
	heapPart
	parts
)

// plan holds the size that each part must have, and what more it would like.
var plan struct {
	least, extra [parts]uint64
	start        [parts + 1]mem.Addr
}

const (
	initialFree = 16 << 10
	initialGap  = 128 << 10
	blockTail   = 8 // what arena.Settle keeps of a block
)

// MakeStacks lays out empty stacks, with room for so many bytes on the heap.
func MakeStacks(heap uint32) bool {
	span, size := arena.Span{Start: arena.Top(), End: max(arena.Limit(), arena.Top())}, planEmptyStacks(heap, initialFree)
	if span.Size() < size { // a block that was made when memory was full may lie near the limit
		span = arena.LargestSpan()
	}
	if span.Size() < size { // a full machine must still run the query that empties it
		size = planEmptyStacks(heap, initialFree/16)
	}
	end := placeParts(span.Start)
	if span.Size() < size || !arena.Claim(span, end) {
		return false
	}
	arena.Settle(span, plan.start[trailPart], end)
	adoptPlan()
	withhold()
	vm.H, vm.HB, vm.TR = vm.Heap.Base, vm.Heap.Base, vm.Trail.Base
	process.Env, process.Choice = layout.Ptr[layout.Frame](process.Own.EnvBase), layout.Ptr[layout.Choice](process.ControlBase-layout.ChoiceSize)
	process.Choice.At().EnvTop = process.Own.EnvBase
	process.Own.Old.Heap, process.Own.Old.Trail, process.Own.FrozenTop, gc.full = vm.H, vm.TR, vm.H, true
	vm.Attributed.Used, process.Own.Old.Attributed, process.Own.FrozenAttributed = 0, 0, 0
	vm.Agenda = process.PushTerm1("$agenda", vm.Nil())
	vm.HB = vm.H
	vm.Pending = 0
	process.Own.Remembered.Truncate(0)
	process.Own.Nursery, process.Own.SlowPolls, tightPlans = minNursery, 0, 0
	scheduleCollection()
	SetSoftLimits(0)
	return true
}

// planEmptyStacks gives each stack so much free space beyond what it must have, and returns the size of the plan.
func planEmptyStacks(heap uint32, free uint64) uint32 {
	for part := range parts {
		plan.least[part] = margin + minFree + free
	}
	plan.least[gapPart], plan.least[attributedPart] = free*(initialGap/initialFree), 0
	plan.least[heapPart] = heapSpace(uint64(heap)+minFree+4*free, plan.least[envPart])
	return uint32(placeParts(0))
}

// placeParts gives each part its least size, and returns the end of the block.
func placeParts(start mem.Addr) mem.Addr {
	for part := range parts {
		plan.start[part] = start
		start += mem.Addr(plan.least[part])
	}
	plan.start[parts] = start
	return start + blockTail
}

func adoptPlan() {
	s := &plan.start
	vm.Trail.Base, vm.Trail.Hard, vm.Trail.End = s[trailPart], s[controlPart]-margin, s[controlPart]
	process.Own.ControlEnd, process.ControlBase, process.Own.EnvEnd, process.Own.EnvBase = s[controlPart], s[envPart], s[envPart], s[attributedPart]
	vm.Attributed.Room = uint32(s[heapPart] - s[attributedPart])
	vm.Heap.Base, vm.AttributedEnd = s[heapPart], s[heapPart]
	setHeapEnd(s[parts])
}

// Rearrange collects the whole heap, and shares memory out again so that every
// stack has minFree and the demand is met. It reports whether that was possible.
func Rearrange(want Demand) bool {
	if max(want.Heap, want.Trail, want.Frames, want.Attributed, want.Arena) >= uint64(arena.Limit()) {
		return false
	}
	vm.RequestPoll()
	SweepClauses()
	live := mark(true)
	span, end := choosePlan(want, uint64(live))
	if end != 0 && !arena.Claim(span, end) {
		// The host has less memory than the limit said, and Claim has lowered it.
		if span, end = choosePlan(want, uint64(live)); end != 0 && !arena.Claim(span, end) {
			end = 0
		}
	}
	if end == 0 {
		return collectInPlace(want)
	}
	compact(plan.start[heapPart] - mem.Addr(survivingAttributed(vm.Attributed.Used)))
	moveStacks()
	arena.Settle(span, plan.start[trailPart], end)
	if span.Size() > 4*uint32(fullWithholding())+uint32(end-span.Start) {
		withhold()
	}
	endCollection()
	vm.Heap.Soft, vm.Trail.Soft = vm.Heap.Hard, vm.Trail.Hard
	return true
}

// collectInPlace ends a rearrangement that found no room. What it frees outside
// the heap may be enough for another.
func collectInPlace(want Demand) bool {
	used := arena.Used
	compactInPlace()
	endCollection()
	return used-arena.Used > uint32(reserve()) && Rearrange(want)
}

// choosePlan returns where the stacks should go, or an end of 0.
func choosePlan(want Demand, live uint64) (span arena.Span, end mem.Addr) {
	trail, control, frames := uint64(vm.TR-vm.Trail.Base), uint64(process.Barrier()), uint64(process.Own.EnvBase-process.EnvTop())
	all := live + trail + control + frames
	const base = margin + minFree
	least, extra := &plan.least, &plan.extra
	least[gapPart], extra[gapPart] = (want.Arena+31)&^7, initialGap+uint64(arena.Used-process.StacksSize())/2+all/8
	least[trailPart], extra[trailPart] = trail+base+process.WatchSize+want.Trail, trailWish()+trail+(control+frames)/4
	least[controlPart], extra[controlPart] = control+base+want.Frames, growth(control, controlFree(), all)
	least[envPart], extra[envPart] = frames+base+want.Frames, growth(frames, envFree(), all)
	attributed := uint64(survivingAttributed(vm.Attributed.Used))
	least[attributedPart], extra[attributedPart] = attributed+want.Attributed, attributedGrowth(want, attributed, all)
	least[heapPart] = heapSpace(live-attributed+minFree+want.Heap, sideSize(least[envPart], least[attributedPart]))
	extra[heapPart] = 4*initialFree + 2*comfort() + live/4 + (control+frames)/2

	var needed, wished uint64 = blockTail, 0
	for part := range parts {
		needed, wished = needed+least[part], wished+extra[part]
	}
	if span = arena.AroundStacks(); uint64(span.Size()) < needed+wished && arena.LargestSpan().Size() > span.Size() {
		span = arena.LargestSpan()
	}
	// Too little slack would only buy one collection after another.
	slack := all / 16
	if tightPlans > 0 {
		tightPlans--
		slack = 0
	}
	if want.Arena != 0 {
		slack += reserve()
	}
	if uint64(span.Size()) < needed+slack {
		return span, 0
	}
	// The collector's bits take up to 1/16 of a stack's size again.
	available := (uint64(span.Size()) - needed) * 15 / 16
	// The gap goes to data that outlasts an error, so it must leave the stacks their reserve.
	excess := extra[gapPart] - min(extra[gapPart], available-min(available, reserve()))
	extra[gapPart], wished = extra[gapPart]-excess, wished-excess
	for part := range parts {
		if wished > available {
			extra[part] = uint64(float64(extra[part]) * float64(available) / float64(wished))
		}
		least[part] += extra[part] &^ 7
	}
	least[heapPart] += sideSize(extra[envPart], extra[attributedPart]) / 32 &^ 7
	return span, placeParts(span.Start)
}

// growth returns the free space that a stack would like. One that has filled up
// gets enough to pay for the collection that its next growth will take.
func growth(used uint64, free uint32, live uint64) uint64 {
	if free < minFree {
		return 8*initialFree + comfort() + 3*used + live/2
	}
	return initialFree + comfort() + used + min(uint64(free), live/2)
}

// move is the part of a stack that is in use, and how far it goes.
type move struct{ start, end, distance mem.Addr }

var moves [parts]move

// moveStacks takes the stacks, whose words already point into the new heap, to their places.
func moveStacks() {
	s := &plan.start
	moves[trailPart] = move{vm.Trail.Base, vm.TR, s[trailPart] - vm.Trail.Base}
	moves[controlPart] = move{mem.Addr(process.Choice), process.ControlBase, s[envPart] - process.ControlBase}
	moves[envPart] = move{process.EnvTop(), process.Own.EnvBase, s[attributedPart] - process.Own.EnvBase}
	moves[heapPart] = move{gc.from, vm.H, gc.to - gc.from} // with the attributed variables

	frames := layout.Ptr[layout.Frame](moves[envPart].distance)
	for i := range gc.frames.size {
		for set := *gc.frames.word(i); set != 0; set &= set - 1 {
			mem.At[layout.Frame](gc.frames.lowest(i, set)).Prev += frames
		}
	}
	for c := process.Choice.At(); mem.AddrOf(c) != process.ControlBase; c = c.Prev() {
		c.Env, c.EnvTop, c.Trail = c.Env+frames, c.EnvTop+mem.Addr(frames), c.Trail+moves[trailPart].distance
	}
	process.Env, process.Choice = process.Env+frames, process.Choice+layout.Ptr[layout.Choice](moves[controlPart].distance)
	vm.H, vm.TR = vm.H+moves[heapPart].distance, vm.TR+moves[trailPart].distance

	// In this order, no stack overwrites one that has yet to move.
	for part := trailPart; part < parts; part++ {
		if m := moves[part]; m.start+m.distance < m.start {
			mem.Copy(m.start+m.distance, m.start, uint32(m.end-m.start))
		}
	}
	for part := heapPart; part > gapPart; part-- {
		if m := moves[part]; m.start+m.distance > m.start {
			mem.Copy(m.start+m.distance, m.start, uint32(m.end-m.start))
		}
	}
	adoptPlan()
	Statistics.Shifts++
}
