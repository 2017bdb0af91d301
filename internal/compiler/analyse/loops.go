package analyse

import (
	"slices"

	"github.com/plwasm/plwasm/internal/compiler/image"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

func (g *Graph) findChoices() {
	chooses := func(f *Facts) bool {
		return hasAlternatives(f.Pred) || hasInstr(f.Pred, func(in image.Instr) bool { return in.Op == layout.OpOr })
	}
	spread(g.where(chooses), callers, func(f *Facts) *bool { return &f.LeavesChoices })
}

// hasAlternatives reports whether a call may succeed in one clause and keep another. It takes the first argument to be given.
func hasAlternatives(pred *image.Pred) bool {
	if pred.Weight == 0 || pred.Count > image.FewClauses {
		return pred.Count > 1
	}
	open := map[layout.Key]bool{} // the keys of the earlier clauses that do not cut
	for _, c := range pred.Clauses() {
		key := c.KeyAt(0)
		if open[key] || open[layout.KeyVar] || key == layout.KeyVar && len(open) > 0 {
			return true
		}
		if !slices.ContainsFunc(c.Code, func(in image.Instr) bool { return in.Op == layout.OpCut }) {
			open[key] = true
		}
	}
	return false
}

func (g *Graph) findLoops() {
	g.findRecursion()
	seeds := g.where(func(f *Facts) bool { return f.Recursive })
	for _, f := range g.all {
		for _, c := range f.Pred.Rules() {
			seeds = append(seeds, g.among(g.repeatedIn(c))...)
		}
	}
	spread(seeds, callees, func(f *Facts) *bool { return &f.InLoop })
}

// repeatedIn returns the closures in a rule, and what it calls after a goal that may succeed again.
func (g *Graph) repeatedIn(c *image.Clause) (repeated []*image.Pred) {
	again := false
	for _, in := range c.Code {
		again = again && in.Op != layout.OpCut
		if in.Callee == nil {
			continue
		}
		callee := in.Callee.Definition()
		if repeated = append(repeated, in.Closures()...); again {
			repeated = append(repeated, callee)
		}
		if f := g.of[callee]; f != nil {
			again = again || f.LeavesChoices
		} else {
			again = again || callee == nil || callee.Builtin == 0
		}
	}
	return repeated
}

// findRecursion finds the strongly connected components, by Tarjan's algorithm.
func (g *Graph) findRecursion() {
	finished := len(g.all) + 1
	order, open := map[*Facts]int{}, []*Facts(nil)
	var visit func(f *Facts) int
	visit = func(f *Facts) int {
		if order[f] != 0 {
			return order[f]
		}
		order[f] = len(order) + 1
		earliest, base := order[f], len(open)
		open = append(open, f)
		for _, callee := range f.Callees {
			earliest = min(earliest, visit(callee))
		}
		if earliest == order[f] {
			for _, member := range open[base:] {
				member.Recursive, order[member] = len(open) > base+1 || slices.Contains(f.Callees, f), finished
			}
			open = open[:base]
		}
		return earliest
	}
	for _, f := range g.all {
		visit(f)
	}
}
