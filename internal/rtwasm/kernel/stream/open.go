package stream

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/wasi"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

func init() {
	vm.Define3("open", open3)
	vm.Define4("open", open4)
	vm.Define1("close", close1)
	vm.Define2("close", close2)
}

// open3 is open(+File, +Mode, -Stream): opens File with no options.
func open3(file, mode, result Word) bool { return open4(file, mode, result, vm.Nil()) }

// open4 is open(+File, +Mode, -Stream, +Options): opens File to read, write,
// append or update. The options are type/1, alias/1, eof_action/1,
// reposition/1, encoding/1, bom/1, newline/1 and buffer/1.
func open4(file, mode, result, options Word) bool {
	if file.IsVar() || mode.IsVar() {
		vm.InstantiationError()
	}
	mustOptions(options)
	vm.MustAtom(mode)
	s := newDraft(result, mode)
	if !file.IsAtom() && !file.IsString() && (vm.ISO || !vm.IsCons(file)) {
		vm.DomainError("source_sink", file)
	}
	flags := openFlags(mode)
	wishes := s.takeOptions(options)
	s.openFile(file, flags)
	if wishes.reposition == vm.Atom("true") && !s.reposition {
		vm.PermissionError("open", "source_sink", vm.Term1("reposition", wishes.reposition))
	}
	s.reposition = s.reposition && wishes.reposition != vm.Atom("false")
	s.handleBOM(wishes.bom)
	aliases.Reserve(wishes.aliases)
	publish(result)
	for ; options != vm.Nil(); options = options.Arg(1) {
		if name, value := splitOption(options.Arg(0)); name == vm.Atom("alias") {
			s.setAlias(value)
		}
	}
	return true
}

func mustOptions(options Word) {
	vm.MustList(options)
	for ; options != vm.Nil(); options = options.Arg(1) {
		if options.Arg(0).IsVar() {
			vm.InstantiationError()
		}
	}
}

// splitOption takes Name(Value) apart, and gives zeros for what is no option.
func splitOption(option Word) (name, value Word) {
	switch {
	case option.IsCompound() && option.Arity() == 1:
		return option.Name(), option.Arg(0)
	case vm.Is(option, "=", 2) && option.Arg(0).IsAtom() && !vm.ISO:
		return option.Arg(0), option.Arg(1)
	}
	return 0, 0
}

func openFlags(mode Word) wasi.OpenFlags {
	switch {
	case mode == vm.Atom("write"):
		return wasi.Create | wasi.Truncate
	case mode == vm.Atom("append"):
		return wasi.Create | wasi.Append
	case mode == vm.Atom("update") && !vm.ISO:
		return wasi.Create
	case mode != vm.Atom("read"):
		vm.DomainError("io_mode", mode)
	}
	return 0
}

// openWishes holds the options that wait until the file is open.
type openWishes struct {
	reposition, bom Word // true, false or 0
	aliases         int
}

func (s *Stream) takeOptions(options Word) openWishes {
	var wishes openWishes
	for ; options != vm.Nil(); options = options.Arg(1) {
		option := options.Arg(0)
		name, value := splitOption(option)
		var valid bool
		switch name {
		case 0:
		case vm.Atom("alias"):
			valid = value.IsAtom()
			if valid && aliasSlot(value) != nil {
				vm.PermissionError("open", "source_sink", option)
			}
			wishes.aliases++
		case vm.Atom("reposition"):
			wishes.reposition, valid = value, isBool(value)
		case vm.Atom("bom"):
			wishes.bom, valid = value, isBool(value)
		default:
			var known bool
			known, valid = s.configure(name, value)
			if !known && !vm.ISO {
				vm.CallWithout("stream_option", option)
			}
		}
		if !valid {
			rejectOption("stream_option", option)
		}
	}
	return wishes
}

func rejectOption(domain mem.Symbol, option Word) {
	if _, value := splitOption(option); value != 0 && value.IsVar() {
		vm.InstantiationError()
	}
	vm.DomainError(domain, option)
}

func isBool(w Word) bool { return w == vm.Atom("true") || w == vm.Atom("false") }

// openFile puts the draft s on a file.
func (s *Stream) openFile(file Word, flags wasi.OpenFlags) {
	appendText(&s.name, FileName(file))
	rights := wasi.RightSeek | wasi.RightTell | wasi.RightStat | wasi.RightPoll
	if s.IsInput() {
		rights |= wasi.RightRead
	} else {
		rights |= wasi.RightWrite
	}
	path, errno := Resolve(file)
	CheckFile("open", "source_sink", file, errno)
	if wasi.Hosted {
		// To a plwasm host this says only that the wait for the other end of a FIFO may be broken off.
		flags |= wasi.NonBlocking
	}
	fd, errno := path.Open(flags, rights)
	if errno == wasi.TryAgain {
		afterWait(errno)
	}
	CheckFile("open", "source_sink", file, errno)
	s.fd, s.drained = fd, false
	if s.probe() == wasi.Directory {
		CheckFile("open", "source_sink", file, wasi.IsDirectory)
	}
	s.reposition = !s.mayBlock && flags&wasi.Append == 0
	if flags&wasi.Append != 0 {
		if size, errno := wasi.Seek(fd, 0, wasi.FromEnd); errno == wasi.Success {
			s.origin = size
		}
	}
}

// handleBOM writes a byte-order mark on request. Unless told not to, it skips one in a Unicode file.
func (s *Stream) handleBOM(wish Word) {
	unicode := s.isUnicode()
	switch {
	case s.binary:
	case s.IsInput():
		if wish == 0 && s.mayBlock {
			s.skipsBOMLate = true
		} else if wish == vm.Atom("true") || wish == 0 && unicode {
			s.skipBOM()
		}
	case wish == vm.Atom("true") && unicode && s.origin == 0:
		appendText(&s.buffer, s.encode(byteOrderMark))
		s.hasBOM = true
	}
}

func (s *Stream) isUnicode() bool { return s.encoding == utf8Encoding || s.encoding >= utf16BE }

// close1 is close(+Stream): flushes and closes Stream. A standard stream stays open.
func close1(w Word) bool { return close2(w, vm.Nil()) }

// close2 is close(+Stream, +Options): with force(true), it ignores a failure to
// write what is buffered, and a stream that is closed already.
func close2(w, options Word) bool {
	if w.IsVar() {
		vm.InstantiationError()
	}
	mustOptions(options)
	MustName(w)
	force := false
	for ; options != vm.Nil(); options = options.Arg(1) {
		if name, value := splitOption(options.Arg(0)); name == vm.Atom("force") && isBool(value) {
			force = value == vm.Atom("true")
		} else if vm.ISO || name == 0 || name == vm.Atom("force") {
			rejectOption("close_option", options.Arg(0))
		}
	}
	if force && find(w) == nil {
		return true
	}
	s := Lookup(w)
	term := s.Term()
	if errno := s.close(); errno != wasi.Success && !force {
		vm.Commit()
		throwSystemError(vm.Term2("io_error", vm.Atom("write"), term), errno)
	}
	return true
}

// close ends s even if its last output is lost, and says why it was.
func (s *Stream) close() wasi.Errno {
	errno := s.send()
	for mustRetry(errno) {
		errno = s.send()
	}
	s.dropRoles()
	if s.isStandard() {
		return errno
	}
	if s.fd >= 0 {
		if closing := wasi.Close(s.fd); errno == wasi.Success {
			errno = closing
		}
	}
	if *opened.Last() != s {
		rest := opened.Items()[indexOf(s.id):]
		copy(rest, rest[1:])
	}
	opened.Pop()
	s.free()
	return errno
}

// dropRoles takes away the aliases of s, and hands its other roles back to the standard streams.
func (s *Stream) dropRoles() {
	for fd := range user {
		if user[fd] == s && !s.isStandard() {
			user[fd] = &standard[fd]
		}
	}
	for i := aliases.Len() - 1; i >= 0 && !s.isStandard(); i-- {
		if entry := aliases.At(i); entry.stream == s {
			*entry = *aliases.Last()
			aliases.Pop()
		}
	}
	if currentInput == s {
		currentInput = user[wasi.Stdin]
	}
	if currentOutput == s {
		currentOutput = user[wasi.Stdout]
	}
}
