package stream

import (
	"unicode/utf8"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/wasi"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

func init() {
	vm.Define2("$open_source", openSource)
	vm.Define3("$open_source_text", openSourceText)
	vm.Define4("$source_line", sourceLine)
	vm.Define3("$guessed_encoding", guessedEncoding)
}

// openSource is '$open_source'(+File, -Stream): opens program text, however it was saved.
func openSource(file, result Word) bool {
	s := newDraft(result, vm.Atom("read"))
	s.openFile(file, 0)
	s.beginSource()
	publish(result)
	return true
}

// openSourceText is '$open_source_text'(+Name, +Text, -Stream): '$open_source'/2 for text in memory.
func openSourceText(name, text, result Word) bool {
	s := draftOverText(text, result)
	appendText(&s.name, TextOf(name, "text"))
	s.beginSource()
	publish(result)
	return true
}

func (s *Stream) beginSource() {
	s.source, s.newline, s.eofAction = true, vm.Atom("detect"), vm.Atom("eof_code")
	s.skipBOM()
	// A program starts with an ASCII character, of which UTF-16 has a zero half.
	if first, second := s.byteAt(0), s.byteAt(1); !s.hasBOM && s.fd != inMemory {
		if first == 0 && second > 0 {
			s.encoding = utf16BE
		} else if first > 0 && second == 0 {
			s.encoding = utf16LE
		}
	}
	s.quoted[1] = s.Position()
	if s.Peek() == '#' && s.PeekAt(1) == '!' {
		s.skipLine()
	}
}

// skipLine reports whether it found a newline.
func (s *Stream) skipLine() bool {
	for {
		if c := s.Read(); c == '\n' || c == EOF {
			return c == '\n'
		}
	}
}

// guessedEncoding is '$guessed_encoding'(+Stream, -Line, -Column): Stream has
// taken bytes that are not UTF-8 as Latin-1, first at this place, counted from 1.
func guessedEncoding(w, line, column Word) bool {
	s := find(w)
	return s != nil && s.guessed.Line != 0 &&
		vm.Unify(line, vm.Int(int64(s.guessed.Line))) && vm.Unify(column, vm.Int(int64(s.guessed.Column)+1))
}

// quoter reads the lines of a source without disturbing it.
var quoter Stream

func init() { quoter.buffer.Scratch() }

// sourceLine is '$source_line'(+Stream, +Line, +Skip, -String): String is up to 240 characters
// of a line of an open source, counted from 1, after its first Skip. It fails if there
// is no such line, or the source is a pipe.
func sourceLine(w, number, skip, result Word) bool {
	const longest = 240
	s, line, column := Input(w), int(vm.MustInt(number)), int(vm.MustInt(skip))
	if !s.source || !s.reposition || line < 1 {
		return false
	}
	// Diagnostics come in order, but for steps back within a clause. So the search
	// goes on from the latest place quoted that is not too far.
	from := Position{Line: 1}
	for _, p := range s.quoted {
		if p.Line != 0 && (p.Line < line || p.Line == line && p.Column <= column) {
			from = p
		}
	}
	q := s.secondReader(from)
	if from.Bytes == 0 && s.hasBOM {
		q.Read()
		q.column = 0
	}
	for q.line < line {
		if !q.skipLine() {
			return false
		}
	}
	for q.column < column && q.Peek() != '\n' && q.Peek() != EOF {
		q.Read()
	}
	s.quoted[0], s.quoted[1] = from, q.Position()
	q.gather(longest, "\n")
	return vm.Unify(result, vm.NewString(showControls(gatheredText())))
}

// showControls replaces the characters that would command a terminal.
func showControls(text string) string {
	const pictureOfNUL = '␀'
	repaired.Truncate(0)
	for _, c := range text {
		if c < ' ' && c != '\t' {
			c += pictureOfNUL
		} else if c >= 0x7F && c < 0xA0 {
			c = utf8.RuneError
		}
		appendRune(&repaired, c)
	}
	return mem.String(repaired.Items())
}

// secondReader returns a scratch stream over the same bytes as s, from p on.
func (s *Stream) secondReader(p Position) *Stream {
	q := &quoter
	buffer := q.buffer
	*q = *s
	q.buffer, q.original = buffer, s
	q.buffer.Truncate(0)
	q.origin, q.drained = p.Bytes, false
	q.Return(p)
	return q
}

// readAt reads from an offset, and leaves s as it was.
func (s *Stream) readAt(offset int64, into []byte) (int, wasi.Errno) {
	if s.fd == inMemory {
		return copy(into, s.buffer.Items()[offset:]), wasi.Success
	}
	if _, errno := wasi.Seek(s.fd, offset, wasi.FromStart); errno != wasi.Success {
		return 0, errno
	}
	n, errno := wasi.Read(s.fd, into)
	wasi.Seek(s.fd, s.origin+int64(s.buffer.Len()), wasi.FromStart)
	return n, errno
}
