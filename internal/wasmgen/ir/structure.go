package ir

import (
	"slices"

	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

// This file nests a graph into Wasm's blocks and loops by walking its dominator
// tree (Norman Ramsey, "Beyond Relooper", ICFP 2022). A block with one way in
// is written where the branch to it would be. Any other follows the end of a
// Wasm block that encloses all branches to it. Throughout, next is the block
// that control reaches by running off the end of the code being written.

// needsLabel reports whether forward branches to b must be real branches.
func (b *Block) needsLabel() bool {
	entries := 0
	for _, pred := range b.preds {
		if pred.order < b.order {
			entries++
			if entries > 1 || pred.Exit.Op == wasm.BrTable {
				return true
			}
		}
	}
	return false
}

func (e *emitter) open(op wasm.Op, target *Block) {
	e.instr(op, int64(wasm.Void))
	e.labels = append(e.labels, target)
}

func (e *emitter) close() {
	e.code.End()
	e.labels = e.labels[:len(e.labels)-1]
}

func (e *emitter) depth(target *Block) uint32 {
	for i, label := range slices.Backward(e.labels) {
		if label == target {
			return uint32(len(e.labels) - 1 - i)
		}
	}
	panic("ir: " + e.f.Name + " has a loop with two entries")
}

// tree writes b and the blocks that it dominates.
func (e *emitter) tree(b, next *Block) {
	if b.isLoopHeader() {
		e.open(wasm.Loop, b)
		defer e.close()
	}
	var joins []*Block
	for _, child := range e.dominated[b.order] {
		if child.needsLabel() {
			joins = append(joins, child)
		}
	}
	for _, join := range slices.Backward(joins) {
		e.open(wasm.Block, join)
	}
	followers := append(slices.Clone(joins), next)
	for i := range b.Stmts {
		e.stmt(&b.Stmts[i])
	}
	e.exit(b, followers[0])
	for i, join := range joins {
		e.close()
		e.tree(join, followers[i+1])
	}
}

func (e *emitter) exit(b, next *Block) {
	switch exit := &b.Exit; exit.Op {
	case wasm.Br:
		e.branch(b, b.Succs[0], next)
	case wasm.BrIf:
		e.fork(b, next)
	case wasm.BrTable:
		depths := make([]uint32, len(b.Succs))
		for i, succ := range b.Succs {
			depths[i] = e.depth(succ)
		}
		e.expr(exit.Args[0])
		e.code.BrTable(depths[:len(depths)-1], depths[len(depths)-1])
	case wasm.Return:
		for _, result := range exit.Args {
			e.expr(result)
		}
		e.popFrame()
		e.code.Op(wasm.Return)
	case wasm.ReturnCall, wasm.ReturnCallIndirect:
		e.call(exit)
	case Unwind:
		if e.f.NoUnwind {
			e.code.Op(wasm.Unreachable)
		} else if next != e.unwound {
			e.code.Br(e.depth(e.unwound))
		}
	default:
		e.code.Op(wasm.Unreachable)
	}
}

func isBranch(from, to *Block) bool { return to.order <= from.order || to.needsLabel() }

func (e *emitter) branch(from, to, next *Block) {
	if !isBranch(from, to) {
		e.tree(to, next)
	} else if to != next {
		e.code.Br(e.depth(to))
	}
}

// fork writes a two-way exit as a br_if if it can, or else as an if around one arm.
func (e *emitter) fork(b, next *Block) {
	condition, first, second := b.Exit.Args[0], b.Succs[0], b.Succs[1]
	var swap bool
	if isBranch(b, second) {
		swap = !isBranch(b, first) || first == next
	} else {
		swap = !isBranch(b, first) && len(second.Succs) == 0 && (len(first.Succs) > 0 || second.Exit.Op == Unwind)
	}
	if swap {
		condition, first, second = Not(condition), second, first
	}
	e.condition(condition)
	if isBranch(b, first) {
		e.code.BrIf(e.depth(first))
	} else {
		e.open(wasm.If, nil)
		e.tree(first, nil)
		e.close()
	}
	e.branch(b, second, next)
}
