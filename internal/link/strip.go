package link

import (
	"github.com/plwasm/plwasm/internal/compiler/image"
	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

// stripTable empties the table slots of runtime that a stripped snapshot has no
// use for: all native code, and the built-ins that it no longer defines.
func stripTable(runtime *wasm.Module, snapshot []byte) {
	runtime.Table = runtime.Table[:image.Root(snapshot).KernelSlots]
	kept := builtinSlots(snapshot)
	trap := runtime.AddFunc(wasm.Func{
		Name: "stripped", Type: runtime.AddType(wasm.FuncType{}), Body: *new(wasm.Code).Op(wasm.Unreachable),
	})
	for slot := range builtinSlots(runtime.InitialMemory()) {
		if !kept[slot] {
			runtime.Table[slot] = trap
		}
	}
}

func builtinSlots(memory []byte) map[uint32]bool {
	slots := map[uint32]bool{}
	for _, pred := range image.View(memory).Preds {
		if pred.Builtin != 0 {
			slots[pred.Builtin] = true
		}
	}
	return slots
}
