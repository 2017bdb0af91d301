// Package plan decides, for each predicate, what code it gets. A plan is plain
// data: lowering carries it out, and adds what the code came to depend on.
package plan

import (
	"fmt"
	"slices"

	"github.com/plwasm/plwasm/internal/compiler/analyse"
	"github.com/plwasm/plwasm/internal/compiler/image"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

// Mode is how much of a predicate is native.
type Mode uint8

// The modes.
const (
	Emulated Mode = iota
	Bodies        // the store selects a clause, and a rule that it selects is native code
	Whole         // native code also selects, as far as its switch can
)

// Numbers says which arithmetic lies on the main path. The kernel's evaluator follows it.
type Numbers uint8

// The choices of arithmetic.
const (
	Compact  Numbers = iota // small integers
	Integers                // small integers alone; any other number leads to a copy of the code that has Floats
	Floats                  // small integers, then floats
)

// NoSwitch is Plan.Switch where no argument tells the clauses apart.
const NoSwitch = -1

// Plan is what one predicate gets.
type Plan struct {
	*analyse.Facts
	Mode Mode
	Why  string // the reason for Mode, unless that is Whole

	// Clauses are those that become code.
	Clauses []*image.Clause

	// Switch is the argument that the entry switches on.
	Switch int

	// Checked says that clauses may come and go. The entry then makes sure that it is
	// still in force, and each rule also has a body that the store can select.
	Checked bool

	// Private says that the code is the program's own copy of a predicate that is native already.
	Private bool

	// Roomy says that more code is a fair price for more speed. The choices below do cost code.
	Roomy    bool
	Unfolds  bool
	Variants bool
	Numbers  Numbers

	// Guesses says that returns and failures try their likeliest targets first.
	Guesses bool

	// Share names the allowance of copies that its functions fuse from, or is 0. It needs Guesses.
	Share int

	// What lowering adds.
	Depends      []*image.Pred // the records whose meaning the code relies on
	AsksStore    bool          // the entry leaves some calls to the store's indexes
	VariantsMade []string
}

// Past these, the store's hashing is as quick as a switch, and far smaller.
const (
	maxWholeClauses = image.FewClauses
	maxWholeFacts   = layout.MaxNativeFacts // where there is no rule, or clauses may come and go
)

// compact returns the plan that gives a predicate the least code that is all native.
func compact(f *analyse.Facts) *Plan {
	pred := f.Pred
	p := &Plan{Facts: f, Switch: NoSwitch, Checked: pred.Flags&(layout.PredDynamic|layout.PredMultifile) != 0}
	if f.MeetsFloats {
		p.Numbers = Floats
	}
	switch {
	case pred.Arity > layout.MaxNativeArity:
		p.Why = fmt.Sprintf("it has more than %d arguments", layout.MaxNativeArity)
	case pred.Count > maxWholeClauses:
		p.SelectInStore(fmt.Sprintf("it has more than %d clauses", maxWholeClauses))
	case pred.Count > maxWholeFacts && (p.Checked || pred.Weight == 0):
		p.SelectInStore(fmt.Sprintf("it has more than %d clauses", maxWholeFacts))
	case slices.ContainsFunc(pred.Clauses(), func(c *image.Clause) bool { return c.Weight == 0 }):
		p.SelectInStore("a clause is too large")
	case p.Checked && pred.Weight == 0:
		p.SelectInStore("it has only facts, which may change")
	default:
		p.Mode, p.Clauses, p.Switch = Whole, pred.Clauses(), switchArg(pred.Clauses())
	}
	return p
}

// SelectInStore gives native code only to the rules that can have it, and have none yet.
func (p *Plan) SelectInStore(why string) {
	p.Clauses = slices.DeleteFunc(slices.Clone(p.Pred.Rules()), func(c *image.Clause) bool { return c.Weight == 0 || c.HasBody() })
	p.Mode, p.Why, p.Switch, p.Variants, p.Guesses, p.Share = Bodies, why, NoSwitch, false, false, 0
	if p.Pred.Weight == 0 {
		p.Mode = Emulated
	}
}

func (p *Plan) emulate(why string) { p.Mode, p.Why, p.Clauses = Emulated, why, nil }

func (p *Plan) makeRoomy() {
	// A leaf that wakes a goal would leave its caller to the emulator too.
	p.Roomy, p.Unfolds = true, !p.MayWake
	if p.Numbers == Compact {
		p.Numbers = Integers
	}
	if p.Mode == Whole {
		if p.Variants, p.Guesses, p.Share = true, true, 1; !p.Reachable {
			p.Share++
		}
	}
}

// weight measures the code of p, before any of the choices that cost more.
func (p *Plan) weight() (weight int) {
	for _, c := range p.Clauses {
		weight += int(c.Weight)
	}
	return weight
}

// switchArg returns the first argument that tells two clauses apart.
func switchArg(clauses []*image.Clause) int {
	for arg := range clauses[0].Head.Args {
		keys := map[layout.Key]bool{layout.KeyVar: true}
		for _, c := range clauses {
			keys[c.KeyAt(arg)] = true
		}
		if len(keys) > 2 {
			return arg
		}
	}
	return NoSwitch
}
