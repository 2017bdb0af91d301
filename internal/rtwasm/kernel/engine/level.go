package engine

import (
	"math/bits"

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
func depthOf(frame layout.Ptr[layout.Frame]) Word { return vm.Int(int64(envBase - mem.Addr(frame))) }

// invocation is '$invocation'(-Barrier, -Depth, -Next): the calling clause cuts
// back to Barrier. It returns to the frame at Depth, where the next goal has the
// name Next, or else Next is []. It fails unless the clause has a cut to come.
func invocation(b, depth, next Word) bool {
	if cont.Site() == 0 {
		return false
	}
	frame := env.At()
	cut := layout.Int(int64(frame.Cut))
	if !isEmulated(cont) {
		m := mem.At[layout.FrameMap](cont.Site())
		if m.Kept>>layout.CutSlot == 0 {
			return false
		}
		cut = *frame.Slot(uint32(bits.OnesCount64(m.Kept) - 1))
	}
	name := vm.Nil()
	if instr := instrOf(frame.Cont); instr != nil && instr.Op == layout.OpCall {
		name = Word(instr.Callee.At().Name)
	}
	return vm.Unify(b, cut) && vm.Unify(depth, depthOf(frame.Prev)) && vm.Unify(next, name)
}

// disarmChoices is '$disarm_choices'(+Barrier, -Cleanups): the choice points after
// Barrier lose their alternatives. They stay, since running clauses may cut back
// to them. Cleanups are the goals of the guards among them whose own goal has exited.
func disarmChoices(b, cleanups Word) bool {
	oldest := choiceAt(mustBarrier(b)).At()
	var due vm.ListBuilder
	for c := choice.At(); c != oldest; c = c.Prev() {
		if isGuard(c) && !isRunning(c.Env) {
			due.Add(c.Saved()[savedCleanup])
		}
	}
	if !vm.Unify(cleanups, due.End(vm.Nil())) {
		return false
	}
	for c := choice.At(); c != oldest; c = c.Prev() {
		switch {
		case isGuard(c) && !isRunning(c.Env):
			c.Saved()[savedCleanup] = vm.Atom("true")
		case !isGuard(c) && !isSystemBookkeeping(c):
			c.Retry = mem.FuncIndex(discard)
		}
	}
	return true
}

func isGuard(c *layout.Choice) bool { return c.Retry == mem.FuncIndex(failGuard) }

func isRunning(wanted layout.Ptr[layout.Frame]) bool {
	frame := env
	for frame < wanted {
		frame = frame.At().Prev
	}
	return frame == wanted
}

// isSystemBookkeeping tells the branches that close a findall, or lift a mask or an inference limit.
func isSystemBookkeeping(c *layout.Choice) bool {
	if c.Retry != mem.FuncIndex(takeBranch) {
		return c.Retry == mem.FuncIndex(failSetup) || c.Retry == mem.FuncIndex(failCleanup)
	}
	for _, open := range bags.Items() {
		if choiceAt(open.barrier).At() == c {
			return true
		}
	}
	return Word(instrOf(c.Cont).Clause.At().Pred.At().Name) == vm.Atom("$limited")
}

// spentChoices is '$spent_choices'(+Barrier, -Oldest): the choice points after
// Oldest, which is Barrier or newer, have no alternative. Oldest may be none.
func spentChoices(b, oldest Word) bool {
	c, limit := choice.At(), controlBase-mem.Addr(min(vm.MustNatural(b), int64(barrier())))
	for mem.AddrOf(c) < limit && (c.Retry == mem.FuncIndex(discard) || isGuard(c)) {
		c = c.Prev()
	}
	if c == choice.At() {
		return vm.Unify(oldest, vm.Atom("none"))
	}
	return vm.Unify(oldest, vm.Int(int64(controlBase-mem.AddrOf(c))))
}

// leaveBags is '$leave_bags'(+Barrier, -Oldest): abandons the findalls that began
// after Barrier. The caller must cut back to Oldest. It fails if there are none.
func leaveBags(b, oldest Word) bool {
	target, first := uint32(vm.MustNatural(b)), bags.Len()
	for first > 0 && bags.At(first-1).barrier > target {
		first--
	}
	if first == bags.Len() || !vm.Unify(oldest, vm.Int(int64(bags.At(first).barrier-layout.ChoiceSize))) {
		return false
	}
	dropBags(bags.At(first).barrier)
	return true
}

// returnTo is '$return_to'(+Depth): goes on after the current goal of the running
// clause that returns to the frame at Depth. It fails if there is no such clause.
func returnTo(depth Word) bool {
	next := cont
	for frame := env; mem.Addr(frame) != envBase; frame, next = frame.At().Prev, frame.At().Cont {
		if depthOf(frame.At().Prev) == depth {
			env, cont = frame, next
			return true
		}
	}
	return false
}
