package stream

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/wasi"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

func init() {
	vm.Define2("set_stream", setStream)
	vm.Define3("$stream_properties", streamProperties)
}

// configure changes a setting that open/4 and set_stream/2 share. It reports
// whether there is one of that name, and whether it took the value.
func (s *Stream) configure(name, value Word) (known, valid bool) {
	switch name {
	case vm.Atom("type"):
		if valid = value == vm.Atom("text") || value == vm.Atom("binary"); valid {
			s.setBinary(value == vm.Atom("binary"))
		}
	case vm.Atom("encoding"):
		s.encoding, valid = encodingNamed(value), true
	case vm.Atom("eof_action"):
		valid = choose(&s.eofAction, value, "eof_code", "error", "reset")
	case vm.Atom("buffer"):
		valid = choose(&s.buffering, value, "full", "line", "false")
	case vm.Atom("newline"):
		valid = choose(&s.newline, value, "posix", "dos", "detect")
	default:
		return false, false
	}
	return true, valid
}

func choose(setting *Word, value Word, a, b, c mem.Symbol) bool {
	if value != vm.Atom(a) && value != vm.Atom(b) && value != vm.Atom(c) {
		return false
	}
	*setting = value
	return true
}

func (s *Stream) setBinary(binary bool) {
	if binary {
		s.encoding = octet
	} else if s.binary {
		s.encoding = utf8Encoding
	}
	s.binary = binary
}

// setStream is set_stream(+Stream, +Setting): changes alias/1, type/1,
// encoding/1, eof_action/1, buffer/1, newline/1, file_name/1, line_count/1,
// line_position/1 or tty/1.
func setStream(w, setting Word) bool {
	s := Lookup(w)
	if setting.IsVar() {
		vm.InstantiationError()
	}
	probeStandard()
	s.configured = true
	switch name, value := splitOption(setting); name {
	case vm.Atom("alias"):
		s.takeAlias(vm.MustAtom(value))
	case vm.Atom("file_name"):
		text := TextOf(value, "text")
		s.name.Truncate(0)
		appendText(&s.name, text)
	case vm.Atom("line_count"):
		s.line = counter(value)
	case vm.Atom("line_position"):
		s.column = counter(value)
	case vm.Atom("tty"):
		s.terminal = value == vm.Atom("true")
	case vm.Atom("record_position"), vm.Atom("close_on_abort"), vm.Atom("close_on_exec"), vm.Atom("buffer_size"):
		// Programs for other systems give these, which change nothing here.
	default:
		if _, valid := s.configure(name, value); !valid {
			rejectOption("stream_attribute", setting)
		}
	}
	return true
}

// takeAlias is setAlias for any name that a program may give.
func (s *Stream) takeAlias(name Word) {
	switch name {
	case vm.Atom("user_input"):
		anyInput(s.Term())
	case vm.Atom("user_output"), vm.Atom("user_error"):
		anyOutput(s.Term())
	}
	s.setAlias(name)
}

// propertyList gathers the Stream-Property pairs whose property has one functor, or any.
type propertyList struct {
	pairs  vm.ListBuilder
	wanted Word
	stream Word
}

// streamProperties is '$stream_properties'(?Stream, ?Property, -Pairs): Pairs
// holds the answers that stream_property/2 must try, as Stream-Property.
func streamProperties(w, property, result Word) bool {
	probeStandard()
	list := propertyList{wanted: property}
	if !w.IsVar() {
		list.describe(mustStreamTerm(w), w)
		return vm.Unify(result, list.pairs.End(vm.Nil()))
	}
	for i := range standard {
		list.describe(&standard[i], standard[i].Term())
	}
	for _, s := range opened.Items() {
		list.describe(s, s.Term())
	}
	return vm.Unify(result, list.pairs.End(vm.Nil()))
}

func (l *propertyList) wants(name mem.Symbol) bool {
	return l.wanted.IsVar() || vm.Is(l.wanted, name, 1)
}

func (l *propertyList) add(name mem.Symbol, value Word) {
	if l.wants(name) && (l.wanted.IsVar() || !l.wanted.Arg(0).IsAtom() || l.wanted.Arg(0) == value) {
		l.pairs.Add(vm.Term2("-", l.stream, vm.Term1(name, value)))
	}
}

func (l *propertyList) describe(s *Stream, term Word) {
	l.stream = term
	if s.name.Len() != 0 && l.wants("file_name") {
		l.add("file_name", vm.Intern(mem.String(s.name.Items())))
	}
	l.add("mode", s.mode)
	direction, kind := vm.Atom("output"), vm.Atom("text")
	if s.IsInput() {
		direction = vm.Atom("input")
	}
	if l.wanted.IsVar() || l.wanted == direction {
		l.pairs.Add(vm.Term2("-", term, direction))
	}
	l.addAliases(s)
	l.add("position", s.Position().Term())
	if s.IsInput() && l.wants("end_of_stream") {
		l.add("end_of_stream", s.endOfStream())
	}
	l.add("eof_action", s.eofAction)
	l.add("reposition", vm.Bool(s.reposition))
	if s.binary {
		kind = vm.Atom("binary")
	}
	l.add("type", kind)
	l.addExtensions(s)
}

func (l *propertyList) addAliases(s *Stream) {
	for fd := range user {
		if user[fd] == s {
			l.add("alias", userAlias(fd))
		}
	}
	for _, entry := range aliases.Items() {
		if entry.stream == s {
			l.add("alias", entry.name)
		}
	}
}

func (l *propertyList) addExtensions(s *Stream) {
	l.add("encoding", s.encoding.name())
	l.add("bom", vm.Bool(s.hasBOM))
	l.add("newline", s.newline)
	if !s.IsInput() {
		l.add("buffer", s.buffering)
	}
	if s.fd >= wasi.Stdin {
		l.add("file_no", vm.Int(int64(s.fd)))
	}
	if s.terminal {
		l.add("tty", vm.Atom("true"))
	}
}

// endOfStream answers without waiting.
func (s *Stream) endOfStream() Word {
	switch {
	case s.past:
		return vm.Atom("past")
	case (s.drained || !s.mayBlock) && s.byteAt(0) == EOF:
		return vm.Atom("at")
	}
	return vm.Atom("not")
}
