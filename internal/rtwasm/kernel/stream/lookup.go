package stream

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/wasi"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

func isStreamTerm(w Word) bool { return vm.Is(w, "$stream", 1) && w.Arg(0).IsInt() }

// indexOf returns the place in opened of the first stream whose id is at least id.
func indexOf(id int64) int {
	low, high := 0, opened.Len()
	for low < high {
		if middle := (low + high) / 2; (*opened.At(middle)).id < id {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}

func userAlias(fd int) Word {
	switch wasi.FD(fd) {
	case wasi.Stdin:
		return vm.Atom("user_input")
	case wasi.Stdout:
		return vm.Atom("user_output")
	default:
		return vm.Atom("user_error")
	}
}

// aliasSlot returns the place that says which stream has an alias, or nil.
func aliasSlot(name Word) **Stream {
	for fd := range user {
		if name == userAlias(fd) {
			return &user[fd]
		}
	}
	vm.Charge(uint32(aliases.Len()) / 8)
	for i := range aliases.Len() {
		if entry := aliases.At(i); entry.name == name {
			return &entry.stream
		}
	}
	return nil
}

func (s *Stream) setAlias(name Word) {
	if slot := aliasSlot(name); slot != nil {
		*slot = s
	} else {
		aliases.Push(alias{vm.Pin(name), s})
	}
}

func withID(id int64) *Stream {
	if uint64(id) < uint64(len(standard)) {
		return &standard[id]
	}
	if i := indexOf(id); i < opened.Len() && (*opened.At(i)).id == id {
		return *opened.At(i)
	}
	return nil
}

// find returns the open stream that w names, or nil.
func find(w Word) *Stream {
	if isStreamTerm(w) {
		return withID(w.Arg(0).Int())
	}
	switch slot := aliasSlot(w); {
	case slot != nil:
		return *slot
	case w == vm.Atom("current_input") && !vm.ISO:
		return currentInput
	case w == vm.Atom("current_output") && !vm.ISO:
		return currentOutput
	}
	return nil
}

// MustName checks that w has the form of a stream term or an alias.
func MustName(w Word) {
	if w.IsVar() {
		vm.InstantiationError()
	} else if !w.IsAtom() && !isStreamTerm(w) {
		vm.DomainError("stream_or_alias", w)
	}
}

// Lookup returns the open stream that a stream term or an alias names.
func Lookup(w Word) *Stream {
	s := find(w)
	if s == nil {
		MustName(w)
		vm.ExistenceError("stream", w)
	}
	return s
}

// anyInput returns the source that w names, text or binary.
func anyInput(w Word) *Stream {
	if w == vm.Atom("user") && !vm.ISO {
		return user[wasi.Stdin]
	}
	s := Lookup(w)
	if !s.IsInput() {
		vm.PermissionError("input", "stream", w)
	}
	return s
}

// anyOutput returns the sink that w names, text or binary.
func anyOutput(w Word) *Stream {
	if w == vm.Atom("user") && !vm.ISO {
		return user[wasi.Stdout]
	}
	s := Lookup(w)
	if s.IsInput() {
		vm.PermissionError("output", "stream", w)
	}
	return s
}

// forText checks that s carries characters. Only ISO keeps them from a binary stream.
func (s *Stream) forText(action mem.Symbol) *Stream {
	if s.binary && vm.ISO {
		vm.PermissionError(action, "binary_stream", s.Term())
	}
	return s
}

// forBytes checks that s carries bytes. Outside ISO, so does a text stream
// unless it is on a file whose characters are not its bytes.
func (s *Stream) forBytes(action mem.Symbol) *Stream {
	if !s.binary && (vm.ISO || s.name.Len() != 0 && s.encoding != latin1 && s.encoding != octet) {
		vm.PermissionError(action, "text_stream", s.Term())
	}
	return s
}

// Input returns the text source that w names, with the errors of ISO.
func Input(w Word) *Stream { return anyInput(w).forText("input") }

// Output returns the text sink that w names, with the errors of ISO.
func Output(w Word) *Stream { return anyOutput(w).forText("output") }

// CurrentInput returns the current input, which must carry text.
func CurrentInput() *Stream { return currentInput.forText("input") }

// CurrentOutput returns the current output, which must carry text.
func CurrentOutput() *Stream { return currentOutput.forText("output") }

// UserError returns the stream with the alias user_error.
func UserError() *Stream { return user[wasi.Stderr] }

// Current names the current input and output of a process. Another process may close them.
type Current struct{ input, output int64 }

// SaveCurrent returns those of the running process.
func SaveCurrent() Current { return Current{currentInput.id, currentOutput.id} }

// Restore makes them current again. The user's streams stand in for any that are closed.
func (c Current) Restore() {
	if c.input != currentInput.id {
		if currentInput = withID(c.input); currentInput == nil {
			currentInput = user[wasi.Stdin]
		}
	}
	if c.output != currentOutput.id {
		if currentOutput = withID(c.output); currentOutput == nil {
			currentOutput = user[wasi.Stdout]
		}
	}
}
