package control

import (
	"math/bits"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/process"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// What library(kl0) needs to act on an invocation from far below it.

func init() {
	vm.Define3("$invocation", invocation)
	vm.Define2("$disarm_choices", disarmChoices)
	vm.Define2("$spent_choices", spentChoices)
	vm.Define2("$leave_bags", leaveBags)
	vm.Define1("$return_to", returnTo)
}

// depthOf names a frame in a way that holds when the stack moves.
func depthOf(frame layout.Ptr[layout.Frame]) Word {
	return vm.Int(int64(process.Own.EnvBase - mem.Addr(frame)))
}

// invocation is '$invocation'(-Barrier, -Depth, -Next): the calling clause cuts
// back to Barrier. It returns to the frame at Depth, where the next goal has the
// name Next, or else Next is []. It fails unless the clause has a cut to come.
func invocation(b, depth, next Word) bool {
	if process.Cont.Site() == 0 {
		return false
	}
	frame := process.Env.At()
	cut := layout.Int(int64(frame.Cut))
	if !process.IsEmulated(process.Cont) {
		m := mem.At[layout.FrameMap](process.Cont.Site())
		if m.Kept>>layout.CutSlot == 0 {
			return false
		}
		cut = *frame.Slot(uint32(bits.OnesCount64(m.Kept) - 1))
	}
	name := vm.Nil()
	if instr := process.InstrOf(frame.Cont); instr != nil && instr.Op == layout.OpCall {
		name = Word(instr.Callee.At().Name)
	}
	return vm.Unify(b, cut) && vm.Unify(depth, depthOf(frame.Prev)) && vm.Unify(next, name)
}

// disarmChoices is '$disarm_choices'(+Barrier, -Cleanups): the choice points after
// Barrier lose their alternatives. They stay, since running clauses may cut back
// to them. Cleanups are the goals of the cleanup points among them whose own goal has exited.
func disarmChoices(b, cleanups Word) bool {
	oldest := process.ChoiceAt(mustBarrier(b)).At()
	var due vm.ListBuilder
	for c := process.Choice.At(); c != oldest; c = c.Prev() {
		if isCleanupPoint(c) && !isRunning(c.Env) {
			due.Add(c.Saved()[savedCleanup])
		}
	}
	if !vm.Unify(cleanups, due.End(vm.Nil())) {
		return false
	}
	for c := process.Choice.At(); c != oldest; c = c.Prev() {
		switch {
		case isCleanupPoint(c) && !isRunning(c.Env):
			c.Saved()[savedCleanup] = vm.Atom("true")
		case !isCleanupPoint(c) && !isSystemBookkeeping(c):
			c.Retry = mem.FuncIndex(process.Discard)
		}
	}
	return true
}

func isCleanupPoint(c *layout.Choice) bool { return c.Retry == mem.FuncIndex(failCleanupPoint) }

func isRunning(wanted layout.Ptr[layout.Frame]) bool {
	frame := process.Env
	for frame < wanted {
		frame = frame.At().Prev
	}
	return frame == wanted
}

// isSystemBookkeeping tells the branches that close a findall, or lift a mask or an inference limit.
func isSystemBookkeeping(c *layout.Choice) bool {
	if c.Retry != mem.FuncIndex(process.TakeBranch) {
		return c.Retry == mem.FuncIndex(failSetup) || c.Retry == mem.FuncIndex(failCleanup)
	}
	for _, open := range process.Own.Bags.Items() {
		if process.ChoiceAt(open.Barrier).At() == c {
			return true
		}
	}
	return Word(process.InstrOf(c.Cont).Clause.At().Pred.At().Name) == vm.Atom("$limited")
}

// spentChoices is '$spent_choices'(+Barrier, -Oldest): the choice points after
// Oldest, which is Barrier or newer, have no alternative. Oldest may be none.
func spentChoices(b, oldest Word) bool {
	c, limit := process.Choice.At(), process.ControlBase-mem.Addr(min(vm.MustNatural(b), int64(process.Barrier())))
	for mem.AddrOf(c) < limit && (c.Retry == mem.FuncIndex(process.Discard) || isCleanupPoint(c)) {
		c = c.Prev()
	}
	if c == process.Choice.At() {
		return vm.Unify(oldest, vm.Atom("none"))
	}
	return vm.Unify(oldest, vm.Int(int64(process.ControlBase-mem.AddrOf(c))))
}

// leaveBags is '$leave_bags'(+Barrier, -Oldest): abandons the findalls that began
// after Barrier. The caller must cut back to Oldest. It fails if there are none.
func leaveBags(b, oldest Word) bool {
	target, first := uint32(vm.MustNatural(b)), process.Own.Bags.Len()
	for first > 0 && process.Own.Bags.At(first-1).Barrier > target {
		first--
	}
	if first == process.Own.Bags.Len() || !vm.Unify(oldest, vm.Int(int64(process.Own.Bags.At(first).Barrier-layout.ChoiceSize))) {
		return false
	}
	process.DropBags(process.Own.Bags.At(first).Barrier)
	return true
}

// returnTo is '$return_to'(+Depth): goes on after the current goal of the running
// clause that returns to the frame at Depth. It fails if there is no such clause.
func returnTo(depth Word) bool {
	next := process.Cont
	for frame := process.Env; mem.Addr(frame) != process.Own.EnvBase; frame, next = frame.At().Prev, frame.At().Cont {
		if depthOf(frame.At().Prev) == depth {
			process.Env, process.Cont = frame, next
			return true
		}
	}
	return false
}
