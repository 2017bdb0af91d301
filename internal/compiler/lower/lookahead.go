package lower

import (
	"fmt"
	"slices"

	"github.com/plwasm/plwasm/internal/compiler/image"
	"github.com/plwasm/plwasm/internal/compiler/sam"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

// Ways to do without a choice point when a clause has no cut:
//
//	p(X, Y) :- X =< Y, ...     A comparison that has held before any binding
//	p(X, Y) :- X > Y, ...      rules out a clause that starts with its opposite.
//
//	q(_, 0).                   Otherwise the arguments are looked at for
//	q([_|_], N) :- N > 0, ...  the next few clauses, when the first has matched.

const maxLookahead = 3

// canHoist reports whether a guard's comparison may run before the rest of the
// head. It then either has numbers, which no binding changes, or declines.
func (g *generator) canHoist(in image.Instr, rest []int) bool {
	if !in.Simple.IsArithmeticTest() || in.Goal.Vars&^g.known() != 0 {
		return false
	}
	// In range(Low, Low, High) :- Low =< High, it may well be the later place that gives Low its value.
	var bare image.Slots
	for i, t := range g.clause.Head.Args {
		if t.IsVar() && !slices.Contains(rest, i) {
			bare |= t.Vars
		}
	}
	return !slices.ContainsFunc(rest, func(i int) bool { return g.clause.Head.Args[i].Vars&bare&in.Goal.Vars != 0 })
}

// guardTest runs a test of the guard, and returns the alternatives that its success leaves.
func (g *generator) guardTest(at int, alternatives []*clause) []*clause {
	c, clean := g.clause, !g.dirty
	g.simpleGoal(at, false)
	left, right, orders := c.comparison(at)
	if !clean || orders == 0 {
		return alternatives
	}
	return slices.DeleteFunc(slices.Clone(alternatives), func(other *clause) bool {
		l, r, o := other.comparison(0)
		return o != 0 && (l == left && r == right && o&orders == 0 || l == right && r == left && mirror(o)&orders == 0)
	})
}

func mirror(o layout.Orders) layout.Orders {
	return o&layout.Equal | o&layout.Less<<2 | o&layout.Greater>>2
}

// comparison describes an arithmetic test by the places in the head that it
// reads, so that two clauses can be compared. For anything else, orders is 0.
func (c *clause) comparison(at int) (left, right string, orders layout.Orders) {
	in := c.Code[at]
	if !c.inline[at] || !in.Simple.IsArithmeticTest() || in.Goal.Vars&^c.Head.Vars != 0 {
		return "", "", 0
	}
	return c.describe(in.Goal.Args[0]), c.describe(in.Goal.Args[1]), in.Simple.Orders()
}

func (c *clause) describe(t *image.Term) string {
	if t.Vars != 0 && t.IsVar() {
		text := "@"
		for node := c.Head; !node.IsVar(); {
			i := slices.IndexFunc(node.Args, func(arg *image.Term) bool { return arg.Vars&t.Vars != 0 })
			text, node = fmt.Sprint(text, ".", i), node.Args[i]
		}
		return text
	}
	if !t.Word.IsCompound() {
		return fmt.Sprint(uint64(t.Word))
	}
	text := fmt.Sprint(t.Word.Key(), "(")
	for _, arg := range t.Args {
		text += c.describe(arg) + ","
	}
	return text + ")"
}

// filter is a cheap condition without which a clause fails: an argument's key,
// or the clause's first test on its arguments and integers.
type filter struct {
	args []int // those that it reads
	emit func(fails sam.Label)
}

func (g *generator) filters(other *clause) []filter {
	var filters []filter
	for i := range g.args {
		if key := other.KeyAt(i); key != layout.KeyVar && key != g.clause.KeyAt(i) {
			filters = append(filters, filter{[]int{i}, func(fails sam.Label) { g.Branch(g.args[i], sam.KeyIsNot, g.key(key), fails) }})
		}
	}
	in := other.Code[0]
	if !other.inline[0] || !in.Simple.IsTest() || in.Simple.IsOrderTest() {
		return filters
	}
	var args []int
	var operands []sam.Value
	for _, t := range in.Goal.Args {
		i := slices.IndexFunc(other.Head.Args, func(arg *image.Term) bool { return arg.Word == t.Word })
		switch {
		case t.Word.IsInt():
			operands = append(operands, g.constant(t.Word))
		case t.IsVar() && !t.IsVoid() && i >= 0:
			args, operands = append(args, i), append(operands, g.args[i])
		default:
			return filters
		}
	}
	return append(filters, filter{args, func(fails sam.Label) {
		if !in.Simple.IsArithmeticTest() {
			g.checkType(in.Simple, operands[0], fails)
			return
		}
		undecided := g.NewLabel()
		for _, operand := range operands {
			g.Branch(operand, sam.TagNotIn, sam.Small(sam.Int), undecided)
		}
		g.Branch(operands[0], testOf(in.Simple.Orders()).Not(), operands[1], fails)
		g.Place(undecided)
	}})
}

// prepareLookahead dereferences what the filters read, before the clause can bind it.
func (g *generator) prepareLookahead(alternatives []*clause) {
	for _, other := range alternatives[:min(len(alternatives), maxLookahead)] {
		filters := g.filters(other)
		for _, f := range filters {
			for _, i := range f.args {
				g.Emit(sam.Instr{Op: sam.Deref, Dst: g.args[i]})
			}
		}
		if len(filters) == 0 {
			return
		}
	}
}

// pushAlternatives pushes a choice point for the first alternative that passes its filters, if any does.
// last, if there is one, is from lastViable.
func (g *generator) pushAlternatives(alternatives []*clause, last sam.Value, start mark) {
	retry, push, done := g.NewRegister(sam.Short), g.NewLabel(), g.NewLabel()
	if last.Form != sam.None {
		g.Branch(last, sam.NotGreater, sam.Small(g.clause.number), done)
	}
	for n, other := range alternatives[:min(len(alternatives), maxLookahead+1)] {
		fails := g.NewLabel()
		for _, f := range g.filters(other) {
			if n == maxLookahead {
				break
			}
			// An argument that was unbound, or is not dereferenced, rules nothing out.
			undecided := g.NewLabel()
			for _, i := range f.args {
				g.Branch(g.args[i], sam.TagIn, sam.Small(sam.Unbound), undecided)
			}
			f.emit(fails)
			g.Place(undecided)
		}
		g.Move(retry, g.retry(alternatives[n:]).Ref())
		g.Jump(push)
		g.Place(fails)
	}
	g.Jump(done)
	g.Place(push)
	g.pushChoice(retry, g.Get(sam.CP), start, g.args)
	g.Place(done)
}
