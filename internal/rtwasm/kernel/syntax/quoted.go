package syntax

import (
	"unicode/utf16"
	"unicode/utf8"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
)

// noCharacter is the value of an escape that stands for nothing.
const noCharacter rune = -2

// firstSpill is the offset of the first quote in this clause whose text runs
// over a line break, or -1. If the clause then makes no sense, that quote was
// most likely left open.
var firstSpill int

// scanQuoted reads the text between two quotes. It goes on past a bad escape,
// so that the rest of the text is not taken for tokens.
func scanQuoted(t *token, mark rune) {
	var fault Word
	cursor++
	for {
		c := charAt(cursor)
		if c == endOfText || c == '\n' && reading.strict {
			t.reject(unclosedQuote(mark))
			return
		}
		cursor++
		var why Word
		switch {
		case c == mark && charAt(cursor) == mark:
			cursor++
		case c == mark && fault != 0:
			t.reject(fault)
			return
		case c == mark:
			finishQuoted(t, mark)
			return
		case roleOf(c) == '\\':
			c, why = scanEscape()
		case c < ' ' && reading.strict:
			why = vm.Term1("illegal_character", vm.Int(int64(c)))
		case c == '\n' && firstSpill < 0:
			firstSpill = t.start
		}
		if fault == 0 {
			fault = why
		}
		if c != noCharacter {
			appendRune(&spelling, c)
		}
	}
}

func unclosedQuote(mark rune) Word { return vm.Term1("unclosed_quote", vm.CharAtom(mark)) }

func finishQuoted(t *token, mark rune) {
	switch roleOf(mark) {
	case roleCharsQuote:
		t.kind, t.value = textToken, textAs(vm.Atom("chars"), spelled())
	case '"':
		t.kind, t.value = textToken, textAs(reading.doubleQuotes, spelled())
	case '`':
		if reading.backQuotes == vm.Atom("error") {
			t.reject(vm.Atom("back_quotes"))
		} else {
			t.kind, t.value = textToken, textAs(reading.backQuotes, spelled())
		}
	default:
		t.quoted, t.value = true, vm.Intern(spelled())
	}
}

func textAs(form Word, text string) Word {
	switch form {
	case vm.Atom("string"):
		return vm.NewString(text)
	case vm.Atom("atom"):
		return vm.Intern(text)
	}
	var list vm.ListBuilder
	for _, c := range text {
		vm.CheckPoint()
		if form == vm.Atom("chars") {
			list.Add(vm.CharAtom(c))
		} else {
			list.Add(vm.Int(int64(c)))
		}
	}
	return list.End(vm.Nil())
}

// scanEscape reads what follows a backslash. It gives a character or
// noCharacter, and what is wrong or else 0.
func scanEscape() (value rune, fault Word) {
	c := charAt(cursor)
	switch {
	case c == endOfText:
		return noCharacter, vm.Atom("end_of_file")
	case digitValue(c) < 8:
		return scanNumericEscape(8)
	}
	cursor++
	switch roleOf(c) {
	case '\\', '\'', '"', '`':
		return c, 0
	case 'x':
		return scanNumericEscape(16)
	case '\n':
		for !reading.strict && (charAt(cursor) == ' ' || charAt(cursor) == '\t') {
			cursor++
		}
		return noCharacter, 0
	}
	for i := range len(controlLetters) {
		if c == rune(controlLetters[i]) {
			return firstLettered + rune(i), 0
		}
	}
	if !reading.strict {
		return scanExtendedEscape(c)
	}
	return noCharacter, undefinedEscape(c)
}

func undefinedEscape(c rune) Word { return vm.Term1("undefined_char_escape", vm.CharAtom(c)) }

func scanExtendedEscape(c rune) (value rune, fault Word) {
	switch c {
	case 'e':
		return '\x1b', 0
	case 's':
		return ' ', 0
	case 'c', 'z':
		for classOf(charAt(cursor)) == blank {
			cursor++
		}
		return noCharacter, 0
	case 'u':
		return scanUnicodeEscape(4)
	case 'U':
		return scanUnicodeEscape(8)
	}
	return noCharacter, undefinedEscape(c)
}

// scanCode reads at most limit digits. Too large a value stays too large.
func scanCode(radix, limit int) (code rune, digits int) {
	for ; digits < limit && digitValue(charAt(cursor)) < radix; digits++ {
		code = min(code*rune(radix)+rune(digitValue(charAt(cursor))), utf8.MaxRune+1)
		cursor++
	}
	return code, digits
}

func scanNumericEscape(radix int) (value rune, fault Word) {
	code, digits := scanCode(radix, 1<<30)
	closed := charAt(cursor) == '\\'
	if closed {
		cursor++
	}
	return checkedCode(code, digits > 0 && (closed || !reading.strict))
}

func scanUnicodeEscape(width int) (value rune, fault Word) {
	code, digits := scanCode(16, width)
	if utf16.IsSurrogate(code) && charAt(cursor) == '\\' && charAt(cursor+1) == 'u' {
		cursor += 2
		low, _ := scanCode(16, 4)
		if pair := utf16.DecodeRune(code, low); pair != utf8.RuneError {
			code = pair
		}
	}
	return checkedCode(code, digits == width)
}

func checkedCode(code rune, wellFormed bool) (value rune, fault Word) {
	switch {
	case !wellFormed:
		return noCharacter, vm.Atom("incomplete_escape")
	case !utf8.ValidRune(code):
		return noCharacter, vm.Atom("illegal_character_code")
	}
	return code, 0
}
