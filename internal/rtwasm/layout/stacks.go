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

// FrameMap describes a point in a native clause: to the collector, which must
// know the live slots, and to the emulator, which may take over from there.
type FrameMap struct {
	Live   uint64 // bit i: slot i of the native frame is read later
	Kept   uint64 // the clause's slots that the native frame holds, in order
	Passed uint64 // at a handover, the clause's slots whose values are the arguments, in order
	Instr  Ptr[Instr]
	Ticks  uint16 // what the code from here charges
	Framed bool
}

// FrameMapSize is the size of a FrameMap.
const FrameMapSize = 32

// CutSlot in a FrameMap stands for Frame.Cut. A native clause has fewer slots.
const CutSlot = 63

// Frame is an environment. Its slots follow it. The environment stack grows
// downward, so a new frame needs no size of an older one. No term points into
// a frame: every variable lives on the heap.
type Frame struct {
	Prev Ptr[Frame]
	Cut  uint32 // the clause's barrier; native code keeps that in a slot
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
