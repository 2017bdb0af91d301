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
	if IsWorthIndexing(pred) {
		return c.openIndexed(pred, args)
	}
	c.keyed, c.wild = c.seek(pred.Clauses.First)+linkTag, 0
	return true
}

// IsWorthIndexing reports whether pred has too many clauses to walk.
func IsWorthIndexing(pred *layout.Pred) bool { return pred.Count > fewClauses }

// OpenFirst is Open and Next for a predicate that is not worth indexing. It leaves c alone unless there are more clauses.
//
//wasm:inline
func (c *Cursor) OpenFirst(pred *layout.Pred, args mem.Addr) (first *layout.Clause, more bool) {
	link, key, generation := pred.Clauses.First, Word(0), Generation
	if pred.Arity != 0 {
		key = KeyOf(layout.Cell(args).Deref())
	}
	for link != 0 {
		clause := mem.At[layout.Clause](mem.Addr(link)) // it starts with its own link
		if mayMatch(clause, key, generation) {
			if first != nil {
				*c = Cursor{link + linkTag, 0, layout.Int(int64(generation)), key}
				return first, true
			}
			first = clause
		}
		link = clause.Link.Next
	}
	return first, false
}

//wasm:inline
func mayMatch(clause *layout.Clause, key Word, generation uint64) bool {
	own := clause.Key
	return (own == key || key == 0 || own == 0) && generation < clause.Died && clause.Born <= generation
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
	for link != 0 && !mayMatch(link.At().Clause.At(), key, generation) {
		link = link.At().Next
	}
	return link
}

// Done reports whether no clause is left.
//
//wasm:inline
func (c *Cursor) Done() bool { return c.wild|(c.keyed^linkTag) == 0 }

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
	if c.wild != 0 {
		return c.nextOfEither()
	}
	link := (c.keyed - linkTag).At()
	clause := link.Clause.At()
	c.keyed = c.seek(link.Next) + linkTag
	return clause
}

//wasm:noinline
func (c *Cursor) nextOfEither() *layout.Clause {
	clause := c.Peek()
	if c.wild.At().Clause.At() == clause {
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
