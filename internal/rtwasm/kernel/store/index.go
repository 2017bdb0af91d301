package store

import (
	"unsafe"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// index hashes a predicate's clauses by one recipe. Every clause in the
// predicate's chain has a link in each index, in the order of the indexes.
type index struct {
	next    *index
	wild    layout.Chain // the clauses that have no key
	wilds   uint32       // their number
	buckets []bucket
	filled  int // buckets with a key, whose chains may since have emptied
	keys    int // chains that are not empty
	plain   int // 1 + the argument, if the recipe takes the root of just one
	recipe
}

type bucket struct {
	key   Word
	chain layout.Chain
}

func firstIndex(pred *layout.Pred) *index { return mem.At[index](pred.Indexes) }

// bestIndex returns the index that leaves a call the fewest clauses, or nil, and the first link with the call's key.
//
//wasm:inline
func bestIndex(pred *layout.Pred, args mem.Addr) (best *index, keyed layout.Ptr[layout.Link]) {
	for x := firstIndex(pred); x != nil; x = x.next {
		var key Word
		if plain := x.plain; plain != 0 {
			key = KeyOf(argAt(args, plain-1))
		} else {
			key = x.callKey(args)
		}
		if key == 0 {
			continue
		}
		chain := x.find(key).chain
		if x.next == nil && best == nil || chain.First == chain.Last && x.wilds == 0 {
			return x, chain.First
		}
		if best == nil || x.leaves(chain.First) < best.leaves(keyed) {
			best, keyed = x, chain.First
		}
	}
	return best, keyed
}

// leaves counts the clauses that a call would have to look at. For a long chain, it takes the average.
//
//wasm:noinline
func (x *index) leaves(link layout.Ptr[layout.Link]) uint32 {
	count := uint32(0)
	for ; link != 0; link, count = link.At().Next, count+1 {
		if count == tolerableMisses {
			return x.wilds + count + (link.At().Clause.At().Pred.At().Links-x.wilds)/uint32(x.keys)
		}
	}
	return x.wilds + count
}

// find returns the bucket that has key, or the empty one that would. Tables tend
// to be filled and read in the order of their integers or atoms, so the first
// probe keeps those in order, which spares the cache. Further probes scatter.
//
//wasm:inline
func (x *index) find(key Word) *bucket {
	mask, first := uint32(len(x.buckets)-1), key.AtomIndex()^uint32(key>>32)
	if key.IsInt() {
		first = uint32(key.Int())
	}
	for i := first; ; i += uint32((key^key>>32)*0x9E3779B97F4A7C15>>32) | 1 {
		if b := &x.buckets[i&mask]; b.key == key || b.key == 0 {
			return b
		}
	}
}

// reserve makes room for one more key.
func (x *index) reserve() {
	if 4*x.filled < 3*len(x.buckets) {
		return
	}
	size := 16
	for size < 2*x.keys {
		size *= 2
	}
	old := x.buckets
	x.buckets = mem.Slice[bucket](arena.AllocZeroed(uint64(size)*uint64(unsafe.Sizeof(bucket{}))), size)
	for i := range old {
		if old[i].chain.First != 0 {
			*x.find(old[i].key) = old[i]
		}
	}
	x.filled = x.keys
	arena.Free(mem.SliceAddr(old))
}

// chainFor returns the chain where clause belongs. There must be room for its key.
func (x *index) chainFor(clause *layout.Clause) *layout.Chain {
	key := x.keyOf(clause.Head.Addr())
	if key == 0 {
		return &x.wild
	}
	b := x.find(key)
	if b.key == 0 {
		b.key = key
		x.filled++
	}
	return &b.chain
}

func (x *index) insert(link *layout.Link, atFront bool) {
	chain := x.chainFor(link.Clause.At())
	if chain == &x.wild {
		x.wilds++
	} else if chain.First == 0 {
		x.keys++
	}
	insert(chain, link, atFront)
}

func (x *index) remove(link *layout.Link) {
	chain := x.chainFor(link.Clause.At())
	remove(chain, link)
	if chain == &x.wild {
		x.wilds--
	} else if chain.First == 0 {
		x.keys--
	}
}

func insert(chain *layout.Chain, link *layout.Link, atFront bool) {
	self := layout.PtrTo(link)
	switch {
	case chain.First == 0:
		link.Prev, link.Next, chain.First, chain.Last = 0, 0, self, self
	case atFront:
		link.Prev, link.Next = 0, chain.First
		chain.First.At().Prev = self
		chain.First = self
	default:
		link.Prev, link.Next = chain.Last, 0
		chain.Last.At().Next = self
		chain.Last = self
	}
}

func remove(chain *layout.Chain, link *layout.Link) {
	if link.Prev == 0 {
		chain.First = link.Next
	} else {
		link.Prev.At().Next = link.Next
	}
	if link.Next == 0 {
		chain.Last = link.Prev
	} else {
		link.Next.At().Prev = link.Prev
	}
}

// An index is built as a draft, so that a shortage of memory leaves the
// predicate as it was, and building goes on from where it stopped.
var draft struct {
	index *index
	pred  *layout.Pred
	next  *layout.Link // the first clause not yet entered
}

// BuildIndex builds the index that Cursor.Open asked for.
// If it unwinds, call it again or call AbandonIndex.
func BuildIndex() {
	if draft.index == nil {
		draft.index = mem.At[index](arena.AllocZeroed(uint64(unsafe.Sizeof(index{}))))
		draft.index.recipe, draft.pred, draft.next = wanted.recipe, wanted.pred, wanted.pred.Clauses.First.At()
	}
	x := draft.index
	if x.isPlain() {
		x.plain = 1 + int(x.args[0])
	}
	for ; draft.next != nil; draft.next = draft.next.Next.At() {
		vm.CheckPoint()
		x.reserve()
		link := mem.At[layout.Link](arena.Alloc(uint64(unsafe.Sizeof(layout.Link{}))))
		link.Clause, link.Sibling = draft.next.Clause, draft.next.Sibling
		draft.next.Sibling = layout.PtrTo(link)
		x.insert(link, false)
	}
	x.reserve() // for find, if there is no clause left
	x.next, draft.pred.Indexes = firstIndex(draft.pred), mem.AddrOf(x)
	draft.index = nil
}

// AbandonIndex gives up the wanted index for a while.
func AbandonIndex() {
	becomePatient(wanted.pred)
	if draft.index == nil {
		return
	}
	for own := draft.pred.Clauses.First.At(); own != draft.next; own = own.Next.At() {
		link := own.Sibling
		own.Sibling = link.At().Sibling
		arena.Free(mem.Addr(link))
	}
	draft.index.free()
	draft.index = nil
}

func (x *index) free() {
	arena.Free(mem.SliceAddr(x.buckets))
	arena.Free(mem.AddrOf(x))
}
