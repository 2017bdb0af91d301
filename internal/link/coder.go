package link

import (
	"bytes"
	"compress/flate"
	"encoding/binary"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/packing"
)

// coded returns packed data as packing.Restore takes it, and the room that must follow it.
func coded(parts [][]byte, smallest bool) (data []byte, room int) {
	packed := bytes.Join(parts, nil)
	header := func(coding packing.Coding) []byte {
		return binary.AppendUvarint([]byte{byte(coding)}, uint64(len(packed)))
	}
	switch {
	case len(packed) >= minWithRepeats:
		return appendRepeats(header(packing.Repeats), packed), len(packed)
	case smallest:
		return appendDeflated(header(packing.Deflated), parts), len(packed)
	}
	return append([]byte{byte(packing.Plain)}, packed...), 0
}

// appendDeflated gives each part codes of its own.
func appendDeflated(data []byte, parts [][]byte) []byte {
	out := bytes.NewBuffer(data)
	writer, _ := flate.NewWriter(out, flate.BestCompression) // the level is valid, and a buffer cannot fail
	for _, part := range parts {
		_, _ = writer.Write(part)
		_ = writer.Flush()
	}
	return out.Bytes()
}
