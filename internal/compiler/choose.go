package compiler

import (
	"slices"

	"github.com/plwasm/plwasm/internal/compiler/image"
	"github.com/plwasm/plwasm/internal/compiler/lower"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

// Past these limits the emulator is smaller, and no slower. They also keep what
// one function uses of the stacks within layout.MaxTicks.
const (
	maxArity   = 32
	maxCells   = 448
	maxClauses = 256
	maxFacts   = 64 // a larger table of facts gains more from the emulator's indexes
	maxTotal   = 20000
)

func choose(m *image.Image) []*image.Pred {
	var preds []*image.Pred
	total := uint32(0)
	for _, pred := range m.Preds {
		if total+pred.Count <= maxTotal && isWorthCompiling(pred) {
			preds, total = append(preds, pred), total+pred.Count
		}
	}
	return preds
}

func isWorthCompiling(pred *image.Pred) bool {
	if !pred.MayGoNative() || pred.Count == 0 || pred.Count > maxClauses || pred.Arity > maxArity {
		return false
	}
	onlyFacts := true
	for size := range pred.Sizes {
		if size.Cells > maxCells || size.Slots >= layout.CutSlot {
			return false
		}
		onlyFacts = onlyFacts && size.IsFact
	}
	return !onlyFacts || pred.Count <= maxFacts
}

const (
	maxWalkerCells = 48
	maxWalkers     = 24
)

// chooseWalkers returns the walkers that some predicates call. The runtime's code for one
// is compact and knows none of its callers, so the program gets a copy of its own.
func chooseWalkers(preds []*image.Pred) []*image.Pred {
	total := uint32(0)
	for _, pred := range preds {
		total += pred.Count
	}
	if total > lower.MaxRoomyClauses {
		return nil
	}
	var walkers []*image.Pred
	var visit func(caller *image.Pred)
	visit = func(caller *image.Pred) {
		for _, callee := range caller.Callees() {
			if len(walkers) < maxWalkers && !slices.Contains(walkers, callee) && isWalker(callee, true) {
				walkers = append(walkers, callee)
				visit(callee)
			}
		}
	}
	for _, pred := range preds {
		if !pred.InLibrary() {
			visit(pred)
		}
	}
	return walkers
}

// isWalker reports whether pred is a small native predicate that only unifies
// and recurses, as append/3 does. It may also lead into one, as member/2 does.
func isWalker(pred *image.Pred, mayLead bool) bool {
	if !pred.IsNative() || pred.MetaArgs != 0 {
		return false
	}
	cells := uint32(0)
	for size := range pred.Sizes {
		cells += size.Cells
	}
	return cells <= maxWalkerCells && !slices.ContainsFunc(pred.Callees(), func(callee *image.Pred) bool {
		return callee != pred && (!mayLead || !isWalker(callee, false))
	})
}
