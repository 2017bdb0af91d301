package lower

import (
	"fmt"
	"slices"

	"github.com/plwasm/plwasm/internal/compiler/image"
	"github.com/plwasm/plwasm/internal/compiler/sam"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

// Outputs. Where the optimiser finds that a call passes new variables, the call
// goes to a variant of the entry function that takes that for granted. It has
// no read stream for them, and binds them with a bare store:
//
//	copy([X|Xs], [X|Ys]) :-     copy/2 with new a2:
//	    copy(Xs, Ys).               ...
//	                                bind new a2 to r5
//	                                repeat(H, r1, r4)

const maxVariants = 3

// family is an entry function, and what it takes to make its variants.
type family struct {
	predicate *predicate // nil until the entry function itself is made
	generate  func(*generator)
	variants  []*sam.Function
}

// allowVariants records that f may have variants for these parameters.
func (p *Program) allowVariants(f *sam.Function, outputs sam.ArgSet) {
	f.Outputs, p.families[f] = outputs, &family{}
}

func outputsOf(clauses []*image.Clause) (outputs sam.ArgSet) {
	for _, c := range clauses {
		for i := range min(len(c.Head.Args), layout.RegisterArgs) {
			if mayBindAtOnce(c, i) {
				outputs |= 1 << (1 + i)
			}
		}
	}
	return outputs
}

// mayBindAtOnce reports whether a clause may bind an argument before it calls anything.
func mayBindAtOnce(c *image.Clause, arg int) bool {
	t := c.Head.Args[arg]
	holdsIt := func(other *image.Term) bool { return other != t && other.Vars&t.Vars != 0 }
	return !t.IsVar() || slices.ContainsFunc(c.Head.Args, holdsIt) || slices.ContainsFunc(c.Code, func(in image.Instr) bool {
		return in.Simple != layout.NotSimple && !in.Simple.IsTest() && holdsIt(in.Goal)
	})
}

// chooseVariants sends each call in f to the variant that suits it best.
func (p *Program) chooseVariants(f *sam.Function) {
	for i := range f.Code {
		if in := &f.Code[i]; in.Op == sam.Execute && in.A.Code.Outputs != 0 {
			in.A = p.variant(in.A.Code, in.NewArgs).Ref()
		}
	}
}

func (p *Program) variant(general *sam.Function, newArgs sam.ArgSet) *sam.Function {
	family, best := p.families[general], general
	newArgs &= general.Outputs
	for _, v := range family.variants {
		if v.NewArgs&^newArgs == 0 && v.NewArgs > best.NewArgs {
			best = v
		}
	}
	if best.NewArgs == newArgs || len(family.variants) == maxVariants {
		return best
	}
	v := sam.NewFunction(fmt.Sprintf("%s with new %v", general.Name, newArgs), sam.Entry)
	v.General, v.NewArgs = general, newArgs
	family.variants, p.wanted = append(family.variants, v), append(p.wanted, v)
	return v
}

// Variants passes on the variants that the code calls. It follows the last call of Predicate.
func (p *Program) Variants(improve func(*sam.Function), take func([]*sam.Function)) {
	for ; len(p.wanted) > 0; p.wanted = p.wanted[1:] {
		v := p.wanted[0]
		family := p.families[v.General]
		p.pending[v] = family.generate
		functions := family.predicate.functionsFrom(v, improve)
		v.Ticks = max(v.Ticks, v.General.Ticks)
		family.predicate.VariantsMade = append(family.predicate.VariantsMade, v.Name)
		take(functions)
	}
}
