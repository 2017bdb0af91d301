package image

import "github.com/plwasm/plwasm/internal/rtwasm/layout"

// Callees returns, once each, the definitions that the rules of p call, or pass to a call as closures.
func (p *Pred) Callees() []*Pred {
	if p.callees != nil {
		return p.callees
	}
	p.callees = []*Pred{}
	seen := map[*Pred]bool{nil: true}
	for _, c := range p.Rules() {
		for _, in := range c.Code {
			if in.Callee == nil || in.Simple != layout.NotSimple {
				continue
			}
			for _, callee := range append([]*Pred{in.Callee.Definition()}, in.Closures()...) {
				if !seen[callee] {
					seen[callee], p.callees = true, append(p.callees, callee)
				}
			}
		}
	}
	return p.callees
}

// Closures returns the definitions that the arguments of a call, or their parts, could call.
func (in Instr) Closures() []*Pred {
	if in.Simple != layout.NotSimple {
		return nil
	}
	return in.Callee.image.appendClosures(nil, in.Goal.Args, in.Callee.Module)
}

func (m *Image) appendClosures(found []*Pred, terms []*Term, module layout.Key) []*Pred {
	for _, t := range terms {
		if !t.Word.IsCallable() {
			continue
		}
		for r := m.byAddr[m.Atom(t.Word).Preds]; r != nil; r = m.byAddr[r.Next] {
			if r.Module == module && int(r.Arity) >= len(t.Args) && r.Definition() != nil {
				found = append(found, r.Definition())
			}
		}
		found = m.appendClosures(found, t.Args, module)
	}
	return found
}
