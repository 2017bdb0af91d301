package random

import (
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"
)

// scope is the state of the clause being written.
type scope struct {
	variables [kinds][]string
	count     int
	solutions int // of the goals so far
	budget    int // for solutions
}

func (g *generator) fresh(k kind) string {
	g.count++
	name := fmt.Sprint("V", g.count)
	g.variables[k] = append(g.variables[k], name)
	return name
}

// variable returns a variable of any kind, mostly one that is in use.
func (g *generator) variable() string {
	known := slices.Concat(g.variables[anyTerm], g.variables[number], g.variables[shortList], g.variables[counter])
	if g.oneIn(1 + 2*len(known)) {
		return g.fresh(anyTerm)
	}
	return pick(g, known...)
}

// number favours the edges of each representation.
func (g *generator) number() string {
	switch choice := g.IntN(g.calm); {
	case choice == 0 && g.oneIn(2):
		return pick(g, "0.0", "-0.0", "1.0", "2.0", "0.5", "-2.5", "1.0e308", "9007199254740992.0", "1.152921504606847e18")
	case choice == 1:
		n := new(big.Int).Lsh(big.NewInt(pick[int64](g, 1, -1)), pick[uint](g, 29, 30, 31, 32, 53, 59, 60, 60, 62, 63, 64, g.UintN(70)))
		return n.Add(n, big.NewInt(g.Int64N(3)-1)).String()
	}
	return pick(g, "0", "1", "1", "2", "2", "3", "4", "-1", "-7")
}

func (g *generator) constant() string {
	if g.oneIn(2) {
		return g.number()
	}
	return pick(g, "a", "a", "b", "b", "[]", "f", `"s"`, `"é"`, "1r3")
}

// term returns a term with leaves from leaf.
func (g *generator) term(depth int, leaf func() string) string {
	inner := func() string { return g.term(depth-1, leaf) }
	switch choice := g.IntN(40); {
	case depth == 0 || choice < 22:
		return leaf()
	case choice < 32:
		return compound(pick(g, "f", "f", "g"), repeat(pick(g, 1, 1, 2, 2, 3), inner)...)
	case choice < 36:
		return "[" + inner() + "|" + inner() + "]"
	case choice < 39 || !g.oneIn(3):
		return list(repeat(1+g.IntN(2), inner))
	case g.oneIn(2): // deeper than the quick ways to unify and compare will go
		const deep = 30
		return strings.Repeat("f(", deep) + leaf() + strings.Repeat(", a)", deep)
	}
	const wide = 30 // a key holds arities up to here
	return compound("w", append(slices.Repeat([]string{"a"}, wide-1+g.IntN(3)), leaf())...)
}

func list(items []string) string { return "[" + strings.Join(items, ", ") + "]" }

func (g *generator) anyTerm() string {
	return g.term(2, func() string { return pick(g, g.variable, g.variable, g.constant)() })
}

func (g *generator) pattern() string {
	return g.term(2, func() string {
		return pick(g, func() string { return g.fresh(anyTerm) }, g.variable, g.variable, g.constant, g.constant, void)()
	})
}

func void() string { return "_" }

func (g *generator) patterns(arguments []kind) (patterns []string) {
	for i, k := range arguments {
		// A long head would seldom match if every argument were picky.
		picky := g.oneIn(2 + 2*i)
		switch {
		case !picky:
			patterns = append(patterns, g.fresh(k))
		case k == shortList:
			patterns = append(patterns, list(repeat(pick(g, 0, 0, 1), g.pattern)))
		case k == counter:
			patterns = append(patterns, pick(g, "0", "0", "1"))
		case k == number:
			patterns = append(patterns, g.input(number))
		default:
			patterns = append(patterns, g.pattern())
		}
	}
	return patterns
}

func (g *generator) arguments(arguments []kind) (terms []string) {
	// What a call binds is not known to its other arguments.
	terms = make([]string, len(arguments))
	for i, k := range arguments {
		terms[i] = g.input(k)
	}
	for i, k := range arguments {
		if k == output && !g.oneIn(8) {
			terms[i] = g.fresh(anyTerm)
		}
	}
	return terms
}

func (g *generator) input(k kind) string {
	switch {
	case len(g.variables[k]) > 0 && !g.oneIn(3):
		return pick(g, g.variables[k]...)
	case k == shortList:
		return list(repeat(g.IntN(maxRecursion+1), pick(g, g.anyTerm, g.number)))
	case k == counter:
		return strconv.Itoa(g.IntN(maxRecursion + 1))
	case k == number && !g.oneIn(40):
		return g.number()
	}
	return g.anyTerm()
}

func (g *generator) expression(depth int) string {
	if depth == 0 || g.oneIn(4) {
		return g.input(number)
	}
	left := g.expression(depth - 1)
	switch g.IntN(10) {
	case 0, 1:
		return compound(pick(g, "-", "-", "+", "abs", "abs", "sign", `\`, "float", "truncate", "sqrt"), left)
	case 2:
		return compound(pick(g, "<<", ">>"), left, pick(g, "0", "1", "3", "31", "32", "59", "60", "64", "-2", g.input(counter)))
	case 3, 4, 5:
		return compound(pick(g, "//", "mod", "rem", "div", `/\`, `\/`, "xor"), left, g.expression(depth-1))
	}
	return compound(pick(g, "+", "+", "+", "-", "-", "*", "*", "/", "min", "max"), left, g.expression(depth-1))
}
