package ir

import (
	"slices"

	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

// assignLocals gives each variable, by id, a Wasm local, and returns the types
// of all locals, parameters first. Variables that are never live together
// share one, and the two sides of a copy do so where they can.
func (f *Func) assignLocals() (localOf []uint32, types []wasm.ValType) {
	conflicts, partners := f.interference()
	const none = ^uint32(0)
	localOf = slices.Repeat([]uint32{none}, len(f.vars))
	for i, param := range f.Params {
		localOf[param.id] = uint32(i)
		types = append(types, param.Type)
	}
	for _, v := range f.vars[len(f.Params):] {
		taken := make([]bool, len(types))
		conflicts[v.id].each(func(id int) {
			if localOf[id] != none {
				taken[localOf[id]] = true
			}
		})
		consider := func(local uint32) {
			if localOf[v.id] == none && local != none && !taken[local] && types[local] == v.Type {
				localOf[v.id] = local
			}
		}
		for _, partner := range partners[v.id] {
			consider(localOf[partner.id])
		}
		for local := range types {
			consider(uint32(local))
		}
		if localOf[v.id] == none {
			localOf[v.id] = uint32(len(types))
			types = append(types, v.Type)
		}
	}
	return localOf, types
}

// interference returns, by id, the variables that cannot share a local with each
// variable, and those that are copied to or from it.
func (f *Func) interference() (conflicts []varSet, partners [][]*Var) {
	conflicts, partners = f.newVarSets(len(f.vars)), make([][]*Var, len(f.vars))
	for i, live := range f.liveOut() {
		b := f.Blocks[i]
		live.stepBack(&b.Exit)
		for _, s := range slices.Backward(b.Stmts) {
			if s.Op == wasm.LocalSet && s.Args[0].Var != nil {
				dest, source := s.Dests[0], s.Args[0].Var
				partners[dest.id] = append(partners[dest.id], source)
				partners[source.id] = append(partners[source.id], dest)
				live.remove(source)
			}
			for _, dest := range s.Dests {
				live.add(dest)
			}
			for _, dest := range s.Dests {
				live.each(func(id int) {
					conflicts[id].add(dest)
					conflicts[dest.id].add(f.vars[id])
				})
			}
			live.stepBack(&s)
		}
	}
	return conflicts, partners
}
