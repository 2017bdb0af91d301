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
func Match(next, values mem.Addr, n int, slots Slots) layout.Verdict {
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
			if verdict := matchSlot(pattern, value, slots); verdict != layout.Yes {
				return verdict
			}
			continue
		}
		switch value = value.Deref(); {
		case value.IsVar():
			if bindToPattern(value, pattern, slots) != layout.Yes {
				return layout.Declined
			}
		case value.Key() != pattern.Key():
			return layout.No
		case !value.IsCompound():
			if matchAtomic(pattern, value) != layout.Yes {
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

//wasm:inline
func matchSlot(pattern, value Word, slots Slots) layout.Verdict {
	slot := slots.At(pattern.Slot())
	if *slot != 0 {
		return vm.QuickUnify(*slot, value)
	}
	*slot = value
	return layout.Yes
}

//wasm:inline
func bindToPattern(variable, pattern Word, slots Slots) layout.Verdict {
	if variable.Addr() < vm.AttributedEnd && !vm.CanWake() {
		return layout.Declined
	}
	if pattern.HasAddr() {
		pattern = buildNew(pattern, slots)
	}
	vm.BindPlain(variable, pattern)
	return layout.Yes
}

// matchAtomic compares two terms with one key.
//
//wasm:inline
func matchAtomic(pattern, value Word) layout.Verdict {
	if value == pattern || value.IsBox() && vm.SameBox(value, pattern) {
		return layout.Yes
	}
	return layout.No
}
