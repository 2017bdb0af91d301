package image

import (
	"slices"

	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// PredAt returns the record at an address, or nil.
func (m *Image) PredAt(addr mem.Addr) *Pred { return m.byAddr[layout.Ptr[layout.Pred](addr)] }

// Callees returns the definitions that the clauses of p call, or pass to a call as closures.
func (p *Pred) Callees() []*Pred {
	var records []*Pred
	for at := range p.records {
		for _, in := range p.image.code(record(p.image, at)) {
			if in.Callee != nil {
				records = p.image.appendClosures(append(records, in.Callee), in.Goal.Args, in.Callee.Module)
			}
		}
	}
	var definitions []*Pred
	for _, r := range records {
		if definition := r.Definition(); definition != nil {
			definitions = append(definitions, definition)
		}
	}
	return definitions
}

// appendClosures appends the records of module that terms or their parts could call.
func (m *Image) appendClosures(records []*Pred, terms []*Term, module layout.Key) []*Pred {
	for _, t := range terms {
		if !t.Word.IsCallable() {
			continue
		}
		for r := m.byAddr[m.Atom(t.Word).Preds]; r != nil; r = m.byAddr[r.Next] {
			if r.Module == module && int(r.Arity) >= len(t.Args) {
				records = append(records, r)
			}
		}
		records = m.appendClosures(records, t.Args, module)
	}
	return records
}

// Root returns the root of a machine's memory.
func Root(memory []byte) *layout.Root { return (&Image{memory: memory}).root() }

// Record returns the record at an address in a machine's memory.
func Record(memory []byte, addr mem.Addr) *layout.Pred {
	return record(&Image{memory: memory}, layout.Ptr[layout.Pred](addr))
}

// Premise is what new code takes a record to be, while the machine runs on without that code.
type Premise struct {
	addr           mem.Addr
	flags          layout.PredFlags
	target         layout.Ptr[layout.Pred] // if it is assumed
	metaArgs, code uint32
	clauses        []layout.Ptr[layout.Clause] // if it is being compiled. They are never freed.
	compiled       bool
}

func (p *Pred) premise(compiled bool) Premise {
	const meaning = layout.PredDefined | layout.PredDynamic
	premise := Premise{addr: p.Addr, flags: p.Flags & meaning, metaArgs: p.MetaArgs, code: p.Code, compiled: compiled}
	if p.Flags&layout.PredAssumed != 0 {
		premise.target = p.Target
	}
	if compiled {
		premise.clauses = slices.Collect(p.records)
	}
	return premise
}

// Premises returns all that the code for compiled relies on, once it has been lowered.
func (m *Image) Premises(compiled []*Pred) []Premise {
	var premises []Premise
	for _, p := range compiled {
		premises = append(premises, p.premise(true))
	}
	for _, p := range m.Preds {
		if p.Flags&layout.PredAssumed != 0 {
			premises = append(premises, p.premise(false), m.byAddr[p.Target].premise(false))
		}
	}
	return premises
}

// Holds reports whether p is still true of a machine's memory.
func (p Premise) Holds(memory []byte) bool {
	now := (&Pred{Record(memory, p.addr), p.addr, &Image{memory: memory}}).premise(p.compiled)
	return now.flags == p.flags && now.target == p.target && now.metaArgs == p.metaArgs && now.code == p.code &&
		slices.Equal(now.clauses, p.clauses)
}
