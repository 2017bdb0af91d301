package host

import (
	"errors"
	"fmt"
	"strings"

	"github.com/plwasm/plwasm/term"
)

var (
	// ErrFailed says that a goal has no solution. A foreign predicate returns it to fail.
	ErrFailed = errors.New("the goal failed")

	// ErrClosed says that a machine, program or pool was used after Close.
	ErrClosed = errors.New("already closed")

	// ErrBusy says that a machine was used by two goroutines at once, or that
	// its queries did not end in the reverse of the order in which they began.
	ErrBusy = errors.New("the machine is busy with another query")
)

// Exception is a Prolog exception that nothing caught. A foreign predicate
// returns one to throw Term.
type Exception struct {
	Term term.Term

	// Message says what happened in plain words. It may be empty.
	Message string

	cause error
}

func (e *Exception) Error() string {
	if e.Message != "" {
		return e.Message
	}
	return fmt.Sprint("uncaught exception: ", e.Term)
}

// Unwrap returns the error of the foreign predicate that caused e, if one did.
func (e *Exception) Unwrap() error { return e.cause }

// HaltError says that the program called halt. The machine does no more work.
type HaltError struct{ Status int }

func (e *HaltError) Error() string { return fmt.Sprint("the program halted with status ", e.Status) }

// LimitError says that a query ran out of a resource, such as "memory" or
// "inferences". The machine stays usable.
type LimitError struct{ Resource string }

func (e *LimitError) Error() string { return "the query passed its limit on " + e.Resource }

// TrapError says that the module trapped or broke its interface, which no
// Prolog program can make a sound module do. The machine does no more work.
type TrapError struct{ Cause error }

func (e *TrapError) Error() string { return "the module trapped: " + e.Cause.Error() }

// Unwrap returns the cause.
func (e *TrapError) Unwrap() error { return e.Cause }

// Diagnostic is a warning or an error about source text.
type Diagnostic struct {
	Severity string // "warning" or "error"
	ID       string // names the kind of problem, and does not change between releases
	File     string
	Line     int // from 1; 0 if unknown
	Column   int // in characters, from 1; 0 if unknown
	Message  string

	// Rendered is all of the above as lines for a terminal, with the source line and a caret.
	Rendered string
}

func diagnosticOf(t term.Term) (d Diagnostic) {
	if args, ok := term.Match(t, "diagnostic", 7); ok {
		line, _ := args[3].(term.Int)
		column, _ := args[4].(term.Int)
		d.Severity, d.ID, d.File, d.Line, d.Column = textOf(args[0]), textOf(args[1]), textOf(args[2]), int(line), int(column)
		d.Message, d.Rendered = textOf(args[5]), textOf(args[6])
	}
	return d
}

// textOf returns the text of an atom or a string, and otherwise the written form.
func textOf(t term.Term) string {
	switch t := t.(type) {
	case term.Atom:
		return string(t)
	case term.String:
		return string(t)
	}
	return t.String()
}

// LoadError says that source text has errors, or that a goal in it failed or
// raised an exception.
type LoadError struct {
	// Diagnostics holds the warnings too, in order.
	Diagnostics []Diagnostic
}

func (e *LoadError) Error() string {
	var lines []string
	for _, d := range e.Diagnostics {
		if d.Severity == "error" {
			lines = append(lines, strings.TrimRight(d.Rendered, "\n"))
		}
	}
	if lines == nil {
		return "a directive or an initialization goal did not succeed"
	}
	return strings.Join(lines, "\n")
}
