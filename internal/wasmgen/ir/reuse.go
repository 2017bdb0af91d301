package ir

import (
	"slices"

	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

// maxAvailable bounds the search, and the pressure on registers.
const maxAvailable = 16

// available is an expression whose value a variable holds.
type available struct {
	expr, holder *Expr
}

// reuser names what is loaded and stored, and where, and uses the name again
// for an equal expression. That saves more than arithmetic: an engine omits the
// bounds check on an address only if it has seen the very same value before.
// The forwarder then puts back whatever turned out to be used once.
type reuser struct {
	f     *Func
	known []available
	stmts []Stmt
}

// reuseValues carries what is known as far as control flows without a join.
func (f *Func) reuseValues() {
	knownAfter := make([][]available, len(f.Blocks))
	for i, b := range f.Blocks {
		r := reuser{f: f}
		if i > 0 && len(b.preds) == 1 {
			r.known = slices.Clone(knownAfter[b.preds[0].order])
		}
		for _, s := range b.Stmts {
			r.nameOperands(&s)
			r.stmts = append(r.stmts, s)
			r.update(&s)
		}
		r.nameOperands(&b.Exit)
		b.Stmts, knownAfter[i] = r.stmts, r.known
	}
}

func (r *reuser) nameOperands(s *Stmt) {
	if isStore(s.Op) {
		s.Args = []*Expr{r.name(s.Args[0].rewrite(r.nameLoad)), r.name(s.Args[1].rewrite(r.nameLoad))}
	} else {
		s.rewrite(r.nameLoad)
	}
}

func (r *reuser) nameLoad(e *Expr) *Expr {
	if !isLoad(e.Op) {
		return nil
	}
	return r.name(Load(e.Op, e.Type, r.name(e.Args[0].rewrite(r.nameLoad)), e.Imm))
}

func (r *reuser) name(e *Expr) *Expr {
	if len(e.Args) == 0 {
		return e
	}
	for _, known := range r.known {
		if known.expr.equal(e) {
			return known.holder
		}
	}
	v := r.f.NewVar(e.Type)
	r.stmts = append(r.stmts, Set(v, e))
	r.remember(e, v.Get())
	return v.Get()
}

func (r *reuser) remember(e, holder *Expr) {
	if len(r.known) == maxAvailable {
		r.known = r.known[1:]
	}
	r.known = append(r.known, available{e, holder})
}

// update forgets what s may change, and learns what it stores.
func (r *reuser) update(s *Stmt) {
	r.known = slices.DeleteFunc(r.known, func(known available) bool {
		// A value kept across a call would be spilled, which costs more than it saves.
		return s.isCall() || s.mayChange(known.expr) || s.mayChange(known.holder)
	})
	if s.Op != wasm.I32Store && s.Op != wasm.I64Store {
		return
	}
	if value := s.Args[1]; value.Var != nil || value.IsConst() {
		r.remember(Load(s.Op-wasm.I32Store+wasm.I32Load, value.Type, s.Args[0], s.Imm), value)
	}
}

// mayChange reports whether e can differ after s, which is not a call.
func (s *Stmt) mayChange(e *Expr) (changes bool) {
	e.walk(func(e *Expr) {
		switch {
		case e.Var != nil:
			changes = changes || slices.Contains(s.Dests, e.Var)
		case e.Op == wasm.GlobalGet:
			changes = changes || s.Op == wasm.GlobalSet && s.Imm == e.Imm
		case isLoad(e.Op) && isStore(s.Op):
			apart := s.Imm+accessSize(s.Op) <= e.Imm || e.Imm+accessSize(e.Op) <= s.Imm
			changes = changes || !apart || !s.Args[0].equal(e.Args[0])
		case isLoad(e.Op), e.Op == wasm.MemorySize:
			changes = changes || s.Op != wasm.LocalSet && s.Op != wasm.GlobalSet
		}
	})
	return changes
}

func (e *Expr) equal(other *Expr) bool {
	return e.Op == other.Op && e.Imm == other.Imm && e.Var == other.Var && e.Slot == other.Slot &&
		slices.EqualFunc(e.Args, other.Args, (*Expr).equal)
}
