package terms

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

func init() {
	vm.Define2("sort", sort)
	vm.Define2("msort", msort)
	vm.Define2("keysort", keysort)
	vm.Define4("sort", sortOnKey)
}

// An entry is as large as a list cell, so a sorted array of them becomes the
// resulting list in place.
type entry struct{ item, key Word }

// direction multiplies the standard order.
type direction int

const (
	ascending  direction = 1
	descending direction = -1
)

// sort is sort(+List, -Sorted): Sorted is List in the standard order, without duplicates.
func sort(list, result Word) bool {
	entries := entriesOf(list)
	checkResultList(result)
	return vm.Unify(result, ascending.sorted(entries, true))
}

// msort is msort(+List, -Sorted): like sort/2, but duplicates stay.
func msort(list, result Word) bool {
	return vm.Unify(result, ascending.sorted(entriesOf(list), false))
}

// keysort is keysort(+Pairs, -Sorted): Sorted has the Key-Value terms of Pairs
// in the order of their keys. Pairs with equal keys keep their order.
func keysort(pairs, result Word) bool {
	entries := entriesOf(pairs)
	for i := range entries {
		vm.CheckPoint()
		entries[i].key = mustPair(entries[i].item).ArgCell(0).Deref()
	}
	checkResultList(result)
	for rest := result; vm.ISO && vm.IsCons(rest); rest = rest.Arg(1) {
		vm.CheckPoint()
		if !rest.Arg(0).IsVar() {
			mustPair(rest.Arg(0))
		}
	}
	return vm.Unify(result, ascending.sorted(entries, false))
}

func mustPair(t Word) Word {
	if !vm.Is(t, "-", 2) {
		vm.Expected("pair", t)
	}
	return t
}

// sortOnKey is sort(+Key, +Order, +List, -Sorted): a stable sort. Key is 0 for
// the whole element, an argument's number, or a list of numbers that leads to a
// subterm. Order is @< or @>, which drop later elements with an equal key, or
// @=< or @>=, which keep them.
func sortOnKey(key, relation, list, result Word) bool {
	way, unique := parseRelation(relation)
	path := key
	if key == vm.Int(0) {
		path = vm.Nil()
	} else if !vm.IsCons(key) {
		path = vm.Cons(key, vm.Nil())
	}
	vm.MustList(path)
	entries := entriesOf(list)
	for ; path != vm.Nil(); path = path.Arg(1) {
		narrowKeys(entries, path.Arg(0))
	}
	return vm.Unify(result, way.sorted(entries, unique))
}

func parseRelation(relation Word) (way direction, unique bool) {
	switch vm.MustAtom(relation) {
	case vm.Atom("@<"), vm.Atom("<"):
		return ascending, true
	case vm.Atom("@=<"), vm.Atom("=<"):
		return ascending, false
	case vm.Atom("@>"), vm.Atom(">"):
		return descending, true
	case vm.Atom("@>="), vm.Atom(">="):
	default:
		vm.DomainError("order", relation)
	}
	return descending, false
}

// narrowKeys replaces each key by one of its arguments.
func narrowKeys(entries []entry, index Word) {
	n := vm.MustInt(index)
	if n < 1 {
		vm.DomainError("not_less_than_one", index)
	}
	for i := range entries {
		vm.CheckPoint()
		key := mustCompound(entries[i].key)
		if n > int64(key.Arity()) {
			vm.ThrowError(vm.Term3("existence_error", vm.Atom("argument"), index, key))
		}
		entries[i].key = key.Arg(int(n - 1))
	}
}

// entriesOf lays the elements of a list on the heap, each as its own key.
func entriesOf(list Word) []entry {
	n := vm.MustList(list)
	vm.Reserve(2*uint64(n) + workingCells(n)) // so that a shortage shows before any work
	entries := mem.Slice[entry](vm.Allocate(2*uint64(n)), n)
	for i := range entries {
		vm.CheckPoint()
		item := list.ArgCell(0).Deref()
		entries[i] = entry{item, item}
		list = list.ArgCell(1).Deref()
	}
	return entries
}

// sorted sorts entries, turns them into a list, and frees the heap above it.
func (d direction) sorted(entries []entry, unique bool) Word {
	if len(entries) == 0 {
		return vm.Nil()
	}
	if !d.inOrder(entries) {
		d.distribute(entries, mem.Slice[uint64](vm.Allocate(uint64(len(entries))), len(entries)), focus{}, 0)
	}
	list := layout.Pointer(vm.Functor(".", 2), mem.SliceAddr(entries))
	kept := 0
	var previous Word
	for _, e := range entries {
		vm.CheckPoint()
		if unique && kept > 0 && identical(previous, e.key) {
			continue
		}
		previous = e.key
		kept++
		next := mem.AddrOf(vm.Element(list, kept))
		entries[kept-1] = entry{e.item, layout.Pointer(list.Key(), next)}
	}
	entries[kept-1].key = vm.Nil()
	vm.H = mem.AddrOf(vm.Element(list, kept))
	return list
}

func (d direction) inOrder(entries []entry) bool {
	for i := 1; i < len(entries); i++ {
		vm.CheckPoint()
		if d.before(entries[i].key, entries[i-1].key) {
			return false
		}
	}
	return true
}

// before reports whether key a must come before key b.
//
//wasm:inline
func (d direction) before(a, b Word) bool {
	if a&b&1 == 0 {
		return order(a, b) == -int(d)
	}
	return (a.Int()-b.Int())*int64(d) < 0
}

// shortRun is the length up to which insertion beats merging.
const shortRun = 6

// mergeSort is stable, and linear on sorted input. It needs half as many spare entries.
func (d direction) mergeSort(entries, spare []entry) {
	if len(entries) <= shortRun {
		d.insertionSort(entries)
		return
	}
	half := len(entries) / 2
	d.mergeSort(entries[:half], spare)
	d.mergeSort(entries[half:], spare)
	if d.before(entries[half].key, entries[half-1].key) {
		d.merge(entries, spare[:half])
	}
}

func (d direction) insertionSort(entries []entry) {
	vm.CheckPoints(shortRun)
	for i := 1; i < len(entries); i++ {
		e, j := entries[i], i
		for ; j > 0 && d.before(e.key, entries[j-1].key); j-- {
			entries[j] = entries[j-1]
		}
		entries[j] = e
	}
}

// merge joins the two sorted parts of entries, the first as long as left.
func (d direction) merge(entries, left []entry) {
	for i := range left {
		vm.CheckPoint()
		left[i] = entries[i]
	}
	right := len(left)
	for to, from := 0, 0; from < len(left); to++ {
		vm.CheckPoint()
		if right < len(entries) && d.before(entries[right].key, left[from].key) {
			entries[to] = entries[right]
			right++
		} else {
			entries[to] = left[from]
			from++
		}
	}
}
