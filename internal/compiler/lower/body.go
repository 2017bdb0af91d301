package lower

import (
	"cmp"

	"github.com/plwasm/plwasm/internal/compiler/image"
	"github.com/plwasm/plwasm/internal/compiler/sam"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

const noStop = -1

// goals emits the body from an instruction, until control leaves the function
// or comes to stop. It reports whether it came to stop.
func (g *generator) goals(at, stop int) bool {
	for more := true; more; at, more = g.goal(at) {
		if at == stop {
			return true
		}
		if g.clause.join[at] && stop == noStop {
			g.Execute(g.save(at), g.heap())
			break
		}
		if g.wide && g.region == nil && g.unfolded == nil && g.clause.computesAt(at) {
			g.crossAt(at)
			break
		}
	}
	return false
}

// goal emits one instruction, or one construct, and returns the next if control goes on.
func (g *generator) goal(at int) (next int, more bool) {
	c := g.clause
	switch in := c.Code[at]; {
	case c.inline[at]:
		if g.region == nil {
			g.escapes = g.handOver(at)
		}
		g.simpleGoal(at, false)
	case in.Op == layout.OpCall:
		if !g.unfoldIfKeyed(at) {
			g.callGoal(at)
			return 0, false
		}
	case in.Op == layout.OpProceed && g.unfolded != nil:
		g.leaveLeaf()
		return 0, false
	case in.Op == layout.OpProceed:
		g.leaveFrame()
		g.Jump(g.exit)
		return 0, false
	case in.Op == layout.OpFail:
		g.Jump(g.fail())
		return 0, false
	case in.Op == layout.OpJump:
		return in.Jump, true
	case in.Op == layout.OpCut:
		g.cut(at, cutSlot, 0)
	case in.Op == layout.OpLocalCut:
		g.cut(at, 1<<in.Slot, layout.ChoiceSize)
	case in.Op == layout.OpCommit:
		g.cut(at, 1<<in.Slot, 0)
	case in.Op == layout.OpSoftCommit:
		g.Invoke(sam.SoftCut, g.barrier(1<<in.Slot))
	case c.opens(at) && c.shallow[at]:
		return g.shallowConstruct(at)
	case c.opens(at):
		other := g.save(c.pastJumps(in.Jump))
		if in.Op == layout.OpIf {
			g.defineBarrier(1<<in.Slot, 0)
		}
		g.pushChoice(sam.TakeBranch.Ref(), continuation(other), g.mark(), nil)
	}
	return at + 1, true
}

// simpleGoals emits the goals of a guard or a condition. If settled, a commit follows them.
func (g *generator) simpleGoals(at, stop int, settled bool) {
	for more := true; more && at != stop; {
		if g.clause.inline[at] {
			g.simpleGoal(at, settled && at+1 == stop && g.region.outer == nil)
			at++
		} else {
			at, more = g.goal(at)
		}
	}
}

// shallowConstruct emits a construct whose condition fails by a jump. A
// disjunction has its first branch for a condition, or what precedes the cut in it.
func (g *generator) shallowConstruct(at int) (next int, more bool) {
	c := g.clause
	commit, otherwise, end := c.parts(at)
	then := commit + 1
	if commit == at {
		commit = cmp.Or(c.cutInBranch(at), otherwise-1)
		then = commit
	}
	var restart escapes
	if g.region == nil {
		restart = g.handOver(at)
	}
	before, r := g.path, g.openRegion(restart)
	g.simpleGoals(at+1, commit, true)
	g.closeRegion()
	if g.region == nil && !c.isLocal(at) {
		g.goals(then, noStop)
		g.placeFailure(r)
		g.path = before
		return otherwise, true
	}

	meet, needs := g.NewLabel(), c.needs(end)&^cutSlot
	var arrived []path
	arrive := func(reached bool) {
		if reached {
			g.initialise(needs)
			arrived = append(arrived, g.path)
			g.Jump(meet)
		}
	}
	arrive(g.goals(then, otherwise-1))
	g.placeFailure(r)
	g.path = before
	arrive(g.goals(otherwise, end))
	g.Place(meet)
	for i, p := range arrived {
		if i == 0 {
			g.path = p
		}
		g.loaded, g.dirty = g.loaded&p.loaded, g.dirty || p.dirty
	}
	return end, len(arrived) > 0
}

func (g *generator) callGoal(at int) {
	in := g.clause.Code[at]
	target, metaArgs := g.target(in.Callee)
	args := g.build(in.Goal.Args...)
	for i := range args {
		if metaArgs>>i&1 != 0 {
			args[i] = g.qualify(args[i], layout.Word(in.Callee.Module))
		}
	}
	if in.Last {
		g.leaveFrame()
	} else {
		g.Set(sam.CP, continuation(g.save(g.clause.pastJumps(at+1))))
	}
	if target.Export != "" {
		g.Set(sam.Caller, sam.Small(in.Addr).Named(in.Callee.String()))
	}
	g.call(target, args)
}

// target returns the code that a call goes to, and the arguments that it must qualify first.
func (g *generator) target(callee *image.Pred) (code *sam.Function, metaArgs uint32) {
	definition := callee.Definition()
	switch u := g.units[definition]; {
	case u != nil && u.code.Entry != nil:
		code = u.code.Entry
	case definition != nil && definition.IsNative():
		code = &sam.Function{Name: definition.String(), Slot: definition.Code}
	default:
		return g.wayInto(definition), 0
	}
	return code, g.assume(callee).MetaArgs
}

// wayInto returns the kernel's function that suits a call of a predicate that has no native entry.
func (g *generator) wayInto(pred *image.Pred) *sam.Function {
	switch {
	case pred == nil || pred.MetaArgs != 0:
	case pred.Builtin != 0 && pred.Arity >= 1 && int(pred.Arity) <= len(sam.CallBuiltin):
		return sam.CallBuiltin[pred.Arity-1]
	case pred.Flags&layout.PredControl != 0 && pred.Name == g.image.KernelAtom("call").Key():
		return sam.CallClosure
	case pred.Builtin == 0 && pred.Code == 0:
		return sam.CallClauses
	}
	return sam.Call
}

func (g *generator) qualify(arg sam.Value, module layout.Word) sam.Value {
	key, given, done := layout.FunctorKey(g.image.KernelAtom(":"), 2), g.NewLabel(), g.NewLabel()
	result := g.Copy(arg)
	g.Emit(sam.Instr{Op: sam.Deref, Dst: result})
	g.Branch(result, sam.KeyIs, g.key(key), given)
	b := g.newBatch()
	b.cells = append(b.cells, g.constant(module), result)
	qualified := b.pointer(key, 0)
	b.finish()
	g.Move(result, qualified)
	g.Jump(done)
	g.Place(given)
	inner := g.Load(sam.Word, g.Convert(sam.Address, result), layout.CellSize)
	g.Emit(sam.Instr{Op: sam.Deref, Dst: inner})
	g.Branch(inner, sam.KeyIsNot, g.key(key), done)
	g.Move(result, g.Invoke(sam.Innermost, result))
	g.Place(done)
	return result
}

// call leaves for a predicate.
func (g *generator) call(target *sam.Function, args []sam.Value) {
	base := g.Copy(sam.Small(0))
	for i := len(args) - 1; i >= layout.RegisterArgs; i-- {
		g.Store(base, argOffset(i), args[i])
	}
	params := []sam.Value{g.heap()}
	for i := range layout.RegisterArgs {
		if i < len(args) {
			params = append(params, args[i])
		} else {
			params = append(params, sam.Long(0))
		}
	}
	g.Execute(target, params...)
}
