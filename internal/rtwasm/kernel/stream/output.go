package stream

import (
	"unicode/utf8"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/wasi"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// nowhere is the descriptor of a sink that keeps nothing.
const nowhere wasi.FD = -2

var oneChar [utf8.UTFMax]byte

// WriteRune writes one character.
func (s *Stream) WriteRune(c rune) {
	s.WriteString(mem.String(oneChar[:utf8.EncodeRune(oneChar[:], c)]))
}

// WriteString writes text, which must be valid UTF-8.
func (s *Stream) WriteString(text string) {
	if !s.appendWord(text) {
		s.writeText(text)
	}
}

// appendWord takes the common case: a little printable ASCII, which fits in a buffer that is in use.
//
//wasm:inline
func (s *Stream) appendWord(text string) bool {
	const longest = 32
	start, end := s.buffer.Len(), s.buffer.Len()+len(text)
	if len(text) > longest || end >= min(s.buffer.Cap(), bufferSize) || start == 0 && s.fd != inMemory ||
		s.encoding != utf8Encoding || s.buffering == vm.Atom("false") {
		return false
	}
	room := mem.Slice[byte](mem.AddrOf(s.buffer.At(start)), len(text))
	for i := range len(text) {
		if text[i]-' ' >= utf8.RuneSelf-' ' {
			return false
		}
		room[i] = text[i]
	}
	s.buffer.Truncate(end)
	s.chars, s.column = s.chars+int64(len(text)), s.column+len(text)
	vm.Commit()
	return true
}

//wasm:noinline
func (s *Stream) writeText(text string) {
	line := s.line
	vm.Charge(uint32(len(text)) / 8)
	if s.encoding == utf8Encoding && s.newline != vm.Atom("dos") {
		s.put(text)
	} else {
		s.put(s.encode(text))
	}
	for _, b := range mem.Bytes(text) {
		if b-' ' < utf8.RuneSelf-' ' {
			s.chars++
			s.column++
		} else if utf8.RuneStart(b) {
			s.count(rune(b))
		}
	}
	s.endWrite(s.line != line)
}

// put adds bytes to the buffer, or unwinds with nothing added.
func (s *Stream) put(bytes string) {
	if s.fd != inMemory && s.buffer.Len() == 0 {
		probeStandard()
		s.buffer.Reserve(bufferSize / 4)
	}
	vm.CopyText(s.buffer.Extend(len(bytes)), bytes)
	vm.Commit()
}

func (s *Stream) endWrite(endedLine bool) {
	if s.buffer.Len() >= bufferSize || s.buffering == vm.Atom("false") ||
		endedLine && s.buffering == vm.Atom("line") {
		s.Flush()
	}
}

// Flush sends the buffered output to the host.
func (s *Stream) Flush() {
	errno := s.send()
	for mustRetry(errno) {
		// A stop has come already, and its cleanup must not wait for a reader. Each return to the host tries again.
		if errno == wasi.Interrupted && (s.fd == wasi.Stdout || s.fd == wasi.Stderr) {
			return
		}
		errno = s.send()
	}
	s.check("write", errno)
}

// send writes the buffer out and never unwinds. It keeps what is left if the
// write is worth trying again, and drops it after an error.
func (s *Stream) send() wasi.Errno {
	if s.fd == inMemory || s.IsInput() {
		return wasi.Success
	}
	if s.fd == wasi.Stderr {
		standard[wasi.Stdout].sendPatiently()
	}
	bytes, sent, errno := s.buffer.Items(), 0, wasi.Success
	for sent < len(bytes) && errno == wasi.Success && s.fd != nowhere {
		var n int
		if n, errno = wasi.Write(s.fd, bytes[sent:]); errno == wasi.Success {
			sent += n
		}
	}
	if errno != wasi.TryAgain && errno != wasi.Interrupted {
		sent = len(bytes)
	}
	s.drop(sent)
	if len(bytes) > 4*bufferSize && s.buffer.Len() == 0 {
		s.buffer.Release()
	}
	return errno
}

// sendPatiently is send, which waits for a slow reader until the host says to stop or an alarm is due.
func (s *Stream) sendPatiently() bool {
	errno := s.send()
	for errno == wasi.TryAgain && !vm.AlarmDue() && wasi.Sleep(longestWait/10) != wasi.Interrupted {
		errno = s.send()
	}
	return errno == wasi.Success
}

// FlushStandard sends what is buffered for standard output and standard error,
// and reports whether it could. It never unwinds, and is quick when there is nothing.
func FlushStandard() bool {
	if standard[wasi.Stdout].buffer.Len()|standard[wasi.Stderr].buffer.Len() == 0 {
		return true
	}
	ok := standard[wasi.Stdout].sendPatiently()
	return standard[wasi.Stderr].sendPatiently() && ok
}

// FlushAll is FlushStandard for every sink.
func FlushAll() bool {
	ok := FlushStandard()
	for _, s := range opened.Items() {
		ok = s.sendPatiently() && ok
	}
	return ok
}
