// Package analyse builds the call graph of some predicates, and finds what each may do.
//
// The facts only guide the plan. Native code is right whatever they say, since any
// predicate can be called in any way by a query or by call/1.
package analyse

import (
	"slices"

	"github.com/plwasm/plwasm/internal/compiler/image"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

// Facts is what is known of one predicate.
type Facts struct {
	Pred             *image.Pred
	Callees, Callers []*Facts // among those analysed, whether by a call or as a closure

	Reachable bool // from a goal that the program starts with
	Recursive bool
	InLoop    bool // it is recursive, or something that repeats may call it

	LeavesChoices   bool
	MakesAttributes bool
	MayWake         bool // it may be given attributed variables
	HoldsFloats     bool // or makes them
	MeetsFloats     bool // it, a caller or a callee holds them
}

// Graph holds the facts of each predicate that was analysed.
type Graph struct {
	of  map[*image.Pred]*Facts
	all []*Facts
}

// Of returns the facts of a predicate, or nil.
func (g *Graph) Of(pred *image.Pred) *Facts { return g.of[pred] }

// Predicates analyses preds. Of any other that they call, only its declaration counts.
func Predicates(m *image.Image, preds []*image.Pred) *Graph {
	g := &Graph{of: map[*image.Pred]*Facts{}}
	for _, pred := range preds {
		g.of[pred] = &Facts{Pred: pred}
		g.all = append(g.all, g.of[pred])
	}
	for _, caller := range g.all {
		for _, callee := range g.among(caller.Pred.Callees()) {
			caller.Callees, callee.Callers = append(caller.Callees, callee), append(callee.Callers, caller)
		}
	}
	if entries := m.Entries(); entries != nil {
		spread(g.among(entries.Callees()), callees, func(f *Facts) *bool { return &f.Reachable })
	}
	g.findChoices()
	g.findLoops()
	g.findWaking()
	g.findFloats(m)
	return g
}

func (g *Graph) among(preds []*image.Pred) (known []*Facts) {
	for _, pred := range preds {
		if f := g.of[pred]; f != nil {
			known = append(known, f)
		}
	}
	return known
}

func (g *Graph) where(holds func(*Facts) bool) []*Facts {
	return slices.DeleteFunc(slices.Clone(g.all), func(f *Facts) bool { return !holds(f) })
}

func callees(f *Facts) []*Facts { return f.Callees }

func callers(f *Facts) []*Facts { return f.Callers }

// spread sets a fact for the seeds, and for all that edges lead to from them.
func spread(seeds []*Facts, edges func(*Facts) []*Facts, fact func(*Facts) *bool) {
	for pending := slices.Clone(seeds); len(pending) > 0; {
		f := pending[len(pending)-1]
		if pending = pending[:len(pending)-1]; !*fact(f) {
			*fact(f), pending = true, append(pending, edges(f)...)
		}
	}
}

// hasInstr reports whether a rule of pred has such an instruction.
func hasInstr(pred *image.Pred, wanted func(image.Instr) bool) bool {
	return slices.ContainsFunc(pred.Rules(), func(c *image.Clause) bool { return slices.ContainsFunc(c.Code, wanted) })
}

// findWaking takes attributed variables to pass from their makers up to the callers, and
// from those down again. A library whose clauses are out of sight is judged by its others.
func (g *Graph) findWaking() {
	makers := func(isMaker func(*image.Pred) bool) []*Facts {
		return g.where(func(f *Facts) bool { return slices.ContainsFunc(f.Pred.Callees(), isMaker) })
	}
	makes := func(f *Facts) *bool { return &f.MakesAttributes }
	spread(makers(func(callee *image.Pred) bool { return callee.Attributes }), callers, makes)
	libraries := map[layout.Key]bool{}
	for _, f := range g.all {
		libraries[f.Pred.Module] = libraries[f.Pred.Module] || f.MakesAttributes && f.Pred.InLibrary() && !f.Pred.InSystem()
	}
	spread(makers(func(callee *image.Pred) bool { return g.of[callee] == nil && libraries[callee.Module] }), callers, makes)
	spread(g.where(func(f *Facts) bool { return f.MakesAttributes }), callees, func(f *Facts) *bool { return &f.MayWake })
}

// findFloats looks no further than one call, or a float anywhere would reach every loop through main.
func (g *Graph) findFloats(m *image.Image) {
	makesFloat := func(in image.Instr) bool { return in.Simple == layout.SimpleIs && !m.IsIntegral(in.Goal.Args[1]) }
	for _, f := range g.all {
		f.HoldsFloats = f.Pred.HoldsFloats() || hasInstr(f.Pred, makesFloat)
	}
	for _, f := range g.all {
		shares := func(other *Facts) bool { return other.HoldsFloats && other.Pred.InLibrary() == f.Pred.InLibrary() }
		f.MeetsFloats = f.HoldsFloats || slices.ContainsFunc(f.Callees, shares) || slices.ContainsFunc(f.Callers, shares)
	}
}
