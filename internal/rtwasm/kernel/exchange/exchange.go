// Package exchange passes terms between the machine and its host, one message
// at a time. lib/system/serve.pl decides what the messages say.
package exchange

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/wasi"
	"github.com/plwasm/plwasm/internal/rtwasm/wire"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// Word is a Prolog term.
type Word = vm.Word

// The buffer always has usualRoom bytes, and is given back once it has held
// more than largeMessage.
const (
	usualRoom    = 1 << 10
	largeMessage = 1 << 16
)

const (
	longestCount = 10 // bytes
	shortList    = 16 // elements, for which no check point is needed
)

var (
	// Mailbox is what the host reads and writes.
	Mailbox wire.Mailbox

	// Request is the kind of the host's latest message, and Reply that of the machine's.
	Request wire.Request
	Reply   wire.Reply

	// InTransit holds from '$send'/3 until the answer is received. An exception in
	// that stretch would leave the two sides at odds about which query is
	// running, so alarms and interrupts wait until it is over.
	InTransit bool

	wasMasked bool
	buffer    arena.Vector[byte]
)

func init() {
	vm.Define3("$send", send)
	vm.Define3("$receive", receive)
	vm.Define1("$receive_query", receiveQuery)
	vm.Define0("$hosted", hosted)
}

// Open readies a machine that has just started for its first message.
func Open() {
	InTransit = false
	if wasi.Hosted {
		beginTransit()
	}
}

// Release frees the memory that messages took.
func Release() {
	buffer.Release()
	Mailbox = wire.Mailbox{}
}

// Reserve makes room in the mailbox for a message of size bytes.
func Reserve(size int) {
	buffer.Truncate(0)
	publish(size)
}

// Message returns the bytes in the mailbox.
func Message() []byte { return mem.Slice[byte](mem.Addr(Mailbox.Addr), int(Mailbox.Length)) }

// Post puts bytes in the mailbox.
func Post(message []byte) {
	buffer.Truncate(0)
	copy(buffer.Extend(len(message)), message)
	publish(0)
}

func publish(room int) {
	room = max(room, usualRoom, buffer.Len())
	buffer.Reserve(room - buffer.Len())
	Mailbox.Addr = uint32(mem.SliceAddr(buffer.Items()))
	Mailbox.Length, Mailbox.Room = uint32(buffer.Len()), uint32(room)
}

func beginTransit() {
	if !InTransit {
		InTransit, wasMasked, vm.Masked = true, vm.Masked, true
	}
}

// send is '$send'(+Kind, +Term, -Vars): the next '$yield'/0 hands Term to the
// host. Vars are its variables, in the order of their numbers. It fails if there is no host.
func send(kind, t, vars Word) bool {
	if !wasi.Hosted {
		return false
	}
	if Mailbox.Room > largeMessage {
		Release()
	}
	buffer.Truncate(0)
	numbered := encode(t)
	publish(0)
	if !vm.Unify(vars, numbered) {
		return false
	}
	if Reply = replyNamed(kind); Reply >= wire.Last && Reply <= wire.Aborted {
		vm.StopRequested = false // the query has ended first, and the next is not meant
	}
	beginTransit()
	return true
}

// receive is '$receive'(+Vars, -Kind, -Term): Term is the host's answer, in which
// the first numbers stand for Vars. If Kind is solve, the message is a query
// instead, and is left for '$receive_query'/1.
func receive(vars, kind, t Word) bool {
	return (Request == wire.Solve || accept(vars, t)) && vm.Unify(kind, vm.Atom(requestName()))
}

// receiveQuery is '$receive_query'(-Term): Term is the host's query.
func receiveQuery(t Word) bool { return accept(vm.Nil(), t) }

func accept(vars, t Word) bool {
	if InTransit {
		InTransit, vm.Masked = false, wasMasked
	}
	return vm.Unify(t, decode(Message(), vars))
}

// hosted is '$hosted': a host drives the machine, and answers its messages.
func hosted() bool { return wasi.Hosted }

func requestName() mem.Symbol {
	switch Request {
	case wire.Solve:
		return "solve"
	case wire.Next:
		return "next"
	case wire.Close:
		return "close"
	case wire.Succeed:
		return "succeed"
	case wire.Offer:
		return "offer"
	case wire.Throw:
		return "throw"
	default:
		return "fail"
	}
}

func replyNamed(kind Word) wire.Reply {
	switch kind {
	case vm.Atom("call"):
		return wire.Call
	case vm.Atom("last"):
		return wire.Last
	case vm.Atom("solution"):
		return wire.Solution
	case vm.Atom("failed"):
		return wire.Failed
	case vm.Atom("redo"):
		return wire.Redo
	case vm.Atom("prune"):
		return wire.Prune
	case vm.Atom("exception"):
		return wire.Exception
	case vm.Atom("halted"):
		return wire.Halted
	case vm.Atom("diagnostic"):
		return wire.Diagnostic
	case vm.Atom("event"):
		return wire.Event
	default:
		return wire.Aborted
	}
}
