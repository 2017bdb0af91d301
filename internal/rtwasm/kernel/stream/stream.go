// Package stream holds the machine's streams: on files, on standard input and
// output, and in memory.
//
// # Reading
//
// A built-in may be abandoned and called again, and must lose no input by it.
// So one that reads more than a character has this shape:
//
//	s := stream.Input(w)
//	s.Mark()
//	... s.Peek(), s.Read(), and s.PassEnd() if the result is the end of the file ...
//	ok := vm.Unify(result, value)
//	stream.Unmark()
//
// If it unwinds for memory or an interrupt, the stream goes back to the mark.
// If it throws an error, what it has read stays read.
//
// # Writing
//
// A write may unwind before it has any effect, and otherwise calls vm.Commit.
// So build the whole text in a scratch vector, and write it last.
package stream

import (
	"unsafe"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/wasi"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// Word is a Prolog term.
type Word = vm.Word

// Position is a place in a stream.
type Position struct {
	Bytes  int64 // from 0
	Chars  int64 // from 0
	Line   int   // from 1
	Column int   // from 0; a tab moves to a multiple of 8, except in source text
}

// Stream is a buffered source or sink.
type Stream struct {
	buffer arena.Vector[byte] // input read ahead, or output not yet sent
	next   int                // input: the index of the first unread byte
	origin int64              // the offset in the file of the buffer's first byte
	base   int64              // where standard input stood in its file at the start; its offsets count from there
	chars  int64
	line   int
	column int

	id   int64
	fd   wasi.FD
	name arena.Vector[byte] // the file's name, as the program gave it

	// The settings, as the atoms that stream_property/2 shows.
	mode, eofAction, buffering, newline Word

	encoding   encoding
	binary     bool
	source     bool // program text
	reposition bool
	hasBOM     bool
	mayBlock   bool
	terminal   bool
	configured bool // set_stream/2 has been applied to it
	drained    bool // the file has no bytes beyond the buffer
	past       bool // a read has answered with the end of the file

	skipsBOMLate bool // at the first read of text

	guessed  Position    // the first byte that was not UTF-8; its Line is 0 if none was
	quoted   [2]Position // where '$source_line'/4 last began its search, and ended it
	original *Stream     // the stream that a second reader takes its bytes from
}

const (
	inMemory   wasi.FD = -1
	bufferSize         = 16 << 10
)

type alias struct {
	name   Word
	stream *Stream
}

var (
	standard [3]Stream             // on the descriptors 0, 1 and 2, which are also their ids
	user     [3]*Stream            // what user_input, user_output and user_error name
	opened   arena.Vector[*Stream] // every other stream, by rising id
	aliases  arena.Vector[alias]

	// Ids are never used again, so the term of a closed stream names no other.
	lastID int64 = 2

	currentInput, currentOutput *Stream
)

func init() {
	vm.RewindInput = rewind
	Reset()
}

// Reset forgets every stream, with no call to the host, and all that was learnt
// from the host. Call it before a snapshot is taken, or when one starts.
func Reset() {
	for opened.Len() > 0 {
		opened.Pop().free()
	}
	if draft != nil {
		draft.free()
		draft = nil
	}
	opened.Release()
	if spare != nil {
		spare.free()
		spare = nil
	}
	aliases.Release()
	for i := range standard {
		s := &standard[i]
		s.buffer.Release()
		s.name.Release()
		s.start(wasi.FD(i), vm.Atom("append"))
		s.id, s.eofAction, s.mayBlock = int64(i), vm.Atom("reset"), true
		user[i] = s
	}
	standard[wasi.Stdin].mode, standard[wasi.Stdin].skipsBOMLate = vm.Atom("read"), true
	standard[wasi.Stderr].buffering = vm.Atom("false")
	currentInput, currentOutput = user[wasi.Stdin], user[wasi.Stdout]
	marked, standardProbed, fdStat = nil, false, wasi.FDStat{}
	forgetFolders()
}

// start gives s the default settings. It must hold no memory.
func (s *Stream) start(fd wasi.FD, mode Word) {
	*s = Stream{}
	s.fd, s.mode, s.line, s.drained = fd, mode, 1, fd == inMemory
	s.eofAction, s.buffering, s.newline = vm.Atom("eof_code"), vm.Atom("full"), vm.Atom("posix")
	if vm.ISO {
		s.eofAction = vm.Atom("error")
	}
}

// draft is the stream being opened. It is kept from one attempt to the next, so
// a built-in that is abandoned halfway leaks nothing.
var draft *Stream

// newDraft returns a stream for publish to complete, whose term will bind result.
func newDraft(result, mode Word) *Stream {
	if !result.IsVar() {
		vm.UninstantiationError(result)
	}
	opened.Reserve(1)
	if draft == nil {
		draft = mem.At[Stream](arena.AllocZeroed(uint64(unsafe.Sizeof(Stream{}))))
	} else if draft.fd >= 0 {
		wasi.Close(draft.fd)
	}
	draft.buffer.Release()
	draft.name.Release()
	draft.start(inMemory, mode)
	draft.id = lastID + 1
	return draft
}

// publish makes the draft an open stream, or unwinds with no effect.
func publish(result Word) {
	vm.Unify(result, draft.Term())
	lastID++
	opened.Push(draft)
	draft = nil
}

func (s *Stream) free() {
	s.buffer.Release()
	s.name.Release()
	arena.Free(mem.AddrOf(s))
}

func (s *Stream) isStandard() bool { return uint64(s.id) < uint64(len(standard)) }

// IsInput reports whether s is a source.
func (s *Stream) IsInput() bool { return s.mode == vm.Atom("read") }

// Term returns the term that names s.
func (s *Stream) Term() Word { return vm.Term1("$stream", vm.Int(s.id)) }

// Column returns the column of the next character, from 0.
func (s *Stream) Column() int { return s.column }

// Line returns the line of the next character, from 1.
func (s *Stream) Line() int { return s.line }

// Position returns the place of the next character.
func (s *Stream) Position() Position {
	index := s.buffer.Len()
	if s.IsInput() {
		index = s.next
	}
	return Position{s.origin + int64(index), s.chars, s.line, s.column}
}

// Term returns the term that stream_property/2 gives for p.
func (p Position) Term() Word {
	t := vm.NewCompound(vm.Atom("$stream_position"), 4)
	args := t.Args()
	args[0], args[1] = vm.Int(p.Chars), vm.Int(int64(p.Line))
	args[2], args[3] = vm.Int(int64(p.Column)), vm.Int(p.Bytes)
	return t
}

// count moves the position over the character c.
func (s *Stream) count(c rune) {
	s.chars++
	switch {
	case c == '\n':
		s.line++
		s.column = 0
	case c >= ' ' || s.source:
		s.column++
	case c == '\r':
		s.column = 0
	case c == '\t':
		s.column = s.column | 7 + 1
	case c == '\b':
		s.column = max(s.column-1, 0)
	default:
		s.column++
	}
}

// throwSystemError raises error(formal, context(Name/Arity, Message)).
func throwSystemError(formal Word, errno wasi.Errno) {
	pred := vm.Callee.At()
	culprit := vm.Indicator(Word(pred.Name), int(pred.Arity))
	vm.Throw(vm.Term2("error", formal, vm.Term2("context", culprit, vm.InternFamiliar(errno.Message()))))
}

// check raises an io_error unless errno is success.
func (s *Stream) check(action mem.Symbol, errno wasi.Errno) {
	if errno != wasi.Success {
		throwSystemError(vm.Term2("io_error", vm.Atom(action), s.Term()), errno)
	}
}
