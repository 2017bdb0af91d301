package engine

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

func continueAt(code resumeCode, site mem.Addr) layout.Continuation {
	return layout.ContinueAt(mem.FuncIndex(code), site)
}

//wasm:tail
func proceed() Status { return mem.FuncAt[resumeCode](cont.Code())(vm.H) }

// envTop returns the lowest address of the environment stack that is in use.
func envTop() mem.Addr { return min(mem.Addr(env), choice.At().EnvTop) }

// newFrame returns room for a frame, which is not yet current.
//
//wasm:inline
func newFrame(slots uint32) layout.Ptr[layout.Frame] {
	return layout.Ptr[layout.Frame](envTop() - layout.FrameSize - mem.Addr(slots)*cellSize)
}

//wasm:inline
func enterFrame(frame layout.Ptr[layout.Frame], cut uint32) {
	f := frame.At()
	f.Cont, f.Cut, f.Prev = cont, cut, env
	env = frame
}

//wasm:inline
func leaveFrame() {
	f := env.At()
	cont, env = f.Cont, f.Prev
}

func barrier() uint32 { return uint32(controlBase - mem.Addr(choice)) }

func choiceAt(barrier uint32) layout.Ptr[layout.Choice] {
	return layout.Ptr[layout.Choice](controlBase - mem.Addr(barrier))
}

func isBottom(c *layout.Choice) bool { return mem.AddrOf(c) == controlBase-layout.ChoiceSize }

// pushChoice returns a new choice point, whose saved words the caller must set.
func pushChoice(retry controlCode, words uint32) *layout.Choice {
	return pushChoiceAt(retry, words, vm.H, vm.TR)
}

//wasm:inline
func pushChoiceAt(retry controlCode, words uint32, heap, trail mem.Addr) *layout.Choice {
	size, top := layout.ChoiceSize+words*cellSize, envTop()
	choice -= layout.Ptr[layout.Choice](size)
	c := choice.At()
	c.Cont, c.EnvTop, c.Env, c.Trail, c.Heap = cont, top, env, trail, heap
	c.Size, c.Retry = size, mem.FuncIndex(retry)
	vm.HB = heap
	return c
}

func popChoice() { cutTo(choice + layout.Ptr[layout.Choice](choice.At().Size)) }

// cutTo makes c the newest choice point.
//
//wasm:inline
func cutTo(c layout.Ptr[layout.Choice]) { choice, vm.HB = c, max(c.At().Heap, heapFloor) }

// backtrack goes on with the newest alternative. Each alternative restores the
// state itself, so that native code fails with one jump.
//
//wasm:tail
func backtrack() Status { return mem.FuncAt[controlCode](choice.At().Retry)() }

// restore returns to the state that the newest choice point saved.
//
//wasm:inline
func restore() {
	c := choice.At()
	cont, env = c.Cont, c.Env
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
	return backtrack()
}

// untrailMarks ends restore for a trail that holds more than bindings.
//
//wasm:noinline
func untrailMarks(top mem.Addr) {
	c, watched := choice.At(), false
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
var (
	frozenTop mem.Addr // backtracking gives no cells back below this
	lastWatch mem.Addr // the address of the newest MarkWatch entry
)

const watchSize = 2 * cellSize

func pushWatch() {
	lastWatch = vm.TR
	vm.PushTrail(layout.Int(0))
	vm.PushTrail(Word(vm.MarkWatch))
}

func passWatch(c *layout.Choice) {
	if !isBottom(c) && c.Prev().Trail < vm.TR && *layout.Cell(vm.TR - cellSize) == Word(vm.MarkWatch) {
		vm.TR -= watchSize
	}
	c.Heap = max(c.Heap, frozenTop)
	old.heap, old.trail = min(old.heap, c.Heap), min(old.trail, vm.TR)
	heapFloor = max(old.heap, frozenTop)
	pushWatch()
	c.Trail = vm.TR
}

// freeze keeps everything that is now on the heap through backtracking. The
// trail must have room.
func freeze() {
	frozenTop, frozenAttributed, heapFloor, vm.HB = vm.H, vm.Attributed.Used, vm.H, vm.H
	if lastWatch < choice.At().Trail {
		pushWatch()
	}
}

// takeBranch is the alternative of a choice point within a clause. Its
// continuation is the other branch.
//
//wasm:export TakeBranch
//wasm:tail
func takeBranch() Status {
	restore()
	cutTo(choice + layout.ChoiceSize)
	return mem.FuncAt[resumeCode](cont.Code())(vm.H)
}

// discard is the alternative of a choice point that has none.
//
//wasm:tail
func discard() Status {
	choice += layout.Ptr[layout.Choice](choice.At().Size)
	return backtrack()
}

// softCut removes the other branch from the construct that began at a barrier.
//
//wasm:export SoftCut
func softCut(began uint32) {
	if c := choiceAt(began + layout.ChoiceSize); c == choice {
		cutTo(choiceAt(began))
	} else {
		c.At().Retry = mem.FuncIndex(discard)
	}
}
