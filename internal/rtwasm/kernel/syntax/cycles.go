package syntax

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
)

// A cyclic term is written as a template and equations, with a name for each
// subterm that contains itself. After X = f(X), g(X) is written
//
//	@(g(S_1),[S_1=f(S_1)])

// node is what the search for loops knows of a compound term.
type node struct {
	term   Word
	number int // its place in loops, plus 1; or 0
	open   bool
}

var (
	// loops lists the subterms that have names.
	loops arena.Vector[Word]

	// nodes is a hash table of nodeCount entries, at most half full.
	nodes     arena.Vector[node]
	nodeCount int
)

func init() {
	loops.Scratch()
	nodes.Scratch()
	vm.Define2("$loops", loopsOf)
}

// loopsOf is '$loops'(@Term, -Loops): every cycle of Term passes through one of these subterms.
func loopsOf(t, result Word) bool {
	tasks.Truncate(0)
	loops.Truncate(0)
	findLoops(t)
	return vm.Unify(result, vm.ListOf(loops.Items(), vm.Nil()))
}

func loopNumber(t Word) int {
	if loops.Len() == 0 {
		return 0
	}
	return findNode(nodes.Items(), t).number
}

func findNode(table []node, t Word) *node {
	mask := uint32(len(table) - 1)
	for i := uint32(t * 0x9E3779B97F4A7C15 >> 40); ; i++ {
		if entry := &table[i&mask]; entry.term == t || entry.term == 0 {
			return entry
		}
	}
}

func growNodes() {
	size := nodes.Len()
	larger := nodes.Extend(2 * size)
	clear(larger)
	for _, old := range nodes.Items()[:size] {
		if old.term != 0 {
			*findNode(larger, old.term) = old
		}
	}
	copy(nodes.Items(), larger)
	nodes.Truncate(2 * size)
}

// findLoops searches depth first, and names each term that it meets while inside it.
func findLoops(root Word) {
	nodes.Truncate(0)
	clear(nodes.Extend(16))
	nodeCount = 0
	for visit(root); tasks.Len() > 0; {
		vm.CheckPoint()
		if top := tasks.Last(); top.index < top.term.Arity() {
			top.index++
			visit(top.term.Arg(top.index - 1))
		} else {
			findNode(nodes.Items(), tasks.Pop().term).open = false
		}
	}
}

func visit(t Word) {
	if !t.IsCompound() {
		return
	}
	if 2*nodeCount >= nodes.Len() {
		growNodes()
	}
	switch entry := findNode(nodes.Items(), t); {
	case entry.term == 0:
		entry.term, entry.open = t, true
		nodeCount++
		schedule(writeArguments, t, 0, 0)
	case entry.open && entry.number == 0:
		loops.Push(t)
		entry.number = loops.Len()
	}
}

func startCyclic(t Word) {
	findLoops(t)
	emit("@")
	enclose('(', ')')
	schedule(writeLoops, 0, 0, 0)
	startTerm(t, 1, argumentPriority, false)
}

func continueLoops(index int) {
	const rightOfEquals = 699
	emitComma()
	if index == 0 {
		enclose('[', ']')
	}
	if index+1 < loops.Len() {
		schedule(writeLoops, 0, 0, index+1)
	}
	emitNumbered("S_", int64(index+1))
	emit("=")
	startCompound(*loops.At(index), 1, rightOfEquals)
}
