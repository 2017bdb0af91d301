package lower

import (
	"fmt"
	"slices"

	"github.com/plwasm/plwasm/internal/compiler/image"
	"github.com/plwasm/plwasm/internal/compiler/sam"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

// Clause selection. Each run of clauses with a key in the indexed argument gets
// a switch, and a clause with a variable there is simply tried:
//
//	p([], _).       deref a1, if unbound: try 1, try 2, try 3
//	p([_|_], a).    if a1 is "[]": try 1
//	p([_|_], b).    if a1 is "."/2: try 2, try 3
//	p(_, c).        try 4

const (
	noArg = -1

	// With the indexed argument unbound, so many clauses are still tried with no choice point.
	maxShallowAlternatives = 3

	// A larger switch has a function for each key. An engine that optimises
	// what is hot takes far longer over one large function than over its parts.
	maxSwitchCells = 200
)

// keyAt returns the key of a clause's argument, which for a variable is layout.KeyVar.
func (c *clause) keyAt(arg int) layout.Key {
	if arg == noArg || c.Head.Args[arg].IsVar() {
		return layout.KeyVar
	}
	return c.Head.Args[arg].Word.Key()
}

// indexedArg returns the first argument that tells two clauses apart.
func indexedArg(clauses []*clause) int {
	for arg := range clauses[0].Head.Args {
		keys := map[layout.Key]bool{layout.KeyVar: true}
		for _, c := range clauses {
			keys[c.keyAt(arg)] = true
		}
		if len(keys) > 2 {
			return arg
		}
	}
	return noArg
}

func (g *generator) heap() sam.Value { return g.Register(0) }

func argOffset(i int) uintptr { return uintptr(layout.ArgsAddr) + uintptr(i)*layout.CellSize }

func (g *generator) takeArguments() {
	base := g.Copy(sam.Small(0))
	g.args = make([]sam.Value, g.Pred.Arity)
	for i := range slices.Backward(g.args) {
		if i < layout.RegisterArgs {
			g.args[i] = g.Register(1 + i)
		} else {
			g.args[i] = g.Load(sam.Word, base, argOffset(i))
		}
	}
}

// enter makes the entry function.
func (g *generator) enter() {
	g.Emit(sam.Instr{Op: sam.Poll, Offset: 1, Label: g.aside(func() {
		g.Set(sam.Callee, sam.Small(g.Pred.Addr).Named(g.entry.Name))
		g.call(sam.PollEntry, g.args[:min(len(g.args), layout.RegisterArgs)])
	})})
	g.takeArguments()
	for rest := g.clauses; len(rest) > 0; {
		run := slices.IndexFunc(rest, func(c *clause) bool { return c.keyAt(g.indexed) == layout.KeyVar })
		if run < 0 {
			run = len(rest)
		}
		next := g.NewLabel()
		if run < 2 {
			run = 1
			g.tryInTurn(rest[:run], rest[run:], false, next)
		} else {
			g.switchOnKey(rest[:run], rest[run:], next)
		}
		g.Place(next)
		rest = rest[run:]
	}
	g.Jump(g.failed)
}

func (g *generator) switchOnKey(run, rest []*clause, next sam.Label) {
	chains, labels := map[layout.Key][]*clause{}, map[layout.Key]sam.Label{}
	var order []layout.Key
	for _, c := range run {
		key := c.keyAt(g.indexed)
		if chains[key] = append(chains[key], c); len(chains[key]) == 1 {
			order, labels[key] = append(order, key), g.NewLabel()
		}
	}
	unbound, apart := g.NewLabel(), len(rest) == 0 && len(order) > maxLinearKeys && cellsIn(run) > maxSwitchCells
	g.Emit(sam.Instr{Op: sam.Deref, Dst: g.args[g.indexed], Label: unbound})
	g.search(g.args[g.indexed], order, labels, next)
	for _, key := range order {
		if g.Place(labels[key]); apart {
			g.tryApart(chains[key])
		} else {
			g.tryInTurn(chains[key], rest, true, next)
		}
	}
	g.Place(unbound)
	switch first, all := run[0], slices.Concat(run, rest); {
	case len(all) > maxShallowAlternatives && isTable(all):
		g.enumerate(all)
	case first.commits || len(all) <= 1+maxShallowAlternatives:
		g.tryInTurn(run, rest, false, next)
	default:
		g.pushChoice(g.retry(all[1:]).Ref(), g.Get(sam.CP), g.mark(), g.args)
		g.tryDeeply(first, true, false)
	}
}

func cellsIn(clauses []*clause) (cells int) {
	for _, c := range clauses {
		cells += c.cells()
	}
	return cells
}

// tryApart leaves for a function that tries the clauses with one key.
func (g *generator) tryApart(chain []*clause) {
	if g.cases[chain[0]] == nil {
		f := sam.NewFunction(fmt.Sprintf("%s case %d", g.entry.Name, chain[0].number), sam.Entry)
		g.cases[chain[0]], g.pending[f] = f, func(g *generator) {
			g.takeArguments()
			g.tryInTurn(chain, nil, true, g.failed)
		}
		if g.entry.Outputs != 0 {
			g.allowVariants(f, g.entry.Outputs)
		}
	}
	g.call(g.cases[chain[0]], g.args)
}

// tryInTurn tries the clauses of a chain, and goes to next, for the rest, if all
// fail shallowly. If keyed, the indexed argument has their key.
func (g *generator) tryInTurn(chain, rest []*clause, keyed bool, next sam.Label) {
	for i, c := range chain {
		if alternatives := slices.Concat(chain[i+1:], rest); len(alternatives) == 0 {
			g.tryDeeply(c, false, keyed)
		} else {
			g.tryShallowly(c, alternatives, keyed)
		}
	}
	g.Jump(next)
}

// retry returns the function that backtracking runs to try these clauses.
func (g *generator) retry(clauses []*clause) *sam.Function {
	var numbers []int
	for _, c := range clauses {
		numbers = append(numbers, c.number)
	}
	name := fmt.Sprint(numbers)
	if g.retries[name] != nil {
		return g.retries[name]
	}
	f := sam.NewFunction(fmt.Sprintf("%s retry %d of %d", g.entry.Name, numbers[0], len(numbers)), sam.Retry)
	g.retries[name] = f
	g.pending[f] = func(g *generator) {
		var next *sam.Function
		if len(clauses) > 1 {
			next = g.retry(clauses[1:])
		}
		g.restore(next)
		g.tryDeeply(clauses[0], len(clauses) > 1, false)
	}
	return f
}

// body is the part of a clause that every way of trying it shares.
type body struct {
	clause *clause
	start  int
	path   path
	label  sam.Label
}

func (g *generator) enterBody(start int) {
	c := g.clause
	p := path{loaded: g.loaded & c.live[start]}
	i := slices.IndexFunc(g.bodies, func(b body) bool { return b.clause == c && b.start == start && b.path == p })
	if i < 0 {
		i, g.bodies = len(g.bodies), append(g.bodies, body{c, start, p, g.NewLabel()})
	}
	g.Jump(g.bodies[i].label)
}

// emulate returns a label that gives the call, from the current clause on, to a function of the kernel.
func (g *generator) emulate(how *sam.Function) sam.Label {
	return g.aside(func() {
		g.Set(sam.Site, sam.Small(g.clause.Addr).Named(fmt.Sprintf("clause %d", g.clause.number)))
		g.call(how, g.args)
	})
}

// headOrder returns the arguments in the order in which they are unified: first
// the new variables, which a guard may then test, and next the indexed one.
func (g *generator) headOrder() []int {
	var first, rest []int
	var met image.Slots
	if g.indexed != noArg {
		rest, met = []int{g.indexed}, g.clause.Head.Args[g.indexed].Vars
	}
	for i, t := range g.clause.Head.Args {
		switch {
		case i == g.indexed:
		case t.IsVar() && t.Vars&met == 0:
			first = append(first, i)
		default:
			rest = append(rest, i)
		}
		met |= t.Vars
	}
	return append(first, rest...)
}

func (g *generator) matchArg(i int, keyed, final bool) {
	switch t := g.clause.Head.Args[i]; {
	case g.isNew(t):
		if !t.IsVoid() {
			g.homes[home{g.clause, t.Vars}] = g.args[i]
			g.loaded |= t.Vars
		}
	default:
		g.match(t, g.args[i], matching{bound: keyed && i == g.indexed, final: final})
	}
}

// tryDeeply runs a clause whose failure backtracks. If covered, the newest choice point is the call's.
func (g *generator) tryDeeply(c *clause, covered, keyed bool) {
	g.clause, g.path = c, path{}
	g.decline = g.emulate(sam.EmulateLastClause)
	above := 0
	if covered {
		g.decline, above = g.emulate(sam.EmulateClause), sizeOfChoice(len(g.args))
	}
	for _, i := range g.headOrder() {
		g.matchArg(i, keyed, false)
	}
	start := 0
	if !covered && c.Code[0].Op == layout.OpCut {
		start++
	}
	g.defineBarrier(cutSlot, above)
	g.enterBody(start)
}

// tryShallowly runs a clause's head and guard with no choice point, and pushes
// one only if they succeed and an alternative still might. It falls through if they fail.
func (g *generator) tryShallowly(c *clause, alternatives []*clause, keyed bool) {
	g.clause, g.path = c, path{}
	if !c.commits {
		g.prepareLookahead(alternatives)
	}
	r := g.openRegion(g.emulate(sam.EmulateCall))
	at, order := 0, g.headOrder()
	for n, i := range order {
		for ; at < c.guard && g.canHoist(c.Code[at], order[n:]); at++ {
			alternatives = g.guardTest(at, alternatives)
		}
		settled := at == c.guard && (c.commits || len(alternatives) == 0)
		g.matchArg(i, keyed, settled && g.alwaysMatch(c.Head.Args[i].Vars, order[n+1:]))
	}
	for ; at < c.guard && c.inline[at] && c.Code[at].Simple.IsTest(); at++ {
		alternatives = g.guardTest(at, alternatives)
	}
	g.simpleGoals(at, c.guard, true)
	g.closeRegion()
	g.defineBarrier(cutSlot, 0)
	if c.commits {
		g.enterBody(c.guard + 1)
	} else {
		g.pushAlternatives(alternatives, r.start)
		g.enterBody(c.guard)
	}
	g.placeFailure(r)
	g.Move(g.heap(), r.start.heap)
	g.Emit(sam.Instr{Op: sam.Reclaim})
}

// alwaysMatch reports whether some arguments are new variables, once those in met are not.
func (g *generator) alwaysMatch(met image.Slots, args []int) bool {
	for _, i := range args {
		t := g.clause.Head.Args[i]
		if !g.isNew(t) || t.Vars&met != 0 {
			return false
		}
		met |= t.Vars
	}
	return true
}
