package plan

import (
	"cmp"
	"slices"

	"github.com/plwasm/plwasm/internal/compiler/analyse"
	"github.com/plwasm/plwasm/internal/compiler/image"
)

// The size budgets, in bytes of code. They also bound the time that an engine takes to start a module.
const (
	nativeBudget = 2_000_000
	roomyBudget  = 1_150_000 // the part of that which may go to roomy code
	idleBudget   = 300_000   // and to predicates that nothing seems to call
)

// About so many bytes of code come from a unit of weight.
const (
	bodyBytes  = 27
	roomyBytes = 80
)

// bytes estimates the compact code of p. Where an entry may have an alternative, it has each clause twice.
func (p *Plan) bytes() int {
	copies := 1
	if p.Mode == Whole && len(p.Clauses) > 1 {
		copies++
	}
	if p.Mode == Whole && p.Checked {
		copies++
	}
	return p.weight() * bodyBytes * copies
}

// Program plans a whole snapshot. The plans come in the order of the source.
func Program(m *image.Image) []*Plan {
	visible := slices.DeleteFunc(slices.Clone(m.Preds), func(pred *image.Pred) bool {
		return pred.Count == 0 || pred.Shelved || pred.InSystem() && pred.IsCold()
	})
	slices.SortFunc(visible, func(a, b *image.Pred) int { return cmp.Compare(a.Born(), b.Born()) })
	graph := analyse.Predicates(m, visible)
	var plans, own []*Plan
	for _, pred := range visible {
		if pred.MayGoNative() {
			plans = append(plans, compact(graph.Of(pred)))
		} else if pred.IsCold() && !pred.InLibrary() {
			plans = append(plans, &Plan{Facts: graph.Of(pred), Why: "the loader has marked it as cold"})
		} else if !pred.InLibrary() {
			plans = append(plans, &Plan{Facts: graph.Of(pred), Why: "it has only facts, which may change"})
		}
		if !pred.InLibrary() {
			own = append(own, plans[len(plans)-1])
		}
	}
	spendBudgets(own)
	return append(plans, copyWalkers(graph, own)...)
}

func isIdle(f *analyse.Facts) bool {
	inProgram := func(other *analyse.Facts) bool { return !other.Pred.InLibrary() }
	return !f.Reachable && !f.InLoop && !slices.ContainsFunc(f.Callers, inProgram) && !slices.ContainsFunc(f.Callees, inProgram)
}

// urgency is greatest for the predicates in which a run is likeliest to spend its time.
func urgency(f *analyse.Facts) (rank int) {
	for _, holds := range []bool{f.Reachable, f.InLoop, f.Recursive, !isIdle(f)} {
		if rank *= 2; holds {
			rank++
		}
	}
	return rank
}

func spendBudgets(plans []*Plan) {
	plans = slices.Clone(plans)
	slices.SortStableFunc(plans, func(a, b *Plan) int {
		return cmp.Or(urgency(b.Facts)-urgency(a.Facts), a.weight()-b.weight())
	})
	native, idle, roomy, unplanned := nativeBudget, idleBudget, roomyBudget, 0
	for _, p := range plans {
		if !isIdle(p.Facts) {
			unplanned += p.weight() * bodyBytes
		}
	}
	for _, p := range plans {
		if p.Mode == Emulated {
			continue
		}
		bytes, room := p.weight()*roomyBytes, min(native, idle)
		if !isIdle(p.Facts) {
			room, unplanned = native, unplanned-p.weight()*bodyBytes
			if bytes <= min(native, roomy) {
				native, roomy = native-bytes, roomy-bytes
				p.makeRoomy()
				continue
			}
			if p.bytes() > native-unplanned && p.bytes() > p.weight()*bodyBytes && p.Pred.Weight != 0 {
				p.SelectInStore("that leaves more of the size budget for others")
			}
		}
		if bytes = p.bytes(); bytes > room {
			p.emulate("the size budget has gone to more urgent predicates")
		} else if native -= bytes; isIdle(p.Facts) {
			idle -= bytes
		}
	}
}

const (
	maxWalkerWeight = 72
	maxWalkers      = 24
)

// copyWalkers plans the walkers that roomy code calls. The runtime's code for one is
// compact and knows none of its callers, so the program gets a copy of its own.
func copyWalkers(graph *analyse.Graph, plans []*Plan) (walkers []*Plan) {
	var visit func(caller *Plan)
	visit = func(caller *Plan) {
		for _, callee := range caller.Callees {
			copied := slices.ContainsFunc(walkers, func(p *Plan) bool { return p.Facts == callee })
			if len(walkers) < maxWalkers && !copied && isWalker(callee.Pred, true) {
				walker := compact(graph.Of(callee.Pred))
				walker.makeRoomy()
				walker.Private, walkers = true, append(walkers, walker)
				visit(walker)
			}
		}
	}
	for _, p := range plans {
		if p.Roomy {
			visit(p)
		}
	}
	return walkers
}

// isWalker reports whether pred is a small native predicate that only unifies
// and recurses, as append/3 does. It may also lead into one, as member/2 does.
func isWalker(pred *image.Pred, mayLead bool) bool {
	if !pred.IsNative() || pred.MetaArgs != 0 || pred.Checked {
		return false
	}
	return (&Plan{Clauses: pred.Clauses()}).weight() <= maxWalkerWeight && !slices.ContainsFunc(pred.Callees(), func(callee *image.Pred) bool {
		return callee != pred && (!mayLead || !isWalker(callee, false))
	})
}
