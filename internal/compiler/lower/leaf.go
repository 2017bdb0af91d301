package lower

import (
	"slices"

	"github.com/plwasm/plwasm/internal/compiler/image"
	"github.com/plwasm/plwasm/internal/compiler/plan"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

// Bounds on unfolding. With those on a clause, they keep one function within layout.MaxTicks.
const (
	maxLeafCells     = 96
	maxUnfoldedCells = 192 // in one clause
	maxLeafTries     = 6   // clauses that are tried in turn
	maxKeyedLeaves   = 4   // in one clause; each repeats the code after it
)

// leaf is a small predicate that calls nothing and pushes no choice point within a clause.
type leaf struct {
	clauses     []*clause
	cells       int
	determinate bool // all clauses but the last commit

	// repeatable says that if it stops half way and starts again, its own bindings do not change its course.
	repeatable bool
}

// leafOf returns what a call through callee runs, if that is a leaf of this program.
func (p *Program) leafOf(callee *image.Pred) *leaf {
	pred := callee.Definition()
	u := p.units[pred]
	if known, ok := p.leaves[pred]; ok || u == nil || u.Mode != plan.Whole || u.Checked || pred.MetaArgs != 0 {
		return known
	}
	p.leaves[pred] = nil // as a recursive call will find
	l := &leaf{determinate: true, repeatable: true}
	for i, source := range u.Clauses {
		c := u.study(source, i+1)
		if l.cells += c.cells(); l.cells > maxLeafCells || !c.isLeaf() {
			return nil
		}
		l.clauses = append(l.clauses, c)
		l.determinate = l.determinate && (c.commits || i == len(u.Clauses)-1)
		l.repeatable = l.repeatable && c.isRepeatable()
	}
	p.leaves[pred] = l
	return l
}

func (c *clause) cells() int {
	cells := c.Head.Cells + 1
	for i, in := range c.Code {
		if in.Op == layout.OpCall {
			cells += in.Goal.Cells
		}
		if l := c.leaves[i]; l != nil {
			cells += l.cells
		}
	}
	return cells
}

func (c *clause) isLeaf() bool {
	for i, in := range c.Code {
		_, resumes := c.resumesAt(i)
		if resumes || in.Op == layout.OpCall && !c.inline[i] || in.Op == layout.OpCut && i != c.guard {
			return false
		}
	}
	return true
}

// isRepeatable holds of unifications and arithmetic, as long as only arithmetic chooses a branch.
func (c *clause) isRepeatable() bool {
	conditionEnd := 0
	for i, in := range c.Code {
		switch {
		case in.Op == layout.OpIf:
			commit, _, _ := c.parts(i)
			conditionEnd = max(conditionEnd, commit)
		case in.Op != layout.OpCall || in.Simple.IsArithmeticTest():
		case i < conditionEnd || in.Simple != layout.SimpleUnify && in.Simple != layout.SimpleIs:
			return false
		}
	}
	return true
}

// findLeaves picks the calls to unfold. One that has a single solution, or whose
// others a cut is about to remove, counts as a simple goal.
func (p *Program) findLeaves(c *clause) {
	c.leaves = map[int]*leaf{}
	cells, keyed := 0, 0
	for i, in := range c.Code {
		if in.Op != layout.OpCall || in.Simple != layout.NotSimple {
			continue
		}
		l := p.leafOf(in.Callee)
		if l == nil || cells+l.cells > maxUnfoldedCells {
			continue
		}
		once := slices.Contains([]layout.Op{layout.OpCut, layout.OpCommit}, c.Code[i+1].Op)
		switch {
		case len(l.clauses) <= maxLeafTries && (l.determinate || once):
			c.inline[i] = true
		case keyed < maxKeyedLeaves && l.keyedArg(in.Goal, func(*image.Term) bool { return true }) != plan.NoSwitch:
			keyed++
		default:
			continue
		}
		c.leaves[i], cells = l, cells+l.cells
	}
}

// keyedArg returns an argument of a goal that may have a value, and in which each clause has a key of its own.
func (l *leaf) keyedArg(goal *image.Term, mayBeBound func(*image.Term) bool) int {
	for arg, t := range goal.Args {
		keys := map[layout.Key]bool{layout.KeyVar: true}
		for _, c := range l.clauses {
			keys[c.KeyAt(arg)] = true
		}
		if len(keys) > len(l.clauses) && mayBeBound(t) {
			return arg
		}
	}
	return plan.NoSwitch
}
