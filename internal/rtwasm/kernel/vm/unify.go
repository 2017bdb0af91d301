package vm

import (
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// Bounds on quick unification and comparison.
const (
	quickDepth = 24
	quickSteps = 1024
)

//wasm:register
var stepsLeft int32

// chargeQuickStep charges for the steps of a quick routine, several at a time.
//
//wasm:inline
func chargeQuickStep(left int32) {
	const batch = 16
	if left&(batch-1) == 0 {
		Charge(batch)
	}
}

// Unify unifies two terms, of any depth and perhaps cyclic. On failure it may
// leave bindings for backtracking to undo. What a binding wakes runs after the built-in.
func Unify(a, b Word) bool {
	if verdict := QuickUnify(a, b); verdict != layout.Declined {
		return verdict == layout.Yes
	}
	return unifySlowly(a, b)
}

// QuickUnify unifies two small terms, and binds attributed variables only if MayWake. When
// it declines, the bindings that it has made are ones that Unify would make too.
//
//wasm:export QuickUnify
//wasm:nounwind
func QuickUnify(a, b Word) layout.Verdict {
	switch a, b = a.Deref(), b.Deref(); {
	case a == b:
	case a.IsVar() || b.IsVar():
		if TR >= Trail.Soft || !bindEither(a, b) {
			return layout.Declined
		}
	case a.Key() != b.Key() || a&1 != 0:
		return layout.No
	case a.IsBox():
		if !SameBox(a, b) {
			return layout.No
		}
	case a.Key().ShortArity() == layout.WideArity:
		return layout.Declined
	case clash(a.Addr(), b.Addr(), a.Key().ShortArity()):
		return layout.No
	default:
		return unifyArgs(a.Addr(), a.Addr()+mem.Addr(a.Key().ShortArity())*layout.CellSize, b.Addr()-a.Addr())
	}
	return layout.Yes
}

// clash reports whether n cells differ at a glance from n others. In a search most
// unifications fail, and one that fails here leaves no bindings to undo.
//
//wasm:inline
func clash(a, b mem.Addr, n int) bool {
	for end := a + mem.Addr(n)*layout.CellSize; a != end; a, b = a+layout.CellSize, b+layout.CellSize {
		if x, y := *mem.At[layout.Key](a), *mem.At[layout.Key](b); x != y && min(x, y) != layout.KeyVar {
			return true
		}
	}
	return false
}

// unifyArgs is QuickUnify for the cells from next to end, and those that lie a distance on.
//
//wasm:noinline
//wasm:nounwind
func unifyArgs(next, end, distance mem.Addr) layout.Verdict {
	for depth, steps := 0, quickSteps; ; {
		if next == end {
			if depth == 0 {
				return layout.Yes
			}
			depth--
			run := &outerArgs[depth]
			distance, end, next = run.distance, run.end, run.next
		}
		a, b := layout.Cell(next).Deref(), layout.Cell(next+distance).Deref()
		switch next += layout.CellSize; {
		case a == b:
		case a.IsVar() || b.IsVar():
			if TR >= Trail.Soft || !bindEither(a, b) {
				return layout.Declined
			}
		case a.Key() != b.Key() || a&1 != 0:
			return layout.No
		case a.IsBox():
			if !SameBox(a, b) {
				return layout.No
			}
		default:
			n := a.Key().ShortArity()
			if steps--; n == layout.WideArity || steps < 0 || depth == quickDepth {
				return layout.Declined
			}
			chargeQuickStep(int32(steps))
			if next != end {
				outerArgs[depth] = argRun{next, end, distance}
				depth++
			}
			next, end, distance = a.Addr(), a.Addr()+mem.Addr(n)*layout.CellSize, b.Addr()-a.Addr()
		}
	}
}

type argRun struct{ next, end, distance mem.Addr }

// outerArgs is the stack of unifyArgs. With no call in it, engines keep its variables in registers.
var outerArgs [quickDepth]argRun

// bindEither binds whichever of two different terms is a variable. Of two it
// binds the younger, which is less likely to need trailing.
//
//wasm:inline
func bindEither(a, b Word) bool {
	if !a.IsVar() || b.IsVar() && b > a {
		a, b = b, a
	}
	return BindPlain(a, b)
}

// SameBox reports whether two boxes hold the same bytes.
//
//wasm:inline
func SameBox(a, b Word) bool {
	ChargeBytes(min(a.ArgCell(0).BoxCells(), b.ArgCell(0).BoxCells()) * layout.CellSize)
	for i := range int(a.ArgCell(0).BoxCells()) + 1 {
		if *a.ArgCell(i) != *b.ArgCell(i) {
			return false
		}
	}
	return true
}

// PairWalk goes through two terms in step. It uses Work, and is a walk.
type PairWalk struct{ base int }

// Pairs starts a PairWalk.
func Pairs() PairWalk {
	BeginWalk()
	return PairWalk{Work.Len()}
}

// Enter schedules the arguments of two compound terms of the same arity.
func (PairWalk) Enter(a, b Word) {
	if n := a.Arity(); n != 0 && !RevisitedPair(a, b) {
		chargeArgs(n)
		run := Work.Extend(2)
		run[0], run[1] = Word(b.Addr()-a.Addr()), Word(a.Addr())<<32|Word(n)
	}
}

// Next returns the next pair of subterms, dereferenced, or zeros at the end.
func (w PairWalk) Next() (a, b Word) {
	top := Work.Len()
	if top == w.base {
		return 0, 0
	}
	distance := mem.Addr(*Work.At(top - 2))
	cell := nextArg()
	if Work.Len() < top {
		Work.Pop()
	}
	return cell.Deref(), layout.Cell(mem.AddrOf(cell) + distance).Deref()
}

// Stop ends the walk early.
func (w PairWalk) Stop() { Work.Truncate(w.base) }

//wasm:noinline
func unifySlowly(a, b Word) bool {
	if Attributed.Used != 0 && !trial.open {
		MayWake = true
		verdict := QuickUnify(a, b)
		if MayWake = false; verdict != layout.Declined {
			return verdict == layout.Yes
		}
	}
	return unifyDeeply(a, b)
}

func unifyDeeply(a, b Word) bool {
	walk := Pairs()
	for a, b = a.Deref(), b.Deref(); a != 0; a, b = walk.Next() {
		switch {
		case a == b:
		case a.IsVar() || b.IsVar():
			if ReserveTrail(); !bindEither(a, b) {
				bindAttributed(a, b)
			}
		case a.Key() == b.Key() && a.IsCompound() && a.Arity() == b.Arity():
			walk.Enter(a, b)
		case a.Key() == b.Key() && a.IsBox() && SameBox(a, b):
		default:
			walk.Stop()
			return false
		}
	}
	return true
}
