package lower

import (
	"github.com/plwasm/plwasm/internal/compiler/image"
	"github.com/plwasm/plwasm/internal/compiler/sam"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

// cutSlot is the variable that holds the barrier for the clause's cuts.
const cutSlot image.Slots = 1 << layout.CutSlot

// clause is a clause with what lowering needs to know about each instruction.
type clause struct {
	*image.Clause
	number  int
	inline  []bool        // a simple goal that native code runs itself, or a leaf that leaves no choice
	leaves  map[int]*leaf // the calls that are worth unfolding
	shallow []bool        // the opener, or the commit, of a construct that needs no choice point
	join    []bool        // branches in different functions meet here
	live    []image.Slots // read from here on
	met     []image.Slots // may have been given a value before here
	kept    image.Slots   // in the frame
	guard   int           // the end of the goals that run before any choice point
	commits bool          // a cut follows the guard
	resumes map[int]*sam.Function
}

func (p *predicate) study(source *image.Clause, number int) *clause {
	n := len(source.Code)
	c := &clause{
		Clause: source, number: number, inline: make([]bool, n), shallow: make([]bool, n), join: make([]bool, n),
		live: make([]image.Slots, n+1), met: make([]image.Slots, n), resumes: map[int]*sam.Function{},
	}
	for i, in := range c.Code {
		c.inline[i] = in.Op == layout.OpCall && isInline(p.image, in)
	}
	if p.Unfolds {
		p.findLeaves(c)
	}
	c.findShallow(0, n, false)
	c.findLive()
	c.findMet()
	c.findResumes()
	c.findGuard()
	return c
}

func isInline(m *image.Image, in image.Instr) bool {
	if in.Simple == layout.SimpleIs || in.Simple.IsArithmeticTest() {
		return isPure(m, in.Goal)
	}
	return in.Simple != layout.NotSimple
}

func (c *clause) opens(i int) bool { return c.Code[i].Op == layout.OpOr || c.Code[i].Op == layout.OpIf }

// parts returns the bounds of the construct that opens at i. Its condition ends
// at commit, which for a disjunction is i.
func (c *clause) parts(i int) (commit, otherwise, end int) {
	otherwise = c.Code[i].Jump
	for commit = i; c.Code[i].Op == layout.OpIf; commit++ {
		if in := c.Code[commit]; in.Slot == c.Code[i].Slot && (in.Op == layout.OpCommit || in.Op == layout.OpSoftCommit) {
			break
		}
	}
	return commit, otherwise, c.Code[otherwise-1].Jump
}

// next returns the instruction after the goal or whole construct at i.
func (c *clause) next(i int) int {
	if !c.opens(i) {
		return i + 1
	}
	_, _, end := c.parts(i)
	return end
}

// isTest reports whether the goals in a range leave no binding, no choice and
// no effect. If final, nothing can backtrack into them.
func (c *clause) isTest(from, to int, final bool) bool {
	for i := from; i < to; i = c.next(i) {
		switch in := c.Code[i]; {
		case in.Op == layout.OpFail || in.Op == layout.OpFresh || c.inline[i] && in.Simple.IsTest():
		case !c.opens(i) || !c.isTestConstruct(i, final && c.next(i) == to):
			return false
		}
	}
	return true
}

func (c *clause) isTestConstruct(i int, final bool) bool {
	commit, otherwise, end := c.parts(i)
	if !c.isTest(commit+1, otherwise-1, final) || !c.isTest(otherwise, end, final) {
		return false
	}
	if commit == i {
		// A second success changes nothing, but an error on the way to it would.
		for j := otherwise; j < end && !final; j++ {
			if c.Code[j].Simple.IsArithmeticTest() {
				return false
			}
		}
		return true
	}
	undone := c.Code[commit+1].Op == layout.OpFail
	return c.Code[commit].Op == layout.OpCommit && (c.isTest(i+1, commit, true) || undone && c.isSimple(i+1, commit))
}

// isSimple reports whether the goals in a range, which a commit ends, can run with no choice point.
func (c *clause) isSimple(from, to int) bool {
	for i := from; i < to; i = c.next(i) {
		if !c.inline[i] && !c.isTest(i, c.next(i), c.next(i) == to) {
			return false
		}
	}
	return true
}

// cutInBranch returns the cut in ( Simple, !, ... ; ... ), if that opens at i, or 0.
func (c *clause) cutInBranch(i int) int {
	at := i + 1
	for c.inline[at] {
		at++
	}
	if c.Code[i].Op != layout.OpOr || c.Code[at].Op != layout.OpCut {
		return 0
	}
	return at
}

// findShallow marks the constructs that need no choice point. Inside a simple
// condition, that is all of them.
func (c *clause) findShallow(from, to int, inside bool) {
	for i := from; i < to; i = c.next(i) {
		if !c.opens(i) {
			continue
		}
		commit, otherwise, end := c.parts(i)
		simple := inside || c.Code[commit].Op == layout.OpCommit && c.isSimple(i+1, commit) || c.cutInBranch(i) != 0
		c.shallow[i], c.shallow[commit] = simple, simple
		c.findShallow(i+1, commit, simple)
		c.findShallow(commit+1, otherwise-1, inside)
		c.findShallow(otherwise, end, inside)
	}
}

func (c *clause) findLive() {
	for i := len(c.Code) - 1; i >= 0; i-- {
		switch in := c.Code[i]; in.Op {
		case layout.OpProceed, layout.OpFail:
		case layout.OpCall:
			c.live[i] = c.live[i+1] | in.Goal.Vars
		case layout.OpCut:
			c.live[i] = c.live[i+1] | cutSlot
		case layout.OpJump:
			c.live[i] = c.live[in.Jump]
		case layout.OpOr:
			c.live[i] = c.live[i+1] | c.live[in.Jump]
		case layout.OpIf:
			c.live[i] = c.live[i+1]&^(1<<in.Slot) | c.live[in.Jump]
		case layout.OpFresh:
			c.live[i] = c.live[i+1]
		default:
			if c.live[i] = c.live[i+1]; !c.shallow[i] {
				c.live[i] |= 1 << in.Slot
			}
		}
	}
}

// findMet goes by the order of the text, so that it does not depend on the path.
// A choice point fixes the variables that its other branch needs, so they count
// as met from its opener.
func (c *clause) findMet() {
	for changed := true; changed; {
		changed = false
		met := c.Head.Vars | cutSlot
		for i, in := range c.Code {
			changed, c.met[i] = changed || c.met[i] != met, met
			if in.Op == layout.OpCall {
				met |= in.Goal.Vars
			} else if c.opens(i) && !c.shallow[i] {
				met |= c.needs(c.pastJumps(in.Jump))
			}
			if in.Op == layout.OpIf && !c.shallow[i] {
				met |= 1 << in.Slot
			}
		}
	}
}

func (c *clause) pastJumps(i int) int {
	for c.Code[i].Op == layout.OpJump {
		i = c.Code[i].Jump
	}
	return i
}

// needs returns the variables that must have values when control reaches i from elsewhere.
func (c *clause) needs(i int) image.Slots { return c.live[i] & c.met[i] }

// resumesAt returns where the instruction at i makes control come back in another function.
func (c *clause) resumesAt(i int) (at int, ok bool) {
	switch in := c.Code[i]; {
	case in.Op == layout.OpCall && !c.inline[i] && !in.Last:
		return c.pastJumps(i + 1), true
	case c.opens(i) && !c.shallow[i]:
		return c.pastJumps(in.Jump), true
	}
	return 0, false
}

// isLocal reports whether the construct at i lies in one function, and its branches meet there.
func (c *clause) isLocal(i int) bool {
	end := c.next(i)
	for j := i; j < end; j++ {
		if _, ok := c.resumesAt(j); ok {
			return false
		}
	}
	return c.Code[c.pastJumps(end)].Op != layout.OpProceed
}

func (c *clause) findResumes() {
	for i := range c.Code {
		if at, ok := c.resumesAt(i); ok {
			c.kept |= c.needs(at)
		}
		if !c.opens(i) || c.isLocal(i) {
			continue
		}
		_, otherwise, end := c.parts(i)
		at := c.pastJumps(end)
		if c.Code[at].Op != layout.OpProceed && c.Code[otherwise-2].Op != layout.OpFail && c.Code[end-1].Op != layout.OpFail {
			c.join[at] = true
			c.kept |= c.needs(at)
		}
	}
}

// findGuard takes every simple goal before a cut, or else just the leading tests.
func (c *clause) findGuard() {
	for c.inline[c.guard] || c.Code[c.guard].Op == layout.OpFresh || c.isShallowTest(c.guard) {
		c.guard = c.next(c.guard)
	}
	if c.commits = c.Code[c.guard].Op == layout.OpCut; c.commits {
		return
	}
	for c.guard = 0; c.inline[c.guard] && c.Code[c.guard].Simple.IsTest(); {
		c.guard++
	}
}

func (c *clause) isShallowTest(i int) bool {
	return c.opens(i) && c.isLocal(i) && c.isTest(i, c.next(i), false)
}
