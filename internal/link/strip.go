package link

import (
	"encoding/binary"
	"maps"
	"slices"
	"strings"

	"github.com/plwasm/plwasm/internal/compiler/image"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

// library(system/strip) has taken out the predicates that a program cannot reach.
// This file takes out the kernel's code, tables and atoms that only those used.

type numbers map[uint32]bool

// stripNativeCode drops the runtime's own compiled predicates, which a stripped
// snapshot has forgotten. It returns the slots whose every use is known.
func stripNativeCode(runtime *wasm.Module) (traceable numbers) {
	memory := runtime.InitialMemory()
	runtime.Table = runtime.Table[:image.Root(memory).KernelSlots]
	traceable = heldSlots(runtime, memory)
	for _, mention := range runtime.AllMentions() {
		if mention.Kind == wasm.MentionSlot {
			traceable[mention.Value] = true
		}
	}
	// Native code has no mentions. It holds its own slots, and perhaps those of exports.
	maps.DeleteFunc(traceable, func(slot uint32, _ bool) bool {
		return int(slot) >= len(runtime.Table) || slices.ContainsFunc(runtime.Exports, func(e wasm.Export) bool {
			return e.Kind == wasm.ExportFunc && e.Index == runtime.Table[slot]
		})
	})
	return traceable
}

// Unfused exports the emulator's main function as it was before it took in a copy of its other half.
const Unfused = "Unfused"

// unfuseIfIdle takes the smaller emulator if that has only the system's own predicates to run.
func unfuseIfIdle(module *wasm.Module) {
	isEmulated := func(pred *image.Pred) bool {
		return pred.Flags&layout.PredDefined != 0 && !pred.IsNative() && !strings.HasPrefix(pred.String(), "system:")
	}
	index, found := module.Exported(wasm.ExportFunc, Unfused)
	if !found || slices.ContainsFunc(image.View(module.InitialMemory()).Preds, isEmulated) {
		return
	}
	small := *module.Func(index)
	small.Body = slices.Clone(small.Body)
	module.Funcs[slices.IndexFunc(module.Funcs, func(f wasm.Func) bool { return f.Name == small.Name })] = small
}

// stripKernel drops what neither the exports nor memory lead to.
func stripKernel(module *wasm.Module, memory []byte, traceable numbers) {
	mentions := module.AllMentions()
	closeUnits(module, memory, traceable)
	module.EmptyDeadSlots(isHeld(module, memory, traceable))
	module.RemoveDeadCode()
	module.ClearDeadData(memory, mentions)
	stripSymbols(memory, mentioned(module.AllMentions(), memory, wasm.MentionSymbol, wasm.MentionSymbolHolder))
}

func isHeld(module *wasm.Module, memory []byte, traceable numbers) func(slot uint32) bool {
	held := heldSlots(module, memory)
	return func(slot uint32) bool { return held[slot] || !traceable[slot] }
}

// heldSlots returns the table slots that variables and predicates hold.
func heldSlots(module *wasm.Module, memory []byte) numbers {
	slots := mentioned(module.Mentions, memory, wasm.MentionSlot, wasm.MentionSlotHolder)
	for _, pred := range image.View(memory).Preds {
		slots[pred.Builtin], slots[pred.Code] = true, true
	}
	return slots
}

// mentioned returns the values of the mentions of one kind, and what is in the variables that hold that kind.
func mentioned(mentions []wasm.Mention, memory []byte, kind, holder wasm.MentionKind) numbers {
	found := numbers{}
	for _, mention := range mentions {
		switch mention.Kind {
		case kind:
			found[mention.Value] = true
		case holder:
			found[binary.LittleEndian.Uint32(memory[mention.Value:])] = true
		default:
		}
	}
	return found
}

// stripSymbols frees the kernel's own atoms, but for those that are used, or that
// anything in memory seems to hold. The kernel has a table of those of one character.
func stripSymbols(memory []byte, used numbers) {
	count, view := image.Root(memory).SymbolCount, image.View(memory)
	for at := 0; at < len(memory); at += 4 {
		if w := layout.Word(binary.LittleEndian.Uint32(memory[at:])); w.IsCallable() && w.AtomIndex() < count {
			used[w.AtomIndex()] = true
		}
	}
	for index := range count {
		atom := view.Atom(layout.AtomAt(index))
		if !used[index] && atom.Bytes > 1 && atom.Flags == layout.AtomPinned && atom.Preds == 0 && atom.Global == 0 {
			entry := atomEntry(memory, index)
			clear(memory[binary.LittleEndian.Uint32(entry):][:layout.AtomSize+atom.Bytes])
			binary.LittleEndian.PutUint32(entry, freeAtom)
		}
	}
}
