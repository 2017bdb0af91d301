package wasm

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
)

// A module may open with a custom section that holds two little-endian 32-bit numbers:
// how many bytes it vouches for, which follow it, and their CRC-32. It comes first so
// that the loss of a file's end cannot take it along.
const (
	checksumSection = "plwasm.checksum"
	checksumSize    = 8
)

// checksummedStart is what precedes the two numbers.
func checksummedStart() []byte {
	w := &writer{[]byte(header)}
	w.custom(Custom{checksumSection, make([]byte, checksumSize)})
	return w.bytes[:len(w.bytes)-checksumSize]
}

// withChecksum returns a module with a checksum of its sections.
func withChecksum(module []byte) []byte {
	sections := module[len(header):]
	sealed := binary.LittleEndian.AppendUint32(checksummedStart(), uint32(len(sections)))
	return append(binary.LittleEndian.AppendUint32(sealed, crc32.ChecksumIEEE(sections)), sections...)
}

// IsDamaged reports whether a module has a checksum, and does not match it.
func IsDamaged(module []byte) bool {
	rest, found := bytes.CutPrefix(module, checksummedStart())
	if !found || len(rest) < checksumSize {
		return found
	}
	size, sum, sections := binary.LittleEndian.Uint32(rest), binary.LittleEndian.Uint32(rest[4:]), rest[checksumSize:]
	// Zeroed numbers would otherwise vouch for no bytes at all.
	return size == 0 || uint64(size) > uint64(len(sections)) || crc32.ChecksumIEEE(sections[:size]) != sum
}
