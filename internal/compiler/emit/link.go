// Package emit turns SAM into Wasm functions, and links them into the runtime.
// Only this package knows how control passes from one function to the next.
package emit

import (
	"encoding/binary"
	"fmt"
	"slices"
	"unsafe"

	"github.com/plwasm/plwasm/internal/compiler/sam"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

// Linker appends functions and table slots to a module.
type Linker struct {
	module  *wasm.Module
	place   func(data []byte) mem.Addr
	indexes map[*sam.Function]uint32
	slots   map[uint32]uint32 // by function index
	maps    map[layout.FrameMap]mem.Addr
	exports map[wasm.Export]uint32 // by name and kind
	flow    flow
	scratch wasm.Code // the room in which each function is made
}

// NewLinker returns a Linker for a runtime. place puts data in its memory.
func NewLinker(module *wasm.Module, place func(data []byte) mem.Addr) *Linker {
	l := &Linker{
		module: module, place: place, indexes: map[*sam.Function]uint32{},
		slots: map[uint32]uint32{}, maps: map[layout.FrameMap]mem.Addr{}, exports: map[wasm.Export]uint32{},
	}
	for slot, function := range module.Table {
		l.slots[function] = uint32(slot)
	}
	for _, e := range module.Exports {
		l.exports[wasm.Export{Name: e.Name, Kind: e.Kind}] = e.Index
	}
	return l
}

// Declare gives functions their indexes, so that code may refer to them before they are added.
func (l *Linker) Declare(functions []*sam.Function) {
	for _, f := range functions {
		if _, declared := l.indexes[f]; !declared {
			l.indexes[f] = l.module.AddFunc(wasm.Func{Name: f.Name, Type: l.typeOf(f.Params())})
		}
	}
}

// Add emits the functions of one predicate or variant, entry first, and returns their indexes.
func (l *Linker) Add(functions []*sam.Function) []uint32 {
	l.Declare(functions)
	l.flow.add(functions)
	indexes := make([]uint32, len(functions))
	for i, f := range functions {
		indexes[i] = l.indexes[f]
		locals, body := translate(l, f) // which may declare more
		emitted := l.module.Func(indexes[i])
		emitted.Locals, emitted.Body = locals, body
	}
	return indexes
}

// Skip passes over table slots that earlier extensions have filled. New code
// refers only to those that hold the entry of a predicate.
func (l *Linker) Skip(slots int) {
	entry := wasm.Func{Type: l.typeOf(1 + layout.RegisterArgs)}
	for range slots {
		index := l.module.AddFunc(entry)
		l.slots[index] = l.module.AddTableEntry(index)
	}
}

// Slot returns the table index of a function.
func (l *Linker) Slot(f *sam.Function) uint32 {
	index := l.index(f)
	if l.slots[index] == 0 {
		l.slots[index] = l.module.AddTableEntry(index)
	}
	return l.slots[index]
}

func (l *Linker) typeOf(params int) uint32 {
	types := []wasm.ValType{wasm.I32, wasm.I64, wasm.I64, wasm.I64, wasm.I64}[:params]
	return l.module.AddType(wasm.FuncType{Params: types, Results: []wasm.ValType{wasm.I32}})
}

func (l *Linker) index(f *sam.Function) uint32 {
	switch {
	case f.Export != "":
		return l.export(wasm.ExportFunc, f.Export)
	case f.Slot != 0:
		return l.module.Table[f.Slot]
	case f.General != nil:
		l.Declare([]*sam.Function{f})
	}
	index, ok := l.indexes[f]
	if !ok {
		panic("no code for " + f.Name)
	}
	return index
}

func (l *Linker) export(kind wasm.ExportKind, name string) uint32 {
	index, ok := l.exports[wasm.Export{Name: name, Kind: kind}]
	if !ok {
		panic(fmt.Sprintf("the runtime exports no %v %s", kind, name))
	}
	return index
}

func (l *Linker) global(register sam.Machine) uint32 {
	return l.export(wasm.ExportGlobal, register.String())
}

func (l *Linker) mapAddress(m layout.FrameMap) mem.Addr {
	if l.maps[m] == 0 {
		data := slices.Clone(unsafe.Slice((*byte)(unsafe.Pointer(&m)), layout.FrameMapSize))
		data[len(data)-1] = 0 // padding
		l.maps[m] = l.place(data)
	}
	return l.maps[m]
}

// constant returns the bits of a value that is not a register.
func (l *Linker) constant(v sam.Value) int64 {
	switch v.Form {
	case sam.CodeIndex:
		return int64(l.Slot(v.Code))
	case sam.Continuation:
		m := *v.Code.Map
		m.Ticks = uint16(v.Code.Ticks)
		return int64(layout.ContinueAt(l.Slot(v.Code), l.mapAddress(m)))
	case sam.MapAddress:
		return int64(l.mapAddress(*v.Map))
	case sam.CellsAddress:
		var data []byte
		for _, cell := range *v.Cells {
			data = binary.LittleEndian.AppendUint64(data, uint64(cell))
		}
		return int64(l.place(data))
	}
	return v.N
}
