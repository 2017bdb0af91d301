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

// noteKeys sets what a cursor reads of a head that has arguments.
func noteKeys(clause *layout.Clause) {
	clause.Key = KeyOf(*clause.Head.ArgCell(0))
	for i, arg := range clause.Head.Args() {
		if hasInnerKeys(arg) {
			clause.Marks |= layout.ClauseDeep
		} else if i == 0 || arg.Tag() == layout.TagSlot {
			continue
		}
		clause.Keyed |= argBit(i)
	}
}

func hasInnerKeys(stored Word) bool {
	if !stored.IsCompound() {
		return stored.IsBox()
	}
	for _, inner := range stored.Args() {
		if inner.Tag() != layout.TagSlot {
			return true
		}
	}
	return false
}

// clashesIn reports whether clause clashes with one of a set of the arguments at args.
//
//wasm:inline
func clashesIn(clause *layout.Clause, args mem.Addr, set uint8) bool {
	for left := uint32(set); left != 0; left &= left - 1 {
		arg, count := bits.TrailingZeros32(left), 1
		pattern, value := *clause.Head.ArgCell(arg), argAt(args, arg)
		switch {
		case arg == laterArgs:
			count = clause.Head.Arity() - laterArgs
		case value.IsVar() || value == pattern:
			continue
		case value.Key() != pattern.Key() || !value.HasAddr():
			return true
		case clause.Marks&layout.ClauseDeep == 0:
			continue
		}
		if Clashes(mem.AddrOf(clause.Head.ArgCell(arg)), args+mem.Addr(arg)*cellSize, count) {
			return true
		}
	}
	return false
}

// plainlyFits reports whether one comparison shows that clause does not clash in a set of arguments.
//
//wasm:inline
func plainlyFits(clause *layout.Clause, args mem.Addr, set uint8) bool {
	if set == 0 {
		return true
	} else if set&(set-1) != 0 || set == 1<<laterArgs {
		return false
	}
	arg := bits.TrailingZeros32(uint32(set))
	value := argAt(args, arg)
	return value.IsVar() || value.IsCompound() && value.Key() == clause.Head.ArgCell(arg).Key() && clause.Marks&layout.ClauseDeep == 0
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
