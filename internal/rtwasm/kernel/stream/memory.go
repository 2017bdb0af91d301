package stream

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/wasi"
)

func init() {
	vm.Define2("open_string", openString)
	vm.Define1("open_null_stream", openNullStream)
	vm.Define2("$close_capture", CloseCapture)
	vm.Define1("$restore_output", restoreOutput)
}

// openString is open_string(+Text, -Stream): Stream reads Text.
func openString(text, result Word) bool {
	draftOverText(text, result)
	publish(result)
	return true
}

func draftOverText(text, result Word) *Stream {
	s := newDraft(result, vm.Atom("read"))
	if text != vm.Nil() {
		appendText(&s.buffer, TextOf(text, "text"))
	}
	s.reposition = true
	return s
}

// openNullStream is open_null_stream(-Stream): Stream counts its output and drops it.
func openNullStream(result Word) bool {
	newDraft(result, vm.Atom("write")).fd = nowhere
	publish(result)
	return true
}

// spare is the stream of the latest capture, if that left it as good as new.
var spare *Stream

// BeginCapture makes the current output a new stream in memory, and returns the goal that undoes that.
func BeginCapture() Word {
	term := vm.Term1("$stream", vm.Int(lastID+1))
	closing := vm.Term2("$close_capture", term, currentOutput.Term())
	if opened.Reserve(1); spare == nil {
		spare, draft = newDraft(vm.NewVar(), vm.Atom("write")), nil
	}
	lastID++
	currentOutput, spare = spare, nil
	currentOutput.id = lastID
	opened.Push(currentOutput)
	return closing
}

// findCapture is find for a stream that is likely to be the current output.
//
//wasm:inline
func findCapture(w Word) *Stream {
	if vm.Is(w, "$stream", 1) && *w.ArgCell(0) == vm.Int(currentOutput.id) {
		return currentOutput
	}
	return find(w)
}

// Captured returns what was written to the stream of BeginCapture.
func Captured(w Word) string {
	s := findCapture(w)
	if s == nil {
		vm.ExistenceError("stream", w)
	}
	return ValidText(s.buffer.Items())
}

// CloseCapture is '$close_capture'(+Stream, +Old): closes Stream, and restores the output Old.
func CloseCapture(w, old Word) bool {
	switch s := findCapture(w); {
	case s == nil:
	case spare != nil || s.configured || s.buffer.Cap() > bufferSize || s != *opened.Last():
		s.close()
	default:
		opened.Pop() // only set_stream/2 could have given it an alias
		s.buffer.Truncate(0)
		s.chars, s.line, s.column, spare = 0, 1, 0, s
	}
	return restoreOutput(old)
}

// restoreOutput is '$restore_output'(+Old): the current output is Old or, if that has been closed, user_output.
func restoreOutput(old Word) bool {
	if currentOutput = find(old); currentOutput == nil {
		currentOutput = user[wasi.Stdout]
	}
	return true
}
