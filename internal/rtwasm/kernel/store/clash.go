package store

import (
	"math/bits"

	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// A clause clashes with a call if they have different keys at one place. That can be
// seen without a binding, so the call need not keep a choice point for the clause.

// laterArgs is the bit of a set of arguments, such as Clause.Keyed, that stands for all from the eighth on.
const laterArgs = 7

func argBit(arg int) uint8 { return 1 << min(arg, laterArgs) }

// keyedArgs returns Clause.Keyed for a stored head that has arguments.
func keyedArgs(head Word) (keyed uint8) {
	for i := 1; i < head.Arity(); i++ {
		if head.ArgCell(i).Tag() != layout.TagSlot {
			keyed |= argBit(i)
		}
	}
	if !head.ArgCell(0).IsCompound() {
		return keyed
	}
	for _, inner := range head.ArgCell(0).Args() {
		if inner.Tag() != layout.TagSlot {
			return keyed | 1
		}
	}
	return keyed
}

// clashesIn reports whether clause clashes with one of a set of the arguments at args.
//
//wasm:inline
func clashesIn(clause *layout.Clause, args mem.Addr, set uint8) bool {
	for left := uint32(set); left != 0; left &= left - 1 {
		first, count := bits.TrailingZeros32(left), 1
		if first == laterArgs {
			count = clause.Head.Arity() - laterArgs
		}
		if Clashes(mem.AddrOf(clause.Head.ArgCell(first)), args+mem.Addr(first)*cellSize, count) {
			return true
		}
	}
	return false
}

// Clashes reports whether n stored terms cannot unify with n values, as far as their keys show.
//
//wasm:noinline
func Clashes(next, values mem.Addr, n int) bool {
	end, distance := next+mem.Addr(n)*cellSize, values-next
	for depth := 0; next != end || depth > 0; {
		if next == end {
			depth--
			run := &outerRuns[depth]
			distance, end, next = run.distance, run.end, run.next
		}
		pattern, value := *layout.Cell(next), layout.Cell(next+distance).Deref()
		switch next += cellSize; {
		case pattern.Tag() == layout.TagSlot || value.IsVar():
		case value.Key() != pattern.Key():
			return true
		case !value.IsCompound():
			if matchAtomic(pattern, value) != layout.Yes {
				return true
			}
		case value.Key().ShortArity() < layout.WideArity && depth < len(outerRuns):
			if next != end {
				outerRuns[depth] = patternRun{next, end, distance}
				depth++
			}
			next, distance = pattern.Addr(), value.Addr()-pattern.Addr()
			end = next + mem.Addr(value.Key().ShortArity())*cellSize
		}
	}
	return false
}
