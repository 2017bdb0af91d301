package store

import (
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// Generation counts the changes to the store. A call sees the clauses that were
// alive in the generation in which it began (ISO 7.5.4).
var Generation uint64

// Cursor is a place in the clauses that may match a call. It merges two chains,
// and rests only on clauses that the call can see. To the collector, its three
// words are constants.
type Cursor struct {
	keyed      layout.Ptr[layout.Link] // with the integer tag added
	wild       layout.Ptr[layout.Link]
	generation Word
	key        Word
}

// CursorWords is the size of a Cursor in words.
const CursorWords = 3

const linkTag = layout.Ptr[layout.Link](layout.TagInt)

// Wanted is the index that Open asked for.
var Wanted struct {
	Pred *layout.Pred
	Arg  int
}

// Open puts c before the clauses of pred that may match the arguments at args.
// It reports false if it would first have BuildIndex called.
//
//wasm:inline
func (c *Cursor) Open(pred *layout.Pred, args mem.Addr) bool {
	c.start(pred, args)
	if pred.Count > fewClauses {
		return c.openIndexed(pred, args)
	}
	c.keyed, c.wild = c.seek(pred.Clauses.First)+linkTag, 0
	return true
}

// OpenAt is Open for the clauses from first on.
func (c *Cursor) OpenAt(first *layout.Clause, args mem.Addr) {
	c.start(first.Pred.At(), args)
	c.keyed, c.wild = c.seek(layout.PtrTo(&first.Link))+linkTag, 0
}

//wasm:inline
func (c *Cursor) start(pred *layout.Pred, args mem.Addr) {
	c.generation, c.key = layout.Int(int64(Generation)), 0
	if pred.Arity != 0 {
		c.key = KeyOf(layout.Cell(args).Deref())
	}
}

//wasm:noinline
func (c *Cursor) openIndexed(pred *layout.Pred, args mem.Addr) bool {
	var best *index
	var bestKey Word
	tried := pred.Unfit
	for x := firstIndex(pred); x != nil; x = x.next {
		tried |= 1 << x.arg
		if key := argKey(args, x.arg); key != 0 && (best == nil || x.keys > best.keys) {
			best, bestKey = x, key
		}
	}
	if best == nil || uint32(best.keys) < pred.Count/fewClauses {
		for arg := range min(int(pred.Arity), indexedArgs) {
			if tried>>arg&1 == 0 && argKey(args, arg) != 0 {
				Wanted.Pred, Wanted.Arg = pred, arg
				return false
			}
		}
	}
	if best == nil {
		c.keyed, c.wild = c.seek(pred.Clauses.First)+linkTag, 0
	} else {
		c.keyed, c.wild = c.seek(best.find(bestKey).chain.First)+linkTag, c.seek(best.wild.First)
	}
	return true
}

func argKey(args mem.Addr, arg int) Word {
	return KeyOf(layout.Cell(args + mem.Addr(arg)*cellSize).Deref())
}

//wasm:inline
func (c *Cursor) seek(link layout.Ptr[layout.Link]) layout.Ptr[layout.Link] {
	key, generation := c.key, uint64(c.generation.Int())
	for ; link != 0; link = link.At().Next {
		clause := link.At().Clause.At()
		if (clause.Key == key || key == 0 || clause.Key == 0) && clause.Born <= generation && generation < clause.Died {
			break
		}
	}
	return link
}

// Done reports whether no clause is left.
func (c *Cursor) Done() bool { return c.keyed == linkTag && c.wild == 0 }

// Peek returns the next clause. There must be one.
//
//wasm:inline
func (c *Cursor) Peek() *layout.Clause {
	keyed := (c.keyed - linkTag).At()
	if c.wild != 0 && (keyed == nil || c.wild.At().Clause.At().Order < keyed.Clause.At().Order) {
		return c.wild.At().Clause.At()
	}
	return keyed.Clause.At()
}

// Next is Peek, and moves past the clause.
//
//wasm:inline
func (c *Cursor) Next() *layout.Clause {
	clause := c.Peek()
	if c.wild != 0 && c.wild.At().Clause.At() == clause {
		c.wild = c.seek(c.wild.At().Next)
	} else {
		c.keyed = c.seek((c.keyed - linkTag).At().Next) + linkTag
	}
	return clause
}

// Protect keeps the next Sweep from unlinking what c may still reach.
func (c *Cursor) Protect() {
	clause := c.Peek()
	pred := clause.Pred.At()
	pred.Horizon, pred.Newest = min(pred.Horizon, clause.Order), max(pred.Newest, uint64(c.generation.Int()))
}
