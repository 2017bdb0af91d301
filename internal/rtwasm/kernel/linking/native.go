// Package linking serves the compiler and the linker: routines for native code, tiering and stripping.
package linking

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/emulator"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/process"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/store"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// Word is a Prolog term.
type Word = layout.Word

// Status says why the machine returned.
type Status = process.Status

// The quick routines that native code calls on terms of its clauses. It has put
// the values of their variables in operands.
const operands = store.Slots(layout.OperandsAddr)

//wasm:export QuickValue
func QuickValue(expression Word) Word { return emulator.ValueOf(expression, operands) }

//wasm:export QuickOrder
func QuickOrder(goal Word) int { return emulator.CompareExpressions(goal, operands) }

//wasm:export QuickBuild
func QuickBuild(t Word) Word { return store.Build(t, operands) }

//wasm:export QuickMatch
func QuickMatch(pattern, value Word) layout.Verdict {
	*operands.At(0), *operands.At(1) = pattern, value
	return store.Match(mem.AddrOf(operands.At(0)), mem.AddrOf(operands.At(1)), 1, operands)
}

//wasm:export QuickClash
func QuickClash(pattern, value Word) bool {
	*operands.At(0), *operands.At(1) = pattern, value
	return store.Clashes(mem.AddrOf(operands.At(0)), mem.AddrOf(operands.At(1)), 1)
}
