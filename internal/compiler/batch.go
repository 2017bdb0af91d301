package compiler

import (
	"errors"
	"fmt"
	"slices"

	"github.com/plwasm/plwasm/internal/compiler/emit"
	"github.com/plwasm/plwasm/internal/compiler/image"
	"github.com/plwasm/plwasm/internal/compiler/plan"
	"github.com/plwasm/plwasm/internal/compiler/sam"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

// ErrTableFull says that a machine has no table slots left for more code.
var ErrTableFull = errors.New("the function table is full")

// Batch is some predicates of a running machine on their way to native code.
// The machine may run from the end of [Lower] until the patch is applied.
type Batch struct {
	// Patch is complete after Link. Apply it, if it holds, to a paused machine that has joined the extension.
	Patch *image.Patch

	installation *installation
	entries      []*sam.Function
	functions    [][]*sam.Function // by predicate or variant
	taken        uint32            // of the spare slots, by earlier batches
}

// Lower starts the batch that a machine's export Sample has asked for. It marks
// in memory the clauses and atoms that the machine must keep.
func Lower(memory []byte) (b *Batch, err error) {
	c := &compilation{}
	defer c.recover(&err)
	m, options := image.View(memory), Options{}
	b = &Batch{taken: m.Root().SpareTaken}
	b.entries = c.declare(m, options.native(plan.Batch(m)))
	c.lower(options, func(functions []*sam.Function) { b.functions = append(b.functions, functions) })
	var expected image.Expectations
	for _, p := range c.plans {
		expected.Meaning(p.Pred)
		expected.Clauses(p.Pred, p.Clauses, p.Mode == plan.Whole)
		for _, record := range p.Depends {
			expected.Meaning(record)
		}
	}
	b.Patch, b.installation = &expected.Patch, newInstallation(c.program, c.plans)
	return b, nil
}

// DataSize returns the size of the block of the machine's memory that Link needs.
func (b *Batch) DataSize() uint32 {
	type site struct {
		code *sam.Function
		data *layout.FrameMap
	}
	sites, cells := map[site]bool{}, 0
	for _, f := range slices.Concat(b.functions...) {
		for i := range f.Code {
			for v := range f.Code[i].Reads {
				switch v.Form {
				case sam.Continuation, sam.MapAddress:
					sites[site{v.Code, v.Map}] = true
				case sam.CellsAddress:
					cells += len(*v.Cells)
				}
			}
		}
	}
	return uint32(len(sites)*layout.FrameMapSize + cells*layout.CellSize + b.installation.dataSize())
}

// Link returns the batch as an extension of the runtime that the machine runs on.
func (b *Batch) Link(runtime []byte, block mem.Addr) (extension []byte, err error) {
	c := &compilation{doing: "linking"}
	defer c.recover(&err)
	module, err := wasm.DecodeOutline(runtime)
	if err != nil {
		return nil, err
	}
	firstSpare := len(module.Table)
	var data []byte
	place := func(more []byte) mem.Addr {
		data = append(data, more...)
		return block + mem.Addr(len(data)-len(more))
	}
	linker := emit.NewLinker(module, place)
	linker.Skip(int(b.taken))
	base := module.Extent()
	linker.Declare(b.entries)
	for _, functions := range b.functions {
		linker.Add(functions)
	}
	Options{}.finish(linker)
	b.installation.write(b.Patch, linker, place)
	taken := uint32(len(module.Table) - firstSpare)
	if taken > layout.SpareSlots {
		return nil, ErrTableFull
	} else if size := b.DataSize(); len(data) > int(size) {
		return nil, fmt.Errorf("internal compiler error: %d bytes of data in a block of %d", len(data), size)
	}
	b.Patch.SetSpareTaken(taken)
	b.Patch.Write(block, data)
	return module.EncodeExtension(base)
}
