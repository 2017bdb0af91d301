package link

import "encoding/binary"

// appendRepeats appends plain in the form that packing.Expand reads. It takes the longest of a few recent matches.
func appendRepeats(coded, plain []byte) []byte {
	const shortest, tries, hashBits = 6, 16, 18
	latest, earlier := make([]int32, 1<<hashBits), make([]int32, len(plain)) // positions plus 1
	remember := func(at int) (before int32) {
		if at+8 > len(plain) {
			return 0
		}
		slot := &latest[binary.LittleEndian.Uint64(plain[at:])<<(64-8*shortest)*0x9E3779B97F4A7C15>>(64-hashBits)]
		earlier[at], *slot = *slot, int32(at+1)
		return earlier[at]
	}
	written := 0
	write := func(at, length, back int) {
		coded = append(binary.AppendUvarint(coded, uint64(at-written)), plain[written:at]...)
		coded, written = binary.AppendUvarint(binary.AppendUvarint(coded, uint64(length)), uint64(back)), at+length
	}
	for at := range plain {
		length, back := 0, 0
		for from, n := remember(at), 0; at >= written && from != 0 && n < tries; from, n = earlier[from-1], n+1 {
			if common := commonPrefix(plain[from-1:], plain[at:]); common > length {
				length, back = common, at-int(from-1)
			}
		}
		if length >= shortest {
			write(at, length, back)
		}
	}
	if written < len(plain) {
		write(len(plain), 0, 0)
	}
	return coded
}

func commonPrefix(longer, shorter []byte) (n int) {
	for n < len(shorter) && longer[n] == shorter[n] {
		n++
	}
	return n
}
