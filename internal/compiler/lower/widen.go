package lower

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/plwasm/plwasm/internal/compiler/image"
	"github.com/plwasm/plwasm/internal/compiler/plan"
	"github.com/plwasm/plwasm/internal/compiler/sam"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

// Code that is planned for integers has no other arithmetic among its quick paths, where
// it would cost registers and what is known of the results. On any other number it leaves for
// wide code, which has every tier, and comes back with the next call or return:
//
//	dot([X|Xs], [Y|Ys], S0, S) :-     deref X, if not int L1
//	    S1 is S0+X*Y,                 ...
//	    dot(Xs, Ys, S1, S).         L1: execute dot/4 clause 2 wide at 0(H, X, Xs, Y, ...)
//
// From a guard, it starts again in a wide copy of its function.

func (g *generator) isNarrow() bool { return g.Numbers == plan.Integers && !g.wide }

// computes reports whether the goals in a range do inline arithmetic.
func (c *clause) computes(from, to int) bool {
	for i := from; i < to; i++ {
		if simple := c.Code[i].Simple; c.leaves[i] != nil || c.inline[i] && (simple == layout.SimpleIs || simple.IsArithmeticTest()) {
			return true
		}
	}
	return false
}

// computesAt reports whether the goal or the shallow condition at an instruction does.
func (c *clause) computesAt(at int) bool {
	if !c.opens(at) {
		return c.computes(at, at+1)
	}
	commit, otherwise, _ := c.parts(at)
	if commit == at {
		commit = otherwise
	}
	return c.shallow[at] && c.computes(at, commit)
}

// widenCall returns a label that runs the current function again, as wide code.
func (g *generator) widenCall() sam.Label {
	if !g.isNarrow() || !g.clause.computes(0, g.clause.guard) {
		return 0
	}
	narrow, generate := g.Function, g.generate
	if narrow.General != nil {
		narrow = narrow.General
	}
	return g.aside(func() {
		g.call(g.wideFunction(crossing{from: narrow}, narrow.Name+" wide", generate), g.args)
	})
}

// crossing names a piece of wide code: the copy of a function, or a place in a clause and where its variables are.
type crossing struct {
	from          *sam.Function
	clause        *clause
	at            int
	passed, saved image.Slots
	framed        bool
}

func (g *generator) wideFunction(x crossing, name string, generate func(*generator)) *sam.Function {
	if g.crossings[x] == nil {
		f := sam.NewFunction(name, sam.Entry)
		g.crossings[x], g.pending[f], f.Rare = f, func(g *generator) { g.wide = true; generate(g) }, true
	}
	return g.crossings[x]
}

// crossAt leaves for wide code from an instruction. That code runs up to the next that computes, so that no goal is in two pieces.
func (g *generator) crossAt(at int) {
	c, live := g.clause, g.clause.live[at]&g.known()
	x := crossing{clause: c, at: at, passed: live &^ g.saved, saved: live & g.saved, framed: g.frame.Form != sam.None}
	g.call(g.wideFunction(x, fmt.Sprintf("%v clause %d wide at %d", g.Pred, c.number, at), func(g *generator) {
		if g.clause, g.path = c, (path{saved: x.saved}); x.framed {
			g.frame = g.Get(sam.E)
		}
		values := g.take(bits.OnesCount64(uint64(x.passed)))
		for i, slot := range slices.Collect(each(x.passed)) {
			g.define(slot, values[i])
		}
		// It may make a float where the narrow code has paid for nothing.
		g.Emit(sam.Instr{Op: sam.Poll, Label: g.handOver(at).decline})
		if next, more := g.goal(at); more {
			g.goals(next, noStop)
		}
	}), g.homesOf(x.passed))
}
