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
	Addr   mem.Addr
	Rule   mem.Addr // of its layout.Rule, or 0 for a fact
	Head   *Term
	Code   []Instr // a fact has one Proceed
	Weight uint32  // as layout.WeightOf gives it

	stored *layout.Clause
}

// KeyAt returns the key of an argument of the head. That of a variable, or of an argument that it lacks, is layout.KeyVar.
func (c *Clause) KeyAt(arg int) layout.Key {
	if arg < 0 || arg >= len(c.Head.Args) || c.Head.Args[arg].IsVar() {
		return layout.KeyVar
	}
	return c.Head.Args[arg].Word.Key()
}

// HasBody reports whether the store has native code for c already.
func (c *Clause) HasBody() bool { return c.stored.Marks&layout.ClauseNative != 0 }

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

// Born returns the generation of the first clause of p.
func (p *Pred) Born() uint64 {
	for at := range p.records {
		return record(p.image, at).Born
	}
	return 0
}

// FewClauses is the most of which it is worth decoding all, facts included.
const FewClauses = 256

// Clauses returns all the clauses of p.
func (p *Pred) Clauses() (clauses []*Clause) {
	for at := range p.records {
		clauses = append(clauses, p.clause(at))
	}
	return clauses
}

// Rules returns the clauses of p that have a body, unless none of those could be compiled.
func (p *Pred) Rules() []*Clause {
	if p.rules == nil && p.Weight != 0 {
		for at := range p.records {
			if record(p.image, at).Code != 0 {
				p.rules = append(p.rules, p.clause(at))
			}
		}
	}
	return p.rules
}

func (p *Pred) clause(at layout.Ptr[layout.Clause]) *Clause {
	m, stored := p.image, record(p.image, at)
	if m.decoded[at] == nil {
		c, slots := &Clause{Addr: mem.Addr(at), Head: m.term(stored.Head), Code: m.code(stored), stored: stored}, stored.Vars
		if stored.Code != 0 {
			c.Rule, slots = mem.Addr(stored.Code-layout.RuleSize), m.rule(stored).Slots
		}
		c.Weight, m.decoded[at] = layout.WeightOf(p.Arity, stored.Cells, slots), c
	}
	return m.decoded[at]
}

// Pin records that native code points into c and holds its atoms, and may outlive it.
func (m *Image) Pin(c *Clause) {
	c.stored.Marks |= layout.ClausePinned
	m.pinAtoms(c.Head)
	for _, in := range c.Code {
		if in.Goal != nil {
			m.pinAtoms(in.Goal)
		}
	}
}

func (m *Image) pinAtoms(t *Term) {
	if t.Word.IsCallable() {
		m.Atom(t.Word).Flags |= layout.AtomLinked
	}
	for _, arg := range t.Args {
		m.pinAtoms(arg)
	}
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

// HoldsFloats reports whether one of the first clauses of p seems to have a float in it. The bytes of a box may mislead it.
func (p *Pred) HoldsFloats() bool {
	seen := 0
	for at := range p.records {
		if seen++; seen > FewClauses {
			break
		}
		for i := range record(p.image, at).Cells {
			if p.image.cell(mem.Addr(at) + layout.ClauseSize + mem.Addr(i)*layout.CellSize).IsFloat() {
				return true
			}
		}
	}
	return false
}
