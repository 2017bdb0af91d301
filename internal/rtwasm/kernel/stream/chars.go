package stream

import (
	"unicode/utf8"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

func init() {
	vm.Define1("get_char", getChar1)
	vm.Define2("get_char", getChar2)
	vm.Define1("peek_char", peekChar1)
	vm.Define2("peek_char", peekChar2)
	vm.Define1("put_char", putChar1)
	vm.Define2("put_char", putChar2)
	vm.Define1("get_code", getCode1)
	vm.Define2("get_code", getCode2)
	vm.Define1("peek_code", peekCode1)
	vm.Define2("peek_code", peekCode2)
	vm.Define1("put_code", putCode1)
	vm.Define2("put_code", putCode2)
	vm.Define1("get_byte", getByte1)
	vm.Define2("get_byte", getByte2)
	vm.Define1("peek_byte", peekByte1)
	vm.Define2("peek_byte", peekByte2)
	vm.Define1("put_byte", putByte1)
	vm.Define2("put_byte", putByte2)
	vm.Define0("nl", nl0)
	vm.Define1("nl", nl1)
}

// getChar1 is get_char(?Char): get_char/2 on the current input.
func getChar1(char Word) bool { return CurrentInput().getChar(char) }

// getChar2 is get_char(+Stream, ?Char): reads a character, or end_of_file.
func getChar2(w, char Word) bool { return Input(w).getChar(char) }

// peekChar1 is peek_char(?Char): peek_char/2 on the current input.
func peekChar1(char Word) bool { return CurrentInput().peekChar(char) }

// peekChar2 is peek_char(+Stream, ?Char): as get_char/2, but leaves the character unread.
func peekChar2(w, char Word) bool { return Input(w).peekChar(char) }

// putChar1 is put_char(+Char): put_char/2 on the current output.
func putChar1(char Word) bool { return CurrentOutput().putChar(char) }

// putChar2 is put_char(+Stream, +Char): writes a character.
func putChar2(w, char Word) bool { return Output(w).putChar(char) }

// getCode1 is get_code(?Code): get_code/2 on the current input.
func getCode1(code Word) bool { return CurrentInput().getCode(code) }

// getCode2 is get_code(+Stream, ?Code): reads a character's code, or -1 at the end.
func getCode2(w, code Word) bool { return Input(w).getCode(code) }

// peekCode1 is peek_code(?Code): peek_code/2 on the current input.
func peekCode1(code Word) bool { return CurrentInput().peekCode(code) }

// peekCode2 is peek_code(+Stream, ?Code): as get_code/2, but leaves the character unread.
func peekCode2(w, code Word) bool { return Input(w).peekCode(code) }

// putCode1 is put_code(+Code): put_code/2 on the current output.
func putCode1(code Word) bool { return CurrentOutput().putCode(code) }

// putCode2 is put_code(+Stream, +Code): writes the character with this code.
func putCode2(w, code Word) bool { return Output(w).putCode(code) }

// getByte1 is get_byte(?Byte): get_byte/2 on the current input.
func getByte1(b Word) bool { return currentInput.getByte(b) }

// getByte2 is get_byte(+Stream, ?Byte): reads a byte, or -1 at the end.
func getByte2(w, b Word) bool { return anyInput(w).getByte(b) }

// peekByte1 is peek_byte(?Byte): peek_byte/2 on the current input.
func peekByte1(b Word) bool { return currentInput.peekByte(b) }

// peekByte2 is peek_byte(+Stream, ?Byte): as get_byte/2, but leaves the byte unread.
func peekByte2(w, b Word) bool { return anyInput(w).peekByte(b) }

// putByte1 is put_byte(+Byte): put_byte/2 on the current output.
func putByte1(b Word) bool { return currentOutput.putByte(b) }

// putByte2 is put_byte(+Stream, +Byte): writes a byte.
func putByte2(w, b Word) bool { return anyOutput(w).putByte(b) }

// nl0 is nl: ends the line on the current output.
func nl0() bool {
	CurrentOutput().WriteString("\n")
	return true
}

// nl1 is nl(+Stream): ends the line.
func nl1(w Word) bool {
	Output(w).WriteString("\n")
	return true
}

// A get is a peek, which may unwind, and then a step over what it saw, which cannot.

func (s *Stream) getChar(char Word) bool {
	ok := s.peekChar(char)
	s.past = s.Read() == EOF
	return ok
}

func (s *Stream) getCode(code Word) bool {
	ok := s.peekCode(code)
	s.past = s.Read() == EOF
	return ok
}

func (s *Stream) getByte(b Word) bool {
	ok := s.peekByte(b)
	if c := s.byteAt(0); c == EOF {
		s.past = true
	} else {
		s.next++
		s.count(c)
	}
	return ok
}

func (s *Stream) peekChar(char Word) bool {
	if !char.IsVar() && !isChar(char) && char != vm.Atom("end_of_file") {
		vm.TypeError("in_character", char)
	}
	s.beginRead()
	if c := s.Peek(); c != EOF {
		return vm.Unify(char, vm.CharAtom(c))
	}
	return vm.Unify(char, vm.Atom("end_of_file"))
}

func (s *Stream) peekCode(code Word) bool {
	if !code.IsVar() && vm.MustInt(code) != int64(EOF) && !isCode(code) {
		vm.RepresentationError("in_character_code")
	}
	s.beginRead()
	return vm.Unify(code, vm.Int(int64(s.Peek())))
}

func (s *Stream) peekByte(b Word) bool {
	if !b.IsVar() && !isByte(b) && b != vm.Int(int64(EOF)) {
		vm.TypeError("in_byte", b)
	}
	s.forBytes("input").beginRead()
	return vm.Unify(b, vm.Int(int64(s.byteAt(0))))
}

func isByte(w Word) bool { return w.IsInt() && uint64(w.Int()) <= 0xFF }

func (s *Stream) putChar(char Word) bool {
	if !isChar(char) {
		vm.Expected("character", char)
	}
	s.WriteString(vm.AtomText(char))
	return true
}

func (s *Stream) putCode(code Word) bool {
	if c := vm.MustInt(code); uint64(c) >= utf8.RuneSelf && !isCode(code) {
		vm.RepresentationError("character_code")
	}
	s.WriteRune(rune(code.Int()))
	return true
}

func (s *Stream) putByte(b Word) bool {
	if !isByte(b) {
		vm.Expected("byte", b)
	}
	oneChar[0] = byte(b.Int())
	s.forBytes("output").put(mem.String(oneChar[:1]))
	s.count(rune(oneChar[0]))
	s.endWrite(oneChar[0] == '\n')
	return true
}
