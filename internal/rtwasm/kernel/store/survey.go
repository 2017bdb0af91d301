package store

import (
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// Indexes are made on demand. A call that has had to pass over clauses keeps the
// latest of them, and a survey looks for the parts of the call that rule those out.
// After one that finds nothing, the next waits until scanning has cost as much again.

const (
	tolerableMisses = 6 // in one call
	maxIndexes      = 12
	surveyedArgs    = 64
	leastPatience   = 1024
)

var (
	misses [32]*layout.Clause

	//wasm:register
	missCount uint32
)

// wanted is the index that a survey has asked for.
var wanted struct {
	pred *layout.Pred
	recipe
}

// survey reports whether it has found an index worth building for a call that used this one, or none.
//
//wasm:noinline
func survey(pred *layout.Pred, args mem.Addr, used *index) bool {
	hadWilds := used != nil && used.wilds >= tolerableMisses
	if !hadWilds && findRecipe(pred, args, used != nil, false) || findRecipe(pred, args, true, true) {
		return true
	}
	becomePatient(pred)
	return false
}

// findRecipe reports whether it has put a new and useful recipe in wanted. If refining, that takes every part that does no harm.
//
//wasm:noinline
func findRecipe(pred *layout.Pred, args mem.Addr, refining, forOneKind bool) bool {
	wanted.pred, wanted.recipe = pred, recipe{}
	r, all := &wanted.recipe, min(missCount, uint32(len(misses)))
	left := all
	for arg := 0; arg < min(int(pred.Arity), surveyedArgs) && r.parts < maxParts; arg++ {
		if argAt(args, arg).IsVar() {
			continue
		}
		r.args[r.parts] = uint16(arg)
		if r.parts++; forOneKind {
			r.only = r.rootKey(args)
		}
		if now := r.fitLastPart(args); now < left || now == left && refining {
			left = now
		} else {
			r.parts--
			r.args[r.parts], r.templates[r.parts] = 0, 0
		}
	}
	known, count := false, 0
	for x := firstIndex(pred); x != nil; x = x.next {
		known, count = known || x.recipe == *r, count+1
	}
	return !known && count < maxIndexes && 2*left <= all
}

func becomePatient(pred *layout.Pred) { pred.Patience = leastPatience + 2*pred.Links }

// fitLastPart gives the last part of r its template, and returns how many of the misses r lets through.
func (r *recipe) fitLastPart(args mem.Addr) uint32 {
	t, term := &r.templates[r.parts-1], argAt(args, int(r.args[r.parts-1]))
	if *t = -1; term.IsCompound() && r.hashOf(args) != 0 && r.letThrough(args) == 0 {
		return 0
	}
	*t = rootOnly
	left := r.letThrough(args)
	for bit := 1; bit < templateBits; bit++ {
		// A node is left out if the call has a variable there, or too many clauses do.
		node := t.nodeAt(bit, term)
		if node == 0 {
			break
		} else if node.IsVar() {
			continue
		}
		*t |= 1 << bit
		if now := r.letThrough(args); now <= left {
			left = now
		} else {
			*t &^= 1 << bit
		}
	}
	return left
}

// nodeAt returns the node of term that a bit above those of t stands for, or 0.
func (t template) nodeAt(bit int, term Word) Word {
	var walk nodeWalk
	for ; bit > 0 && term != 0; bit, t, term = bit-1, t>>1, walk.step() {
		if t&1 != 0 {
			walk.enter(term)
		}
	}
	return term
}

//wasm:noinline
func (r *recipe) letThrough(args mem.Addr) (count uint32) {
	key := r.hashOf(args)
	for _, clause := range misses[:min(missCount, uint32(len(misses)))] {
		if own := r.hashOf(clause.Head.Addr()); own == 0 || own == key {
			count++
		}
	}
	return count
}
