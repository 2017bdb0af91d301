package link

import (
	"github.com/plwasm/plwasm/internal/compiler/image"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

// archiveIn returns the entries and the texts of the standard libraries. A stripped module has none.
func archiveIn(memory []byte) []byte {
	start := image.Root(memory).Archive
	if start == 0 {
		return nil
	}
	return memory[start:][layout.ArchiveSize:wordAt(memory, uint32(start)+4)]
}

// WithoutLibraries returns the runtime with no names and no library text. It asks its host for each library.
func WithoutLibraries(runtime []byte) ([]byte, error) {
	module, err := wasm.Decode(runtime)
	if err != nil {
		return nil, err
	}
	memory := module.InitialMemory()
	clear(archiveIn(memory))
	module.SetMemory(memory)
	return module.Encode(wasm.EncodeOptions{SpareSlots: layout.SpareSlots, Checksum: true}), nil
}
