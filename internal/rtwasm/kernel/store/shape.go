package store

import (
	"math"

	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

// The emulator moves arguments in blocks, with no test, and then attends only
// to those that a mask names. The masks are worked out when a clause is stored.
const (
	argBlock = 4
	maxTaken = 2 * argBlock
)

// numberArgs gives each new variable among the first arguments of a head the slot of its position.
// It returns how many slots that takes, and the arguments that are left to match.
func numberArgs(head Word) (taken, unmatched uint32) {
	for i := range uint32(head.Key().ShortArity()) {
		if cell := head.ArgCell(int(i)); *cell == sharedVar && i < maxTaken {
			*cell, taken = layout.SlotWord(i), i+1
		} else if *cell != layout.VoidSlot {
			unmatched |= 1 << i
		}
	}
	return taken, unmatched
}

// Ticks returns what one step of a clause may use. A goal that the quick path declines is built twice.
func Ticks(clause *layout.Clause) uint32 {
	const cellsPerTick = layout.TickBytes / cellSize / 2
	cells := clause.Cells + clause.Vars
	if clause.Code != 0 {
		cells += RuleOf(clause).Instrs
	}
	return 1 + cells/cellsPerTick
}

// SlotCount returns the size of a clause's frame.
func SlotCount(clause *layout.Clause) uint32 {
	if clause.Code != 0 {
		return RuleOf(clause).Slots
	}
	return clause.Vars
}

func setShape(clause *layout.Clause, taken, headVars, unmatched uint32) {
	// The frame has room for all that MatchHead's blocks and pairs overrun.
	slots := max(SlotCount(clause), (max(taken, 1)+argBlock-1)&^(argBlock-1), headVars+(headVars-taken)&1)
	if ticks := Ticks(clause); ticks <= layout.MaxTicks && slots <= math.MaxUint8 && clause.Head.Key().ShortArity() < layout.WideArity {
		clause.Shape = layout.Shape{
			Unmatched: unmatched, Ticks: uint8(ticks), Slots: uint8(slots), Taken: uint8(taken), HeadVars: uint8(headVars),
		}
	}
}

// unbuiltArgs returns layout.Instr.Unbuilt for a goal that starts with so many variables seen.
func unbuiltArgs(goal Word, seen uint32) (unbuilt uint32) {
	if goal.Key().ShortArity() > maxTaken {
		return layout.AllUnbuilt
	}
	for i := range goal.Key().ShortArity() {
		if arg := *goal.ArgCell(i); arg.Tag() != layout.TagSlot || arg.Slot() >= min(seen, math.MaxUint8) {
			unbuilt |= 1 << i
		}
	}
	return unbuilt
}
