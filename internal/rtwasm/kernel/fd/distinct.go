package fd

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
)

// different propagates different(Xs): no two of Xs are equal. The list is its own, and
// an integer leaves it once the others exclude that value.
func different(list *Word) bool {
	for link := list; vm.IsCons(link.Deref()) && !failed; {
		cell := link.Deref()
		value := cell.ArgCell(0).Deref()
		if !value.IsInteger() {
			vm.CheckPoint()
			link = cell.ArgCell(1)
			continue
		}
		for other := list.Deref(); vm.IsCons(other); other = other.ArgCell(1).Deref() {
			vm.CheckPoint()
			if other != cell {
				exclude(*other.ArgCell(0), value)
			}
		}
		vm.Assign(link, cell.Arg(1))
	}
	return !vm.IsCons(list.Deref()) || !vm.IsCons(list.Deref().Arg(1))
}

// node is a variable in the graph that joins variables to their values.
type node struct {
	x           Word
	first, end  int // its values, in edges
	value       int // the one that it is matched with, or none
	seen, after int // in the search for a path: the latest root, and the node before
	order, low  int // in Tarjan's algorithm; once its component is complete, low names that
	next        int // the edge that it tries next
	loose       bool
}

// complete is the order of a node whose component is complete.
const complete = 1 << 30

var (
	nodes  arena.Vector[node]
	values arena.Vector[Word] // each value once, ascending
	edges  arena.Vector[int]  // places in values
	owners arena.Vector[int]  // for each value, the node that is matched with it, or none
	stack  arena.Vector[int]
)

func init() {
	nodes.Scratch()
	values.Scratch()
	edges.Scratch()
	owners.Scratch()
	stack.Scratch()
}

// matching propagates matching(Xs): removes each value that no assignment of different
// values to the variables in Xs uses (Régin, 1994). It leaves integers to different.
//
// Match each variable with a value. A variable is loose if it can move to an
// unmatched value, perhaps by moving others first. The value of one that is not
// loose can go only to the variables in its strongly connected component.
func matching(list Word) bool {
	unknowns := 0
	for rest := list; vm.IsCons(rest); rest = rest.Arg(1) {
		if vm.CheckPoint(); rest.Arg(0).IsVar() {
			unknowns++
		}
	}
	buildGraph(list, unknowns)
	for i := range nodes.Len() {
		if !augment(i) {
			failed = true
			return false
		}
	}
	for i := range nodes.Len() {
		if nodes.At(i).order == 0 {
			findComponents(i)
		}
	}
	for ; vm.IsCons(list); list = list.Arg(1) {
		if x := list.Arg(0); x.IsVar() && !isScarce(x, unknowns) {
			for value := range values.Len() {
				excludeIfTaken(x, value, none)
			}
		}
	}
	for i := range nodes.Len() {
		n := nodes.At(i)
		for _, value := range edges.Items()[n.first:n.end] {
			excludeIfTaken(n.x, value, n.low)
		}
	}
	return unknowns < 2
}

//wasm:noinline
func excludeIfTaken(x Word, value, component int) {
	vm.CheckPoint()
	if owner := *owners.At(value); owner != none && !nodes.At(owner).loose && nodes.At(owner).low != component {
		exclude(x, *values.At(value))
	}
}

// isScarce reports whether x has fewer values than there are unknowns. If not, it
// always has one to spare and stays out of the graph, so infinite domains cost nothing.
func isScarce(x Word, unknowns int) bool { return less(domainOf(x).size(), vm.Int(int64(unknowns))) }

func buildGraph(list Word, unknowns int) {
	nodes.Truncate(0)
	values.Truncate(0)
	edges.Truncate(0)
	owners.Truncate(0)
	for ; vm.IsCons(list); list = list.Arg(1) {
		if x := list.Arg(0); x.IsVar() && isScarce(x, unknowns) {
			nodes.Push(node{x: x, value: none, seen: none})
			gatherAll(domainOf(x))
		}
	}
	for _, s := range union() {
		for value := s.lo; !less(s.hi, value); value = add(value, one) {
			vm.CheckPoint()
			values.Push(value)
			owners.Push(none)
		}
	}
	for i := range nodes.Len() {
		vm.CheckPoints(int32(values.Len()))
		n, at := nodes.At(i), 0
		n.first, n.next = edges.Len(), edges.Len()
		for _, s := range domainOf(n.x) {
			for ; at < values.Len() && !quickLess(s.hi, *values.At(at)); at++ {
				if !quickLess(*values.At(at), s.lo) {
					edges.Push(at)
				}
			}
		}
		n.end = edges.Len()
	}
}

// augment matches root, by a breadth-first search for others that can make way.
func augment(root int) bool {
	stack.Truncate(0)
	stack.Push(root)
	for head := 0; head < stack.Len(); head++ { //nolint:intrange // the stack grows meanwhile
		at := *stack.At(head)
		n := nodes.At(at)
		vm.CheckPoints(int32(n.end - n.first))
		for _, value := range edges.Items()[n.first:n.end] {
			if owner := *owners.At(value); owner == none {
				for ; value != none; at = nodes.At(at).after {
					*owners.At(value) = at
					value, nodes.At(at).value = nodes.At(at).value, value
				}
				return true
			} else if o := nodes.At(owner); o.seen != root {
				o.seen, o.after = root, at
				stack.Push(owner)
			}
		}
	}
	return false
}

// findComponents is Tarjan's algorithm, where a node leads to the owners of its values.
func findComponents(root int) {
	stack.Truncate(0)
	enter(root, none)
	for at := root; at != none; {
		vm.CheckPoint()
		n := nodes.At(at)
		if n.next == n.end {
			if n.low == n.order {
				closeComponent(at)
			}
			at = n.after
			continue
		}
		switch owner := *owners.At(*edges.At(n.next)); {
		case owner == none:
			n.loose = true
		case nodes.At(owner).order == 0:
			enter(owner, at)
			at = owner
			continue // and take this edge again afterwards
		default:
			o := nodes.At(owner)
			if n.loose = n.loose || o.loose; o.order != complete {
				n.low = min(n.low, o.low)
			}
		}
		n.next++
	}
}

// enter numbers a node by its height on the stack.
func enter(at, from int) {
	stack.Push(at)
	n := nodes.At(at)
	n.order, n.low, n.after = stack.Len(), stack.Len(), from
}

func closeComponent(root int) {
	for member := none; member != root; {
		member = stack.Pop()
		n := nodes.At(member)
		n.order, n.low, n.loose = complete, root, nodes.At(root).loose
	}
}
