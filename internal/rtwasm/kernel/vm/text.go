package vm

import (
	"math/bits"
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
//
//wasm:opens unicode
func NewString(text string) Word { return NewFamiliarString(text) }

// NewFamiliarString is to NewString as InternFamiliar is to Intern.
func NewFamiliarString(text string) Word {
	chars := uint32(CountChars(text))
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

// eightAt and fourAt take text several bytes at a time. Wasm needs no alignment.
func eightAt(text string, i int) *uint64 { return mem.At[uint64](mem.SliceAddr(mem.Bytes(text[i:]))) }

func fourAt(text string, i int) *uint32 { return mem.At[uint32](mem.SliceAddr(mem.Bytes(text[i:]))) }

//wasm:inline
func sameText(a, b string) bool {
	n := len(a)
	switch {
	case n != len(b):
		return false
	case n < 4:
		return a == b
	case n < 8:
		return *fourAt(a, 0) == *fourAt(b, 0) && *fourAt(a, n-4) == *fourAt(b, n-4)
	}
	for i := 0; i < n-8; i += 8 {
		if *eightAt(a, i) != *eightAt(b, i) {
			return false
		}
	}
	return *eightAt(a, n-8) == *eightAt(b, n-8)
}

// SameText is a == b, but quicker on long text, for which it charges.
//
//wasm:noinline
func SameText(a, b string) bool {
	ChargeBytes(uint32(min(len(a), len(b))))
	return sameText(a, b)
}

// CountChars returns the number of characters in valid UTF-8.
func CountChars(text string) int {
	n := len(text)
	ChargeBytes(uint32(n))
	for ; len(text) >= 8; text = text[8:] {
		eight := *eightAt(text, 0)
		n -= bits.OnesCount64(eight &^ (eight << 1) & 0x8080808080808080)
	}
	for i := range len(text) {
		if !utf8.RuneStart(text[i]) {
			n--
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

// CopyText is copy between ranges that do not overlap, but quicker on short text for the reason that CopyCells gives.
func CopyText(to []byte, text string) {
	switch n, target := len(text), mem.String(to); {
	case n > 64:
		ChargeBytes(uint32(n))
		copy(to, text)
	case n >= 8:
		for i := 0; i < n-8; i += 8 {
			*eightAt(target, i) = *eightAt(text, i)
		}
		*eightAt(target, n-8) = *eightAt(text, n-8)
	case n >= 4:
		*fourAt(target, 0), *fourAt(target, n-4) = *fourAt(text, 0), *fourAt(text, n-4)
	case n > 0:
		to[0], to[n>>1], to[n-1] = text[0], text[n>>1], text[n-1]
	}
}

func storeText(to mem.Addr, text string, chars uint32) {
	CopyText(mem.Slice[byte](to, len(text)), text)
	milestones := mem.Slice[uint32](to+mem.Addr(len(text)), int(milestoneCount(text, chars)))
	offset := 0
	for i := range milestones {
		Charge(4)
		offset = skipChars(text, offset, milestoneGap)
		milestones[i] = uint32(offset)
	}
}
