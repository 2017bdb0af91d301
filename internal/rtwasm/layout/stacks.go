package layout

import "github.com/plwasm/plwasm/internal/wasmgen/mem"

// Continuation says where a call returns to. Its low half is the table index of
// the code, and its high half tells the collector which slots of the current
// frame that code reads: the address of a FrameMap for native code, of an Instr
// for emulated code, or 0 for none.
type Continuation uint64

// ContinueAt returns the continuation with the given code and site.
func ContinueAt(code uint32, site mem.Addr) Continuation {
	return Continuation(site)<<32 | Continuation(code)
}

// Code returns the table index of the code.
func (c Continuation) Code() uint32 { return uint32(c) }

// Site returns the address of the FrameMap or Instr.
func (c Continuation) Site() mem.Addr { return mem.Addr(c >> 32) }

// FrameMap lists the live slots of a native frame. Count slot numbers follow
// it, each a uint16.
type FrameMap struct {
	Count uint16
}

// Frame is an environment. Its slots follow it. The environment stack grows
// downward, so a new frame needs no size of an older one. No term points into
// a frame: every variable lives on the heap.
type Frame struct {
	Prev Ptr[Frame]
	Cut  uint32 // the clause's barrier; only the emulator sets it
	Cont Continuation
}

// FrameSize is the size of a Frame without its slots.
const FrameSize = 16

// Slot returns slot n of f.
func (f *Frame) Slot(n uint32) *Word {
	return Cell(mem.AddrOf(f) + FrameSize + mem.Addr(n)*CellSize)
}

// Choice is a choice point. The words that it saves follow it. The control
// stack grows downward, so the previous choice point lies Size bytes above.
//
// Cuts name a choice point by its barrier: its distance from the bottom of the
// control stack, which holds when the stack moves.
type Choice struct {
	Retry  uint32 // the table index of the alternative
	Size   uint32
	Heap   mem.Addr
	Trail  mem.Addr
	Env    Ptr[Frame]
	EnvTop mem.Addr // frames from here up must survive
	Cont   Continuation
}

// ChoiceSize is the size of a Choice without its saved words.
const ChoiceSize = 32

// Saved returns the words saved in c.
func (c *Choice) Saved() []Word {
	return mem.Slice[Word](mem.AddrOf(c)+ChoiceSize, int((c.Size-ChoiceSize)/CellSize))
}

// Prev returns the next older choice point.
func (c *Choice) Prev() *Choice { return mem.At[Choice](mem.AddrOf(c) + mem.Addr(c.Size)) }

// The poll. One register, the fuel, counts ticks down in its high bits and
// inferences up in its low bits. A tick entitles code to TickBytes of every
// stack, so the one test "fuel is negative" covers all overflow. Anything else
// that wants attention takes the remaining ticks away.
const (
	TickShift = 16
	Tick      = 1 << TickShift
	TickBytes = 128

	// MaxTicks bounds what native code uses between two polls.
	MaxTicks = 64
)

// Verdict is the result of a quick routine: one that native code may call
// anywhere, because it does bounded work and never unwinds.
type Verdict uint32

// The verdicts.
const (
	No Verdict = iota
	Yes
	Declined // the goal needs the full built-in
)

// Handover describes a point where native code gives the rest of a clause to
// the emulator. Count Transfers follow it.
type Handover struct {
	Instr  Ptr[Instr]
	Count  uint16
	Framed bool // the native code has a frame, which the emulator's replaces
}

// Transfer moves one live value into a slot of the emulator's frame.
type Transfer struct {
	From      uint16 // an argument register, or a slot of the native frame
	To        uint16 // a slot, or CutSlot
	FromFrame bool
}

// CutSlot in a Transfer stands for Frame.Cut.
const CutSlot = 0xffff
