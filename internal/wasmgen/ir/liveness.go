package ir

import (
	"math/bits"
	"slices"
)

// varSet is a set of variables, by id.
type varSet []uint64

func (s varSet) has(v *Var) bool { return s[v.id/64]>>(v.id%64)&1 != 0 }
func (s varSet) add(v *Var)      { s[v.id/64] |= 1 << (v.id % 64) }
func (s varSet) remove(v *Var)   { s[v.id/64] &^= 1 << (v.id % 64) }

func (s varSet) each(visit func(id int)) {
	for i, word := range s {
		for ; word != 0; word &= word - 1 {
			visit(i*64 + bits.TrailingZeros64(word))
		}
	}
}

// stepBack turns the variables live after a statement into those live before it.
func (s varSet) stepBack(stmt *Stmt) {
	for _, v := range stmt.Dests {
		s.remove(v)
	}
	stmt.reads(s.add)
}

func (f *Func) newVarSets(n int) []varSet {
	words := (len(f.vars) + 63) / 64
	store := make(varSet, n*words)
	sets := make([]varSet, n)
	for i := range sets {
		sets[i] = store[i*words : (i+1)*words]
	}
	return sets
}

// renumberVars forgets the variables that no longer occur. Parameters come first.
func (f *Func) renumberVars() {
	for _, v := range f.vars {
		v.id = -1
	}
	f.vars = nil
	keep := func(v *Var) {
		if v.id < 0 {
			v.id = len(f.vars)
			f.vars = append(f.vars, v)
		}
	}
	for _, v := range f.Params {
		keep(v)
	}
	f.each(func(s *Stmt) {
		s.reads(keep)
		for _, v := range s.Dests {
			keep(v)
		}
	})
}

// liveOut returns, by order, the variables that may be read after each block.
func (f *Func) liveOut() []varSet {
	n := len(f.Blocks)
	in, out, assigned := f.newVarSets(n), f.newVarSets(n), f.newVarSets(n)
	for i, b := range f.Blocks {
		in[i].stepBack(&b.Exit)
		for j := range slices.Backward(b.Stmts) {
			in[i].stepBack(&b.Stmts[j])
			for _, v := range b.Stmts[j].Dests {
				assigned[i].add(v)
			}
		}
	}
	for changed := true; changed; {
		changed = false
		for i, b := range slices.Backward(f.Blocks) {
			for _, succ := range b.Succs {
				for w, word := range in[succ.order] {
					if word&^out[i][w] != 0 {
						out[i][w] |= word
						in[i][w] |= word &^ assigned[i][w]
						changed = true
					}
				}
			}
		}
	}
	return out
}
