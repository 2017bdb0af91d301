package ir

import (
	"slices"

	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

// How many nodes larger than its call a body may be, and still be inlined.
const (
	coldAllowance     = 1
	plainAllowance    = 12
	loopAllowance     = 40
	onlyCallAllowance = 80
)

// maxTrialSize is the largest body that is tried with a call's constant arguments.
const maxTrialSize = 100

func (s *Stmt) size() int {
	size := 1
	s.walk(func(*Expr) { size++ })
	if s.isCall() {
		size += 2
	}
	return size
}

// outline is what callers need to know of an optimised function.
type outline struct {
	size      int
	returns   bool
	tailCalls bool
}

func (f *Func) summarise() {
	f.outline = &outline{}
	f.each(func(s *Stmt) {
		f.outline.size += s.size()
		f.outline.tailCalls = f.outline.tailCalls || s.isTailCall()
		f.outline.returns = f.outline.returns || s.isTailCall() || s.Op == wasm.Return
	})
}

// neverReturns reports whether s calls a function that always unwinds or traps.
func (s *Stmt) neverReturns() bool {
	return s.Op == wasm.Call && !s.Caught && s.Callee.outline != nil && !s.Callee.outline.returns
}

// cutDeadEnds ends each block at its first call that never returns.
func (f *Func) cutDeadEnds() {
	for _, b := range f.Blocks {
		if i := slices.IndexFunc(b.Stmts, func(s Stmt) bool { return s.neverReturns() }); i >= 0 {
			b.Stmts = b.Stmts[:i+1]
			b.End(Stmt{Op: Unwind})
		}
	}
}

// inlineCalls replaces calls of small functions by their bodies.
func (f *Func) inlineCalls() (changed bool) {
	looping, doomed := f.inLoop(), f.doomed()
	for _, b := range slices.Clone(f.Blocks) {
		allowance := plainAllowance
		switch {
		case f.Cold || doomed[b.order]:
			allowance = coldAllowance
		case looping[b.order]:
			allowance = loopAllowance
		}
		if call := b.Exit; call.Op == wasm.ReturnCall && call.worthInlining(allowance) {
			f.splice(b, call, nil)
			changed = true
		}
		for i, call := range slices.Backward(b.Stmts) {
			if call.Op == wasm.Call && call.worthInlining(allowance) {
				rest := f.NewBlock()
				rest.Stmts, b.Stmts = slices.Clone(b.Stmts[i+1:]), b.Stmts[:i]
				rest.End(b.Exit, b.Succs...)
				f.splice(b, call, rest)
				changed = true
			}
		}
	}
	return changed
}

// doomed tells, by order, which blocks can only end by unwinding or trapping.
func (f *Func) doomed() []bool {
	doomed := make([]bool, len(f.Blocks))
	for i, b := range slices.Backward(f.Blocks) {
		doomed[i] = b.Exit.Op != wasm.Return && !b.Exit.isTailCall() &&
			!slices.ContainsFunc(b.Succs, func(succ *Block) bool { return !doomed[succ.order] })
	}
	return doomed
}

func (s *Stmt) worthInlining(allowance int) bool {
	callee := s.Callee
	switch {
	case callee.outline == nil, callee.Inlining == InlineNever, s.Caught, len(callee.Slots) > 0:
		return false
	case callee.outline.tailCalls && !s.isTailCall():
		return false
	case callee.Inlining == InlineAlways:
		return true
	case !callee.outline.returns:
		allowance = coldAllowance
	case callee.references == 1 && allowance > coldAllowance:
		allowance = onlyCallAllowance
	}
	limit := 3 + len(s.Args) + allowance
	return callee.outline.size <= limit ||
		callee.outline.size <= maxTrialSize && slices.ContainsFunc(s.Args, (*Expr).IsConst) && s.specialisedSize() <= limit
}

// specialisedSize returns the size of the callee once the call's constants are folded into it.
func (s *Stmt) specialisedSize() int {
	trial, call := &Func{}, *s
	call.Args = slices.Clone(s.Args)
	for i, arg := range call.Args {
		if !arg.IsConst() {
			param := trial.NewVar(arg.Type)
			trial.Params, call.Args[i] = append(trial.Params, param), param.Get()
		}
	}
	trial.splice(trial.NewBlock(), call, nil)
	trial.simplify()
	trial.summarise()
	return trial.outline.size
}

// splice ends b with a copy of the body that call calls. Its returns go on to
// rest, or stay returns if rest is nil.
func (f *Func) splice(b *Block, call Stmt, rest *Block) {
	callee := call.Callee
	f.Mentions = append(f.Mentions, callee.Mentions...)
	vars := make([]*Var, len(callee.vars))
	for i, v := range callee.vars {
		vars[i] = f.NewVar(v.Type)
	}
	rename := func(s Stmt) Stmt {
		s.Dests = slices.Clone(s.Dests)
		for i, v := range s.Dests {
			s.Dests[i] = vars[v.id]
		}
		s.rewrite(func(e *Expr) *Expr {
			if e.Var != nil {
				return vars[e.Var.id].Get()
			}
			return nil
		})
		return s
	}
	blocks := make([]*Block, len(callee.Blocks))
	for i := range blocks {
		blocks[i] = f.NewBlock()
	}
	for i, original := range callee.Blocks {
		twin := blocks[i]
		for _, s := range original.Stmts {
			twin.Stmts = append(twin.Stmts, rename(s))
		}
		twin.Exit = rename(original.Exit)
		for _, succ := range original.Succs {
			twin.Succs = append(twin.Succs, blocks[succ.order])
		}
		if twin.Exit.Op == wasm.Return && rest != nil {
			for j, v := range call.Dests {
				twin.Stmts = append(twin.Stmts, Set(v, twin.Exit.Args[j]))
			}
			twin.Jump(rest)
		}
	}
	for i, param := range callee.Params {
		b.Stmts = append(b.Stmts, Set(vars[param.id], call.Args[i]))
	}
	b.Jump(blocks[0])
}
