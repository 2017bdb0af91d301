package image

import (
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// Slots is a set of a clause's slots.
type Slots uint64

// Term is a term in a stored clause.
type Term struct {
	Word  layout.Word
	Args  []*Term
	Vars  Slots // the variables in it, but for those that occur only once in the clause
	Cells int   // its size on the heap
}

// IsVoid reports whether t is a variable that occurs only once.
func (t *Term) IsVoid() bool { return t.Word == layout.VoidSlot }

// IsVar reports whether t is a variable, void or not.
func (t *Term) IsVar() bool { return t.Word.Tag() == layout.TagSlot }

// Clause is a stored clause.
type Clause struct {
	Addr mem.Addr
	Head *Term
	Code []Instr // a fact has one Proceed
}

// Instr is a layout.Instr.
type Instr struct {
	Addr   mem.Addr
	Op     layout.Op
	Simple layout.Simple
	Last   bool
	Goal   *Term
	Callee *Pred
	Jump   int // an index in the code
	Slot   uint32
}

// Size gives the measures of a clause that decide whether it is compiled.
type Size struct {
	Cells, Slots uint32
	IsFact       bool
}

func (p *Pred) records(yield func(layout.Ptr[layout.Clause]) bool) {
	for link := p.Pred.Clauses.First; link != 0; link = record(p.image, link).Next {
		if at := record(p.image, link).Clause; record(p.image, at).Died == layout.Alive && !yield(at) {
			return
		}
	}
}

func (m *Image) rule(clause *layout.Clause) *layout.Rule {
	return record(m, layout.Ptr[layout.Rule](clause.Code-layout.RuleSize))
}

// Sizes yields the size of each clause of p.
func (p *Pred) Sizes(yield func(Size) bool) {
	for at := range p.records {
		clause := record(p.image, at)
		size := Size{clause.Cells, clause.Vars, clause.Code == 0}
		if !size.IsFact {
			size.Slots = p.image.rule(clause).Slots
		}
		if !yield(size) {
			return
		}
	}
}

// Clauses decodes the clauses of p, which must have fewer slots than
// layout.CutSlot, and records that native code points into them.
func (p *Pred) Clauses() []*Clause {
	var clauses []*Clause
	for at := range p.records {
		stored := record(p.image, at)
		stored.Compiled = true
		clauses = append(clauses, &Clause{mem.Addr(at), p.image.term(stored.Head), p.image.code(stored)})
	}
	return clauses
}

func (m *Image) code(clause *layout.Clause) []Instr {
	if clause.Code == 0 {
		return []Instr{{Op: layout.OpProceed, Last: true}}
	}
	code := make([]Instr, m.rule(clause).Instrs)
	for i := range code {
		at := clause.Code + layout.Ptr[layout.Instr](i*layout.InstrSize)
		stored := record(m, at)
		code[i] = Instr{
			Addr: mem.Addr(at), Op: stored.Op, Simple: stored.Simple, Last: stored.Last,
			Jump: int(stored.Jump-clause.Code) / layout.InstrSize, Slot: stored.Slot,
		}
		if stored.Op == layout.OpCall {
			code[i].Goal, code[i].Callee = m.term(stored.Goal), m.byAddr[stored.Callee]
		}
	}
	return code
}

func (m *Image) term(w layout.Word) *Term {
	t := &Term{Word: w}
	if w.IsCallable() {
		m.Atom(w).Flags |= layout.AtomLinked // native code may outlive the clause
	}
	switch {
	case t.IsVar() && !t.IsVoid():
		t.Vars = 1 << w.Slot()
	case w.IsBox():
		t.Cells = 1 + int(m.cell(w.Addr()).BoxCells())
	case w.IsCompound():
		arity := w.Key().ShortArity()
		if arity == layout.WideArity {
			arity, t.Cells = int(m.cell(w.Addr()-layout.CellSize).Int()), 1
		}
		t.Cells += max(arity, 1)
		for i := range arity {
			arg := m.term(m.cell(w.Addr() + mem.Addr(i)*layout.CellSize))
			t.Args, t.Vars, t.Cells = append(t.Args, arg), t.Vars|arg.Vars, t.Cells+arg.Cells
		}
	}
	return t
}

// BoxCells returns the cells of a box, header first.
func (m *Image) BoxCells(t *Term) []layout.Word {
	cells := make([]layout.Word, t.Cells)
	for i := range cells {
		cells[i] = m.cell(t.Word.Addr() + mem.Addr(i)*layout.CellSize)
	}
	return cells
}

// HoldsFloats reports whether a clause of p seems to have a float in it. The bytes of a box may mislead it.
func (p *Pred) HoldsFloats() bool {
	for at := range p.records {
		for i := range record(p.image, at).Cells {
			if p.image.cell(mem.Addr(at) + layout.ClauseSize + mem.Addr(i)*layout.CellSize).IsFloat() {
				return true
			}
		}
	}
	return false
}
