package stream

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/wasi"
)

// longestWait is how long the machine waits, in nanoseconds, before it looks
// for an alarm or a request to stop.
const longestWait = 10_000_000

var (
	standardProbed bool
	fdStat         wasi.FDStat

	// The prompts for the next line of standard input, and for every other.
	firstPrompt, usualPrompt Word
)

func init() {
	usualPrompt = vm.Atom("|: ")
	vm.Define2("prompt", prompt)
	vm.Define1("prompt1", prompt1)
}

// probe learns what kind of file s is on, and returns that.
func (s *Stream) probe() wasi.FileType {
	if wasi.StatFD(s.fd, &fdStat) != wasi.Success {
		fdStat = wasi.FDStat{}
	}
	s.mayBlock = fdStat.Type != wasi.RegularFile
	s.terminal = fdStat.Type == wasi.CharacterDevice && fdStat.Rights&wasi.RightSeek == 0
	if s.terminal && s.buffering == vm.Atom("full") {
		s.buffering = vm.Atom("line")
	}
	return fdStat.Type
}

// probeStandard is late, so that a machine that does no input or output starts with no call to the host.
func probeStandard() {
	if !standardProbed {
		standardProbed = true
		for i := range standard {
			standard[i].probe()
		}
	}
}

// await shows what the user should see before a read, and waits for input
// while an alarm may go off. The host ends any other wait itself.
func (s *Stream) await() {
	probeStandard()
	out := &standard[wasi.Stdout]
	if s.terminal && out.terminal && s.column == 0 && s.next == s.buffer.Len() {
		out.showPrompt()
	}
	FlushStandard()
	for s.mayBlock && vm.Deadline != 0 && !vm.Masked && !wasi.AwaitInput(s.fd, longestWait) {
		vm.CheckNow()
	}
}

func (s *Stream) showPrompt() {
	if firstPrompt != 0 {
		s.WriteString(vm.AtomText(firstPrompt))
	} else if s.column == 0 {
		s.WriteString(vm.AtomText(usualPrompt))
	}
	// The user's Enter will end the line.
	firstPrompt, s.column = 0, 0
}

// mustRetry reports whether a read or a write did nothing for a passing reason.
func mustRetry(errno wasi.Errno) bool {
	if errno == wasi.TryAgain {
		wasi.Sleep(longestWait / 10)
	} else if errno != wasi.Interrupted {
		return false
	}
	vm.CheckNow()
	return true
}

// Sleep waits for some nanoseconds, unless an alarm or the host ends it.
func Sleep(nanoseconds uint64) {
	FlushStandard()
	start := wasi.Now(wasi.Monotonic)
	for slept := uint64(0); slept < nanoseconds; {
		step := min(nanoseconds-slept, longestWait)
		if wasi.Sleep(step) == wasi.Interrupted {
			step = 0
		}
		vm.CheckNow()
		// A host may have a clock that stands still.
		if elapsed := wasi.Now(wasi.Monotonic) - start; elapsed != 0 {
			slept = elapsed
		} else {
			slept += step
		}
	}
}

// prompt is prompt(-Old, +New): New is shown before each line that is read from a terminal.
func prompt(old, text Word) bool {
	if !vm.Unify(old, usualPrompt) {
		return false
	}
	usualPrompt = vm.Pin(vm.Intern(TextOf(text.Deref(), "atom")))
	return true
}

// prompt1 is prompt1(+Text): Text is the prompt for the next line only.
func prompt1(text Word) bool {
	firstPrompt = vm.Pin(vm.Intern(TextOf(text, "atom")))
	return true
}
