package optimise

import (
	"github.com/plwasm/plwasm/internal/compiler/sam"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

// This pass follows what tests have shown about each register, and removes the
// tests and dereferences that can show nothing new. It is how a clause's head
// skips what indexing has tested:
//
//	deref a1, if unbound L1           deref a1, if unbound L1
//	if a1 is not ./2 L2               if a1 is not ./2 L2
//	deref a1, if unbound L3     =>    r1 = address a1
//	if a1 is not ./2 L4
//	r1 = address a1
//
// It also follows new variables, to the bindings that need no test and to the calls that pass them.

type propagation struct {
	now     facts // nil where control cannot reach
	atLabel []facts
	code    []sam.Instr
	cells   int32
}

func (p *propagation) newVariable() fact {
	p.cells++
	return fact{tags: sam.Unbound, cell: p.cells}
}

func PropagateFacts(f *sam.Function) {
	// The new code follows the old, where lowering tends to have left room.
	p := propagation{now: facts{}, atLabel: make([]facts, f.Labels+1), code: f.Code[len(f.Code):]}
	for n := range f.Params() {
		if f.NewArgs>>n&1 != 0 {
			p.now.learn(f.Register(n), p.newVariable())
		}
	}
	for _, in := range f.Code {
		if in.Op == sam.Place {
			p.flowTo(in.Label)
			p.now = p.atLabel[in.Label]
		}
		if p.now != nil {
			p.step(in)
		}
	}
	f.Code = p.code
}

func (p *propagation) flowTo(label sam.Label) {
	switch there := p.atLabel[label]; {
	case p.now == nil:
	case there == nil:
		p.atLabel[label] = append(facts{}, p.now...)
	default:
		p.atLabel[label] = there.or(p.now)
	}
}

func (p *propagation) step(in sam.Instr) {
	switch in.Op {
	case sam.Deref, sam.DerefInt:
		p.deref(in)
		return
	case sam.Branch:
		p.branch(in)
		return
	case sam.Move:
		p.now.learn(in.Dst, p.now.of(in.A))
	case sam.Compute:
		p.now.learn(in.Dst, p.resultOf(in))
	case sam.Bind, sam.BindTrailed:
		variable := p.now.of(in.A)
		if variable.cell != 0 {
			in.Label = 0
		} else {
			p.flowTo(in.Label)
		}
		p.now.forgetUnbound(variable)
	case sam.Set:
		if in.Machine == sam.HB {
			p.now.forgetNew()
		}
	case sam.Execute:
		in.NewArgs = p.now.newAmong(in.Args)
	case sam.Place:
	default:
		p.now.learn(in.Dst, fact{tags: anything})
		if in.Op.Has(sam.Binds) {
			p.now.forgetUnbound(fact{tags: anything})
		}
		if in.Label != 0 {
			p.flowTo(in.Label)
		}
	}
	if p.code = append(p.code, in); in.Op.Has(sam.Leaves) {
		p.now = nil
	}
}

// resultOf knows how terms are computed: by a step, or by setting the key in an empty low half or tag.
func (p *propagation) resultOf(in sam.Instr) fact {
	switch {
	case in.Operator == sam.New:
		return p.newVariable()
	case in.Operator == sam.Step:
		return fact{tags: sam.Int}
	case in.Operator != sam.Or || in.B.Kind != sam.Key:
		return fact{tags: anything}
	}
	known := fact{tags: tagsOf(layout.Key(in.B.N))}
	if known.tags == sam.Compound || known.tags == sam.Box {
		known.key = layout.Key(in.B.N)
	}
	return known
}

func (p *propagation) deref(in sam.Instr) {
	known, leaves := p.now.of(in.Dst), sam.Unbound
	if in.Op == sam.DerefInt {
		leaves = anything &^ (sam.Int | bound)
	}
	if known.tags&bound == 0 {
		if in.Label != 0 {
			p.branch(sam.Instr{Op: sam.Branch, A: in.Dst, Test: sam.TagIn, B: sam.Small(leaves), Label: in.Label})
		}
		return
	}
	known = fact{tags: anything &^ bound, before: p.cells + 1}
	if in.Label == 0 {
		p.now.learn(in.Dst, known)
		p.code = append(p.code, in)
		return
	}
	p.fork(in, in.Dst, known.within(leaves), known.within(^leaves))
}

func (p *propagation) branch(in sam.Instr) {
	known := p.now.of(in.A)
	holds, fails := known, known
	switch test := in.Test.Plain(); {
	case test == sam.TagIn:
		tags := sam.Tags(in.B.N)
		if tags&sam.Unbound != 0 {
			tags |= bound
		}
		holds, fails = known.within(tags), known.within(^tags)
	case test == sam.KeyIs:
		key := layout.Key(in.B.N)
		holds = fact{tags: known.tags & tagsOf(key), key: key, constant: known.constant}
		if holds.tags == sam.Atom {
			holds.constant = layout.Word(in.B.N)
		}
		if known.key == key {
			fails.tags = 0
		} else if known.key != 0 {
			holds.tags = 0
		}
	case test == sam.Equal && in.B.Kind == sam.Term:
		holds = p.now.of(in.B).within(known.tags)
		if known.constant == holds.constant {
			fails.tags = 0
		} else if known.constant != 0 || known.key != 0 && known.key != holds.key {
			holds.tags = 0
		}
	}
	if in.Test.IsNegation() {
		holds, fails = fails, holds
	}
	p.fork(in, in.A, holds, fails)
}

// fork emits a branch, after which v is known as taken or as passed. A fact
// with no tags marks a way that control cannot go.
func (p *propagation) fork(in sam.Instr, v sam.Value, taken, passed fact) {
	if taken.tags == 0 {
		return
	}
	p.now.learn(v, taken)
	p.flowTo(in.Label)
	p.now.learn(v, passed)
	if passed.tags == 0 {
		in, p.now = sam.Instr{Op: sam.Jump, Label: in.Label}, nil
	}
	p.code = append(p.code, in)
}
