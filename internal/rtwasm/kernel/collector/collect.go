// Package collector reclaims the heap, and decides where the stacks lie and how large they are.
// It may move anything in package process, and free clauses and atoms. It runs no Prolog code.
package collector

import (
	"math/bits"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/process"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// Word is a Prolog term.
type Word = layout.Word

// Status says why the machine returned.
type Status = process.Status

const cellSize = layout.CellSize

// The collector marks in bitmaps laid above the heap, and then slides the live
// cells down in order. A cell's new address is the count of the bits below it.

// AtomsDue makes the next full collection sweep atoms.
var AtomsDue bool

// The collection in progress.
var gc struct {
	full       bool
	oldToYoung bool     // some old cell may point to a young one
	from, to   mem.Addr // the first cell that is collected, and where the survivors will start
	trailFrom  mem.Addr
	live       bitmap
	grey       bitmap // after marking: the live bytes below each word of live
	trailed    bitmap
	frames     bitmap // the frames that are reachable
	slots      bitmap // their live slots
}

// Collect reclaims the young generation, or the whole heap.
func Collect(full bool) {
	mark(full)
	compactInPlace()
	endCollection()
}

// compactInPlace compacts, and leaves the base of the heap where it is.
func compactInPlace() {
	if !gc.full {
		compact(gc.from)
		return
	}
	if compact(vm.Heap.Base - mem.Addr(survivingAttributed(vm.Attributed.Used))); gc.to != gc.from {
		mem.Copy(gc.to, gc.from, uint32(vm.H-gc.from))
		vm.H += gc.to - gc.from
	}
}

func forRegisters(visit func(cell *Word)) {
	visit(&vm.Agenda)
	for i := range vm.PendingJobs() {
		visit(&vm.PendingJobs()[i].What)
		visit(&vm.PendingJobs()[i].Value)
	}
}

// mark finds the live cells, and returns their size.
func mark(full bool) uint32 {
	beginTiming()
	gc.full, gc.from, gc.trailFrom = full, process.Own.Old.Heap, process.Own.Old.Trail
	if full {
		gc.from, gc.trailFrom = vm.AttributedStart(), vm.Trail.Base
	} else {
		AtomsDue = false
	}
	markBase = gc.live.lay(vm.H, gc.from, vm.H)
	markBase = gc.grey.lay(markBase, gc.from, vm.H)
	markBase = gc.trailed.lay(markBase, gc.from, vm.H)
	markBase = gc.frames.lay(markBase, process.EnvTop(), process.Own.EnvBase)
	markBase = gc.slots.lay(markBase, process.EnvTop(), process.Own.EnvBase)
	markTop, greyLow, greyHigh, liveSlots.instr = markBase, ^mem.Addr(0), 0, nil

	for c, end := process.Choice.At(), vm.TR; ; c, end = c.Prev(), c.Trail {
		if tidySegment(c, end); isOldest(c) {
			break
		}
	}
	gc.oldToYoung = false
	forOldCells(markOldCell)
	forRegisters(func(cell *Word) { markRoot(cell) })
	markAll(arguments())
	markAll(process.Own.Globals.Items())
	markFrames(process.Cont, process.Env)
	for c, end := process.Choice.At(), vm.TR; ; c, end = c.Prev(), c.Trail {
		if resetEarly(c, end); isOldest(c) {
			break
		}
		markAll(c.Saved())
		markFrames(c.Cont, c.Env)
	}

	var size uint32
	for i := range gc.live.size {
		*gc.grey.word(i) = uint64(size)
		size += uint32(bits.OnesCount64(*gc.live.word(i))) * cellSize
	}
	if !Stress { // where ticks pay for collections
		vm.Charge((size + process.FramesSize() + uint32(vm.H-gc.from)/64) / 16)
	}
	return size
}

func markOldCell(cell *Word) {
	gc.oldToYoung = true
	markRoot(cell)
}

func arguments() []Word { return mem.Slice[Word](layout.ArgsAddr, int(process.LiveArgs)) }

// relocated returns the new address of a young cell, or of the first live one above it.
//
//wasm:inline
func relocated(cell mem.Addr) mem.Addr {
	word, bit := gc.live.locate(cell)
	below := *mem.At[mem.Addr](mem.AddrOf(word) - gc.live.words + gc.grey.words)
	return gc.to + below + mem.Addr(bits.OnesCount64(*word&(bit-1)))*cellSize
}

//wasm:inline
func updated(w Word) Word {
	if w.HasAddr() && w.Addr() >= gc.from {
		return layout.Pointer(w.Key(), relocated(w.Addr()))
	}
	return w
}

//wasm:noinline
func updateRoot(cell *Word) {
	if AtomsDue && cell.IsCallable() {
		vm.AtomRecord(*cell).Flags |= layout.AtomMarked
	}
	*cell = updated(*cell)
}

func updateAll(cells []Word) {
	for i := range cells {
		updateRoot(&cells[i])
	}
}

func relocatedBound(bound mem.Addr) mem.Addr {
	if bound < gc.from {
		return bound
	}
	return relocated(bound)
}

// An old cell may be listed twice, so its new word first takes a tag that no term has.
func updateOldCell(cell *Word) {
	if w := updated(*cell); w != *cell && w.IsVar() {
		*cell = w | Word(layout.TagSlot)
	} else if w != *cell {
		*cell = w | 1
	}
}

func releaseOldCell(cell *Word) {
	if tag := cell.Tag(); tag == layout.TagSlot {
		*cell &^= layout.TagMask
	} else if tag == layout.TagMark || tag == layout.TagHeader {
		*cell &^= 1
	}
}

// compact slides the live cells down to gc.from, and points every word at where
// they will lie once they start at to. It leaves vm.H at their end.
func compact(to mem.Addr) {
	gc.to = to
	if gc.oldToYoung {
		forOldCells(updateOldCell)
		forOldCells(releaseOldCell)
	}
	forRegisters(updateRoot)
	updateAll(arguments())
	updateAll(process.Own.Globals.Items())
	for i := range gc.slots.size {
		for set := *gc.slots.word(i); set != 0; set &= set - 1 {
			updateRoot(layout.Cell(gc.slots.lowest(i, set)))
		}
	}
	updateChoices()
	process.Own.FrozenTop = relocatedBound(process.Own.FrozenTop)
	if gc.full {
		vm.Attributed.Used, process.Own.FrozenAttributed = survivingAttributed(vm.Attributed.Used), survivingAttributed(process.Own.FrozenAttributed)
	}
	slide()
}

func updateChoices() {
	// Until the trail's new top is known, Choice.Trail counts down from it.
	var above mem.Addr
	oldest := process.Choice.At()
	for end := vm.TR; ; oldest = oldest.Prev() {
		above += updateSegment(oldest, end)
		if isOldest(oldest) {
			break
		}
		end, oldest.Trail = oldest.Trail, above
		oldest.Heap = relocatedBound(max(oldest.Heap, process.Own.FrozenTop))
		updateAll(oldest.Saved())
	}
	if gc.full || oldest.Heap > gc.from || oldest.Trail > gc.trailFrom {
		oldest.Heap, oldest.Trail = relocatedBound(oldest.Heap), gc.trailFrom
	}
	closeTrail()
	for c := process.Choice.At(); c != oldest; c = c.Prev() {
		c.Trail = vm.TR - c.Trail
	}
}

func slide() {
	to := gc.from
	var rawEnd mem.Addr // the end of the bytes of the latest box
	for i := range gc.live.size {
		for set := *gc.live.word(i); set != 0; set &= set - 1 {
			from := gc.live.lowest(i, set)
			w := *layout.Cell(from)
			if from >= rawEnd {
				if w.Tag() == layout.TagHeader {
					rawEnd = from + mem.Addr(w.BoxCells()+1)*cellSize
				}
				w = updated(w)
			}
			*layout.Cell(to) = w
			to += cellSize
		}
	}
	Statistics.Collected += uint64(vm.H - to)
	vm.H = to
}

// endCollection makes the survivors old, and reclaims what lies outside the heap.
func endCollection() {
	process.Own.Old.Heap, process.Own.Old.Trail, process.Own.Old.Attributed = vm.H, vm.TR, vm.Attributed.Used
	vm.HB, process.HeapFloor = vm.H, vm.H
	process.PushWatch()
	process.Own.Remembered.Truncate(0)
	if gc.full {
		reclaimShared()
	}
	if Stress {
		verify()
	}
	scheduleCollection()
	endTiming()
}

func init() {
	process.DefineControl("garbage_collect", 0, collectNow)
	process.DefineControl("garbage_collect_atoms", 0, collectNow)
	process.DefineControl("garbage_collect_clauses", 0, collectNow)
	process.DefineControl("trim_stacks", 0, collectNow)
}

// collectNow is garbage_collect: reclaims unused heap, atoms and clauses, and trims the stacks.
// Its other names are garbage_collect_atoms, garbage_collect_clauses and trim_stacks.
//
//wasm:tail
func collectNow() Status {
	const fewAtomBytes = 4 << 10 // not worth a walk through every clause
	process.LiveArgs, AtomsDue = 0, vm.NewAtomBytes > fewAtomBytes || Word(vm.Callee.At().Name) == vm.Atom("garbage_collect_atoms")
	arena.ReleaseScratch(process.KeptScratch)
	Rearrange(Demand{})
	return process.Proceed()
}
