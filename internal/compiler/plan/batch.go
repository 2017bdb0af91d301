package plan

import (
	"slices"

	"github.com/plwasm/plwasm/internal/compiler/analyse"
	"github.com/plwasm/plwasm/internal/compiler/image"
)

const (
	// calmSamples is how long the clauses of a predicate must have stayed as they are for an entry to be worth making.
	calmSamples = 16

	// Fusing makes code three times the work for an engine. That of a batch up to this weight counts among its fixed costs.
	alwaysFused = 120
)

// Batch plans what a running machine has asked for: its ripe predicates, and
// as much of what they call as its allowance covers, the nearest first.
func Batch(m *image.Image) []*Plan {
	preds := slices.DeleteFunc(slices.Clone(m.Preds), func(pred *image.Pred) bool { return !pred.Ripe || !pred.MayGoNative() })
	allowance := int(m.Root().Allowance)
	affords := func(p *Plan) bool {
		cost := max(p.weight()-int(p.Pred.Heat), 0)
		if cost > allowance {
			return false
		}
		allowance -= cost
		return true
	}
	inStore := map[*image.Pred]string{}
	for _, pred := range preds {
		if !affords(compact(&analyse.Facts{Pred: pred})) {
			inStore[pred] = "only its rules have earned code"
		}
	}
	for next := 0; next < len(preds); next++ { // preds grows meanwhile
		for _, callee := range preds[next].Callees() {
			if !callee.MayGoNative() || callee.Count == 0 || slices.Contains(preds, callee) {
				continue
			}
			if p := compact(&analyse.Facts{Pred: callee}); p.Mode != Emulated && affords(p) {
				preds = append(preds, callee)
			}
		}
	}
	graph, plans := analyse.Predicates(m, preds), make([]*Plan, len(preds))
	weight := 0
	for i, pred := range preds {
		p := compact(graph.Of(pred))
		if p.Checked && m.Root().Clock-pred.Touched < calmSamples {
			p.SelectInStore("its clauses keep changing")
		} else if why := inStore[pred]; why != "" {
			p.SelectInStore(why)
		}
		if plans[i] = p; !pred.InLibrary() {
			p.makeRoomy()
		}
		weight += p.weight()
	}
	for _, p := range plans {
		if weight > alwaysFused+allowance/2 {
			p.Share = 0
		}
	}
	return plans
}
