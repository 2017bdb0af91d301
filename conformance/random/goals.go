package random

import (
	"fmt"
	"strconv"
	"strings"
)

func (g *generator) goals(n, depth int) []string {
	return repeat(n, func() string { return g.goal(depth) })
}

func (g *generator) goal(depth int) string {
	if g.delays && g.oneIn(8) {
		return g.delay()
	}
	if depth > 0 && g.oneIn(3) {
		return pick(g, g.branch, g.branch, g.merge, g.enclosed)(depth - 1)
	}
	return pick(g, g.call, g.call, g.call, g.leafCall, g.leafCall, g.evaluation, g.evaluation, g.unification, g.unification,
		g.shownValue, g.note, g.note, g.choice, g.builtin, g.update, g.rarity)()
}

// doubtNumbersFrom is for goals that may not run, so that what they bind may be anything afterwards.
func (g *generator) doubtNumbersFrom(first int) {
	g.variables[anyTerm] = append(g.variables[anyTerm], g.variables[number][first:]...)
	g.variables[number] = g.variables[number][:first]
}

func (g *generator) body(depth int) string {
	defer g.doubtNumbersFrom(len(g.variables[number]))
	return strings.Join(append(g.guard(), g.goals(1+g.IntN(2), depth)...), ", ")
}

func (g *generator) condition(depth int) string {
	switch g.IntN(5) {
	case 0:
		return g.body(depth)
	case 1:
		return g.goal(0) + ", " + g.test()
	}
	return g.simples(2)
}

// simple returns a goal of the kinds that compiled code runs with no call.
func (g *generator) simple(depth int) string {
	switch choice := g.IntN(16); {
	case choice < 3:
		return pick(g, g.unification, g.unification, g.evaluation, g.inspection)()
	case choice < 6:
		return g.leafCall()
	case depth == 0 || choice < 13:
		return g.test()
	case choice == 13:
		return `\+ (` + g.simples(depth-1) + ")"
	case choice == 14 && g.afford(2):
		return fmt.Sprintf("( %s ; %s )", g.simples(depth-1), g.simples(depth-1))
	}
	return fmt.Sprintf("( %s -> %s ; %s )", g.simples(depth-1), pick(g, "true", "fail", g.test()), g.simples(depth-1))
}

func (g *generator) simples(depth int) string {
	defer g.doubtNumbersFrom(len(g.variables[number]))
	return strings.Join(repeat(pick(g, 1, 1, 1, 2, 3), func() string { return g.simple(depth) }), ", ")
}

// afford reports whether the clause may have so many times more solutions, and counts them.
func (g *generator) afford(solutions int) bool {
	if g.solutions*solutions > g.budget {
		return false
	}
	g.solutions *= solutions
	return true
}

func (g *generator) branch(depth int) string {
	switch choice := g.IntN(12); {
	case choice < 3 && g.afford(2):
		return fmt.Sprintf("( %s ; %s )", g.body(depth), g.body(depth))
	case choice < 5:
		return fmt.Sprintf("( %s *-> %s ; %s )", g.condition(depth), g.body(depth), g.body(depth))
	case choice < 6:
		return fmt.Sprintf("( %s %s %s )", g.condition(depth), pick(g, "->", "*->"), g.body(depth))
	case choice < 8:
		return fmt.Sprintf("( %s -> %s ; %s -> %s ; %s )", g.test(), g.body(depth), g.condition(depth), g.body(0), g.body(0))
	}
	return fmt.Sprintf("( %s -> %s ; %s )", g.condition(depth), g.body(depth), g.body(depth))
}

// merge gives one variable a value in both arms of a branch.
func (g *generator) merge(depth int) string { return g.mergeOn(g.condition(depth)) }

func (g *generator) mergeOn(condition string) string {
	first, second := g.expression(1), g.input(number)
	return fmt.Sprintf("( %s -> %s is %s ; %[2]s = %[4]s )", condition, g.fresh(number), first, second)
}

// enclosed returns a goal that is opaque to the cuts within it.
func (g *generator) enclosed(depth int) string {
	body := "(" + g.body(depth) + ")"
	switch g.IntN(8) {
	case 0:
		return pick(g, `\+ `, `\+ \+ `) + body
	case 1:
		return compound(pick(g, "once", "call", "ignore"), body)
	case 2:
		return compound("findall", g.anyTerm(), body, g.fresh(anyTerm))
	case 3:
		return compound("forall", body, g.note())
	case 4, 5:
		body = fmt.Sprintf("(%s, ( %s -> throw(ball(%s)) ; true ))", body, g.test(), g.anyTerm())
		return compound("catch", body, compound("ball", g.pattern()), "("+g.body(0)+")")
	}
	return compound("catch", body, compound("error", g.fresh(anyTerm), "_"), g.note())
}

func (g *generator) test() string {
	switch g.IntN(10) {
	case 0, 1, 2:
		return g.typeTest()
	case 3:
		return fmt.Sprint(g.variable(), pick(g, " = ", ` \= `, " == ", ` \== `), g.anyTerm())
	case 4:
		return compound(pick(g, "@<", "@>", "@=<", "@>="), g.variable(), g.term(2, g.constant))
	case 5:
		return g.variable() + " = " + g.pattern()
	case 6:
		return `\+ ` + g.test()
	}
	return g.comparison(g.expression(1), g.expression(g.IntN(2)))
}

func (g *generator) typeTest() string {
	name := pick(g, "var", "nonvar", "nonvar", "atom", "integer", "float", "number", "atomic", "compound", "callable",
		"is_list", "ground", "string", "rational")
	return compound(name, g.variable())
}

func (g *generator) comparison(left, right string) string {
	return compound(pick(g, "<", ">", "=<", ">=", "=:=", `=\=`), left, right)
}

// inspection returns a goal that takes a term apart or orders it, and may well raise an error.
func (g *generator) inspection() string {
	subject := pick(g, g.variable, g.variable, g.anyTerm)()
	switch g.IntN(3) {
	case 0:
		return compound("functor", subject, pick(g, "f", "f", "_", g.variable()), pick(g, "_", "0", "1", "2", g.input(counter)))
	case 1:
		return compound("arg", g.input(counter), subject, g.pattern())
	}
	return compound("compare", pick(g, "<", "=", ">", g.variable(), g.fresh(anyTerm)), subject, g.term(1, g.constant))
}

func (g *generator) call() string {
	if len(g.predicates) == 0 {
		return g.choice()
	}
	p := pick(g, g.predicates...)
	if !g.afford(p.solutions) {
		return g.note()
	}
	arguments := g.arguments(p.arguments)
	if g.oneIn(8) {
		split := g.IntN(len(arguments) + 1)
		return compound("call", append([]string{compound(p.name, arguments[:split]...)}, arguments[split:]...)...)
	}
	return compound(p.name, arguments...)
}

func (g *generator) evaluation() string {
	expression := g.expression(pick(g, 1, 2, 2, 3))
	if g.oneIn(10) {
		return g.input(number) + " is " + expression
	}
	return g.fresh(number) + " is " + expression
}

func (g *generator) shownValue() string {
	expression, value := g.expression(3), g.fresh(number)
	return fmt.Sprintf("%s is %s, note(value, %[1]s)", value, expression)
}

func (g *generator) unification() string {
	term := g.anyTerm()
	switch g.IntN(6) {
	case 0:
		return g.variable() + " = " + term
	case 1:
		return term + " = " + g.pattern()
	}
	return g.fresh(anyTerm) + " = " + term
}

// note prints a number, which shows the path taken, and a value.
func (g *generator) note() string {
	g.notes++
	return compound("note", strconv.Itoa(g.notes), g.variable())
}

func (g *generator) choice() string {
	switch {
	case !g.afford(2):
		return "!"
	case g.oneIn(2):
		return compound("between", "0", "1", g.fresh(number))
	}
	items := list(repeat(2, g.anyTerm))
	return compound("member", g.fresh(anyTerm), items)
}

func (g *generator) builtin() string {
	subject := g.variable()
	switch g.IntN(6) {
	case 0:
		return fmt.Sprintf("( nonvar(%s) -> functor(%[1]s, %s, %s) ; functor(%[1]s, f, 2) )", subject, g.fresh(anyTerm), g.fresh(anyTerm))
	case 1:
		return fmt.Sprintf("( compound(%s), arg(%s, %[1]s, %[3]s) -> true ; true )", subject, g.input(counter), g.pattern())
	case 2:
		return compound("copy_term", subject, g.fresh(anyTerm))
	case 3:
		other := g.variable()
		return fmt.Sprintf("( ground(%s), acyclic_term(%[1]s) -> compare(%s, %s, %[1]s) ; true )", subject, g.fresh(anyTerm), other)
	}
	return pick(g, "!", "!", "true", "garbage_collect")
}

func (g *generator) update() string {
	fact := compound(g.prefix+"_fact", g.anyTerm(), g.variable())
	if g.oneIn(2) {
		return fmt.Sprintf("( acyclic_term(%s) -> %s(%[1]s) ; true )", fact, pick(g, "asserta", "assertz"))
	}
	return compound("ignore", pick(g, fact, compound("retract", fact)))
}

// delay returns a goal that leaves another to be woken by a binding. That one neither
// prints nor throws, since a compiled clause whose guard fails may never wake it.
// The goal goes through call/3: a plain one would turn unfolding off for the whole module.
func (g *generator) delay() string {
	subject := g.variable()
	if g.oneIn(4) {
		return compound("call", "dif", subject, g.anyTerm())
	}
	woken := pick(g, g.unification, g.unification, g.unification, g.typeTest, g.choice)()
	return compound("call", "freeze", subject, "("+woken+")")
}

// rarity returns a goal that is likely to end the clause.
func (g *generator) rarity() string {
	if g.oneIn(4) {
		return pick(g, "fail", compound("throw", compound("ball", g.anyTerm())))
	}
	return g.simple(2)
}
