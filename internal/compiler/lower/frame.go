package lower

import (
	"fmt"
	"math/bits"
	"unsafe"

	"github.com/plwasm/plwasm/internal/compiler/image"
	"github.com/plwasm/plwasm/internal/compiler/sam"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

// path is where the clause's variables are, at one point of the code. A frame
// is made only on the paths that need one, and a variable is loaded from it
// only when it is used.
type path struct {
	loaded image.Slots // in their registers
	saved  image.Slots // in the frame
	frame  sam.Value   // its address, if there is one
	dirty  bool        // the open region may have bound a variable
}

func (p path) known() image.Slots { return p.loaded | p.saved }

// home names the register of a variable.
type home struct {
	clause *clause
	slot   image.Slots
}

// each yields the members of a set.
func each(set image.Slots) func(func(image.Slots) bool) {
	return func(yield func(image.Slots) bool) {
		for ; set != 0 && yield(set&-set); set &= set - 1 {
		}
	}
}

func (g *generator) home(slot image.Slots) sam.Value {
	key := home{g.clause, slot}
	if _, ok := g.homes[key]; !ok {
		g.homes[key] = g.NewRegister(sam.Word)
	}
	return g.homes[key]
}

// isNew reports whether t is a variable that has no value yet.
func (g *generator) isNew(t *image.Term) bool { return t.IsVar() && t.Vars&g.known() == 0 }

func (g *generator) define(slot image.Slots, value sam.Value) {
	if slot != 0 {
		g.Move(g.home(slot), value)
		g.loaded |= slot
	}
}

func (c *clause) place(slot image.Slots) int { return bits.OnesCount64(uint64(c.kept & (slot - 1))) }

func (c *clause) offset(slot image.Slots) uintptr {
	return layout.FrameSize + uintptr(c.place(slot))*layout.CellSize
}

// load brings variables from the frame. An engine that has checked the highest
// offset from a base need not check the others, so that one goes first.
func (g *generator) load(set image.Slots) {
	for set &= g.saved &^ g.loaded; set != 0; {
		slot := image.Slots(1) << (bits.Len64(uint64(set)) - 1)
		g.define(slot, g.Load(sam.Word, g.frame, g.clause.offset(slot)))
		set &^= slot
	}
}

// use returns the register of a variable that has a value.
func (g *generator) use(slot image.Slots) sam.Value {
	g.load(slot)
	return g.home(slot)
}

// initialise makes fresh variables of those in a set that have no value.
func (g *generator) initialise(set image.Slots) {
	var fresh []*image.Term
	for slot := range each(set &^ g.known()) {
		fresh = append(fresh, &image.Term{Word: layout.SlotWord(uint32(bits.TrailingZeros64(uint64(slot)))), Vars: slot})
	}
	g.build(fresh...)
}

var (
	framePrev = unsafe.Offsetof(layout.Frame{}.Prev)
	frameCont = unsafe.Offsetof(layout.Frame{}.Cont)
)

func (g *generator) envTop(env sam.Value) sam.Value {
	return g.Compute(env, sam.Least, g.Load(sam.Short, g.Get(sam.B), choiceEnvTop))
}

// save puts in the frame all that the code from an instruction needs, and
// returns the function that goes on from there.
func (g *generator) save(at int) *sam.Function {
	c := g.clause
	g.initialise(c.needs(at))
	var env sam.Value
	if g.frame.Form == sam.None {
		size := layout.FrameSize + bits.OnesCount64(uint64(c.kept))*layout.CellSize
		env = g.Get(sam.E)
		g.Claim(sam.Frames, size)
		g.frame = g.Compute(g.envTop(env), sam.Subtract, sam.Small(size))
		g.Set(sam.E, g.frame)
	}
	for set := c.needs(at) &^ g.saved; set != 0; {
		slot := image.Slots(1) << (bits.Len64(uint64(set)) - 1)
		g.Store(g.frame, c.offset(slot), g.home(slot))
		g.saved, set = g.saved|slot, set&^slot
	}
	if env.Form != sam.None {
		g.Store(g.frame, frameCont, g.Get(sam.CP))
		g.Store(g.frame, framePrev, env)
	}
	return g.resumeAt(at)
}

func (g *generator) leaveFrame() {
	if g.frame.Form != sam.None {
		g.Set(sam.CP, g.Load(sam.Word, g.frame, frameCont))
		g.Set(sam.E, g.Load(sam.Short, g.frame, framePrev))
	}
}

func (c *clause) frameMap(at int, inFrame image.Slots) *layout.FrameMap {
	m := &layout.FrameMap{Kept: uint64(c.kept), Instr: layout.Ptr[layout.Instr](c.Code[at].Addr), Framed: true}
	for slot := range each(inFrame) {
		m.Live |= 1 << c.place(slot)
	}
	return m
}

func continuation(f *sam.Function) sam.Value {
	return sam.Value{Form: sam.Continuation, Type: sam.Word, Code: f}
}

func (g *generator) resumeAt(at int) *sam.Function {
	c := g.clause
	if c.resumes[at] != nil {
		return c.resumes[at]
	}
	f := sam.NewFunction(fmt.Sprintf("%v clause %d at %d", g.Pred, c.number, at), sam.Resume)
	f.Map, c.resumes[at] = c.frameMap(at, c.needs(at)), f
	g.pending[f] = func(g *generator) {
		g.Emit(sam.Instr{Op: sam.Poll, Label: g.aside(func() {
			g.Set(sam.CP, continuation(f))
			g.Execute(sam.PollReturn, g.heap())
		})})
		g.clause, g.path = c, path{saved: c.needs(at), frame: g.Get(sam.E)}
		if next, more := g.goal(at); more {
			g.goals(next, noStop)
		}
	}
	return f
}

func (g *generator) homesOf(set image.Slots) (values []sam.Value) {
	for slot := range each(set) {
		values = append(values, g.home(slot))
	}
	return values
}

// handOver returns the ways to give the clause away, as it is now, from an instruction.
func (g *generator) handOver(at int) (ways escapes) {
	if g.unfolded != nil {
		return g.unfolded.escapes
	}
	ways.decline = g.aside(func() {
		live := g.clause.live[at] & g.known()
		m := g.clause.frameMap(at, live&g.saved)
		m.Passed, m.Framed = uint64(live&^g.saved), g.frame.Form != sam.None
		g.Set(sam.Site, sam.Value{Form: sam.MapAddress, Type: sam.Short, Map: m, Name: fmt.Sprintf("clause %d at %d", g.clause.number, at)})
		g.call(sam.HandOver, g.homesOf(live&^g.saved))
	})
	if g.isNarrow() && g.clause.computesAt(at) {
		ways.widen = g.aside(func() { g.crossAt(at) })
	}
	return ways
}
