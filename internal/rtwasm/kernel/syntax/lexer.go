package syntax

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// kind is the kind of a token. That of a bracket, a comma or a bar is the character itself.
type kind uint8

const (
	nameToken     kind = iota
	numberToken        // never negative: the parser applies a minus sign
	variableToken      // its value is the variable
	textToken          // its value is what the double or back quotes stand for
	badToken           // its value says what is wrong
	fullStop
	endOfInput
)

type token struct {
	value    Word
	start    int // offsets in the source
	end      int
	kind     kind
	adjacent bool // no layout comes before it
	quoted   bool
}

func (t *token) isLast() bool { return t.kind == fullStop || t.kind == endOfInput }

// opensArguments reports whether t makes the name before it a functor.
func (t *token) opensArguments() bool { return t.kind == '(' && t.adjacent }

var (
	// reading is the dialect of the text being read.
	reading dialect

	// cursor is the offset of the next character to scan.
	cursor int

	// spelling collects the text of a token.
	spelling arena.Vector[byte]
)

func init() { spelling.Scratch() }

func spelled() string { return mem.String(spelling.Items()) }

// peek returns the character so far past the cursor, as it reads outside quotes.
func peek(distance int) rune {
	c := charAt(cursor + distance)
	if source.converts {
		return converted(c)
	}
	return c
}

// scan reads the next token into t.
func scan(t *token) {
	vm.CheckPoint()
	before := cursor
	closed := skipLayout()
	t.start, t.adjacent, t.quoted, t.kind = cursor, cursor == before, false, nameToken
	spelling.Truncate(0)
	if closed {
		scanAfterLayout(t)
	} else {
		t.reject(vm.Atom("end_of_file_in_block_comment"))
		skipToEndOfText()
	}
	t.end = cursor
}

func (t *token) reject(why Word) { t.kind, t.value = badToken, why }

func scanAfterLayout(t *token) {
	switch c := peek(0); classOf(c) {
	case small:
		spellWord()
		t.value = vm.Intern(spelled())
	case capital:
		if spellWord(); reading.varPrefix && c != '_' {
			t.value = vm.Intern(spelled())
		} else {
			t.kind, t.value = variableToken, variableNamed(spelled(), t.start)
		}
	case digit:
		if isDigit(c) {
			scanNumber(t)
		} else {
			scanOther(t, c)
		}
	case symbol:
		scanSymbols(t)
	case quote:
		scanQuoted(t, c)
	case solo:
		cursor++
		t.value = vm.CharAtom(c)
	case punctuation:
		cursor++
		t.kind, t.value = kind(c), vm.CharAtom(c)
	case curlyQuote:
		cursor++
		t.reject(vm.Term1("curly_quote", vm.CharAtom(c)))
	default:
		scanOther(t, c)
	}
}

func scanOther(t *token, c rune) {
	switch role := roleOf(c); {
	case c == endOfText:
		t.kind = endOfInput
	case role != c && role == roleCharsQuote:
		scanQuoted(t, c)
	case role != c && role == roleASCII && charAt(cursor+1) != endOfText:
		t.kind, t.value = numberToken, vm.Int(int64(charAt(cursor+1)))
		cursor += 2
	default:
		cursor++
		t.reject(vm.Term1("illegal_character", vm.Int(int64(c))))
	}
}

func spellWord() {
	for c := peek(0); classOf(c).isAlphanumeric(); c = peek(0) {
		vm.CheckPoint()
		appendRune(&spelling, c)
		cursor++
	}
}

func scanSymbols(t *token) {
	for c := peek(0); classOf(c) == symbol; c = peek(0) {
		vm.CheckPoint()
		appendRune(&spelling, c)
		cursor++
	}
	if c := peek(0); cursor == t.start+1 && roleOf(peek(-1)) == '.' &&
		(classOf(c) == blank || roleOf(c) == '%' || c == endOfText) {
		t.kind = fullStop
		return
	}
	t.value = vm.Intern(spelled())
}

// skipLayout passes white space and comments. At a comment that never closes
// it stops, and answers false.
func skipLayout() bool {
	for {
		start := cursor
		switch c := roleOf(peek(0)); {
		case defaultClass(c) == blank:
			cursor++
			continue
		case c == '%':
			for c != '\n' && c != '\r' && c != endOfText {
				cursor++
				c = roleOf(charAt(cursor))
			}
		case c == '/' && roleOf(peek(1)) == '*':
			length := 2
			for roleOf(peek(length)) != '*' || roleOf(peek(length+1)) != '/' {
				if peek(length) == endOfText {
					return false
				}
				length++
			}
			cursor += length + 2
		default:
			return true
		}
		if reading.comments {
			noteComment(start)
		}
	}
}

func skipToEndOfText() {
	for charAt(cursor) != endOfText {
		cursor++
	}
}

// variable is a named variable of the term being read.
type variable struct {
	name, value Word
	start       int // the offset of its first occurrence
	repeated    bool
}

var (
	variables arena.Vector[variable]

	// variableIndex maps atom indexes into variables, once those are too many
	// to search. It is never cleared: an entry counts if it leads to its own atom.
	variableIndex arena.Vector[uint32]
)

const fewVariables = 16

func init() {
	variables.Scratch()
	variableIndex.Scratch()
}

func variableNamed(text string, start int) Word {
	if text == "_" {
		return vm.NewVar()
	}
	name := vm.Intern(text)
	for i := range min(variables.Len(), fewVariables) {
		if v := variables.At(i); v.name == name {
			v.repeated = true
			return v.value
		}
	}
	if variables.Len() >= fewVariables {
		index := int(name.AtomIndex())
		variableIndex.Extend(max(index+1-variableIndex.Len(), 0))
		entry := variableIndex.At(index)
		if *entry < uint32(variables.Len()) && variables.At(int(*entry)).name == name {
			v := variables.At(int(*entry))
			v.repeated = true
			return v.value
		}
		*entry = uint32(variables.Len())
	}
	variables.Push(variable{name: name, value: vm.NewVar(), start: start})
	return variables.Last().value
}
