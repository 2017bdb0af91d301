package compiler

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/plwasm/plwasm/internal/compiler/emit"
	"github.com/plwasm/plwasm/internal/compiler/image"
	"github.com/plwasm/plwasm/internal/compiler/sam"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

// batchClauses bounds how long a running machine waits for its hottest predicates.
const batchClauses = 600

// ErrTableFull says that a machine has no table slots left for more code.
var ErrTableFull = errors.New("the function table is full")

// Batch is some predicates of a running machine on their way to native code.
// The machine may run from the end of [Lower] until the patch is applied.
type Batch struct {
	// Patch is complete after Link. Apply it, if it holds, to a paused machine that has joined the extension.
	Patch *image.Patch

	preds     []mem.Addr
	entries   []*sam.Function
	functions [][]*sam.Function // by predicate or variant
	taken     uint32            // of the spare slots, by earlier batches
}

// Lower starts a batch with the predicates in which the machine was sampled, and
// what they call. It returns nil if none is worth compiling. It marks in memory
// the clauses and atoms that the machine must keep.
func Lower(memory []byte, samples []mem.Addr) (b *Batch, err error) {
	c := &compilation{}
	defer c.recover(&err)
	m := image.View(memory)
	preds := chooseAround(m, hottestFirst(samples))
	if len(preds) == 0 {
		return nil, nil
	}
	b = &Batch{taken: image.Root(memory).SpareTaken}
	b.entries = c.declare(m, preds)
	for _, pred := range preds {
		b.preds = append(b.preds, pred.Addr)
	}
	c.lower(preds, Options{}, func(functions []*sam.Function) { b.functions = append(b.functions, functions) })
	b.Patch = m.NewPatch(preds)
	return b, nil
}

func hottestFirst(samples []mem.Addr) []mem.Addr {
	counts := map[mem.Addr]int{}
	for _, pred := range samples {
		counts[pred]++
	}
	return slices.SortedFunc(maps.Keys(counts), func(a, b mem.Addr) int {
		return cmp.Or(counts[b]-counts[a], cmp.Compare(a, b))
	})
}

func chooseAround(m *image.Image, hot []mem.Addr) []*image.Pred {
	var preds []*image.Pred
	seen, total := map[*image.Pred]bool{}, uint32(0)
	consider := func(pred *image.Pred) {
		if !seen[pred] && total+pred.Count <= batchClauses && isWorthCompiling(pred) {
			preds, total = append(preds, pred), total+pred.Count
		}
		seen[pred] = true
	}
	for _, addr := range hot {
		consider(m.PredAt(addr))
	}
	for visited := 0; visited < len(preds); { // preds grows meanwhile
		for _, callee := range preds[visited].Callees() {
			consider(callee)
		}
		visited++
	}
	return preds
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
	return uint32(len(sites)*layout.FrameMapSize + cells*layout.CellSize)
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
	linker := emit.NewLinker(module, func(more []byte) mem.Addr {
		data = append(data, more...)
		return block + mem.Addr(len(data)-len(more))
	})
	linker.Skip(int(b.taken))
	base := module.Extent()
	linker.Declare(b.entries)
	for _, functions := range b.functions {
		linker.Add(functions)
	}
	linker.Finish()
	for i, entry := range b.entries {
		b.Patch.SetEntry(b.preds[i], linker.Slot(entry), uint16(entry.Ticks))
	}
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
