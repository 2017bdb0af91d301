// Package random makes small Prolog programs from seeds, for tests that run one
// program in several ways and compare the output.
//
// Every program ends, and what it prints does not depend on anything that
// Prolog leaves open, such as the order of two variables. A predicate calls
// only earlier ones, or itself on a shorter list or a smaller count.
package random

import (
	_ "embed"
	"fmt"
	"math/rand/v2"
	"strings"
)

// Driver is the Prolog text that the programs share. Load it once, before them.
//
//go:embed driver.pl
var Driver string

// Program is a few predicates, and a goal that prints their answers to some
// queries. Programs with different seeds can be loaded together.
type Program struct {
	Text string
	Goal string
}

// kind is what callers pass for an argument, most of the time.
type kind int

const (
	anyTerm kind = iota
	number
	output
	shortList // always a proper list
	counter   // always a small natural number
	kinds
)

type predicate struct {
	name      string
	arguments []kind
	solutions int // at most, or near enough to bound the work
}

const (
	maxArity     = 8
	maxRecursion = 3
	maxSolutions = 400
)

type generator struct {
	*rand.Rand
	prefix     string
	predicates []predicate
	leaves     []predicate
	notes      int
	calm       int  // one number in so many is large, and half as many are floats
	delays     bool // goals may wait on variables
	scope
}

// New returns the program for a seed, which is the same every time.
func New(seed uint64) Program {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0)), prefix: fmt.Sprint("p", seed)}
	g.calm, g.delays = pick(g, 3, 8, 8, 30), g.oneIn(3)
	var text strings.Builder
	fmt.Fprintf(&text, ":- dynamic(%s_fact/2).\n", g.prefix)
	for range g.IntN(4) {
		g.writeLeaf(&text)
	}
	for range 2 + g.IntN(3) {
		g.writePredicate(&text)
	}
	g.writeFormula(&text)
	g.scope = scope{}
	fmt.Fprintf(&text, "%s :-\n    retractall(%[1]s_fact(_, _)),\n    tabulate(%[1]s_formula, %s)", g.prefix, list(repeat(4, g.number)))
	for i, p := range g.predicates {
		for range 2 + i {
			g.scope = scope{}
			query := compound(p.name, g.arguments(p.arguments)...)
			if g.delays {
				query = "(" + g.delay() + ", " + g.delay() + ", " + query + ")"
			}
			fmt.Fprintf(&text, ",\n    answers(%s)", query)
		}
	}
	text.WriteString(".\n")
	return Program{Text: text.String(), Goal: g.prefix}
}

func (g *generator) writePredicate(text *strings.Builder) {
	p := predicate{name: fmt.Sprintf("%s_%d", g.prefix, len(g.predicates))}
	for range pick(g, 0, 1, 1, 2, 2, 2, 3, 3, 3, 4, 4, 5, 6, 7, maxArity) {
		p.arguments = append(p.arguments, pick(g, anyTerm, anyTerm, number, number, output))
	}
	recursive := len(p.arguments) > 0 && g.oneIn(3)
	if recursive {
		p.arguments[0] = pick(g, shortList, counter)
	}
	clauses := make([]string, pick(g, 1, 2, 2, 3, 3, 4, 9))
	// Half the predicates have clauses that are much alike, as people write them.
	theme, alike := g.Uint64(), g.oneIn(2)
	for i := range clauses {
		if !alike || g.oneIn(5) {
			theme = g.Uint64()
		}
		clauses[i] = g.clause(p, theme, len(clauses) > 4)
		p.solutions += g.solutions
	}
	if recursive {
		clauses = append(clauses, g.recursiveClause(p))
		p.solutions *= (maxRecursion + 1) * g.solutions * g.solutions * g.solutions
		g.Shuffle(len(clauses), func(i, j int) { clauses[i], clauses[j] = clauses[j], clauses[i] })
	}
	format := "%s.\n"
	if g.oneIn(6) {
		format = ":- assertz((%s)).\n"
	}
	for _, clause := range clauses {
		fmt.Fprintf(text, format, clause)
	}
	g.predicates = append(g.predicates, p)
}

// writeFormula writes a function of two numbers, defined by cases. Most other
// arithmetic is too seldom reached to meet the edges of its operands.
func (g *generator) writeFormula(text *strings.Builder) {
	g.scope = scope{}
	head := compound(g.prefix+"_formula", g.fresh(number), g.fresh(number), "Value")
	operands := []string{g.expression(g.IntN(3)), g.input(number)}
	for range 3 {
		goals := []string{g.eitherWay(operands), "Value is " + g.expression(1+g.IntN(3))}
		fmt.Fprintf(text, "%s.\n", rule(head, goals))
	}
}

func (g *generator) eitherWay(operands []string) string {
	first := g.IntN(2)
	return g.comparison(operands[first], operands[1-first])
}

// clause returns a clause that does not call p. Clauses on one theme have the
// same head, and may compare the same operands. The clauses of a table are brief.
func (g *generator) clause(p predicate, theme uint64, table bool) string {
	g.scope = scope{solutions: 1, budget: maxSolutions}
	own := g.Rand
	g.Rand = rand.New(rand.NewPCG(theme, 0))
	head := compound(p.name, g.patterns(p.arguments)...)
	compares, operands := g.oneIn(3), []string{g.expression(g.IntN(2)), g.input(number)}
	g.Rand = own
	var goals []string
	if compares {
		goals = append(goals, g.eitherWay(operands))
	}
	goals = append(goals, g.guard()...)
	if !table {
		goals = append(goals, g.goals(g.IntN(5), 2)...)
	}
	if g.oneIn(60) { // about as many variables as a word has bits
		crowd := list(repeat(50+g.IntN(20), func() string { return g.fresh(anyTerm) }))
		goals = append(goals, "note(0, "+crowd+")", g.goal(1), "note(0, "+crowd+")")
	}
	goals = append(goals, g.results()...)
	if g.oneIn(3) {
		goals = append(goals, g.call())
	}
	return rule(head, goals)
}

func (g *generator) recursiveClause(p predicate) string {
	g.scope = scope{solutions: 1, budget: 2}
	first, next, goals := "Count", "Next", []string{"Count > 0", "Next is Count-1"}
	if p.arguments[0] == shortList {
		first, goals = "["+g.fresh(pick(g, anyTerm, number))+"|Next]", nil
	}
	head := compound(p.name, append([]string{first}, g.patterns(p.arguments[1:])...)...)
	goals = append(goals, g.guard()...)
	goals = append(goals, g.goals(g.IntN(3), 1)...)
	goals = append(goals, compound(p.name, append([]string{next}, g.arguments(p.arguments[1:])...)...))
	if g.oneIn(2) {
		goals = append(append(goals, g.goal(1)), g.results()...)
	}
	return rule(head, goals)
}

// guard returns the tests and the cut that may open a body.
func (g *generator) guard() (goals []string) {
	for g.oneIn(3) {
		goals = append(goals, g.simple(1))
	}
	if g.oneIn(6 - min(2*len(goals), 4)) {
		goals = append(goals, "!")
	}
	return goals
}

// results returns goals that show what a clause has computed.
func (g *generator) results() (goals []string) {
	for _, name := range g.variables[output] {
		goals = append(goals, name+" = "+compound("r", g.variable(), g.variable()))
	}
	if len(goals) == 0 && g.oneIn(2) {
		goals = append(goals, g.note())
	}
	return goals
}

func rule(head string, goals []string) string {
	if len(goals) == 0 {
		return head
	}
	return head + " :-\n    " + strings.Join(goals, ",\n    ")
}

func compound(name string, arguments ...string) string {
	if len(arguments) == 0 {
		return name
	}
	return name + "(" + strings.Join(arguments, ", ") + ")"
}

func (g *generator) oneIn(n int) bool { return g.IntN(n) == 0 }

func pick[T any](g *generator, choices ...T) T { return choices[g.IntN(len(choices))] }

func repeat(n int, next func() string) []string {
	items := make([]string, n)
	for i := range items {
		items[i] = next()
	}
	return items
}
