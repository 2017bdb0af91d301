package store

import (
	"math/bits"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// MatchHead is Match for the argument registers and the head of a clause that has a shape. It fills in new slots.
//
//wasm:inline
func MatchHead(clause *layout.Clause, slots Slots) layout.Verdict {
	shape, patterns := clause.Shape, clause.Head.Addr()
	args, first := mem.At[[maxTaken]Word](layout.ArgsAddr), mem.At[[maxTaken]Word](mem.Addr(slots))
	first[3], first[2], first[1], first[0] = args[3], args[2], args[1], args[0]
	if shape.Taken > argBlock {
		first[7], first[6], first[5], first[4] = args[7], args[6], args[5], args[4]
	}
	for n := uint32(shape.Taken); n < uint32(shape.HeadVars); n += 2 {
		pair := mem.At[[2]Word](mem.AddrOf(slots.At(n)))
		pair[1], pair[0] = 0, 0
	}
	for left := shape.Unmatched; left != 0; left &= left - 1 {
		offset := mem.Addr(bits.TrailingZeros32(left)) * cellSize
		if verdict := matchArg(*layout.Cell(patterns + offset), *layout.Cell(layout.ArgsAddr + offset), slots); verdict != layout.Yes {
			return verdict
		}
	}
	return layout.Yes
}

//wasm:inline
func matchArg(pattern, value Word, slots Slots) layout.Verdict {
	if pattern.Tag() == layout.TagSlot {
		return matchSlot(pattern, value, slots)
	}
	switch value = value.Deref(); {
	case value.IsVar():
		return bindToPattern(value, pattern, slots)
	case value.Key() != pattern.Key():
		return layout.No
	case !value.IsCompound():
		return matchAtomic(pattern, value)
	}
	// Most arguments of a pattern are variables. From the first that is not, Match takes over.
	from, to, n := pattern.Addr(), value.Addr(), value.Key().ShortArity()
	if n == layout.WideArity {
		return layout.Declined
	}
	for ; n > 0; from, to, n = from+cellSize, to+cellSize, n-1 {
		if pattern = *layout.Cell(from); pattern.Tag() != layout.TagSlot {
			return Match(from, to, n, slots)
		}
		if pattern != layout.VoidSlot {
			if verdict := matchSlot(pattern, *layout.Cell(to), slots); verdict != layout.Yes {
				return verdict
			}
		}
	}
	return layout.Yes
}

// PassArgs puts the arguments of a stored goal in the argument registers.
//
//wasm:inline
func PassArgs(goal Word, unbuilt uint32, slots Slots) {
	if unbuilt == layout.AllUnbuilt {
		buildArgs(goal, slots)
		return
	}
	if goal.IsAtom() {
		return
	}
	args, cells := mem.At[[maxTaken]Word](layout.ArgsAddr), mem.At[[maxTaken]slotCell](goal.Addr())
	args[3], args[2], args[1], args[0] = cells[3].value(slots), cells[2].value(slots), cells[1].value(slots), cells[0].value(slots)
	if goal.Key().ShortArity() > argBlock {
		args[7], args[6], args[5], args[4] = cells[7].value(slots), cells[6].value(slots), cells[5].value(slots), cells[4].value(slots)
	}
	for ; unbuilt != 0; unbuilt &= unbuilt - 1 {
		i := bits.TrailingZeros32(unbuilt)
		*vm.Arg(i) = buildInline(*goal.ArgCell(i), slots)
	}
}

// slotCell is a stored cell, taken for one of the first 256 slots.
type slotCell struct {
	_    uint32
	slot uint8
	_    [3]uint8
}

// value returns rubbish if the cell is anything else. The stacks reach that far above any frame.
//
//wasm:inline
func (c *slotCell) value(slots Slots) Word { return *slots.At(uint32(c.slot)) }

//wasm:noinline
func buildArgs(goal Word, slots Slots) {
	for i := range goal.Arity() {
		*vm.Arg(i) = Build(*goal.ArgCell(i), slots)
	}
}
