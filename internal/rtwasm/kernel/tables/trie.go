package tables

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

// A node stands for the symbols on the path from its root. All tries share one
// vector of nodes, and one hash table that finds a child by parent and symbol.
type node struct {
	symbol Word
	parent nodeID // 0 in a root
	chain  nodeID // the next older node in the same bucket

	// next is the following answer, in an answer or in a table's root.
	next nodeID
	// link depends on the kind of node. In a call or a table's root it is the
	// table. In a key it is the answer now kept, and in an answer it is the key.
	link int32
}

type nodeID int32

var (
	nodes   arena.Vector[node] // node 0 is none
	buckets arena.Vector[nodeID]
)

func (n nodeID) at() *node { return nodes.At(int(n)) }

func bucketOf(parent nodeID, symbol Word) *nodeID {
	hash := (symbol ^ symbol>>32 + Word(parent)*0x9E3779B1) * 0x9E3779B97F4A7C15 >> 32
	return buckets.At(int(uint32(hash) & uint32(buckets.Len()-1)))
}

// reserveNodes is the only step of an insertion that may unwind.
func reserveNodes(count int) {
	nodes.Reserve(count)
	if nodes.Len()+count <= buckets.Len() {
		return
	}
	size := max(buckets.Len(), 64)
	for size < nodes.Len()+count {
		size *= 2
	}
	buckets.Extend(size - buckets.Len())
	for i := range size {
		*buckets.At(i) = 0
	}
	for i := range nodes.Len() {
		enter(nodeID(i))
	}
}

func enter(n nodeID) {
	if entered := n.at(); entered.parent != 0 {
		bucket := bucketOf(entered.parent, entered.symbol)
		entered.chain, *bucket = *bucket, n
	}
}

func newNode(parent nodeID, symbol Word) nodeID {
	n := nodeID(nodes.Len())
	nodes.Push(node{symbol: symbol, parent: parent})
	enter(n)
	return n
}

// descend follows path down from n, and adds the nodes that are missing.
func descend(n nodeID, path []Word) nodeID {
	for _, symbol := range path {
		child := *bucketOf(n, symbol)
		for child != 0 && (child.at().parent != n || child.at().symbol != symbol) {
			child = child.at().chain
		}
		if child == 0 {
			child = newNode(n, symbol)
		}
		n = child
	}
	return n
}

func rootOf(n nodeID) nodeID {
	for n.at().parent != 0 {
		n = n.at().parent
	}
	return n
}

// dropNodes keeps the oldest count nodes. The newest one always heads its bucket.
func dropNodes(count int) {
	for nodes.Len() > count {
		if newest := nodes.Last(); newest.parent != 0 {
			*bucketOf(newest.parent, newest.symbol) = newest.chain
		}
		nodes.Truncate(nodes.Len() - 1)
	}
	if nodes.Cap()/4 > count { // a table that ran out of memory must give it back
		buckets.Release()
		var kept arena.Vector[node]
		copy(kept.Extend(count), nodes.Items())
		nodes.Release()
		nodes = kept
	}
}

// MarkAtoms keeps the atoms in the tables from being collected.
func MarkAtoms() {
	for i := range nodes.Len() {
		if symbol := nodes.At(i).symbol; symbol.IsCallable() {
			vm.AtomRecord(symbol).Flags |= layout.AtomMarked
		}
	}
}
