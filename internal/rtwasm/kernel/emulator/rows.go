package emulator

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/process"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// A row is a fact of atoms and small integers. It needs no frame and builds nothing, so it has a short way of its own.

//wasm:inline
func isRow(clause *layout.Clause) bool {
	return clause.Marks&layout.ClauseRow != 0 && !process.Profiling
}

// tryRow matches a row with the arguments at args. Its failure backtracks.
//
//wasm:tail
//wasm:inline
func tryRow(row *layout.Clause, args mem.Addr) Status {
	cells, size := row.Head.Addr(), mem.Addr(row.Head.Key().ShortArity())*cellSize
	vm.Fuel -= int64(row.Shape.Ticks) << layout.TickShift
	for at := mem.Addr(0); at < size; at += cellSize {
		switch constant, value := *layout.Cell(cells + at), layout.Cell(args+at).Deref(); {
		case value == constant:
		case !value.IsVar():
			return process.Backtrack()
		case value.Addr() < vm.AttributedEnd:
			return wakeInRow(row, args)
		default:
			if value.Addr() < vm.HB {
				vm.PushTrail(value)
			}
			*layout.Cell(value.Addr()) = constant
		}
	}
	return process.Proceed()
}

//wasm:tail
//wasm:noinline
func wakeInRow(row *layout.Clause, args mem.Addr) Status {
	copyArgs(layout.ArgsAddr, args, uint32(row.Head.Key().ShortArity()))
	return tryClause(row, nil, process.Barrier())
}
