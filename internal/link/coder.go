package link

import (
	"encoding/binary"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/packing"
)

// withCoding returns packed data as packing.Restore takes it.
func withCoding(packed []byte, coding packing.Coding) []byte {
	if coding == packing.Plain {
		return append([]byte{byte(coding)}, packed...)
	}
	header := binary.AppendUvarint([]byte{byte(coding)}, uint64(len(packed)))
	if coding == packing.Repeats {
		return appendRepeats(header, packed)
	}
	return appendModelled(header, packed)
}

func appendModelled(coded, packed []byte) []byte {
	model := new(packing.Model)
	model.Reset()
	low, high := uint32(0), ^uint32(0)
	for _, b := range packed {
		for shift := 7; shift >= 0; shift-- {
			bit := uint32(b >> shift & 1)
			if split := model.Split(low, high); bit == 1 {
				high = split
			} else {
				low = split + 1
			}
			for model.Learn(bit); (low^high)>>24 == 0; low, high = low<<8, high<<8|0xFF {
				coded = append(coded, byte(low>>24))
			}
		}
	}
	return binary.BigEndian.AppendUint32(coded, low)
}
