package random

import (
	"fmt"
	"strings"
)

// writeLeaf writes a small predicate that calls no other kind, for the compiler to unfold.
func (g *generator) writeLeaf(text *strings.Builder) {
	p := predicate{name: fmt.Sprintf("%s_leaf%d", g.prefix, len(g.leaves))}
	for range 1 + g.IntN(3) {
		p.arguments = append(p.arguments, pick(g, anyTerm, anyTerm, number, output, output))
	}
	keys := []string{"a", "b", "0", "1", "2", "[]", "f(_)", "[_|_]", "1.0"}
	clauses, keyed, table := pick(g, 1, 1, 2, 2, 3, 5), g.oneIn(3), g.oneIn(6)
	if table {
		clauses, keys = 4+g.IntN(3), keys[:6]
	}
	g.Shuffle(len(keys), func(i, j int) { keys[i], keys[j] = keys[j], keys[i] })
	keyAt := g.IntN(len(p.arguments))
	for i := range clauses {
		g.scope = scope{solutions: 1, budget: 2}
		head, goals := g.patterns(p.arguments), []string(nil)
		if table {
			head = repeat(len(head), func() string { return pick(g, keys...) })
		} else {
			goals = g.leafBody()
		}
		if keyed {
			head[keyAt] = keys[i]
		}
		fmt.Fprintf(text, "%s.\n", rule(compound(p.name, head...), goals))
		p.solutions += g.solutions
	}
	g.leaves = append(g.leaves, p)
}

func (g *generator) leafBody() []string {
	goals := g.guard()
	switch g.IntN(4) {
	case 0:
		goals = append(goals, g.mergeOn(g.simples(1)))
	case 1:
		goals = append(goals, g.evaluation())
	}
	for _, name := range g.variables[output] {
		if !g.oneIn(4) {
			goals = append(goals, name+" = "+pick(g, g.variable, g.anyTerm)())
		}
	}
	return goals
}

func (g *generator) leafCall() string {
	if len(g.leaves) == 0 {
		return g.test()
	}
	p := pick(g, g.leaves...)
	goal := compound(p.name, g.arguments(p.arguments)...)
	if !g.afford(p.solutions) {
		return compound("once", goal)
	}
	return goal
}
