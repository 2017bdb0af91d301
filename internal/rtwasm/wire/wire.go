// Package wire numbers what a module and its host say to each other. The kernel
// and the Go host both take the numbers from here, and
// docs/module-interface.md explains them.
package wire

// A module records the Version of its interface, as one byte, in the custom
// section named Section.
const (
	Section = "plwasm"
	Version = 1
)

// Tag is the first byte of an encoded term.
type Tag = byte

// The tags. A count is an unsigned LEB128 number, and text is a count of bytes
// followed by UTF-8.
const (
	TagVar      Tag = iota // a count: variables are numbered as they first occur
	TagInt                 // a zigzag LEB128 number of 64 bits
	TagFloat               // eight bytes, little-endian
	TagAtom                // text
	TagString              // text
	TagCompound            // the arity, the name as text, the arguments
	TagList                // a count of at least 1, the elements, the tail
	TagBig                 // 1 if negative or else 0, a count of bytes, the magnitude, big-endian
	TagRational            // two integers, each with its tag
)

// Request is the kind of a message from the host.
type Request uint32

// The requests.
const (
	Continue Request = iota // after Paused; it carries no term
	Solve
	Next
	Close
	Succeed
	Offer
	Fail
	Throw
)

// Reply is the kind of a message from the module.
type Reply uint32

// The replies.
const (
	Paused Reply = iota // it carries no term
	Solution
	Last
	Failed
	Exception
	Aborted
	Halted
	Call
	Redo
	Prune
	Diagnostic
	Event
	Lost // the stacks are gone, and the host must start the machine again; it carries no term
)

// Reason is why the host interrupts a paused machine.
type Reason uint32

// The reasons.
const (
	ToStop Reason = iota
	ForEvent
)

// Mailbox says where the one message in transit lies.
type Mailbox struct {
	Addr   uint32
	Length uint32
	Room   uint32 // how much the host may write at Addr
}
