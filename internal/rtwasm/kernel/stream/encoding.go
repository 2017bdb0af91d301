package stream

import (
	"unicode/utf16"
	"unicode/utf8"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

type encoding uint8

// In the encodings before utf16BE, an ASCII character is its own byte.
const (
	utf8Encoding encoding = iota
	latin1
	ascii
	octet
	utf16BE
	utf16LE
)

const byteOrderMark = "\uFEFF"

func (e encoding) name() Word {
	switch e {
	case latin1:
		return vm.Atom("iso_latin_1")
	case ascii:
		return vm.Atom("ascii")
	case octet:
		return vm.Atom("octet")
	case utf16BE:
		return vm.Atom("utf16be")
	case utf16LE:
		return vm.Atom("utf16le")
	default:
		return vm.Atom("utf8")
	}
}

func encodingNamed(name Word) encoding {
	switch vm.MustAtom(name) {
	case vm.Atom("text"), vm.Atom("default"), vm.Atom("UTF-8"), vm.Atom("utf-8"):
		return utf8Encoding
	case vm.Atom("unicode_be"):
		return utf16BE
	case vm.Atom("unicode_le"):
		return utf16LE
	}
	e := utf8Encoding
	for ; e.name() != name; e++ {
		if e == utf16LE {
			vm.DomainError("encoding", name)
		}
	}
	return e
}

// charAt decodes the character that offset unread bytes come before, and returns its size too.
func (s *Stream) charAt(offset int) (rune, int) {
	c, size := s.decode(offset)
	if c != '\r' || s.newline == vm.Atom("posix") {
		return c, size
	}
	if next, extra := s.decode(offset + size); next == '\n' {
		return '\n', size + extra
	}
	if s.source {
		return '\n', size
	}
	return c, size
}

func (s *Stream) decode(offset int) (rune, int) {
	c := s.byteAt(offset)
	switch {
	case c == EOF:
		return EOF, 0
	case s.encoding >= utf16BE:
		return s.decodeUTF16(offset)
	case c < utf8.RuneSelf || s.encoding != utf8Encoding:
		return c, 1
	}
	for !s.drained && !utf8.FullRune(s.buffer.Items()[s.next+offset:]) {
		s.fill()
	}
	return decodeLeniently(s.buffer.Items()[s.next+offset:])
}

// windows1252 holds the characters of the bytes 0x80 to 0x9F. Text that is said
// to be Latin-1 has them far more often than it has control codes.
var windows1252 = [32]uint16{
	'€', 0x81, '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', 0x8D, 'Ž', 0x8F,
	0x90, '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', 0x9D, 'ž', 'Ÿ',
}

// decodeLeniently decodes UTF-8, and takes a byte that is not UTF-8 as Latin-1.
func decodeLeniently(bytes []byte) (rune, int) {
	c, size := utf8.DecodeRune(bytes)
	switch {
	case c != utf8.RuneError || size != 1:
		return c, size
	case bytes[0] < 0xA0:
		return rune(windows1252[bytes[0]-0x80]), 1
	}
	return rune(bytes[0]), 1
}

func (s *Stream) unitAt(offset int) rune {
	first, second := s.byteAt(offset), s.byteAt(offset+1)
	switch {
	case second == EOF:
		return EOF
	case s.encoding == utf16BE:
		return first<<8 | second
	}
	return second<<8 | first
}

func (s *Stream) decodeUTF16(offset int) (rune, int) {
	c := s.unitAt(offset)
	if c == EOF {
		return utf8.RuneError, 1
	}
	if !utf16.IsSurrogate(c) {
		return c, 2
	}
	if c = utf16.DecodeRune(c, s.unitAt(offset+2)); c == utf8.RuneError {
		return c, 2
	}
	return c, 4
}

// skipBOM consumes a byte-order mark, and takes the encoding from it.
func (s *Stream) skipBOM() {
	switch first := s.byteAt(0); {
	case first == 0xEF && s.byteAt(1) == 0xBB && s.byteAt(2) == 0xBF:
		s.encoding, s.next = utf8Encoding, 3
	case first == 0xFE && s.byteAt(1) == 0xFF:
		s.encoding, s.next = utf16BE, 2
	case first == 0xFF && s.byteAt(1) == 0xFE:
		s.encoding, s.next = utf16LE, 2
	}
	s.hasBOM = s.next != 0
}

var encoded, repaired arena.Vector[byte]

func init() {
	encoded.Scratch()
	repaired.Scratch()
}

// FirstUnwritable returns the lowest character that the encoding of s lacks, or 0 if it has all.
func (s *Stream) FirstUnwritable() rune {
	switch s.encoding {
	case ascii:
		return utf8.RuneSelf
	case latin1, octet:
		return 0x100
	}
	return 0
}

// encode returns the bytes that stand for text in s.
func (s *Stream) encode(text string) string {
	encoded.Truncate(0)
	for _, c := range text {
		vm.CheckPoint()
		if c == '\n' && s.newline == vm.Atom("dos") {
			s.encodeChar('\r')
		}
		s.encodeChar(c)
	}
	return mem.String(encoded.Items())
}

func (s *Stream) encodeChar(c rune) {
	switch {
	case s.encoding == utf8Encoding:
		appendRune(&encoded, c)
	case s.encoding >= utf16BE:
		if c > 0xFFFF {
			var high rune
			high, c = utf16.EncodeRune(c)
			s.encodeUnit(high)
		}
		s.encodeUnit(c)
	case c < utf8.RuneSelf || c <= 0xFF && s.encoding != ascii:
		encoded.Push(byte(c))
	default:
		vm.RepresentationError("encoding")
	}
}

func (s *Stream) encodeUnit(unit rune) {
	bytes := encoded.Extend(2)
	if s.encoding == utf16BE {
		bytes[0], bytes[1] = byte(unit>>8), byte(unit)
	} else {
		bytes[0], bytes[1] = byte(unit), byte(unit>>8)
	}
}

func appendRune(out *arena.Vector[byte], c rune) {
	length := out.Len()
	out.Truncate(length + utf8.EncodeRune(out.Extend(utf8.UTFMax), c))
}

func appendText(out *arena.Vector[byte], text string) { copy(out.Extend(len(text)), text) }

// ValidText returns bytes from the host as valid UTF-8, which lasts as long as they do, up to the next call.
func ValidText(bytes []byte) string {
	plain := 0
	for plain < len(bytes) && bytes[plain] < utf8.RuneSelf {
		plain++
	}
	if vm.Charge(uint32(len(bytes)) / 8); plain == len(bytes) {
		return mem.String(bytes)
	}
	repaired.Truncate(0)
	for len(bytes) > 0 {
		c, size := decodeLeniently(bytes)
		appendRune(&repaired, c)
		bytes = bytes[size:]
	}
	return mem.String(repaired.Items())
}

// TextOf returns the text of an atom, a string, or a list of codes or
// characters, and raises a type error for anything else. It lasts until the next call.
func TextOf(w Word, wanted mem.Symbol) string {
	switch {
	case w.IsAtom(), w.IsString():
		vm.Charge(uint32(len(vm.Text(w))) / 8) // the caller goes through it
		return vm.Text(w)
	case !vm.IsCons(w):
		vm.Expected(wanted, w)
	}
	vm.MustList(w)
	repaired.Truncate(0)
	for list := w; list != vm.Nil(); list = list.Arg(1) {
		vm.CheckPoint()
		if item := list.Arg(0); isChar(item) {
			appendText(&repaired, vm.AtomText(item))
		} else if isCode(item) {
			appendRune(&repaired, rune(item.Int()))
		} else if item.IsVar() {
			vm.InstantiationError()
		} else {
			vm.TypeError(wanted, w)
		}
	}
	return mem.String(repaired.Items())
}

func isChar(w Word) bool { return w.IsAtom() && vm.CharCount(w) == 1 }

func isCode(w Word) bool {
	return w.IsInt() && uint64(w.Int()) <= utf8.MaxRune && utf8.ValidRune(rune(w.Int()))
}
