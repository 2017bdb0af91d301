package stream

import (
	"unicode/utf8"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/wasi"
)

// EOF is what Peek and Read give at the end of a stream, as often as they are asked.
const EOF rune = -1

var (
	marked *Stream
	mark   Position

	overText Stream
)

func init() { overText.buffer.Scratch() }

// OverText returns a source that holds a copy of text. It has no term, needs no
// closing, and lasts until the next call or the end of the built-in.
func OverText(text string) *Stream {
	s := &overText
	buffer := s.buffer
	s.start(inMemory, vm.Atom("read"))
	s.id, s.buffer = -1, buffer
	s.buffer.Truncate(0)
	copy(s.buffer.Extend(len(text)), text)
	return s
}

// Mark starts a read: see the package comment. It applies the eof_action of a
// stream that is past its end. One stream at a time has a mark.
func (s *Stream) Mark() {
	s.beginRead()
	marked, mark = s, s.Position()
}

// Unmark ends the read that Mark started.
func Unmark() { marked = nil }

func rewind() {
	if marked != nil && vm.Unwound.Cause != vm.Thrown {
		marked.Return(mark)
	}
	marked = nil
}

// Return goes back to a position that s has had since its mark.
func (s *Stream) Return(p Position) {
	s.next, s.past = int(p.Bytes-s.origin), false
	s.chars, s.line, s.column = p.Chars, p.Line, p.Column
}

func (s *Stream) beginRead() {
	if !s.past {
		return
	}
	if s.eofAction == vm.Atom("error") {
		vm.PermissionError("input", "past_end_of_stream", s.Term())
	}
	if s.eofAction == vm.Atom("reset") {
		s.past, s.drained = false, s.fd == inMemory
	}
}

// PassEnd records that the program was told of the end of the stream.
func (s *Stream) PassEnd() { s.past = true }

// plain returns the next byte if it is buffered and stands for a printable ASCII character, or else 0.
//
//wasm:inline
func (s *Stream) plain() rune {
	if s.next < s.buffer.Len() && s.encoding < utf16BE {
		if b := *s.buffer.At(s.next); b-' ' < utf8.RuneSelf-' ' {
			return rune(b)
		}
	}
	return 0
}

// nextChar is charAt(0), but first passes a byte-order mark that was too early to wait for.
func (s *Stream) nextChar() (rune, int) {
	if s.skipsBOMLate && s.next == 0 && s.origin == 0 && s.isUnicode() {
		s.skipBOM()
	}
	return s.charAt(0)
}

// Peek returns the next character, or EOF. It is never a surrogate.
func (s *Stream) Peek() rune {
	c := s.plain()
	if c == 0 {
		c, _ = s.nextChar()
	}
	return c
}

// PeekAt returns the character that n others come before. PeekAt(0) is Peek().
func (s *Stream) PeekAt(n int) rune {
	c, offset := s.nextChar()
	for ; n > 0 && c != EOF; n-- {
		var size int
		c, size = s.charAt(offset)
		offset += size
	}
	return c
}

// Read consumes the next character and returns it, or returns EOF.
func (s *Stream) Read() rune {
	if c := s.plain(); c != 0 {
		s.SkipPlain(1)
		return c
	}
	c, size := s.nextChar()
	if c >= utf8.RuneSelf && size == 1 && s.encoding == utf8Encoding && s.guessed.Line == 0 {
		s.guessed = s.Position()
	}
	if c != EOF {
		s.next += size
		s.count(c)
	}
	return c
}

// Ahead returns some of the unread bytes, perhaps none, for a quick scan. A
// printable ASCII byte among them is that character. They last until the next
// Peek or Read.
func (s *Stream) Ahead() []byte {
	if s.encoding >= utf16BE {
		return nil
	}
	return s.buffer.Items()[s.next:]
}

// SkipPlain consumes n printable ASCII characters that Ahead showed.
func (s *Stream) SkipPlain(n int) {
	s.next += n
	s.column += n
	s.chars += int64(n)
}

// byteAt returns the byte that offset unread bytes come before, or EOF.
func (s *Stream) byteAt(offset int) rune {
	for s.next+offset >= s.buffer.Len() {
		if s.drained {
			return EOF
		}
		s.fill()
	}
	return rune(*s.buffer.At(s.next + offset))
}

// fill reads more of the file, and drops the bytes that no read can return to.
func (s *Stream) fill() {
	spent := s.next
	if marked == s {
		spent = int(mark.Bytes - s.origin)
	}
	s.drop(spent)
	s.next -= spent
	kept := s.buffer.Len()
	s.buffer.Reserve(bufferSize)
	vm.CheckPoints(bufferSize / 4)
	if s.mayBlock {
		s.prepareToBlock()
	}
	n, errno := s.receive(s.origin+int64(kept), s.buffer.Extend(bufferSize))
	s.buffer.Truncate(kept)
	switch errno {
	case wasi.Interrupted:
		vm.CheckNow()
	case wasi.TryAgain:
		s.awaitInput()
	default:
		s.check("read", errno)
		s.buffer.Truncate(kept + n)
		s.drained = n == 0
	}
}

func (s *Stream) receive(offset int64, into []byte) (int, wasi.Errno) {
	if s.original != nil {
		return s.original.readAt(offset, into)
	}
	return wasi.Read(s.fd, into)
}

// drop removes the first n bytes of the buffer.
func (s *Stream) drop(n int) {
	if n != 0 {
		bytes := s.buffer.Items()
		s.buffer.Truncate(copy(bytes, bytes[n:]))
		s.origin += int64(n)
	}
}
