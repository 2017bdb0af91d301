package store

import (
	"math"
	"unsafe"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// spare holds links for the clause being added, so that once the clause
// exists nothing can unwind.
var spare arena.Vector[*layout.Link]

// Add stores a clause of pred whose body, the result of Body, runs in module.
//
//wasm:opens indexing large
func Add(pred *layout.Pred, head, body, module Word, atFront bool) *layout.Clause {
	indexes := 0
	for x := firstIndex(pred); x != nil; x = x.next {
		x.reserve()
		if indexes++; spare.Len() < indexes {
			spare.Reserve(1)
			spare.Push(mem.At[layout.Link](arena.Alloc(uint64(unsafe.Sizeof(layout.Link{})))))
		}
	}
	order := nextOrder(pred, atFront)
	clause := encode(head, body, module)
	Generation++
	clause.Pred, clause.Born, clause.Order = layout.PtrTo(pred), Generation, order
	insert(&pred.Clauses, &clause.Link, atFront)
	for x, last := firstIndex(pred), &clause.Link; x != nil; x = x.next {
		link := spare.Pop()
		link.Clause, link.Sibling = layout.PtrTo(clause), 0
		last.Sibling = layout.PtrTo(link)
		last = link
		x.insert(link, atFront)
	}
	pred.Count++
	pred.Links++
	if pred.Touched = vm.Root().Clock; clause.Code != 0 {
		pred.Weight, pred.Settled = pred.Weight+weightOf(clause), false
	}
	return clause
}

func weightOf(rule *layout.Clause) uint32 {
	return layout.WeightOf(rule.Pred.At().Arity, rule.Cells, RuleOf(rule).Slots)
}

func nextOrder(pred *layout.Pred, atFront bool) int32 {
	if pred.Clauses.First == 0 {
		return 0
	}
	first, last := pred.Clauses.First.At().Clause.At(), pred.Clauses.Last.At().Clause.At()
	if first.Order == math.MinInt32+1 || last.Order == math.MaxInt32-1 {
		var order int32
		for link := &first.Link; link != nil; link = link.Next.At() {
			link.Clause.At().Order = order
			order++
		}
	}
	if atFront {
		return first.Order - 1
	}
	return last.Order + 1
}

// An erased clause stays in its chains while a cursor may reach it, and a rule
// stays in memory while a frame may run it. Clause.ID links each list.
var (
	linked, unlinked *layout.Clause

	// Lingering counts the erased clauses that are still in chains.
	Lingering uint32

	// DeadBytes is about the memory that Bury could free.
	DeadBytes uint64
)

func enlist(list **layout.Clause, clause *layout.Clause) {
	clause.ID = uint32(mem.AddrOf(*list))
	*list = clause
}

func nextErased(clause *layout.Clause) *layout.Clause {
	return mem.At[layout.Clause](mem.Addr(clause.ID))
}

// Erase ends the life of a clause. Unless a cursor may reach it, it is not to be used again.
//
//wasm:opens erasure
func Erase(clause *layout.Clause, reachable bool) {
	Generation++
	clause.Died = Generation
	pred := clause.Pred.At()
	pred.Count--
	if pred.Touched = vm.Root().Clock; clause.Code != 0 {
		pred.Weight -= weightOf(clause)
	}
	dropReference(clause)
	if reachable {
		enlist(&linked, clause)
		Lingering++
	} else {
		unlink(clause)
	}
}

func unlink(clause *layout.Clause) {
	pred := clause.Pred.At()
	remove(&pred.Clauses, &clause.Link)
	pred.Links--
	for x, link := firstIndex(pred), clause.Link.Sibling.At(); x != nil; x = x.next {
		sibling := link.Sibling.At()
		x.remove(link)
		arena.Free(mem.AddrOf(link))
		link = sibling
	}
	for pred.Clauses.First == 0 && pred.Indexes != 0 {
		x := firstIndex(pred)
		pred.Indexes = mem.AddrOf(x.next)
		x.free()
	}
	switch {
	case clause.Marks&layout.ClausePinned != 0:
	case clause.Code == 0:
		arena.Free(mem.AddrOf(clause))
	default:
		enlist(&unlinked, clause)
		DeadBytes += layout.ClauseSize + 2*cellSize*uint64(clause.Cells)
	}
}

// BeginSweep comes before Cursor.Protect is called for every cursor.
func BeginSweep() {
	for clause := linked; clause != nil; clause = nextErased(clause) {
		clause.Pred.At().Horizon, clause.Pred.At().Newest = math.MaxInt32, 0
	}
}

// Sweep unlinks the erased clauses that no protected cursor can reach, except keep.
func Sweep(keep *layout.Clause) {
	if draft.index != nil {
		return
	}
	clause := linked
	linked, Lingering = nil, 0
	forgetGaps()
	for clause != nil {
		next, pred := nextErased(clause), clause.Pred.At()
		if clause != keep && (clause.Order < pred.Horizon || clause.Born > pred.Newest) {
			unlink(clause)
		} else {
			enlist(&linked, clause)
			Lingering++
		}
		clause = next
	}
}

// Bury frees the unlinked rules that a full collection did not find running.
//
//wasm:unit erasure
func Bury() {
	clause := unlinked
	unlinked, DeadBytes = nil, 0
	for clause != nil {
		next := nextErased(clause)
		if clause.Marks&layout.ClauseRunning != 0 {
			clause.Marks &^= layout.ClauseRunning
			enlist(&unlinked, clause)
		} else {
			arena.Free(mem.AddrOf(clause))
		}
		clause = next
	}
}

// MarkAtoms marks the atoms in every clause.
func MarkAtoms() {
	for pred := NextPred(nil); pred != nil; pred = NextPred(pred) {
		for link := pred.Clauses.First.At(); link != nil; link = link.Next.At() {
			markAtomsOf(link.Clause.At())
		}
	}
	for clause := unlinked; clause != nil; clause = nextErased(clause) {
		markAtomsOf(clause)
	}
}

func markAtomsOf(clause *layout.Clause) {
	MarkAtomsIn(mem.Slice[Word](mem.AddrOf(clause)+layout.ClauseSize, int(clause.Cells)))
}

// ForNames visits the atoms and compound terms in a clause.
func ForNames(clause *layout.Clause, visit func(t Word)) {
	cells := mem.Slice[Word](mem.AddrOf(clause)+layout.ClauseSize, int(clause.Cells))
	for i := 0; i < len(cells); i++ {
		if w := cells[i]; w.IsCallable() {
			visit(w)
		} else if w.Tag() == layout.TagHeader {
			i += int(w.BoxCells())
		}
	}
}

// MarkAtomsIn marks the atoms in a range of cells that holds only whole boxes.
func MarkAtomsIn(cells []Word) {
	for i := 0; i < len(cells); i++ {
		if w := cells[i]; w.IsCallable() {
			vm.AtomRecord(w).Flags |= layout.AtomMarked
		} else if w.Tag() == layout.TagHeader {
			i += int(w.BoxCells())
		}
	}
}
