package vm

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// A walk over a cyclic term, or one with much sharing, must notice nodes that
// it has met before, but remembering every node would tax all the terms that
// are trees. So a walk first remembers nothing. Then it keeps one landmark, at
// doubling distances as in Brent's cycle test, and enters in a table only the
// landmarks that it meets again. Once it has taken more steps than the heap has
// cells, it enters every node.
var revisits struct {
	steps    uint32
	next     uint32 // the step at which the landmark moves
	stride   uint32
	landmark visit
	count    int
	table    arena.Vector[visit]
}

type visit struct {
	node  uint64
	value Word
}

const carefreeSteps = 512

// BeginWalk forgets the nodes of the previous walk. Walks do not nest.
func BeginWalk() {
	Charge(min(revisits.steps, carefreeSteps) / 2) // the steps of the previous one that had no check point
	revisits.steps, revisits.count = 0, 0
}

// beginExactWalk begins a walk that remembers every node.
func beginExactWalk() { revisits.steps, revisits.count, revisits.landmark.node = 1<<31, 0, 0 }

// Revisited is called for each compound term t that a walk enters. It may
// answer true if the walk has entered t before, and does so often enough that
// a walk which then skips t ends, in time about linear in the heap.
func Revisited(t Word) bool { return revisit(uint64(t.Addr()), t) != 0 }

// RevisitedPair is Revisited for a walk over two terms in step.
func RevisitedPair(a, b Word) bool { return revisit(uint64(a.Addr())<<32|uint64(b.Addr()), a) != 0 }

// revisit returns 0, or the value given at an earlier visit to node.
func revisit(node uint64, value Word) Word {
	revisits.steps++
	if revisits.steps < carefreeSteps {
		return 0
	}
	return revisitCarefully(node, value)
}

//wasm:noinline
func revisitCarefully(node uint64, value Word) Word {
	r := &revisits
	if r.steps == carefreeSteps {
		r.next, r.stride, r.landmark.node = r.steps, 1, 0
	}
	CheckPoint()
	if r.count != 0 {
		if entry := findVisit(r.table.Items(), node); entry.node != 0 {
			return entry.value
		}
	}
	switch {
	case node == r.landmark.node:
		remember(r.landmark)
		r.next, r.stride = r.steps+1, 1
		return r.landmark.value
	case r.steps > uint32(H-Heap.Base)/layout.CellSize:
		remember(visit{node, value})
	case r.steps >= r.next:
		r.landmark = visit{node, value}
		r.stride *= 2
		r.next = r.steps + r.stride
	}
	return 0
}

func findVisit(table []visit, node uint64) *visit {
	mask := uint32(len(table) - 1)
	for i := uint32(node * 0x9E3779B97F4A7C15 >> 32); ; i++ {
		if entry := &table[i&mask]; entry.node == node || entry.node == 0 {
			return entry
		}
	}
}

func remember(v visit) {
	r := &revisits
	if r.count == 0 {
		r.table.Truncate(0)
		clear(r.table.Extend(16))
	} else if size := r.table.Len(); 2*r.count >= size {
		larger := r.table.Extend(2 * size)
		clear(larger)
		for _, old := range r.table.Items()[:size] {
			if old.node != 0 {
				*findVisit(larger, old.node) = old
			}
		}
		copy(r.table.Items(), larger)
		r.table.Truncate(2 * size)
	}
	*findVisit(r.table.Items(), v.node) = v
	r.count++
}

// chargeArgs is Charge for a walk through the arguments of one term.
//
//wasm:inline
func chargeArgs(arity int) {
	if arity >= 8 {
		Charge(uint32(arity) / 4)
	}
}

// pushArgs schedules the argument cells of a compound term for NextSubterm.
func pushArgs(t Word) {
	if n := t.Arity(); n != 0 {
		chargeArgs(n)
		Work.Push(Word(t.Addr())<<32 | Word(n))
	}
}

// nextArg takes the next cell that pushArgs scheduled.
func nextArg() *Word {
	run := Work.Last()
	cell := layout.Cell(run.Addr())
	if uint32(*run) == 1 {
		Work.Pop()
	} else {
		*run += layout.CellSize<<32 - 1
	}
	return cell
}

// VarWalk finds the variable occurrences in a term, from left to right. It may
// skip a subterm that it has been through. It uses Work, and is a walk.
type VarWalk struct {
	base int
	next Word
}

// Vars starts a VarWalk over t.
func Vars(t Word) VarWalk {
	BeginWalk()
	return VarWalk{Work.Len(), t}
}

// Next returns the next unbound variable, or 0 at the end.
func (w *VarWalk) Next() Word {
	t, run := w.next, Word(0) // the innermost run of arguments stays out of Work
	w.next = Nil()
	for {
		t = t.Deref()
		if t.IsVar() || t.IsCompound() && !Revisited(t) {
			if uint32(run) != 0 {
				Work.Push(run)
			}
			if t.IsVar() {
				return t
			}
			run = Word(t.Addr())<<32 | Word(t.Arity())
			chargeArgs(int(uint32(run)))
		}
		if uint32(run) == 0 {
			if Work.Len() == w.base {
				return 0
			}
			run = Work.Pop()
		}
		t = *layout.Cell(run.Addr())
		run += layout.CellSize<<32 - 1
	}
}

// Stop ends the walk early.
func (w *VarWalk) Stop() { Work.Truncate(w.base) }

// Ground reports whether t has no variables.
func Ground(t Word) bool {
	walk := Vars(t)
	v := walk.Next()
	walk.Stop()
	return v == 0
}

// Acyclic reports whether t is a finite term.
func Acyclic(t Word) bool {
	base := Work.Len()
	BeginWalk()
	for next := t; ; next = *nextArg() {
		if next = next.Deref(); next.IsCompound() && !Revisited(next) {
			pushArgs(next)
		}
		if revisits.count != 0 {
			break
		}
		if Work.Len() == base {
			return true
		}
	}
	Work.Truncate(base)
	return acyclicWithSharing(t)
}

// acyclicWithSharing searches depth first for a node that is its own ancestor.
// It keeps two bits for each heap cell: entered, and left.
func acyclicWithSharing(t Word) bool {
	const entered, left = 1, 2
	base, top := Work.Len(), H
	size := uint32(H-Heap.Base)/(4*layout.CellSize) + 1
	states := mem.Slice[byte](Allocate(uint64(size/layout.CellSize)+1), int(size))
	clear(states)
	for root := true; root || Work.Len() > base; root = false {
		CheckPoint()
		if !root {
			parent, done := *Work.At(Work.Len() - 2), int(*Work.Last())
			if done == parent.Arity() {
				cell := uint32(parent.Addr()-Heap.Base) / layout.CellSize
				states[cell/4] |= left << (cell % 4 * 2)
				Work.Truncate(Work.Len() - 2)
				continue
			}
			*Work.Last()++
			t = *parent.ArgCell(done)
		}
		if t = t.Deref(); !t.IsCompound() {
			continue
		}
		cell := uint32(t.Addr()-Heap.Base) / layout.CellSize
		switch states[cell/4] >> (cell % 4 * 2) & (entered | left) {
		case 0:
			states[cell/4] |= entered << (cell % 4 * 2)
			Work.Push(t)
			Work.Push(0)
		case entered:
			Work.Truncate(base)
			H = top
			return false
		}
	}
	H = top
	return true
}
