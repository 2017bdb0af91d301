package ir

import (
	"slices"

	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

// sortBlocks drops unreachable blocks, puts the rest in reverse postorder with
// true arms first, and records their predecessors, once for each edge.
func (f *Func) sortBlocks() {
	const unseen, seen = -1, 0
	for _, b := range f.Blocks {
		b.order, b.preds = unseen, b.preds[:0]
	}
	sorted := make([]*Block, 0, len(f.Blocks))
	var visit func(*Block)
	visit = func(b *Block) {
		b.order = seen
		for _, succ := range slices.Backward(b.Succs) {
			succ.preds = append(succ.preds, b)
			if succ.order == unseen {
				visit(succ)
			}
		}
		sorted = append(sorted, b)
	}
	visit(f.Blocks[0])
	slices.Reverse(sorted)
	for i, b := range sorted {
		b.order = i
	}
	f.Blocks = sorted
}

func (b *Block) isLoopHeader() bool {
	return slices.ContainsFunc(b.preds, func(pred *Block) bool { return pred.order >= b.order })
}

// tidyFlow decides constant branches, bypasses empty blocks and joins blocks
// that always run in sequence.
func (f *Func) tidyFlow() {
	for _, b := range f.Blocks {
		for i, succ := range b.Succs {
			// The bound on hops ends the search in an empty endless loop.
			for hops := 0; len(succ.Stmts) == 0 && succ.Exit.Op == wasm.Br && hops < 16; hops++ {
				succ = succ.Succs[0]
			}
			b.Succs[i] = succ
		}
		b.simplifyExit()
	}
	f.sortBlocks()
	for _, b := range f.Blocks {
		for b.Exit.Op == wasm.Br && len(b.Succs[0].preds) == 1 && b.Succs[0].order > b.order {
			next := b.Succs[0]
			b.Stmts = append(b.Stmts, next.Stmts...)
			b.End(next.Exit, next.Succs...)
			next.End(Stmt{})
		}
	}
	f.sortBlocks()
}

func (b *Block) simplifyExit() {
	if b.Exit.Op != wasm.BrIf && b.Exit.Op != wasm.BrTable {
		return
	}
	switch selector := b.Exit.Args[0]; {
	case selector.IsConst():
		b.Jump(b.successor(selector))
	case b.Exit.Op == wasm.BrIf && b.Succs[0] == b.Succs[1]:
		b.Jump(b.Succs[0])
	}
}

// successor returns where b's conditional exit goes for a constant selector.
func (b *Block) successor(selector *Expr) *Block {
	if b.Exit.Op == wasm.BrIf {
		return b.Succs[truth(selector.Imm == 0)]
	}
	return b.Succs[min(selector.unsigned(), uint64(len(b.Succs)-1))]
}

// threadJumps copies a block that only tests or returns a variable into the
// predecessors that have just assigned it. An inlined predicate thus branches
// straight to the arms of its caller's if:
//
//	r = 1; goto test          goto yes
//	r = x < y; goto test  =>  if x < y goto yes else no
//	test: if r goto yes else no
func (f *Func) threadJumps() (changed bool) {
	for _, b := range f.Blocks {
		if b.Exit.Op != wasm.Br || len(b.Stmts) == 0 {
			continue
		}
		next := b.Succs[0]
		// Copying a loop header would give the loop a second entry.
		if len(next.Stmts) > 0 || next.isLoopHeader() || next.Exit.size() > 6 {
			continue
		}
		if exit, ok := b.specialise(next.Exit); ok {
			b.End(exit, slices.Clone(next.Succs)...)
			b.simplifyExit()
			changed = true
		}
	}
	return changed
}

// specialise returns exit as it would be at the end of b, if it is simpler there.
func (b *Block) specialise(exit Stmt) (Stmt, bool) {
	if exit.Op != wasm.BrIf && exit.Op != wasm.BrTable && exit.Op != wasm.Return || len(exit.Args) != 1 {
		return exit, false
	}
	var tested *Var
	exit.reads(func(v *Var) { tested = v })
	for i, s := range slices.Backward(b.Stmts) {
		if !slices.Contains(s.Dests, tested) {
			continue
		}
		if s.Op == wasm.LocalSet && s.Args[0].IsConst() {
			exit.substitute(tested, s.Args[0])
			return exit, exit.Args[0].IsConst()
		}
		return exit, i == len(b.Stmts)-1 && exit.Op != wasm.BrTable && exit.Args[0].Var != nil
	}
	return exit, false
}

// loopOnSelf turns tail calls of f itself into jumps.
func (f *Func) loopOnSelf() {
	start := f.Blocks[0]
	entry := &Block{}
	entry.Jump(start)
	for _, b := range f.Blocks {
		if b.Exit.Op != wasm.ReturnCall || b.Exit.Callee != f {
			continue
		}
		var assignments []Stmt
		for i, arg := range b.Exit.Args {
			next := f.NewVar(arg.Type)
			b.Stmts = append(b.Stmts, Set(next, arg))
			assignments = append(assignments, Set(f.Params[i], next.Get()))
		}
		b.Stmts = append(b.Stmts, assignments...)
		b.Jump(start)
	}
	f.Blocks = slices.Insert(f.Blocks, 0, entry)
}

// inLoop tells, by order, which blocks lie on a cycle.
func (f *Func) inLoop() []bool {
	looping := make([]bool, len(f.Blocks))
	var mark func(b, header *Block)
	mark = func(b, header *Block) {
		if looping[b.order] {
			return
		}
		looping[b.order] = true
		if b != header {
			for _, pred := range b.preds {
				mark(pred, header)
			}
		}
	}
	for _, header := range f.Blocks {
		for _, pred := range header.preds {
			if pred.order >= header.order {
				mark(pred, header)
			}
		}
	}
	return looping
}

// dominated returns, by order, the blocks that each block immediately dominates.
// The graph is reducible, so one pass that ignores back edges finds them.
func (f *Func) dominated() [][]*Block {
	parent := make([]int, len(f.Blocks))
	children := make([][]*Block, len(f.Blocks))
	for _, b := range f.Blocks[1:] {
		dominator := -1
		for _, pred := range b.preds {
			other := pred.order
			if other >= b.order {
				continue
			}
			for dominator >= 0 && dominator != other {
				if dominator > other {
					dominator = parent[dominator]
				} else {
					other = parent[other]
				}
			}
			dominator = other
		}
		parent[b.order] = dominator
		children[dominator] = append(children[dominator], b)
	}
	return children
}
