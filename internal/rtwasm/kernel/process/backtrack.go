package process

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// ContinueAt returns the continuation that runs code at site.
func ContinueAt(code ResumeCode, site mem.Addr) layout.Continuation {
	return layout.ContinueAt(mem.FuncIndex(code), site)
}

// Proceed goes on with the continuation.
//
//wasm:tail
func Proceed() Status { return mem.FuncAt[ResumeCode](Cont.Code())(vm.H) }

// EnvTop returns the lowest address of the environment stack that is in use.
func EnvTop() mem.Addr { return min(mem.Addr(Env), Choice.At().EnvTop) }

// NewFrame returns room for a frame, which is not yet current.
//
//wasm:inline
func NewFrame(slots uint32) layout.Ptr[layout.Frame] {
	return layout.Ptr[layout.Frame](EnvTop() - layout.FrameSize - mem.Addr(slots)*cellSize)
}

// EnterFrame makes frame current, and saves the continuation in it.
//
//wasm:inline
func EnterFrame(frame layout.Ptr[layout.Frame], cut uint32) {
	f := frame.At()
	f.Cont, f.Cut, f.Prev = Cont, cut, Env
	Env = frame
}

// LeaveFrame returns to the frame and the continuation that the current frame saved.
//
//wasm:inline
func LeaveFrame() {
	f := Env.At()
	Cont, Env = f.Cont, f.Prev
}

// Barrier names the newest choice point.
func Barrier() uint32 { return uint32(ControlBase - mem.Addr(Choice)) }

// ChoiceAt returns the choice point that a barrier names.
func ChoiceAt(barrier uint32) layout.Ptr[layout.Choice] {
	return layout.Ptr[layout.Choice](ControlBase - mem.Addr(barrier))
}

// IsBottom reports whether c is the oldest choice point.
func IsBottom(c *layout.Choice) bool { return mem.AddrOf(c) == ControlBase-layout.ChoiceSize }

// PushChoice returns a new choice point, whose saved words the caller must set.
func PushChoice(retry ControlCode, words uint32) *layout.Choice {
	return PushChoiceAt(retry, words, vm.H, vm.TR)
}

// PushChoiceAt is PushChoice for one that returns the heap and the trail to the given tops.
//
//wasm:inline
func PushChoiceAt(retry ControlCode, words uint32, heap, trail mem.Addr) *layout.Choice {
	size, top := layout.ChoiceSize+words*cellSize, EnvTop()
	Choice -= layout.Ptr[layout.Choice](size)
	c := Choice.At()
	c.Cont, c.EnvTop, c.Env, c.Trail, c.Heap = Cont, top, Env, trail, heap
	c.Size, c.Retry = size, mem.FuncIndex(retry)
	vm.HB = heap
	return c
}

// PopChoice removes the newest choice point.
func PopChoice() { CutTo(Choice + layout.Ptr[layout.Choice](Choice.At().Size)) }

// CutTo makes c the newest choice point.
//
//wasm:inline
func CutTo(c layout.Ptr[layout.Choice]) { Choice, vm.HB = c, max(c.At().Heap, HeapFloor) }

// Backtrack goes on with the newest alternative. Each alternative restores the
// state itself, so that native code fails with one jump.
//
//wasm:tail
func Backtrack() Status { return mem.FuncAt[ControlCode](Choice.At().Retry)() }

// Restore returns to the state that the newest choice point saved.
//
//wasm:inline
func Restore() {
	c := Choice.At()
	Cont, Env = c.Cont, c.Env
	top, mark := vm.TR, c.Trail
	for ; top > mark; top -= cellSize {
		entry := *layout.Cell(top - cellSize)
		if !entry.IsVar() {
			untrailMarks(top)
			mark = vm.TR
			break
		}
		*layout.Cell(entry.Addr()) = entry
	}
	vm.TR, vm.HB, vm.H = mark, c.Heap, c.Heap
}

// RetryPastMarks undoes a trail that a native alternative found to hold more than bindings, and starts it again.
//
//wasm:export RetryPastMarks
//wasm:tail
func RetryPastMarks() Status {
	untrailMarks(vm.TR)
	return Backtrack()
}

// untrailMarks ends restore for a trail that holds more than bindings.
//
//wasm:noinline
func untrailMarks(top mem.Addr) {
	c, watched := Choice.At(), false
	for top > c.Trail {
		top -= cellSize
		entry := *layout.Cell(top)
		if entry.IsVar() {
			*layout.Cell(entry.Addr()) = entry
			continue
		}
		top -= cellSize
		switch value := *layout.Cell(top); entry.Key() {
		case vm.MarkValue:
			*layout.Cell(entry.Addr()) = value
		case vm.MarkGoal:
			scheduleUndo()
		case vm.MarkAttributed:
			popAttributed(value)
		default:
			watched = true
		}
	}
	vm.TR = top
	if watched {
		passWatch(c)
	}
}

// Two facts about the heap are too rare for every failure to check: where the
// old generation ends, and how much of the heap must outlive backtracking. So
// whatever raises either leaves a MarkWatch on the trail, and the failure that
// undoes it updates its choice point and leaves another for the older ones.

// WatchSize is the size of a vm.MarkWatch entry.
const WatchSize = 2 * cellSize

// PushWatch leaves a vm.MarkWatch on the trail, which must have room.
func PushWatch() {
	Own.lastWatch = vm.TR
	vm.PushTrail(layout.Int(0))
	vm.PushTrail(Word(vm.MarkWatch))
}

func passWatch(c *layout.Choice) {
	if !IsBottom(c) && c.Prev().Trail < vm.TR && *layout.Cell(vm.TR - cellSize) == Word(vm.MarkWatch) {
		vm.TR -= WatchSize
	}
	c.Heap = max(c.Heap, Own.FrozenTop)
	Own.Old.Heap, Own.Old.Trail = min(Own.Old.Heap, c.Heap), min(Own.Old.Trail, vm.TR)
	HeapFloor = max(Own.Old.Heap, Own.FrozenTop)
	PushWatch()
	c.Trail = vm.TR
}

// freeze keeps everything that is now on the heap through backtracking. The
// trail must have room.
func freeze() {
	Own.FrozenTop, Own.FrozenAttributed, HeapFloor, vm.HB = vm.H, vm.Attributed.Used, vm.H, vm.H
	if Own.lastWatch < Choice.At().Trail {
		PushWatch()
	}
}

// TakeBranch is the alternative of a choice point within a clause. Its
// continuation is the other branch.
//
//wasm:export TakeBranch
//wasm:tail
func TakeBranch() Status {
	Restore()
	CutTo(Choice + layout.ChoiceSize)
	return mem.FuncAt[ResumeCode](Cont.Code())(vm.H)
}

// Discard is the alternative of a choice point that has none.
//
//wasm:tail
func Discard() Status {
	Choice += layout.Ptr[layout.Choice](Choice.At().Size)
	return Backtrack()
}

// SoftCut removes the other branch from the construct that began at a barrier.
//
//wasm:export SoftCut
func SoftCut(began uint32) {
	if c := ChoiceAt(began + layout.ChoiceSize); c == Choice {
		CutTo(ChoiceAt(began))
	} else {
		c.At().Retry = mem.FuncIndex(Discard)
	}
}
