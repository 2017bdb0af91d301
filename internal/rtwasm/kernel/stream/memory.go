package stream

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/wasi"
)

func init() {
	vm.Define2("open_string", openString)
	vm.Define1("open_null_stream", openNullStream)
	vm.Define1("$open_capture", openCapture)
	vm.Define2("$captured", captured)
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

// openCapture is '$open_capture'(-Stream): Stream keeps its output for '$captured'/2.
func openCapture(result Word) bool {
	newDraft(result, vm.Atom("write"))
	publish(result)
	return true
}

// captured is '$captured'(+Stream, -String): String is what was written to Stream.
func captured(w, result Word) bool {
	s := anyOutput(w)
	if s.fd != inMemory {
		s.check("read", wasi.Invalid)
	}
	return vm.Unify(result, vm.NewString(ValidText(s.buffer.Items())))
}
