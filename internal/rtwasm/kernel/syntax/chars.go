package syntax

import (
	"unicode/utf8"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
)

// class is the part that a character plays outside quotes.
type class byte

// The values are the letters of asciiClasses.
const (
	illegal     class = '?'
	blank       class = ' '
	small       class = 'a' // starts a name
	capital     class = 'A' // starts a variable
	digit       class = '0'
	follower    class = '_' // continues a name, but starts none
	symbol      class = '+'
	solo        class = '!' // a name by itself
	punctuation class = '('
	quote       class = '"'
	curlyQuote  class = '`'
)

const asciiClasses = `?????????     ??????????????????` +
	` !"++?+"((++(+++0000000000+!++++` +
	`+AAAAAAAAAAAAAAAAAAAAAAAAAA(+(+A` +
	`"aaaaaaaaaaaaaaaaaaaaaaaaaa(((+?`

const (
	endOfText     rune = -1
	byteOrderMark rune = 0xFEFF
	zeroWidth     rune = 0x200B
)

// classOf returns the class of c in the text being read or written.
func classOf(c rune) class { return defaultClass(roleOf(c)) }

func defaultClass(c rune) class {
	if uint32(c) < utf8.RuneSelf {
		return class(asciiClasses[c])
	}
	return unicodeClass(c)
}

func (k class) isAlphanumeric() bool {
	return k == small || k == capital || k == digit || k == follower
}

func isDigit(c rune) bool { return c >= '0' && c <= '9' }

// digitValue returns the value of c as a digit, or 36 if it is none in any radix.
func digitValue(c rune) int {
	switch lower := c | 0x20; {
	case isDigit(c):
		return int(c - '0')
	case lower >= 'a' && lower <= 'z':
		return int(lower-'a') + 10
	}
	return 36
}

// The control characters from 7 to 13 have these letters as escapes.
const (
	controlLetters      = "abtnvfr"
	firstLettered  rune = '\a'
)

func firstRune(text string) rune {
	c, _ := utf8.DecodeRuneInString(text)
	return c
}

func appendRune(out *arena.Vector[byte], c rune) {
	if uint32(c) < utf8.RuneSelf {
		out.Push(byte(c))
	} else {
		utf8.EncodeRune(out.Extend(utf8.RuneLen(c)), c)
	}
}

func appendText(out *arena.Vector[byte], text string) { copy(out.Extend(len(text)), text) }
