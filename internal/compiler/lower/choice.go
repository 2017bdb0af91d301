package lower

import (
	"slices"
	"unsafe"

	"github.com/plwasm/plwasm/internal/compiler/image"
	"github.com/plwasm/plwasm/internal/compiler/sam"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

var (
	choiceRetry  = unsafe.Offsetof(layout.Choice{}.Retry)
	choiceSize   = unsafe.Offsetof(layout.Choice{}.Size)
	choiceHeap   = unsafe.Offsetof(layout.Choice{}.Heap)
	choiceTrail  = unsafe.Offsetof(layout.Choice{}.Trail)
	choiceEnv    = unsafe.Offsetof(layout.Choice{}.Env)
	choiceEnvTop = unsafe.Offsetof(layout.Choice{}.EnvTop)
	choiceCont   = unsafe.Offsetof(layout.Choice{}.Cont)
)

func sizeOfChoice(saved int) int { return layout.ChoiceSize + saved*layout.CellSize }

// mark is a state of the heap and the trail to which failure returns.
type mark struct{ heap, trail sam.Value }

func (g *generator) mark() mark { return mark{g.Copy(g.heap()), g.Get(sam.TR)} }

func (g *generator) pushChoice(retry, cont sam.Value, at mark, saved []sam.Value) {
	size, env := sizeOfChoice(len(saved)), g.Get(sam.E)
	previous := g.Get(sam.B)
	top := g.Compute(env, sam.Least, g.Load(sam.Short, previous, choiceEnvTop))
	g.Claim(sam.Control, size)
	choice := g.Compute(previous, sam.Subtract, sam.Small(size))
	g.Set(sam.B, choice)
	for i, value := range slices.Backward(saved) {
		g.Store(choice, uintptr(sizeOfChoice(i)), value)
	}
	g.Store(choice, choiceCont, cont)
	g.Store(choice, choiceEnvTop, top)
	g.Store(choice, choiceEnv, env)
	g.Store(choice, choiceTrail, at.trail)
	g.Store(choice, choiceHeap, at.heap)
	g.Store(choice, choiceSize, sam.Small(size))
	g.Store(choice, choiceRetry, retry)
	g.Set(sam.HB, at.heap)
}

// defineBarrier makes a variable name the choice point that lies so many bytes above the newest.
func (g *generator) defineBarrier(slot image.Slots, above int) {
	barrier := g.Compute(g.Get(sam.ControlBase), sam.Subtract, g.Get(sam.B))
	if above != 0 {
		barrier = g.Compute(barrier, sam.Subtract, sam.Small(above))
	}
	g.define(slot, g.tagInt(g.Convert(sam.Widen, barrier)))
}

func (g *generator) barrier(slot image.Slots) sam.Value {
	return g.Convert(sam.Narrow, g.untagInt(g.use(slot)))
}

// cut runs the cut at an instruction, back to so many bytes below a barrier.
func (g *generator) cut(at int, slot image.Slots, below int) {
	decline := g.handOver(at).decline
	target := g.barrier(slot)
	if below != 0 {
		target = g.Compute(target, sam.Add, sam.Small(below))
	}
	// Only a call can have pushed a cleanup goal, and it would have saved the barrier.
	if g.saved&slot != 0 {
		g.Branch(target, sam.Less, g.Get(sam.CleanupPoint), decline)
	}
	g.cutTo(g.Compute(g.Get(sam.ControlBase), sam.Subtract, target))
}

func (g *generator) cutTo(choice sam.Value) {
	g.Set(sam.B, choice)
	g.Set(sam.HB, g.Compute(g.Load(sam.Short, choice, choiceHeap), sam.Greatest, g.Get(sam.HeapFloor)))
}

// restoreState returns to the state that the newest choice point saved, with so many words for arguments.
func (g *generator) restoreState(saved int) (choice sam.Value) {
	g.Emit(sam.Instr{Op: sam.Untrail, A: g.Load(sam.Short, g.Get(sam.B), choiceTrail)})
	choice = g.Get(sam.B)
	g.args = make([]sam.Value, saved)
	for i := range slices.Backward(g.args) {
		g.args[i] = g.Load(sam.Word, choice, uintptr(sizeOfChoice(i)))
	}
	g.Set(sam.CP, g.Load(sam.Word, choice, choiceCont))
	g.Set(sam.E, g.Load(sam.Short, choice, choiceEnv))
	g.Move(g.heap(), g.Load(sam.Short, choice, choiceHeap))
	return choice
}

// restore is restoreState, and gives the choice point its next alternative, if any.
func (g *generator) restore(next *sam.Function) {
	choice := g.restoreState(int(g.Pred.Arity))
	if next == nil {
		g.cutTo(g.Compute(choice, sam.Add, sam.Small(sizeOfChoice(len(g.args)))))
		return
	}
	g.Store(choice, choiceRetry, next.Ref())
	g.Set(sam.HB, g.heap())
}

// region is code that fails by a jump, with no choice point: SEPIA's shallow
// backtracking. It trails every binding, so that it can undo them itself.
type region struct {
	outer        *region
	start        mark
	clean, dirty sam.Label // failure before and after a binding
}

// openRegion starts a region. To escape from the outermost, the code undoes it and then takes a way to restart.
func (g *generator) openRegion(restart escapes) *region {
	r := &region{outer: g.region, start: g.mark(), clean: g.NewLabel(), dirty: g.NewLabel()}
	undone := func(way sam.Label) sam.Label {
		if way == 0 {
			return 0
		}
		return g.aside(func() {
			g.Emit(sam.Instr{Op: sam.Undo, A: r.start.trail})
			g.Move(g.heap(), r.start.heap)
			g.Jump(way)
		})
	}
	if g.region = r; r.outer == nil {
		g.escapes = escapes{undone(restart.decline), undone(restart.widen)}
	}
	return r
}

// closeRegion ends the innermost region on its success.
func (g *generator) closeRegion() {
	g.region = g.region.outer
	g.dirty = g.dirty && g.region != nil
}

// placeFailure starts the code that runs when a region has failed.
func (g *generator) placeFailure(r *region) {
	g.Place(r.dirty)
	g.Emit(sam.Instr{Op: sam.Undo, A: r.start.trail})
	g.Move(g.heap(), r.start.heap)
	g.Place(r.clean)
}

// fail returns the label at which to fail from here.
func (g *generator) fail() sam.Label {
	switch {
	case g.region == nil:
		return g.failed
	case g.dirty:
		return g.region.dirty
	}
	return g.region.clean
}
