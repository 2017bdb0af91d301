package fd

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// A domain is a row of spans in ascending order, with gaps between them. On the
// heap it is the term domain(Lo1, Hi1, Lo2, Hi2, ...), which never changes.
type domain []span

var (
	gathered arena.Vector[span] // the operands of union
	common   arena.Vector[span] // the result of intersection
)

func init() {
	gathered.Scratch()
	common.Scratch()
}

//wasm:inline
func domainAt(term Word) domain { return mem.Slice[span](term.Addr(), term.Arity()>>1) }

// newDomain returns a term whose spans the caller must set.
//
//wasm:inline
func newDomain(spans int) Word {
	if 2*spans >= layout.WideArity {
		vm.CheckPoints(int32(spans))
		return vm.NewCompound(vm.Atom("domain"), 2*spans)
	}
	return layout.Pointer(vm.Functor("domain", 2*spans), vm.Allocate(uint64(2*spans)))
}

//wasm:noinline
func (d domain) term() Word {
	term := newDomain(len(d))
	stored := mem.Slice[span](term.Addr(), len(d))
	for i, s := range d { //nolint:staticcheck // memory.copy costs more than a few cells do
		stored[i] = s
	}
	return term
}

//wasm:inline
func (d domain) bounds() span { return span{d[0].lo, d[len(d)-1].hi} }

const none = -1

// place returns the index of the span that holds value, or none.
//
//wasm:inline
func (d domain) place(value Word) int {
	at := 0
	for end := len(d); end-at > 1; {
		if middle := (at + end) >> 1; quickLess(value, d[middle].lo) {
			end = middle
		} else {
			at = middle
		}
	}
	if quickLess(value, d[at].lo) || quickLess(d[at].hi, value) {
		return none
	}
	return at
}

// size returns the number of values, or sup.
//
//wasm:noinline
func (d domain) size() Word {
	size := vm.Int(int64(len(d)))
	vm.Charge(uint32(len(d)) / 4)
	for _, s := range d {
		size = quickAdd(size, quickSubtract(s.hi, s.lo))
	}
	return size
}

//wasm:noinline
func (d domain) equals(e domain) bool {
	if len(d) != len(e) {
		return false
	}
	for i, s := range d {
		if !equal(s.lo, e[i].lo) || !equal(s.hi, e[i].hi) {
			return false
		}
	}
	return true
}

// intersection's result lasts until its next call.
//
//wasm:noinline
func intersection(d, e domain) domain {
	vm.CheckPoints(int32(len(d) + len(e)))
	common.Truncate(0)
	result, n := common.Extend(len(d)+len(e)), 0
	for len(d) > 0 && len(e) > 0 {
		s, t := d[0], e[0]
		if quickLess(s.lo, t.lo) {
			s.lo = t.lo
		}
		if quickLess(s.hi, t.hi) {
			d = d[1:]
		} else {
			s.hi, e = t.hi, e[1:]
		}
		if !quickLess(s.hi, s.lo) {
			result[n] = s
			n++
		}
	}
	return result[:n]
}

// gather adds the values from lo to hi to the next union.
//
//wasm:noinline
func gather(lo, hi Word) {
	if !less(hi, lo) {
		gathered.Push(span{lo, hi})
	}
}

//wasm:noinline
func gatherAll(d domain) {
	vm.Charge(uint32(len(d)) / 4)
	for _, s := range d {
		gathered.Push(s)
	}
}

// gatherImage adds sign*V + offset for each V of d, where sign is 1 or -1.
//
//wasm:noinline
func gatherImage(d domain, sign, offset Word) {
	for i, s := range d {
		if sign != one {
			s = d[len(d)-1-i].negated()
		}
		gather(add(s.lo, offset), add(s.hi, offset))
	}
}

// gatherList adds the spans in a list of Lo-Hi.
//
//wasm:noinline
func gatherList(list Word) {
	for ; vm.IsCons(list); list = list.Arg(1) {
		gather(list.Arg(0).Arg(0), list.Arg(0).Arg(1))
	}
}

// union takes what was gathered. Its result lasts until more is gathered.
//
//wasm:noinline
func union() domain {
	spans, n := gathered.Items(), 0
	gathered.Truncate(0)
	sortByLo(spans)
	for _, s := range spans {
		if n > 0 && !less(add(spans[n-1].hi, one), s.lo) {
			spans[n-1].hi = greatest(spans[n-1].hi, s.hi)
		} else {
			spans[n] = s
			n++
		}
	}
	return spans[:n]
}

// sortByLo is Shell's sort, which is short, and quick on what is nearly in order.
//
//wasm:noinline
func sortByLo(spans []span) {
	for gap := len(spans); gap > 1; {
		gap = gap/3 | 1
		for i := gap; i < len(spans); i++ {
			vm.CheckPoint()
			s, at := spans[i], i
			for ; at >= gap && quickLess(s.lo, spans[at-gap].lo); at -= gap {
				spans[at] = spans[at-gap]
			}
			spans[at] = s
		}
	}
}
