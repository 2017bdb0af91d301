package link

import (
	"bytes"

	"github.com/plwasm/plwasm/internal/compiler/image"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

// archiveIn returns the layout.Archive of the standard libraries. A stripped module has none.
func archiveIn(memory []byte) []byte {
	start := uint32(image.Root(memory).Archive)
	if start == 0 {
		return nil
	}
	return memory[start:][:wordAt(memory, start+4)]
}

// Lean returns the runtime for a host that has the libraries and a slow connection. It
// is packed, and holds no names, and no library text but that of the system's own parts.
func Lean(runtime []byte) ([]byte, error) {
	module, err := wasm.Decode(runtime)
	if err != nil {
		return nil, err
	}
	memory := module.InitialMemory()
	archive := archiveIn(memory)
	for number := range wordAt(archive, 0) {
		entry := archive[layout.ArchiveSize+number*layout.ArchiveEntrySize:][:layout.ArchiveEntrySize]
		text := archive[wordAt(entry, 0):][:wordAt(entry, 4)]
		if !bytes.HasPrefix(bytes.TrimSpace(text), []byte(":-module('$")) {
			clear(text[wordAt(entry, 8):])
			clear(entry[4:8])
		}
	}
	packMemory(module, memory, false)
	return module.Encode(wasm.EncodeOptions{SpareSlots: layout.SpareSlots, Checksum: true}), nil
}
