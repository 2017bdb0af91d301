package image

import (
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
