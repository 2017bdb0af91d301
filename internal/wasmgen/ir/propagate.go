package ir

import (
	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

// propagator replaces variables by the constants and variables they were copied from.
type propagator struct {
	assignments []int // by id: how many there are in the function
	version     []int // by id: how many have been passed
	copies      []knownCopy
}

// knownCopy is the value last assigned to a variable.
type knownCopy struct {
	value   *Expr
	source  *Var // the variable that value reads, if any
	version int  // of source, at the time
	run     int  // the run of blocks in which the copy holds, or everywhere
}

const everywhere = -1

// propagate follows a copy through the whole function if both its sides are
// assigned only once, and otherwise as far as control flows without a join.
func (f *Func) propagate() {
	p := propagator{
		assignments: f.countAssignments(),
		version:     make([]int, len(f.vars)),
		copies:      make([]knownCopy, len(f.vars)),
	}
	run := 0
	for i, b := range f.Blocks {
		if len(b.preds) != 1 || b.preds[0].order != i-1 {
			run++
		}
		b.each(func(s *Stmt) {
			p.replaceUses(s, run)
			p.record(s, run)
		})
	}
}

func (f *Func) countAssignments() []int {
	counts := make([]int, len(f.vars))
	for _, v := range f.Params {
		counts[v.id]++
	}
	f.each(func(s *Stmt) {
		for _, v := range s.Dests {
			counts[v.id]++
		}
	})
	return counts
}

// valueOf returns what the variable e is known to equal, or nil.
func (p *propagator) valueOf(e *Expr, run int) *Expr {
	if e.Var == nil {
		return nil
	}
	known := p.copies[e.Var.id]
	if known.run != everywhere && known.run != run || known.source != nil && p.version[known.source.id] != known.version {
		return nil
	}
	return known.value
}

func (p *propagator) replaceUses(s *Stmt, run int) {
	// A sum is worth repeating only as an address, where its constant is free.
	replace := func(e *Expr) *Expr {
		if isLoad(e.Op) {
			if address := p.valueOf(e.Args[0], run); address != nil {
				return Load(e.Op, e.Type, address, e.Imm)
			}
		}
		if value := p.valueOf(e, run); value != nil && (value.IsFixed() || value.Var != nil) {
			return value
		}
		return nil
	}
	if isStore(s.Op) {
		if address := p.valueOf(s.Args[0], run); address != nil {
			*s = Store(s.Op, address, s.Imm, s.Args[1])
		}
	}
	s.rewrite(replace)
}

func (p *propagator) record(s *Stmt, run int) {
	for _, v := range s.Dests {
		p.version[v.id]++
		p.copies[v.id] = knownCopy{}
	}
	if s.Op != wasm.LocalSet {
		return
	}
	v, value := s.Dests[0], s.Args[0]
	known := knownCopy{value: value, source: value.Var, run: run}
	if value.isOffset() {
		known.source = value.Args[0].Var
	}
	if known.source == v || known.source == nil && !value.IsFixed() {
		return
	}
	if p.assignments[v.id] == 1 && (known.source == nil || p.assignments[known.source.id] == 1) {
		known.run = everywhere
	}
	if known.source != nil {
		known.version = p.version[known.source.id]
	}
	p.copies[v.id] = known
}
