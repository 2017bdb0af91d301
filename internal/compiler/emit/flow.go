package emit

import (
	"slices"

	"github.com/plwasm/plwasm/internal/compiler/sam"
)

// maxCallers bounds how many continuations of one predicate the flow graph follows.
const maxCallers = 24

// flow is how control may pass between the functions of a program, as far as they say themselves.
type flow struct {
	nodes []*node
	of    map[*sam.Function]*node
}

type node struct {
	function *sam.Function
	pred     *callers
	next     []*sam.Function // those that it goes to directly
	pushes   []*sam.Function // the alternatives that it puts in choice points
	returns  bool
	retries  []*sam.Function // the alternatives that it may fail to, the nearest first
}

// callers is where one predicate may return to.
type callers struct {
	resumes   []*sam.Function
	lastCalls []*sam.Function
}

func addOnce(set *[]*sam.Function, f *sam.Function, limit int) bool {
	if len(*set) >= limit || slices.Contains(*set, f) {
		return false
	}
	*set = append(*set, f)
	return true
}

func (w *flow) node(f *sam.Function) *node {
	if w.of == nil {
		w.of = map[*sam.Function]*node{}
	}
	if w.of[f] == nil {
		w.of[f] = &node{function: f, pred: &callers{}}
		if f.General != nil {
			w.of[f].pred = w.node(f.General).pred
		}
	}
	return w.of[f]
}

// add takes the functions of one predicate, entry first.
func (w *flow) add(functions []*sam.Function) {
	for _, f := range functions {
		if !f.Guesses {
			continue
		}
		n := w.node(f)
		n.pred, w.nodes = w.node(functions[0]).pred, append(w.nodes, n)
		var resume *sam.Function
		for _, in := range f.Code {
			switch {
			case in.Op == sam.Set && in.A.Form == sam.Continuation:
				resume = in.A.Code
			case in.Op == sam.Move && in.A.Form == sam.CodeIndex:
				addOnce(&n.pushes, in.A.Code, maxCallers)
			case in.Op == sam.Store && in.B.Form == sam.CodeIndex:
				addOnce(&n.pushes, in.B.Code, maxCallers)
			case in.Op == sam.Store && in.B.Form == sam.Continuation:
				n.next = append(n.next, in.B.Code)
			case in.Op == sam.Continue:
				n.returns = n.returns || in.Args != nil
			case in.Op == sam.Execute:
				w.call(n, in.A.Code, resume)
			}
			if in.Op.Has(sam.Leaves) {
				resume = nil
			}
		}
	}
}

func (w *flow) call(from *node, callee, resume *sam.Function) {
	switch known := callee.Export == "" && callee.Slot == 0; {
	case !known && resume != nil:
		from.next = append(from.next, resume)
	case !known || callee.Rare:
	case resume != nil:
		from.next = append(from.next, callee)
		addOnce(&w.node(callee).pred.resumes, resume, maxCallers)
	default:
		from.next = append(from.next, callee)
		from.pred.lastCalls = append(from.pred.lastCalls, callee)
	}
}

// passOnResumes gives a predicate's continuations to those that it calls last.
func (w *flow) passOnResumes(from *callers) {
	for _, callee := range from.lastCalls {
		to, grown := w.node(callee).pred, false
		for _, resume := range from.resumes {
			grown = addOnce(&to.resumes, resume, maxCallers) || grown
		}
		if grown {
			w.passOnResumes(to)
		}
	}
}

// spreadRetries takes each alternative from where it is pushed to the functions that follow, breadth first.
func (w *flow) spreadRetries(limit int) {
	type arrival struct {
		at    *node
		retry *sam.Function
	}
	var queue []arrival
	for _, n := range w.nodes {
		for _, retry := range n.pushes {
			queue = append(queue, arrival{n, retry})
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		n, retry := queue[0].at, queue[0].retry
		if !addOnce(&n.retries, retry, limit) {
			continue
		}
		following := slices.Concat(n.next, n.pushes)
		if n.returns {
			following = append(following, n.pred.resumes...)
		}
		for _, f := range following {
			queue = append(queue, arrival{w.node(f), retry})
		}
	}
}
