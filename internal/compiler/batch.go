package compiler

import (
	"errors"
	"fmt"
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
// [Lower] and Install need the machine to be paused. It may run during Link.
type Batch struct {
	preds     []mem.Addr
	entries   []*sam.Function
	functions []*sam.Function
	premises  []image.Premise
	taken     uint32 // of the spare slots, before and then after linking

	codes  []uint32
	maps   []byte
	mapsAt mem.Addr
}

// Lower starts a batch with the hot predicates, hottest first, and what they
// call. It returns nil if none is worth compiling. From now on the machine
// keeps their clauses and atoms.
func Lower(memory []byte, hot []mem.Addr) (b *Batch, err error) {
	c := &compilation{}
	defer c.recover(&err)
	m := image.View(memory)
	preds := chooseAround(m, hot)
	if len(preds) == 0 {
		return nil, nil
	}
	b = &Batch{taken: image.Root(memory).SpareTaken}
	b.entries = c.declare(m, preds)
	for _, pred := range preds {
		b.preds, b.functions = append(b.preds, pred.Addr), append(b.functions, c.lower(pred, Options{})...)
	}
	b.premises = m.Premises(preds)
	return b, nil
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
	sites := map[site]bool{}
	for _, f := range b.functions {
		for i := range f.Code {
			for v := range f.Code[i].Reads {
				if v.Form == sam.Continuation || v.Form == sam.MapAddress {
					sites[site{v.Code, v.Map}] = true
				}
			}
		}
	}
	return uint32(len(sites)) * layout.FrameMapSize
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
	b.mapsAt = block
	linker := emit.NewLinker(module, func(m layout.FrameMap) mem.Addr {
		b.maps = image.AppendFrameMap(b.maps, m)
		return block + mem.Addr(len(b.maps)) - layout.FrameMapSize
	})
	linker.Skip(int(b.taken))
	base := module.Extent()
	linker.Add(b.functions)
	for _, entry := range b.entries {
		b.codes = append(b.codes, linker.Slot(entry))
	}
	if b.taken = uint32(len(module.Table) - firstSpare); b.taken > layout.SpareSlots {
		return nil, ErrTableFull
	} else if size := b.DataSize(); len(b.maps) > int(size) {
		return nil, fmt.Errorf("internal compiler error: %d bytes of data in a block of %d", len(b.maps), size)
	}
	return module.EncodeExtension(base)
}

// IsCurrent reports whether all that the batch relies on is unchanged.
func (b *Batch) IsCurrent(memory []byte) bool {
	return !slices.ContainsFunc(b.premises, func(p image.Premise) bool { return !p.Holds(memory) })
}

// Install makes the machine call a current batch, whose extension it has joined.
func (b *Batch) Install(memory []byte) {
	copy(memory[b.mapsAt:], b.maps)
	image.Root(memory).SpareTaken = b.taken
	for i, addr := range b.preds {
		pred := image.Record(memory, addr)
		pred.Code, pred.Ticks = b.codes[i], uint16(b.entries[i].Ticks)
	}
}
