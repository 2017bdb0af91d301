package store

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// KeyOf returns what indexing knows of one node of a dereferenced or stored term:
// 0 for a variable. A key holds no address.
//
//wasm:inline
func KeyOf(w Word) Word {
	switch {
	case w.IsCompound():
		return Word(w.Key())
	case w.IsInt() || w.IsAtom():
		return w
	case w.IsBox():
		return boxKey(w)
	}
	return 0
}

//wasm:noinline
func boxKey(w Word) Word {
	return Word(vm.HashText(mem.String(w.Payload())))<<32 | Word(layout.TagHeader)
}

// A template says which nodes of a term go into a key. It has a bit for each in
// prefix order, lowest first, and its sign stands for all the later ones. What
// lies below a node that is left out has no bits:
//
//	edge(3-Y, Cost)    11 takes -/2 and 3
//	seen([a,b])        -1 takes all
//
// Terms that unify have the same keys at the nodes taken, so the bits stay in step.
type template int64

const rootOnly template = 1

const (
	templateBits = 63
	maxNodes     = 512 // in one key; it also ends a cycle
)

// nodeWalk goes through a term in prefix order. It enters only the nodes that it is told to.
type nodeWalk struct {
	next, end mem.Addr
	depth     int
}

// enter makes the arguments of a dereferenced node come next. It leaves out the very deep and the very wide.
//
//wasm:inline
func (w *nodeWalk) enter(node Word) {
	if !node.IsCompound() || node.Key().ShortArity() == layout.WideArity || w.depth == len(outerRuns) {
		return
	}
	if w.next != w.end {
		outerRuns[w.depth].next, outerRuns[w.depth].end = w.next, w.end
		w.depth++
	}
	w.next, w.end = node.Addr(), node.Addr()+mem.Addr(node.Key().ShortArity())*cellSize
}

// step returns the next node, dereferenced, or 0 at the end.
//
//wasm:inline
func (w *nodeWalk) step() Word {
	if w.next == w.end {
		if w.depth == 0 {
			return 0
		}
		w.depth--
		w.next, w.end = outerRuns[w.depth].next, outerRuns[w.depth].end
	}
	w.next += cellSize
	return layout.Cell(w.next - cellSize).Deref()
}

// fold adds to a hash the nodes of a dereferenced term that t takes. It returns 0 if one of them is a variable.
func (t template) fold(hash uint64, node Word) uint64 {
	var walk nodeWalk
	for n := 0; t != 0 && node != 0 && n < maxNodes; n, t, node = n+1, t>>1, walk.step() {
		if t&1 == 0 {
			continue
		}
		key := KeyOf(node)
		if key == 0 {
			return 0
		}
		hash = (hash ^ uint64(key)) * 0x9E3779B97F4A7C15
		hash = hash ^ hash>>32 | 1
		walk.enter(node)
	}
	return hash
}

const maxParts = 6

// recipe says how an index makes its keys.
type recipe struct {
	// only, unless it is 0, is the key that a call must have at the root of the first part. It lets clauses
	// of another kind have variables where this kind has keys: they are filed under that root alone.
	only Word

	templates [maxParts]template
	args      [maxParts]uint16
	parts     int
}

func (r *recipe) isPlain() bool { return r.parts == 1 && r.templates[0] == rootOnly }

// keyOf returns the key of the arguments of a call or a stored head, or 0 if it needs one of their variables.
func (r *recipe) keyOf(args mem.Addr) Word {
	if r.isPlain() {
		return r.rootKey(args)
	}
	return r.hashOf(args)
}

// callKey is keyOf, or 0 for a call of a kind that r is not for.
//
//wasm:noinline
func (r *recipe) callKey(args mem.Addr) Word {
	if r.only != 0 && r.only != r.rootKey(args) {
		return 0
	}
	return r.keyOf(args)
}

func (r *recipe) rootKey(args mem.Addr) Word { return KeyOf(argAt(args, int(r.args[0]))) }

//wasm:noinline
func (r *recipe) hashOf(args mem.Addr) Word {
	if root := r.rootKey(args); r.only != 0 && root != r.only {
		return root
	}
	hash := uint64(1)
	for i := range r.parts {
		if hash = r.templates[i].fold(hash, argAt(args, int(r.args[i]))); hash == 0 {
			return 0
		}
	}
	return Word(hash) | Word(layout.TagHeader)
}

//wasm:inline
func argAt(args mem.Addr, arg int) Word { return layout.Cell(args + mem.Addr(arg)*cellSize).Deref() }
