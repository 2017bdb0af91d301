package vm

import (
	"unicode/utf8"

	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// Atoms and strings hold UTF-8. Text that is not all ASCII is followed by
// milestones: the byte offset of every milestoneGap-th character, 4 bytes each.
// So any character is found in constant time.
const milestoneGap = 64

// A string's box holds its length in characters, then its text.
const stringPrefix = 4

// NewString returns a string with the given text, which must be valid UTF-8.
func NewString(text string) Word {
	chars := countChars(text)
	s := NewBox(layout.KeyString, stringPrefix+storedSize(text, chars))
	payload := mem.SliceAddr(s.Payload())
	*mem.At[uint32](payload) = chars
	storeText(payload+stringPrefix, text, chars)
	return s
}

// StringText returns the text of a string.
func StringText(s Word) string {
	stored := s.Payload()[stringPrefix:]
	if chars := CharCount(s); chars != len(stored) {
		stored = stored[:len(stored)-chars/milestoneGap*4]
	}
	return mem.String(stored)
}

// Text returns the text of an atom or a string.
func Text(w Word) string {
	if w.IsAtom() {
		return AtomText(w)
	}
	return StringText(w)
}

// CharCount returns the length of an atom or a string in characters, in constant time.
func CharCount(w Word) int {
	if w.IsAtom() {
		return int(AtomRecord(w).Chars)
	}
	return int(*mem.At[uint32](mem.SliceAddr(w.Payload())))
}

// CharOffset returns where character n of an atom or a string starts, in bytes
// and in constant time. n counts from 0, and may be the length.
func CharOffset(w Word, n int) int {
	text := Text(w)
	if len(text) == CharCount(w) {
		return n
	}
	offset := 0
	if n >= milestoneGap {
		end := mem.SliceAddr(mem.Bytes(text)) + mem.Addr(len(text))
		offset = int(*mem.At[uint32](end + mem.Addr(n/milestoneGap-1)*4))
	}
	return skipChars(text, offset, n%milestoneGap)
}

func skipChars(text string, offset, n int) int {
	for range n {
		offset++
		for offset < len(text) && !utf8.RuneStart(text[offset]) {
			offset++
		}
	}
	return offset
}

func countChars(text string) uint32 {
	var n uint32
	for i := range len(text) {
		if text[i]&0xC0 != 0x80 {
			n++
		}
	}
	return n
}

func milestoneCount(text string, chars uint32) uint32 {
	if chars == uint32(len(text)) {
		return 0
	}
	return chars / milestoneGap
}

func storedSize(text string, chars uint32) uint32 {
	return uint32(len(text)) + 4*milestoneCount(text, chars)
}

// CopyText is copy, but quicker on short text for the reason that CopyCells gives.
func CopyText(to []byte, text string) {
	if len(text) > 24 {
		copy(to, text)
		return
	}
	for i := range len(text) {
		to[i] = text[i]
	}
}

func storeText(to mem.Addr, text string, chars uint32) {
	CopyText(mem.Slice[byte](to, len(text)), text)
	milestones := mem.Slice[uint32](to+mem.Addr(len(text)), int(milestoneCount(text, chars)))
	offset := 0
	for i := range milestones {
		offset = skipChars(text, offset, milestoneGap)
		milestones[i] = uint32(offset)
	}
}
