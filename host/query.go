package host

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/plwasm/plwasm/internal/guest"
	"github.com/plwasm/plwasm/internal/rtwasm/wire"
	"github.com/plwasm/plwasm/internal/wasihost"
	"github.com/plwasm/plwasm/term"
)

// maxNesting keeps runaway recursion through Go far from the limit of Go's stack.
const maxNesting = 20_000

var errInterrupted = errors.New("a callback of an inner query never returned")

// Vars gives values to variables of a query, by name. The values travel as
// terms, and never become part of the query's text.
type Vars map[string]any

// Once runs goal to its first solution and discards the rest. It returns
// [ErrFailed] if there is none, and an *[Exception] if a throw goes uncaught.
// When ctx ends, the goal is abandoned, the error is the context's, and the
// machine stays usable. The final dot of goal is optional.
func (m *Machine) Once(ctx context.Context, goal string, vars Vars) (Solution, error) {
	task, err := textTask(goal, vars)
	if err != nil {
		return Solution{}, err
	}
	bindings, err := m.once(ctx, task)
	return solutionOf(bindings), err
}

// Query is [Machine.Once] for every solution, each computed on demand. An error
// ends the sequence, and a goal with no solution gives an empty one. Leaving the
// loop early cuts the goal.
func (m *Machine) Query(ctx context.Context, goal string, vars Vars) iter.Seq2[Solution, error] {
	return func(yield func(Solution, error) bool) {
		var last term.Term
		wanted := true
		task, err := textTask(goal, vars)
		if err == nil {
			last, err = m.solve(&query{ctx: ctx}, task, func(bindings term.Term) bool {
				wanted = yield(solutionOf(bindings), nil)
				return wanted
			})
		}
		if wanted && err != ErrFailed {
			yield(solutionOf(last), err)
		}
	}
}

func textTask(goal string, vars Vars) (term.Term, error) {
	var given term.List
	for _, name := range slices.Sorted(maps.Keys(vars)) { // a snapshot must not depend on the order of a map
		t, err := ToTerm(vars[name])
		if err != nil {
			return nil, fmt.Errorf("variable %s: %w", name, err)
		}
		given = append(given, term.New("=", term.Atom(name), t))
	}
	return term.New("text", term.String(goal), given), nil
}

// query is one open call of solve.
type query struct {
	ctx       context.Context
	calleeCtx reflect.Value // ctx with the machine in it, made when first needed
	stop      wasihost.Stop
	suspended bool  // at a solution, with more to come
	serving   bool  // the machine waits for Go code, which may panic or end the goroutine
	lost      error // why the stacks were dropped from under it

	collecting  bool
	diagnostics []Diagnostic
}

func (m *Machine) once(ctx context.Context, task term.Term) (term.Term, error) {
	return m.solve(&query{ctx: ctx}, task, nil)
}

// solve runs a task and returns its last solution. It gives those before that
// to each, or wants only one if each is nil.
func (m *Machine) solve(q *query, task term.Term, each func(term.Term) bool) (term.Term, error) {
	if err := m.enter(q.ctx); err != nil {
		return nil, err
	}
	defer m.leave(q)
	q.stop = m.config.stopWhen(q.ctx.Done())
	if m.queries = append(m.queries, q); len(m.queries) > maxNesting {
		return nil, &LimitError{"nested_queries"}
	}
	how, limit := term.Atom("once"), term.Int(m.config.InferenceLimit)
	if m.guest.HasEvent.Load() {
		if _, err := m.answer(q, wire.Solve, term.New("solve", term.New("events", m.takeEvents()), how, limit)); err != nil {
			return nil, err
		}
	}
	if each != nil {
		how = "all"
	}
	result, err := m.answer(q, wire.Solve, term.New("solve", task, how, limit))
	for q.suspended {
		wanted := false
		if each != nil {
			err = m.outside(q, func() { wanted = each(result) })
		}
		if err == nil {
			err = q.ctx.Err()
		}
		if err != nil || !wanted {
			return nil, err
		}
		result, err = m.answer(q, wire.Next, nothing)
	}
	return result, err
}

// leave cuts q if it has solutions left, and gives up the lock.
func (m *Machine) leave(q *query) {
	defer m.lock.Unlock()
	if q.lost == nil && (q.serving || m.refusal != nil) {
		m.abandon(errInterrupted)
	}
	if q.suspended && q.lost == nil {
		if q.ctx.Err() != nil {
			q.stop.Delivered() // cleanup handlers get their grace
		}
		_, _ = m.answer(q, wire.Close, nothing) // nobody is left to hear of a problem
	}
	if q.lost == nil {
		m.queries = m.queries[:len(m.queries)-1]
	}
	if len(m.queries) == 0 {
		m.forgetCalls()
	}
}

// outside runs the caller's own code, which may use the machine. It returns an
// error if q cannot go on afterwards.
func (m *Machine) outside(q *query, code func()) (err error) {
	m.lock.Unlock()
	defer func() {
		m.lock.Lock()
		err = m.checkTurn(q)
	}()
	code()
	return nil
}

func (m *Machine) checkTurn(q *query) error {
	if q.lost == nil && (m.refusal != nil || m.queries[len(m.queries)-1] != q) {
		m.abandon(ErrBusy)
	}
	return q.lost
}

// abandon ends every open query without cleanup handlers, and keeps the database.
func (m *Machine) abandon(reason error) {
	if m.refusal == nil {
		_, err := m.guest.Stop(guest.SameWorld)
		if err == nil {
			err = m.guest.Start(guest.SameWorld)
		}
		m.refusal = publicError(err)
	}
	if m.refusal != nil {
		reason = m.refusal
	}
	for _, q := range m.queries {
		q.lost = reason
	}
	m.queries = nil
}

// nothing is what a request with nothing to say carries. Making it anew would allocate.
var nothing term.Term = term.List{}

// request is what the host says next.
type request struct {
	kind  wire.Request
	term  term.Term
	known []*term.Var

	encoded []byte // if not nil, it stands for term
}

// answer sends a request, and serves the machine until it has an answer to q.
func (m *Machine) answer(q *query, kind wire.Request, t term.Term) (term.Term, error) {
	q.suspended = false
	for next := (request{kind: kind, term: t}); ; {
		reply, err := m.exchange(q, &next)
		if err != nil {
			return nil, err
		}
		switch reply.Kind {
		case wire.Call, wire.Redo, wire.Prune, wire.Diagnostic, wire.Event:
			q.serving = true
			next, err = m.serve(q, &reply)
			if q.serving = false; err != nil {
				return nil, err
			}
		case wire.Solution, wire.Last:
			q.suspended = reply.Kind == wire.Solution
			return reply.Term, nil
		default:
			return nil, m.outcome(q, reply)
		}
	}
}

func (m *Machine) exchange(q *query, next *request) (reply guest.Message, err error) {
	m.guest.System.Stop = q.stop
	if next.encoded != nil {
		reply, err = m.guest.ExchangeEncoded(next.kind, next.encoded)
	} else {
		reply, err = m.guest.Exchange(next.kind, next.term, next.known)
	}
	q.stop = m.guest.System.Stop
	if err == nil {
		return reply, nil
	}
	// An answer that cannot be sent becomes an exception, since the machine is waiting for one.
	if err = m.noteTrap(err); m.refusal == nil && next.kind != wire.Solve {
		thrown := m.throwing(err, &term.Var{})
		reply, err = m.guest.Exchange(thrown.kind, thrown.term, nil)
		err = m.noteTrap(err)
	}
	if m.refusal != nil && q.ctx.Err() != nil {
		err = errors.Join(q.ctx.Err(), err)
	}
	return reply, err
}

// serve does what the machine asks in the course of q.
func (m *Machine) serve(q *query, message *guest.Message) (next request, err error) {
	next = request{kind: wire.Succeed, term: nothing}
	switch message.Kind {
	case wire.Call:
		next, err = m.call(q, message)
	case wire.Redo:
		next, err = m.redo(q, message.Term)
	case wire.Prune:
		return next, m.prune(q, message.Term)
	case wire.Event:
		next.term = m.takeEvents()
	default:
		err = m.report(q, diagnosticOf(message.Term))
	}
	// A query that spends its time in Go may not reach a pause for a long while.
	switch {
	case err != nil:
	case q.stop.Overdue():
		m.abandon(q.ctx.Err())
		err = q.lost
	case q.stop.Due():
		q.stop.Delivered()
		next = request{kind: wire.Throw, term: term.New("$abort", term.Atom("stop"))}
	}
	return next, err
}

func (m *Machine) report(q *query, d Diagnostic) error {
	if q.collecting {
		q.diagnostics = append(q.diagnostics, d)
	}
	return m.outside(q, func() {
		if m.config.Report != nil {
			m.config.Report(d)
		} else if m.config.Stderr != nil {
			_, _ = io.WriteString(m.config.Stderr, strings.TrimSuffix(d.Rendered, "\n")+"\n")
		}
	})
}

// outcome turns the last message of a query that has no solution into an error.
func (m *Machine) outcome(q *query, reply guest.Message) error {
	switch reply.Kind {
	case wire.Failed:
		return ErrFailed
	case wire.Exception:
		if args, ok := term.Match(reply.Term, "-", 2); ok {
			return m.exception(args[0], textOf(args[1]))
		}
	case wire.Aborted:
		if err := q.ctx.Err(); err != nil {
			return err
		}
		if reply.Term == term.Atom("inferences") || reply.Term == term.Atom("memory") {
			return &LimitError{textOf(reply.Term)}
		}
		return &Exception{Term: term.New("$abort", reply.Term), Message: "the query was aborted"}
	case wire.Halted:
		status, _ := reply.Term.(term.Int)
		m.refusal = &HaltError{int(status)}
		return m.refusal
	case wire.Lost:
		reason := q.ctx.Err()
		if reason == nil {
			reason = &LimitError{"memory"}
		}
		m.abandon(reason)
		return q.lost
	}
	m.refusal = &TrapError{fmt.Errorf("a malformed reply of kind %d", reply.Kind)}
	return m.refusal
}

func (m *Machine) exception(ball term.Term, message string) error {
	exception := &Exception{Term: ball, Message: message}
	if args, ok := term.Match(ball, "error", 2); ok {
		if resource, ok := term.Match(args[0], "resource_error", 1); ok {
			return &LimitError{textOf(resource[0])}
		}
		if parts, ok := term.Match(args[0], "host_error", 2); ok {
			exception.Message, exception.cause = textOf(parts[0]), m.causes.find(parts[1])
		}
	}
	return exception
}
