package stream

import (
	"unicode/utf8"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

const unlimited = layout.MaxInt

var gathered arena.Vector[byte]

func init() {
	gathered.Scratch()
	vm.Define2("$read_line", readLine)
	vm.Define2("read_line_to_string", readLineToString)
	vm.Define2("read_line_to_codes", readLineToCodes)
	vm.Define3("read_string", readString3)
	vm.Define5("read_string", readString5)
	vm.Define3("peek_string", peekString)
	vm.Define3("read_pending_codes", readPendingCodes)
	vm.Define1("fill_buffer", fillBuffer)
	vm.Define2("$put_text", putText)
}

func gatheredText() string { return mem.String(gathered.Items()) }

func contains(set string, c rune) bool {
	for _, member := range set {
		if member == c {
			return true
		}
	}
	return false
}

// gather reads up to limit characters for gatheredText. It stops early at the
// end or after a separator, and returns EOF or that separator; otherwise 0.
func (s *Stream) gather(limit int64, separators string) rune {
	gathered.Truncate(0)
	var special [utf8.RuneSelf / 64]uint64
	special[0] = 1<<' ' - 1
	for i := range len(separators) {
		if b := separators[i]; b < utf8.RuneSelf {
			special[b/64] |= 1 << (b % 64)
		}
	}
	for limit > 0 {
		ahead, n := s.Ahead(), 0
		ahead = ahead[:min(int64(len(ahead)), limit)]
		for n < len(ahead) && ahead[n] < utf8.RuneSelf && special[ahead[n]/64]>>(ahead[n]%64)&1 == 0 {
			n++
		}
		appendText(&gathered, mem.String(ahead[:n]))
		s.SkipPlain(n)
		if limit -= int64(n) + 1; limit < 0 {
			break
		}
		c := s.Read()
		if c == EOF || contains(separators, c) {
			return c
		}
		appendRune(&gathered, c)
		vm.CheckPoint()
	}
	return 0
}

// deliver ends a read that Mark started.
func deliver(result, value Word) bool {
	ok := vm.Unify(result, value)
	Unmark()
	return ok
}

// gatherLine marks s and gathers a line without its ending. It reports false at the end of the stream.
func (s *Stream) gatherLine() bool {
	s.Mark()
	if s.gather(unlimited, "\n") == EOF && gathered.Len() == 0 {
		s.past = true
		return false
	}
	if gathered.Len() > 0 && *gathered.Last() == '\r' {
		gathered.Pop()
	}
	return true
}

// readLine is '$read_line'(+Stream, -String): read_line_to_string/2 by a name that programs do not redefine.
func readLine(w, result Word) bool { return readLineToString(w, result) }

// readLineToString is read_line_to_string(+Stream, -String): reads a line
// without its LF or CRLF, or end_of_file.
func readLineToString(w, result Word) bool {
	if Input(w).gatherLine() {
		return deliver(result, vm.NewString(gatheredText()))
	}
	return deliver(result, vm.Atom("end_of_file"))
}

// readLineToCodes is read_line_to_codes(+Stream, -Codes): as read_line_to_string/2, for a list of codes.
func readLineToCodes(w, result Word) bool {
	if Input(w).gatherLine() {
		return deliver(result, gatheredCodes(vm.Nil()))
	}
	return deliver(result, vm.Atom("end_of_file"))
}

func gatheredCodes(tail Word) Word {
	var codes vm.ListBuilder
	for _, c := range gatheredText() {
		vm.CheckPoint()
		codes.Add(vm.Int(int64(c)))
	}
	return codes.End(tail)
}

// readString3 is read_string(+Stream, ?Length, -String): reads up to Length
// characters, or else all that are left, and counts them.
func readString3(w, length, result Word) bool {
	s, limit := anyInput(w), int64(unlimited)
	if !length.IsVar() {
		limit = vm.MustNatural(length)
	}
	s.Mark()
	s.gather(limit, "")
	text := vm.NewString(gatheredText())
	if !length.IsVar() {
		return deliver(result, text)
	}
	return deliver(vm.Cons(length, result), vm.Cons(vm.Int(int64(vm.CharCount(text))), text))
}

// readString5 is read_string(+Stream, +Separators, +Pad, -Separator, -String):
// reads up to one of the Separators, whose code is Separator, or to the end,
// which is -1. It strips the characters in Pad from both ends of String.
func readString5(w, separators, pad, separator, result Word) bool {
	s, padding := anyInput(w), vm.StringText(vm.NewString(charSet(pad)))
	stops := charSet(separators)
	s.Mark()
	for contains(padding, s.Peek()) {
		vm.CheckPoint()
		s.Read()
	}
	stop := s.gather(unlimited, stops)
	text := gatheredText()
	for text != "" {
		c, size := utf8.DecodeLastRuneInString(text)
		if !contains(padding, c) {
			break
		}
		text = text[:len(text)-size]
	}
	return deliver(vm.Cons(separator, result), vm.Cons(vm.Int(int64(stop)), vm.NewString(text)))
}

func charSet(w Word) string {
	if w == vm.Nil() {
		return ""
	}
	return TextOf(w, "text")
}

// peekString is peek_string(+Stream, +Length, -String): String is the next
// Length characters, or all that are left, which stay unread.
func peekString(w, length, result Word) bool {
	s, limit := anyInput(w), vm.MustNatural(length)
	s.Mark()
	s.gather(limit, "")
	s.Return(mark)
	return deliver(result, vm.NewString(gatheredText()))
}

// readPendingCodes is read_pending_codes(+Stream, -Codes, ?Tail): reads a block
// of at least one character. At the end, both Codes and Tail are [].
func readPendingCodes(w, result, tail Word) bool {
	const blockSize = 4096
	s := anyInput(w)
	s.Mark()
	if s.Peek() == EOF {
		return deliver(vm.Cons(result, tail), vm.Cons(vm.Nil(), vm.Nil()))
	}
	gathered.Truncate(0)
	for s.next < s.buffer.Len() && gathered.Len() < blockSize {
		appendRune(&gathered, s.Read())
	}
	return deliver(result, gatheredCodes(tail))
}

// fillBuffer is fill_buffer(+Stream): waits until Stream has input, or has ended.
func fillBuffer(w Word) bool {
	anyInput(w).byteAt(0)
	return true
}

// putText is '$put_text'(+Stream, +Text): writes Text, even to a binary stream.
func putText(w, text Word) bool {
	anyOutput(w).WriteString(TextOf(text, "text"))
	return true
}
