package ir

import (
	"slices"

	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

// wazero checks the bounds of every access, unless it has checked a higher
// offset from the very same base value. A probe is a load of the highest byte,
// put first so that one check serves all. Nothing reads its result, so these
// passes must come last.

// minProbedChecks is the fewest checks that a probe is worth replacing.
const minProbedChecks = 3

// extent describes some accesses from one base.
type extent struct {
	checks int
	end    int64 // of the highest
}

func (x extent) plus(other extent) extent {
	return extent{x.checks + other.checks, max(x.end, other.end)}
}

func (f *Func) probe(base *Var, x extent) Stmt {
	return Set(f.NewVar(wasm.I32), Load(wasm.I32Load8U, wasm.I32, base.Get(), x.end-1))
}

// accesses visits the loads of s and then its store.
func (s *Stmt) accesses(visit func(base *Expr, end int64)) {
	s.walk(func(e *Expr) {
		if isLoad(e.Op) {
			visit(e.Args[0], e.Imm+accessSize(e.Op))
		}
	})
	if isStore(s.Op) {
		visit(s.Args[0], s.Imm+accessSize(s.Op))
	}
}

func isZero(e *Expr) bool { return e.Op == wasm.I32Const && e.Imm == 0 }

// probeRecords probes where a run of statements goes up through the fields of a record.
func (f *Func) probeRecords() {
	type run struct {
		base  *Var
		start int
		extent
	}
	for _, b := range f.Blocks {
		var runs []*run
		open := map[*Var]*run{}
		position := 0
		b.each(func(s *Stmt) {
			s.accesses(func(base *Expr, end int64) {
				if base.Var == nil {
					return
				}
				if open[base.Var] == nil {
					open[base.Var] = &run{base: base.Var, start: position}
					runs = append(runs, open[base.Var])
				}
				if r := open[base.Var]; end > r.end {
					r.extent = r.plus(extent{1, end})
				}
			})
			for _, v := range s.Dests {
				delete(open, v)
			}
			if s.isCall() || s.Op == wasm.MemoryGrow {
				clear(open) // what follows may not run, or may lie in new pages
			}
			position++
		})
		for _, r := range slices.Backward(runs) {
			if r.checks >= minProbedChecks {
				b.Stmts = slices.Insert(b.Stmts, r.start, f.probe(r.base, r.extent))
			}
		}
	}
}

// probeStatics gives package variables a common base: a local that holds 0. Its
// probe covers the blocks that it dominates, short of any loop, since wazero
// takes a local at the head of a loop for a new value.
func (f *Func) probeStatics(staticEnd uint32) {
	dominated := f.dominated()
	own, covered := make([]extent, len(f.Blocks)), make([]extent, len(f.Blocks))
	for i, b := range slices.Backward(f.Blocks) {
		b.each(func(s *Stmt) {
			s.accesses(func(base *Expr, end int64) {
				if isZero(base) && end <= int64(staticEnd) {
					own[i] = own[i].plus(extent{1, end})
				}
			})
		})
		covered[i] = own[i]
		dominated[i] = slices.DeleteFunc(dominated[i], (*Block).isLoopHeader)
		for _, child := range dominated[i] {
			covered[i] = covered[i].plus(covered[child.order])
		}
	}
	bases := make([]*Var, len(f.Blocks))
	for i, b := range f.Blocks {
		if bases[i] == nil {
			if own[i].checks == 0 || covered[i].checks < minProbedChecks {
				continue
			}
			covered[i].end = commonEnd(covered[i].end, int64(staticEnd))
			bases[i] = f.NewVar(wasm.I32)
			b.Stmts = slices.Insert(b.Stmts, 0, Set(bases[i], I32(0)), f.probe(bases[i], covered[i]))
		}
		for _, child := range dominated[i] {
			bases[child.order] = bases[i]
		}
		b.each(func(s *Stmt) { s.rebaseStatics(bases[i].Get()) })
	}
}

// commonEnd returns one of two ends for a probe. Any that is high enough will do, and those that recur compress well.
func commonEnd(end, staticEnd int64) int64 {
	const twoByteOffsets = 1 << 14
	if end <= twoByteOffsets {
		return min(twoByteOffsets, staticEnd)
	}
	return staticEnd
}

func (s *Stmt) rebaseStatics(zero *Expr) {
	if isStore(s.Op) && isZero(s.Args[0]) {
		s.Args = []*Expr{zero, s.Args[1]}
	}
	s.rewrite(func(e *Expr) *Expr {
		if isLoad(e.Op) && isZero(e.Args[0]) {
			return Load(e.Op, e.Type, zero, e.Imm)
		}
		return nil
	})
}
