package store

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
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
	keyed layout.Ptr[layout.Link] // with the integer tag added
	wild  layout.Ptr[layout.Link]
	view  Word // an integer: the generation, and below it the set of arguments in which a clause may clash
	key   Word // of the first argument
}

// CursorWords is the size of a Cursor in words.
const CursorWords = 3

const (
	linkTag    = layout.Ptr[layout.Link](layout.TagInt)
	allArgs    = 0xFF
	fewClauses = 8 // so many are quicker to walk than to hash

	// maxClashes bounds how far a call looks ahead to do without a choice point.
	maxClashes = 128
)

//wasm:inline
func viewOf(generation uint64, tested uint8) Word {
	return layout.Int(int64(generation<<8 | uint64(tested)))
}

//wasm:inline
func (c *Cursor) generation() uint64 { return uint64(c.view) >> (8 + layout.TagBits) }

//wasm:inline
func (c *Cursor) tested() uint8 { return uint8(c.view >> layout.TagBits) }

// Open returns the first clause of pred that may match the arguments at args, or nil, and
// puts c on the next. It reports false if it would first have BuildIndex called.
//
//wasm:inline
func (c *Cursor) Open(pred *layout.Pred, args mem.Addr) (first *layout.Clause, ok bool) {
	x, keyed := bestIndex(pred, args)
	var wild layout.Ptr[layout.Link]
	if x == nil {
		keyed = pred.Clauses.First
	} else {
		wild = x.wild.First
	}
	if wild == 0 && (keyed == 0 || keyed.At().Next == 0) {
		if c.keyed, c.wild = linkTag, 0; keyed == 0 || keyed.At().Clause.At().Died != layout.Alive {
			return nil, true
		}
		return keyed.At().Clause.At(), true
	}
	return c.openChains(pred, args, x, keyed, wild)
}

//wasm:noinline
func (c *Cursor) openChains(pred *layout.Pred, args mem.Addr, x *index, keyed, wild layout.Ptr[layout.Link]) (first *layout.Clause, ok bool) {
	tested := boundArgs(args, int(pred.Arity))
	if x != nil && wild == 0 {
		tested &^= x.decided(args)
	}
	if c.view, c.key, missCount = viewOf(Generation, tested), 0, 0; tested&1 != 0 {
		c.key = firstKey(pred, args)
	}
	c.keyed, c.wild = c.settle(keyed, args, tested)+linkTag, c.settle(wild, args, tested)
	if !c.Done() {
		first = c.NextOfAll(args)
	}
	return first, missCount < tolerableMisses || pred.Patience > 0 || !IsWorthIndexing(pred) || !survey(pred, args, x)
}

//wasm:inline
func firstKey(pred *layout.Pred, args mem.Addr) Word {
	if pred.Arity == 0 {
		return 0
	}
	return KeyOf(argAt(args, 0))
}

func boundArgs(args mem.Addr, arity int) (set uint8) {
	for i := range arity {
		if !argAt(args, i).IsVar() {
			set |= argBit(i)
		}
	}
	return set
}

// decided returns arguments of a call in which no clause with its key can clash.
func (r *recipe) decided(args mem.Addr) (set uint8) {
	for _, arg := range r.args[:r.parts] {
		if arg < laterArgs && !argAt(args, int(arg)).IsCompound() {
			set |= 1 << arg
		}
	}
	return set
}

// IsWorthIndexing reports whether pred has too many clauses to walk.
func IsWorthIndexing(pred *layout.Pred) bool { return pred.Links > fewClauses }

// OpenFirst is Open for a call of a predicate that is not worth indexing. It leaves c alone unless there are more clauses.
//
//wasm:inline
func (c *Cursor) OpenFirst(pred *layout.Pred, args mem.Addr) (first *layout.Clause, more bool) {
	link, key, generation := pred.Clauses.First, firstKey(pred, args), Generation
	for link != 0 {
		clause := mem.At[layout.Clause](mem.Addr(link)) // it starts with its own link
		if mayMatch(clause, key, generation) {
			if first != nil {
				*c = Cursor{link + linkTag, 0, viewOf(generation, allArgs), key}
				if first.Marks&layout.ClauseCommits != 0 || plainlyFits(clause, args, clause.Keyed) {
					return first, true
				}
				c.keyed = c.seek(link, args, allArgs) + linkTag
				return first, c.keyed != linkTag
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

// OpenAfter puts c on the clauses that follow one.
func (c *Cursor) OpenAfter(clause *layout.Clause, args mem.Addr) {
	c.view, c.key = viewOf(Generation, allArgs), firstKey(clause.Pred.At(), args)
	c.keyed, c.wild = c.seek(clause.Link.Next, args, allArgs)+linkTag, 0
}

// settle is seek, with no call for a link that will plainly do.
//
//wasm:inline
func (c *Cursor) settle(link layout.Ptr[layout.Link], args mem.Addr, tested uint8) layout.Ptr[layout.Link] {
	if link == 0 || c.accepts(link.At().Clause.At(), tested) {
		return link
	}
	return c.seek(link, args, tested)
}

//wasm:inline
func (c *Cursor) accepts(clause *layout.Clause, tested uint8) bool {
	return clause.Keyed&tested == 0 && mayMatch(clause, c.key, c.generation())
}

// seek returns the first link, from this one on, whose clause the call sees and does not clash with in the tested arguments.
//
//wasm:noinline
func (c *Cursor) seek(link layout.Ptr[layout.Link], args mem.Addr, tested uint8) layout.Ptr[layout.Link] {
	key, generation := c.key, c.generation()
	for clashes := 0; link != 0; link = link.At().Next {
		clause := link.At().Clause.At()
		if clause.Died <= generation {
			link = lastErased(link, generation)
			continue
		} else if clause.Born > generation {
			continue
		}
		if own := clause.Key; own == key || key == 0 || own == 0 {
			if clashes++; clashes > maxClashes || !clashesIn(clause, args, clause.Keyed&tested) {
				break
			}
		}
		misses[missCount%uint32(len(misses))] = clause
		missCount++
		vm.Charge(1)
		if pred := clause.Pred.At(); pred.Patience > 0 {
			pred.Patience--
		}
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

// Next is Peek for a call with the arguments at args, and moves past the clause.
// If that is about to cut, c does not look closely at those after it.
//
//wasm:inline
func (c *Cursor) Next(args mem.Addr) *layout.Clause {
	all := *c // an engine checks the bounds once
	if all.wild != 0 {
		return c.NextOfAll(args)
	}
	link := (all.keyed - linkTag).At()
	clause, next, tested := link.Clause.At(), link.Next, all.tested()
	if tested != 0 && clause.Marks&layout.ClauseCommits != 0 {
		tested = 0
	}
	if next != 0 && !all.accepts(next.At().Clause.At(), tested) {
		next = c.seek(next, args, tested)
	}
	c.keyed = next + linkTag
	return clause
}

// NextOfAll is Next for a scan that no clause can cut.
//
//wasm:noinline
func (c *Cursor) NextOfAll(args mem.Addr) *layout.Clause {
	clause := c.Peek()
	if c.wild != 0 && c.wild.At().Clause.At() == clause {
		c.wild = c.settle(c.wild.At().Next, args, c.tested())
	} else {
		c.keyed = c.settle((c.keyed-linkTag).At().Next, args, c.tested()) + linkTag
	}
	return clause
}

// Protect keeps the next Sweep from unlinking what c may still reach.
func (c *Cursor) Protect() {
	clause := c.Peek()
	pred := clause.Pred.At()
	pred.Horizon, pred.Newest = min(pred.Horizon, clause.Order), max(pred.Newest, c.generation())
}
