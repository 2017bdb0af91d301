package host

import (
	"bytes"
	"encoding/binary"
	"unicode/utf16"
	"unicode/utf8"
)

// decodeSource reads text as the loader reads a file: as UTF-16 after that
// byte-order mark, else as UTF-8 if it is valid, else as Latin-1.
func decodeSource(text []byte) string {
	for mark, order := range map[string]binary.ByteOrder{"\xff\xfe": binary.LittleEndian, "\xfe\xff": binary.BigEndian} {
		if rest, ok := bytes.CutPrefix(text, []byte(mark)); ok {
			units := make([]uint16, len(rest)/2)
			for i := range units {
				units[i] = order.Uint16(rest[2*i:])
			}
			return string(utf16.Decode(units))
		}
	}
	if utf8.Valid(text) {
		return string(text)
	}
	chars := make([]rune, len(text))
	for i, b := range text {
		chars[i] = rune(b)
	}
	return string(chars)
}
