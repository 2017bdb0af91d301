package store

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// patternRun is stored terms that are left to match, and how far on their values lie.
type patternRun struct{ next, end, distance mem.Addr }

// outerRuns is Match's stack. It declines a pattern that is deeper.
var outerRuns [32]patternRun

// Match unifies n stored terms with n values. The heap must have room to build
// them all, and the trail for a binding in each cell. Like vm.QuickUnify, it may decline.
//
//wasm:noinline
func Match(patterns, values mem.Addr, n int, slots Slots) layout.Verdict {
	return MatchInline(patterns, values, n, slots)
}

// MatchInline is Match for the emulator's heads.
//
//wasm:inline
func MatchInline(next, values mem.Addr, n int, slots Slots) layout.Verdict {
	end, distance := next+mem.Addr(n)*cellSize, values-next
	for depth := 0; ; {
		if next == end {
			if depth == 0 {
				return layout.Yes
			}
			depth--
			run := &outerRuns[depth]
			distance, end, next = run.distance, run.end, run.next
		}
		pattern, value := *layout.Cell(next), *layout.Cell(next + distance)
		next += cellSize
		if pattern.Tag() == layout.TagSlot {
			if pattern == layout.VoidSlot {
				continue
			}
			if slot := slots.At(pattern.Slot()); *slot == 0 {
				*slot = value
			} else if verdict := vm.QuickUnify(*slot, value); verdict != layout.Yes {
				return verdict
			}
			continue
		}
		switch value = value.Deref(); {
		case value.IsVar():
			if value.Addr() < vm.AttributedEnd && !vm.CanWake() {
				return layout.Declined
			}
			if pattern.HasAddr() {
				pattern = buildNew(pattern, slots)
			}
			vm.BindPlain(value, pattern)
		case value.Key() != pattern.Key():
			return layout.No
		case !value.IsCompound():
			if value != pattern && (!value.IsBox() || !vm.SameBox(value, pattern)) {
				return layout.No
			}
		case value.Key().ShortArity() == layout.WideArity || depth == len(outerRuns):
			return layout.Declined
		default:
			if next != end {
				run := &outerRuns[depth]
				run.distance, run.end, run.next = distance, end, next
				depth++
			}
			next, distance = pattern.Addr(), value.Addr()-pattern.Addr()
			end = next + mem.Addr(value.Key().ShortArity())*cellSize
		}
	}
}
