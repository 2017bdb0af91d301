package lower

import (
	"fmt"
	"slices"
	"unsafe"

	"github.com/plwasm/plwasm/internal/compiler/image"
	"github.com/plwasm/plwasm/internal/compiler/plan"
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
	// With the indexed argument unbound, so many clauses are still tried with no choice point.
	maxShallowAlternatives = 3

	// A larger switch has a function for each key. An engine that optimises
	// what is hot takes far longer over one large function than over its parts.
	maxSwitchCells = 200
)

// switched is what the switch has found out about its argument.
type switched uint8

const (
	notYet switched = iota
	onKey           // it has the key of the clauses
	onUnbound
)

func (g *generator) heap() sam.Value { return g.Register(0) }

func argOffset(i int) uintptr { return uintptr(layout.ArgsAddr) + uintptr(i)*layout.CellSize }

// take returns the values that a function with the role Entry is passed.
func (g *generator) take(count int) []sam.Value {
	base, values := g.Copy(sam.Small(0)), make([]sam.Value, count)
	for i := range slices.Backward(values) {
		if i < layout.RegisterArgs {
			values[i] = g.Register(1 + i)
		} else {
			values[i] = g.Load(sam.Word, base, argOffset(i))
		}
	}
	return values
}

func (g *generator) takeArguments() { g.args = g.take(int(g.Pred.Arity)) }

// callAsSelf gives the call of this predicate to a function of the kernel.
func (g *generator) callAsSelf(how *sam.Function, args []sam.Value) {
	g.Set(sam.Callee, sam.Small(g.Pred.Addr).Named(g.Pred.String()))
	g.call(how, args)
}

// admit starts the entry function. The arguments beyond the registers are still where the kernel wants them.
func (g *generator) admit() {
	leave := func(how *sam.Function) sam.Label {
		return g.aside(func() { g.callAsSelf(how, g.args[:min(len(g.args), layout.RegisterArgs)]) })
	}
	if g.Checked {
		code := g.Load(sam.Short, sam.Small(g.Pred.Addr).Named(g.Pred.String()), unsafe.Offsetof(layout.Pred{}.Code))
		g.Branch(code, sam.NotEqual, g.code.Entry.Ref(), leave(sam.CallAgain))
	}
	g.Emit(sam.Instr{Op: sam.Poll, Offset: 1, Label: leave(sam.PollEntry)})
}

// enter makes the entry function.
func (g *generator) enter() {
	if !g.wide {
		g.admit()
	}
	g.takeArguments()
	for rest := g.clauses; len(rest) > 0; {
		next, run := g.NewLabel(), g.keyedRun(rest)
		if run > 0 {
			g.switchOnKey(rest[:run], rest[run:], next)
		} else {
			for run < len(rest) && g.keyedRun(rest[run:]) == 0 {
				run++
			}
			g.tryInTurn(rest[:run], rest[run:], notYet, next)
		}
		g.Place(next)
		rest = rest[run:]
	}
	g.Jump(g.failed)
}

// keyedRun returns how many of the first clauses are worth a switch, or 0.
func (g *generator) keyedRun(clauses []*clause) (run int) {
	for run < len(clauses) && clauses[run].KeyAt(g.Switch) != layout.KeyVar {
		run++
	}
	if run < 2 {
		return 0
	}
	return run
}

// selected returns the body of a rule: the function that runs it once the store has selected it.
func (u *predicate) selected(c *clause) *sam.Function {
	f := sam.NewFunction(fmt.Sprintf("%v clause %d", u.Pred, c.number), sam.Entry)
	f.Rare, u.pending[f] = true, func(g *generator) {
		g.Emit(sam.Instr{Op: sam.Poll})
		g.takeArguments()
		g.matchHead(c, sam.EmulateSelected, false)
		g.define(cutSlot, g.tagInt(g.Convert(sam.Widen, g.Get(sam.ClauseCut))))
		g.enterBody(0)
	}
	return f
}

func (g *generator) switchOnKey(run, rest []*clause, next sam.Label) {
	chains, labels := map[layout.Key][]*clause{}, map[layout.Key]sam.Label{}
	var order []layout.Key
	for _, c := range run {
		key := c.KeyAt(g.Switch)
		if chains[key] = append(chains[key], c); len(chains[key]) == 1 {
			order, labels[key] = append(order, key), g.NewLabel()
		}
	}
	unbound, apart := g.NewLabel(), len(rest) == 0 && len(order) > maxLinearKeys && cellsIn(run) > maxSwitchCells
	g.Emit(sam.Instr{Op: sam.Deref, Dst: g.args[g.Switch], Label: unbound})
	g.search(g.args[g.Switch], order, labels, next)
	for _, key := range order {
		if g.Place(labels[key]); apart {
			g.tryApart(chains[key])
		} else {
			others := func(c *clause) bool { return c.KeyAt(g.Switch) != key && c.KeyAt(g.Switch) != layout.KeyVar }
			g.tryInTurn(chains[key], slices.DeleteFunc(slices.Clone(rest), others), onKey, next)
		}
	}
	g.Place(unbound)
	g.tryAll(run, rest, next)
}

// tryAll is for a call in which the argument of the switch is unbound.
func (g *generator) tryAll(run, rest []*clause, next sam.Label) {
	first, all := run[0], slices.Concat(run, rest)
	isLongTable := len(all) > maxShallowAlternatives && isTable(all)
	if !isLongTable && (first.commits || len(all) <= 1+maxShallowAlternatives) {
		g.tryInTurn(run, rest, onUnbound, next)
		return
	}
	told, telling := g.NewLabel(), g.tellingArgs(all, onUnbound)
	if g.Plan.Roomy && len(all) <= maxInlineChain {
		g.ifAnyBound(telling, told)
	} else {
		g.askStore(telling, onUnbound)
		telling = nil
	}
	if isLongTable {
		g.enumerate(all)
	} else {
		g.pushChoice(g.retry(all[1:]).Ref(), g.Get(sam.CP), g.mark(), g.args)
		g.tryDeeply(first, true, false)
	}
	if g.Place(told); telling != nil {
		g.tryInTurn(run, rest, onUnbound, next)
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
		f := sam.NewFunction(fmt.Sprintf("%v case %d", g.Pred, chain[0].number), sam.Entry)
		g.cases[chain[0]], g.pending[f] = f, func(g *generator) {
			g.takeArguments()
			g.tryInTurn(chain, nil, onKey, g.failed)
		}
		if g.code.Entry.Outputs != 0 {
			g.allowVariants(f, g.code.Entry.Outputs)
		}
	}
	g.call(g.cases[chain[0]], g.args)
}

// tryInTurn tries the clauses of a chain, and goes to next, for the rest, if all fail shallowly.
func (g *generator) tryInTurn(chain, rest []*clause, s switched, next sam.Label) {
	all := slices.Concat(chain, rest)
	keepsRest := slices.ContainsFunc(chain, func(c *clause) bool { return !c.commits })
	isLong := len(chain) > maxInlineChain || keepsRest && len(all) > maxInlineChain
	if isLong && !g.askStore(g.tellingArgs(all, s), s) {
		return
	}
	var last sam.Value
	for i, c := range chain {
		if i == len(all)-1 {
			g.tryDeeply(c, false, s == onKey)
			continue
		}
		if !isLong && last.Form == sam.None && g.needsClashTests(c, all[i+1:]) {
			last = g.lastViable(all[i+1:], g.tellingArgs(all[i:], s))
		}
		g.tryShallowly(c, all[i+1:], last, s == onKey)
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
	f := sam.NewFunction(fmt.Sprintf("%v retry %d of %d", g.Pred, numbers[0], len(numbers)), sam.Retry)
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
	if g.Switch != plan.NoSwitch {
		rest, met = []int{g.Switch}, g.clause.Head.Args[g.Switch].Vars
	}
	for i, t := range g.clause.Head.Args {
		switch {
		case i == g.Switch:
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
		g.match(t, g.args[i], matching{bound: keyed && i == g.Switch, final: final})
	}
}

// matchHead starts a clause whose failure backtracks. To decline, it goes to a function of the kernel.
func (g *generator) matchHead(c *clause, decline *sam.Function, keyed bool) {
	g.clause, g.path = c, path{}
	g.escapes = escapes{decline: g.emulate(decline)}
	for _, i := range g.headOrder() {
		g.matchArg(i, keyed, false)
	}
}

// tryDeeply runs a clause whose failure backtracks. If covered, the newest choice point is the call's.
func (g *generator) tryDeeply(c *clause, covered, keyed bool) {
	decline, above := sam.EmulateLastClause, 0
	if covered {
		decline, above = sam.EmulateClause, sizeOfChoice(len(g.args))
	}
	g.matchHead(c, decline, keyed)
	start := 0
	if !covered && c.Code[0].Op == layout.OpCut {
		start++
	}
	g.defineBarrier(cutSlot, above)
	g.enterBody(start)
}

// tryShallowly runs a clause's head and guard with no choice point, and pushes
// one only if they succeed and an alternative still might. It falls through if they fail.
func (g *generator) tryShallowly(c *clause, alternatives []*clause, last sam.Value, keyed bool) {
	g.clause, g.path = c, path{}
	if !c.commits {
		g.prepareLookahead(alternatives)
	}
	r := g.openRegion(escapes{g.emulate(sam.EmulateCall), g.widenCall()})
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
		g.pushAlternatives(alternatives, last, r.start)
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
