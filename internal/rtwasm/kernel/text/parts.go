package text

import (
	"unicode"
	"unicode/utf8"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
)

func init() {
	vm.Define5("$sub_atom", subAtom)
	vm.Define5("$sub_string", subString)
	vm.Define4("$text_index", textIndex)
	vm.Define3("sub_atom_icasechk", subAtomIgnoringCase)
	vm.Define3("string_code", stringCode)
	vm.Define3("get_string_code", getStringCode)
	vm.Define4("split_string", splitString)
	vm.Define2("$normalize_space", normalizeSpace)
}

// slice returns the characters of text from one position up to another.
func slice(text Word, from, to int) string {
	s := vm.Text(text)
	if len(s) == vm.CharCount(text) {
		return s[from:to]
	}
	return s[vm.CharOffset(text, from):vm.CharOffset(text, to)]
}

// subAtom is '$sub_atom'(+Atom, ?Before, ?Length, ?After, ?Sub): the
// deterministic modes of sub_atom/5. In the others it only checks the arguments.
func subAtom(whole, before, length, after, part Word) bool {
	text := ofAtom(whole)
	if !part.IsVar() {
		part = ofAtom(part)
	}
	return AsAtom.sub(text, before, length, after, part)
}

// subString is '$sub_string'(+Text, ?Before, ?Length, ?After, ?Sub): like '$sub_atom'/5.
func subString(whole, before, length, after, part Word) bool {
	return AsString.sub(ofAny(whole), before, length, after, textOrVar(part))
}

const unknown = -1

func countOrUnknown(t Word) int64 {
	if t.IsVar() {
		return unknown
	}
	return vm.MustCount(t)
}

func (f Form) sub(text, before, length, after, part Word) bool {
	b, l, a := countOrUnknown(before), countOrUnknown(length), countOrUnknown(after)
	total := int64(vm.CharCount(text))
	if !part.IsVar() {
		l = int64(vm.CharCount(part))
	}
	switch {
	case b != unknown && l != unknown:
		a = total - b - l
	case b != unknown && a != unknown:
		l = total - b - a
	case l != unknown && a != unknown:
		b = total - l - a
	default:
		return max(b, l, a) <= total
	}
	if min(b, l, a) < 0 {
		return false
	}
	if s := slice(text, int(b), int(b+l)); part.IsVar() {
		if !vm.Unify(part, f.Make(s)) {
			return false
		}
	} else if s != vm.Text(part) {
		return false
	}
	return vm.Unify(before, vm.Int(b)) && vm.Unify(length, vm.Int(l)) && vm.Unify(after, vm.Int(a))
}

// textIndex is '$text_index'(+Text, +Part, +From, -At): At is the first position,
// not before From, at which Part occurs in Text.
func textIndex(whole, part, from, at Word) bool {
	text, start := whole, vm.MustCount(from)
	if !isText(text) {
		text = ofAny(whole)
	}
	if !isText(part) {
		part = ofAny(part)
	}
	if start > int64(vm.CharCount(text)) {
		return false
	}
	rest := vm.Text(text)[vm.CharOffset(text, int(start)):]
	offset := index(rest, vm.Text(part))
	return offset >= 0 && vm.Unify(at, vm.Int(start+int64(vm.CountChars(rest[:offset]))))
}

// index returns the byte offset of the first part in s, or -1. It keeps a rolling
// hash (Karp and Rabin), so near misses do not make it quadratic.
func index(s, part string) int {
	const base = 16777619
	n := len(part)
	if n > len(s) {
		return -1
	}
	if n == 1 {
		return indexByte(s, part[0])
	}
	vm.CheckPoints(int32(n>>4) + 1)
	var wanted, window uint32
	leaving := uint32(1)
	for i := range n {
		wanted, window, leaving = wanted*base+uint32(part[i]), window*base+uint32(s[i]), leaving*base
	}
	for at := 0; ; at++ {
		if window == wanted && vm.SameText(s[at:at+n], part) {
			return at
		}
		if at+n == len(s) {
			return -1
		}
		if at&1023 == 1023 {
			vm.CheckPoints(64)
		}
		window = window*base + uint32(s[at+n]) - leaving*uint32(s[at])
	}
}

func indexByte(s string, b byte) int {
	at := 0
	for at < len(s) && s[at] != b {
		at++
	}
	if vm.CheckPoints(int32(at>>5) + 1); at == len(s) {
		return -1
	}
	return at
}

// subAtomIgnoringCase is sub_atom_icasechk(+Text, ?Start, +Part): Part occurs in
// Text after Start characters, in any case. Only the first occurrence counts.
func subAtomIgnoringCase(whole, start, part Word) bool {
	text := vm.NewString(inCase(unicode.LowerCase, whole))
	part = vm.NewString(inCase(unicode.LowerCase, part))
	if start.IsVar() {
		return textIndex(text, part, vm.Int(0), start)
	}
	return textIndex(text, part, start, start)
}

// stringCode is string_code(+Index, +Text, -Code): Code is character Index of
// Text, counted from 1. It fails if there is none.
func stringCode(position, t, code Word) bool {
	n, text := vm.MustCount(position), ofAny(t)
	if n < 1 || n > int64(vm.CharCount(text)) {
		return false
	}
	return vm.Unify(code, vm.Int(int64(firstChar(vm.Text(text)[vm.CharOffset(text, int(n-1)):]))))
}

// getStringCode is get_string_code(+Index, +Text, -Code): like string_code/3,
// but an index out of range is a domain error.
func getStringCode(position, t, code Word) bool {
	n, text := vm.MustInt(position), ofAny(t)
	if length := int64(vm.CharCount(text)); n < 1 || n > length {
		vm.ThrowError(vm.Term2("domain_error", vm.Term2("range", vm.Int(1), vm.Int(length)), position))
	}
	return stringCode(position, text, code)
}

// splitString is split_string(+Text, +Separators, +Padding, -Fields): Fields are
// the strings between the characters of Separators, with those of Padding taken
// off both ends. Separators that are also padding count once when adjacent.
func splitString(t, separators, padding, fields Word) bool {
	s, ends, pad := Of(t), Of(separators), Of(padding)
	s = trimEnd(s, pad)
	var list vm.ListBuilder
	for {
		s = s[span(s, pad, true):]
		end := span(s, ends, false)
		list.Add(vm.NewString(trimEnd(s[:end], pad)))
		if end == len(s) {
			return vm.Unify(fields, list.End(vm.Nil()))
		}
		s = s[end+utf8.RuneLen(firstChar(s[end:])):]
	}
}

// span returns how many bytes at the front of s are all inside set, or all outside.
func span(s, set string, inside bool) int {
	for at, c := range s {
		if contains(set, c) != inside {
			return at
		}
	}
	return len(s)
}

func trimEnd(s, set string) string {
	for s != "" {
		c, size := utf8.DecodeLastRuneInString(s)
		if !contains(set, c) {
			break
		}
		s = s[:len(s)-size]
	}
	return s
}

func contains(set string, c rune) bool {
	vm.CheckPoints(int32(len(set)>>4) + 1)
	for _, member := range set {
		if member == c {
			return true
		}
	}
	return false
}

// normalizeSpace is '$normalize_space'(+Text, -String): String is the words of
// Text, with one space between them.
func normalizeSpace(t, result Word) bool {
	s, gap := vm.Text(ofAny(t)), false
	buffer.Truncate(0)
	for _, c := range s {
		if isSpace(c) {
			vm.CheckPoint()
			gap = buffer.Len() > 0
			continue
		}
		if gap {
			buffer.Push(' ')
		}
		gap = false
		AppendChar(&buffer, c)
	}
	return AsString.unify(result, buffered())
}
