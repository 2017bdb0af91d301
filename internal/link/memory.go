package link

import (
	"encoding/binary"
	"slices"

	"github.com/plwasm/plwasm/internal/compiler/image"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

// maxPacked bounds the time that unpacking takes, and the room that packed data needs.
// Above it, the packer would take addresses for text.
const maxPacked = 16 << 20

// Smaller data is better left whole for a web server to compress.
const minWithRepeats = 512 << 10

// packMemory makes memory the module's own, in a form that main.Unpack restores.
// The packed data lies above the snapshot, where the stacks will be. The smallest
// form gains nothing once the module is gzipped, and takes longer to start.
func packMemory(module *wasm.Module, memory []byte, smallest bool) {
	clear(memory[layout.ShadowStackAddr:][:layout.ShadowStackSize])
	forgetAtomHashes(memory)
	end := (image.Root(memory).LinkEnd + 7) &^ 7
	packed, room := coded(pack(memory[:min(end, maxPacked)], int(layout.StaticAddr), smallest), smallest)
	image.Root(memory).Packed, image.Root(memory).PackedSize = end, uint32(len(packed))
	module.SetMemory(slices.Concat(memory[:end], packed, make([]byte, room)))
}

// forgetAtomHashes zeroes what vm.RestoreAtoms works out again, since it does not compress.
func forgetAtomHashes(memory []byte) {
	root, view := image.Root(memory), image.View(memory)
	clear(memory[root.Buckets:][:4*root.BucketCount])
	for index := range root.AtomCount {
		if entry := atomEntry(memory, index); binary.LittleEndian.Uint32(entry)&freeAtom != 0 {
			clear(entry)
		} else {
			atom := view.Atom(layout.AtomAt(index))
			atom.Next, atom.Hash = 0, 0
		}
	}
}

// freeAtom is an entry of the atom table that is not in use.
const freeAtom = 1

func atomEntry(memory []byte, index uint32) []byte {
	return memory[uint32(image.Root(memory).Atoms)+4*index:][:4]
}

func wordAt(memory []byte, address uint32) uint32 {
	return binary.LittleEndian.Uint32(memory[address:])
}
