package ir

import (
	"math"
	"slices"

	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

// forwarder goes backward through a block. It drops assignments that nothing
// reads, and moves a value that is read once to where it is read:
//
//	t = load(p); u = t + 1; store(q, u)  =>  store(q, load(p) + 1)
type forwarder struct {
	block   *Block
	liveOut varSet
	futures []future // by id

	// The positions of the next statements that may write these.
	memoryWrite, anyGlobalWrite int
	globalWrite                 map[int64]int
}

// future is what the rest of a block does with a variable.
type future struct {
	block    *Block // that the other fields describe
	uses     int    // before the next assignment
	usedAt   int
	assigned int // position of the next assignment
}

const never = math.MaxInt

func (f *Func) forward() (changed bool) {
	f.renumberVars()
	w := forwarder{futures: make([]future, len(f.vars)), globalWrite: map[int64]int{}}
	for i, live := range f.liveOut() {
		w.block, w.liveOut = f.Blocks[i], live
		w.memoryWrite, w.anyGlobalWrite = never, never
		clear(w.globalWrite)
		changed = w.run() || changed
	}
	return changed
}

func (w *forwarder) future(v *Var) *future {
	f := &w.futures[v.id]
	if f.block != w.block {
		*f = future{block: w.block, assigned: never}
		if w.liveOut.has(v) {
			f.uses = 2
		}
	}
	return f
}

func (w *forwarder) run() (changed bool) {
	b := w.block
	w.noteReads(&b.Exit, len(b.Stmts))
	for i := range slices.Backward(b.Stmts) {
		s := &b.Stmts[i]
		if s.Op == wasm.LocalSet && w.remove(s) {
			s.Op, changed = wasm.Nop, true
			continue
		}
		w.noteWrites(s, i)
		w.noteReads(s, i)
	}
	b.Stmts = slices.DeleteFunc(b.Stmts, func(s Stmt) bool { return s.Op == wasm.Nop })
	return changed
}

// remove tries to do without the assignment s.
func (w *forwarder) remove(s *Stmt) bool {
	v, value := s.Dests[0], s.Args[0]
	f := w.future(v)
	if f.uses == 0 || value.Var == v {
		return true
	}
	at := f.usedAt
	if f.uses > 1 || w.validUntil(value) < at {
		return false
	}
	user := &w.block.Exit
	if at < len(w.block.Stmts) {
		user = &w.block.Stmts[at]
	}
	user.substitute(v, value)
	f.uses = 0
	w.noteReads(s, at)
	return true
}

// validUntil returns the position of the first statement that may change e.
func (w *forwarder) validUntil(e *Expr) int {
	limit := never
	e.walk(func(e *Expr) {
		switch {
		case e.Var != nil:
			limit = min(limit, w.future(e.Var).assigned)
		case isLoad(e.Op), e.Op == wasm.MemorySize:
			limit = min(limit, w.memoryWrite)
		case e.Op == wasm.GlobalGet:
			limit = min(limit, w.anyGlobalWrite)
			if at, ok := w.globalWrite[e.Imm]; ok {
				limit = min(limit, at)
			}
		}
	})
	return limit
}

func (w *forwarder) noteReads(s *Stmt, at int) {
	s.reads(func(v *Var) {
		f := w.future(v)
		f.uses++
		f.usedAt = at
	})
}

func (w *forwarder) noteWrites(s *Stmt, at int) {
	for _, v := range s.Dests {
		f := w.future(v)
		f.uses, f.assigned = 0, at
	}
	switch {
	case s.isCall():
		w.memoryWrite, w.anyGlobalWrite = at, at
	case s.Op == wasm.GlobalSet:
		w.globalWrite[s.Imm] = at
	case s.Op != wasm.LocalSet:
		w.memoryWrite = at
	}
}
