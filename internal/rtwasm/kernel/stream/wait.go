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
	vm.Define0("$drop_typed_input", dropTypedInput)
}

// probe learns what kind of file s is on, and returns that.
func (s *Stream) probe() wasi.FileType {
	if wasi.StatFD(s.fd, &fdStat) != wasi.Success {
		fdStat = wasi.FDStat{}
	}
	s.mayBlock = fdStat.Type != wasi.RegularFile
	s.terminal = fdStat.IsTerminal() && fdStat.IsCredible()
	if fdStat.IsTerminal() && s.buffering == vm.Atom("full") {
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
		if in := &standard[wasi.Stdin]; !in.mayBlock {
			if base, errno := wasi.Seek(in.fd, 0, wasi.FromHere); errno == wasi.Success {
				in.base, in.reposition = base, true
			}
		}
	}
}

// prepareToBlock shows what the user should see before a read, and waits for input
// while an alarm may go off. The host ends any other wait itself.
func (s *Stream) prepareToBlock() {
	probeStandard()
	out := &standard[wasi.Stdout]
	if s.terminal && out.terminal && s.wantsNewLine() {
		out.showPrompt()
	}
	FlushStandard()
	if s.mayBlock && vm.Deadline|vm.Timer != 0 && !vm.Masked {
		s.awaitInput()
	}
}

// awaitInput waits until a read is worth trying.
func (s *Stream) awaitInput() {
	for {
		ready, errno := wasi.AwaitInput(s.fd, longestWait)
		if ready {
			vm.CheckNow()
			return
		}
		afterWait(errno)
	}
}

// afterWait abandons the built-in if it should stop, if an event is due, or if the
// host cannot block. In the last two cases the machine will call the built-in again.
func afterWait(errno wasi.Errno) {
	vm.CheckNow()
	if errno == wasi.TryAgain || vm.TimerDue() {
		vm.Pause()
	}
}

// wantsNewLine reports whether all that s has received is whole lines.
func (s *Stream) wantsNewLine() bool {
	if s.buffer.Len() == 0 {
		return s.column == 0
	}
	return *s.buffer.Last() == '\n'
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

// mustRetry reports whether a write did nothing for a passing reason.
func mustRetry(errno wasi.Errno) bool {
	if errno == wasi.TryAgain {
		wasi.Sleep(longestWait / 10)
	} else if errno != wasi.Interrupted {
		return false
	}
	vm.CheckNow()
	return true
}

// SleepUntil waits for a monotonic time, unless an alarm or the host ends the wait.
func SleepUntil(moment uint64) {
	FlushStandard()
	for now := wasi.Now(wasi.Monotonic); now < moment; {
		step := min(moment-now, longestWait)
		afterWait(wasi.Sleep(step))
		// A host may have a clock that stands still.
		if later := wasi.Now(wasi.Monotonic); later > now {
			now = later
		} else {
			now += step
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

// dropTypedInput is '$drop_typed_input': forgets what a terminal has sent and nothing has read.
func dropTypedInput() bool {
	if s := &standard[wasi.Stdin]; s.terminal {
		s.next, s.column = s.buffer.Len(), 0
	}
	return true
}
