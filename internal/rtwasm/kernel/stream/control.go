package stream

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/wasi"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

func init() {
	vm.Define1("current_input", currentInput1)
	vm.Define1("current_output", currentOutput1)
	vm.Define1("set_input", setInput)
	vm.Define1("set_output", setOutput)
	vm.Define0("flush_output", flushOutput0)
	vm.Define1("flush_output", flushOutput1)
	vm.Define0("at_end_of_stream", atEndOfStream0)
	vm.Define1("at_end_of_stream", atEndOfStream1)
	vm.Define1("is_stream", isStream)
	vm.Define2("line_count", lineCount)
	vm.Define2("line_position", linePosition)
	vm.Define2("character_count", characterCount)
	vm.Define2("byte_count", byteCount)
	vm.Define2("set_stream_position", setStreamPosition)
	vm.Define4("seek", seek)
}

// currentInput1 is current_input(?Stream): Stream is the current input.
func currentInput1(w Word) bool { return currentInput.isNamedBy(w) }

// currentOutput1 is current_output(?Stream): Stream is the current output.
func currentOutput1(w Word) bool { return currentOutput.isNamedBy(w) }

func (s *Stream) isNamedBy(w Word) bool {
	if w.IsVar() {
		return vm.Unify(w, s.Term())
	}
	return mustStreamTerm(w) == s
}

// mustStreamTerm is Lookup where ISO takes no alias, and has a domain error for a closed stream.
func mustStreamTerm(w Word) *Stream {
	s := find(w)
	switch {
	case s == nil && isStreamTerm(w) && !vm.ISO:
		vm.ExistenceError("stream", w)
	case s == nil || w.IsAtom() && vm.ISO:
		vm.DomainError("stream", w)
	}
	return s
}

// setInput is set_input(+Stream): makes Stream the current input.
func setInput(w Word) bool {
	currentInput = anyInput(w)
	return true
}

// setOutput is set_output(+Stream): makes Stream the current output.
func setOutput(w Word) bool {
	currentOutput = anyOutput(w)
	return true
}

// flushOutput0 is flush_output: flush_output/1 on the current output.
func flushOutput0() bool {
	currentOutput.Flush()
	return true
}

// flushOutput1 is flush_output(+Stream): sends buffered output on its way.
func flushOutput1(w Word) bool {
	anyOutput(w).Flush()
	return true
}

// atEndOfStream0 is at_end_of_stream: at_end_of_stream/1 on the current input.
func atEndOfStream0() bool { return currentInput.byteAt(0) == EOF }

// atEndOfStream1 is at_end_of_stream(+Stream): Stream has no more input. It may wait to find out.
func atEndOfStream1(w Word) bool {
	if vm.ISO && !Lookup(w).IsInput() {
		return false
	}
	return anyInput(w).byteAt(0) == EOF
}

// isStream is is_stream(@Term): Term names an open stream.
func isStream(w Word) bool { return find(w) != nil }

// lineCount is line_count(+Stream, -Line): the line of the next character, from 1.
func lineCount(w, n Word) bool { return vm.Unify(n, vm.Int(int64(Lookup(w).line))) }

// linePosition is line_position(+Stream, -Column): the column of the next character, from 0.
func linePosition(w, n Word) bool { return vm.Unify(n, vm.Int(int64(Lookup(w).column))) }

// characterCount is character_count(+Stream, -Count): the characters read or written so far.
func characterCount(w, n Word) bool { return vm.Unify(n, vm.Int(Lookup(w).chars)) }

// byteCount is byte_count(+Stream, -Count): the offset of the next byte.
func byteCount(w, n Word) bool { return vm.Unify(n, vm.Int(Lookup(w).Position().Bytes)) }

// setStreamPosition is set_stream_position(+Stream, +Position): goes to a
// position that stream_property/2 gave.
func setStreamPosition(w, position Word) bool {
	MustName(w)
	p := positionOf(position)
	s := mustReposition(w)
	s.moveTo(p.Bytes)
	s.chars, s.line, s.column = p.Chars, p.Line, p.Column
	return true
}

func positionOf(t Word) Position {
	if t.IsVar() {
		vm.InstantiationError()
	}
	valid := vm.Is(t, "$stream_position", 4)
	for i := 0; valid && i < 4; i++ {
		valid = t.Arg(i).IsInt() && t.Arg(i).Int() >= 0
	}
	if !valid {
		vm.DomainError("stream_position", t)
	}
	return Position{Chars: t.Arg(0).Int(), Line: counter(t.Arg(1)), Column: counter(t.Arg(2)), Bytes: t.Arg(3).Int()}
}

// counter returns a natural number as a line or a column.
func counter(w Word) int { return int(min(vm.MustNatural(w), 1<<30)) }

func mustReposition(w Word) *Stream {
	s := Lookup(w)
	if probeStandard(); !s.reposition {
		vm.PermissionError("reposition", "stream", w)
	}
	return s
}

// moveTo makes the byte at offset the next.
func (s *Stream) moveTo(offset int64) {
	s.past = false
	index := offset - s.origin
	if s.fd == inMemory || s.IsInput() && index >= 0 && index < int64(s.buffer.Len()) {
		s.next = int(min(index, int64(s.buffer.Len())))
		return
	}
	s.Flush()
	_, errno := wasi.Seek(s.fd, s.base+offset, wasi.FromStart)
	s.check("seek", errno)
	s.buffer.Truncate(0)
	s.origin, s.next, s.drained = offset, 0, false
}

// size returns the number of bytes in the file.
func (s *Stream) size() int64 {
	if s.fd == inMemory {
		return int64(s.buffer.Len())
	}
	s.Flush()
	size, errno := wasi.Seek(s.fd, 0, wasi.FromEnd)
	s.check("seek", errno)
	_, errno = wasi.Seek(s.fd, s.base+s.origin+int64(s.buffer.Len()), wasi.FromStart)
	s.check("seek", errno)
	return size - s.base
}

// seek is seek(+Stream, +Offset, +Method, -Place): moves to Offset bytes from
// bof, current or eof. Place is the new offset from the start.
func seek(w, distance, method, result Word) bool {
	s, offset := mustReposition(w), vm.MustInt(distance)
	switch vm.MustAtom(method) {
	case vm.Atom("bof"):
	case vm.Atom("current"):
		offset += s.Position().Bytes
	case vm.Atom("eof"):
		offset += s.size()
	default:
		vm.DomainError("seek_method", method)
	}
	if offset < 0 || offset >= layout.MaxInt {
		vm.DomainError("position", distance)
	}
	ok := vm.Unify(result, vm.Int(offset))
	if offset != s.Position().Bytes {
		s.chars = offset
	}
	if offset == 0 {
		s.line, s.column = 1, 0
	}
	s.moveTo(offset)
	return ok
}
