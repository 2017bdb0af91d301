package host

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"reflect"
	"slices"
	"strings"

	"github.com/plwasm/plwasm/internal/guest"
	"github.com/plwasm/plwasm/internal/rtwasm/wire"
	"github.com/plwasm/plwasm/term"
)

// Register defines a predicate as a Go function, whose parameters are its first
// arguments and whose results are the rest:
//
//	func(ctx context.Context, item string) (int, error)  // name(+Item, -Count)
//	func(user string) error                              // name(+User)
//	func(user string) iter.Seq[string]                   // name(+User, -Role), many solutions
//
// A first parameter of type context.Context and a last result of type error are
// optional, and are not arguments. If the program has declared the predicate
// with foreign/1, parameters and results are its + and - arguments in order.
//
// The function returns [ErrFailed] to fail and an *[Exception] to throw. Any other
// error, or a panic, raises error(host_error(Message, _), _), and errors.Is finds
// the cause in the exception that comes back out.
//
// A single result of type iter.Seq or iter.Seq2 gives a solution for each
// element, on demand, and is stopped on a cut. The second part of an iter.Seq2
// may be an error. A sequence must not yield while a query of its own is open.
func (m *Machine) Register(name string, function any) error {
	p, err := newForeignPredicate(function)
	if err != nil {
		return fmt.Errorf("registering %s: %w", name, err)
	}
	key := indicator{term.Atom(name), term.Int(len(p.inputs) + p.outputs)}
	if _, err := m.once(context.Background(), term.New("foreign", key.name, key.arity, term.Int(len(p.inputs)))); err != nil {
		return fmt.Errorf("registering %v/%v: %w", key.name, key.arity, err)
	}
	m.lock.Lock()
	defer m.lock.Unlock()
	if m.predicates == nil {
		m.predicates = map[indicator]*foreignPredicate{}
	}
	m.predicates[key] = p
	return nil
}

type callerKey struct{}

// Caller returns the machine that gave ctx to a foreign predicate, or nil. A
// predicate that clones share must use it to run queries.
func Caller(ctx context.Context) *Machine {
	m, _ := ctx.Value(callerKey{}).(*Machine)
	return m
}

type indicator struct {
	name  term.Atom
	arity term.Int
}

func (i indicator) context() term.Term {
	return term.New("context", term.New("/", i.name, i.arity), &term.Var{})
}

type foreignPredicate struct {
	function     reflect.Value
	takesContext bool
	inputs       []reflect.Type
	outputs      int
	isSequence   bool
}

var (
	contextType = reflect.TypeFor[context.Context]()
	errorType   = reflect.TypeFor[error]()
)

func newForeignPredicate(function any) (*foreignPredicate, error) {
	value := reflect.ValueOf(function)
	if value.Kind() != reflect.Func || value.IsNil() || value.Type().IsVariadic() {
		return nil, fmt.Errorf("want a function with fixed parameters, got %T", function)
	}
	p := &foreignPredicate{function: value, inputs: slices.Collect(value.Type().Ins())}
	if p.takesContext = len(p.inputs) > 0 && p.inputs[0] == contextType; p.takesContext {
		p.inputs = p.inputs[1:]
	}
	outputs := withoutError(value.Type().Outs())
	if len(outputs) == 1 && outputs[0].Kind() == reflect.Func && (outputs[0].CanSeq() || outputs[0].CanSeq2()) {
		p.isSequence, outputs = true, withoutError(outputs[0].In(0).Ins())
	}
	p.outputs = len(outputs)
	for _, t := range slices.Concat(p.inputs, outputs) {
		if !hasTermForm(t) {
			return nil, fmt.Errorf("the type %v has no Prolog form", t)
		}
	}
	return p, nil
}

func withoutError(all iter.Seq[reflect.Type]) []reflect.Type {
	types := slices.Collect(all)
	if last := len(types) - 1; last >= 0 && types[last] == errorType {
		return types[:last]
	}
	return types
}

// splitError takes the error, if there is one, off the end of some results.
func splitError(results []reflect.Value) ([]reflect.Value, error) {
	last := len(results) - 1
	if last < 0 || results[last].Type() != errorType {
		return results, nil
	}
	err, _ := reflect.TypeAssert[error](results[last])
	return results[:last], err
}

type foreignState struct {
	predicates map[indicator]*foreignPredicate
	sequences  map[term.Int]*sequence
	lastHandle term.Int
	causes     causes
}

// sequence is a call that has more solutions to give.
type sequence struct {
	key   indicator
	known []*term.Var
	next  func() ([]reflect.Value, bool)
	stop  func()
}

func (m *Machine) call(q *query, message guest.Message) (request, error) {
	var key indicator
	parts, _ := message.Term.(term.List)
	if len(parts) >= 2 {
		key.name, _ = parts[0].(term.Atom)
		key.arity, _ = parts[1].(term.Int)
	}
	if key.name == watchSignal && len(parts) == 4 && m.config.Signal != nil {
		return request{kind: wire.Succeed, term: term.List{}}, m.outside(q, func() { m.watch(parts[2], parts[3]) })
	}
	p := m.predicates[key]
	if p == nil || len(parts)-2 != len(p.inputs) {
		missing := term.New("existence_error", term.Atom("foreign_procedure"), term.New("/", key.name, key.arity))
		return request{kind: wire.Throw, term: term.New("error", missing, key.context())}, nil
	}
	if p.takesContext && !q.calleeCtx.IsValid() {
		ctx := q.ctx
		if Caller(ctx) != m {
			ctx = context.WithValue(ctx, callerKey{}, m)
		}
		q.calleeCtx = reflect.ValueOf(&ctx).Elem()
	}
	var results []reflect.Value
	var problem error
	if err := m.outside(q, func() { results, problem = p.invoke(q.calleeCtx, parts[2:]) }); err != nil {
		return request{}, err
	}
	if problem != nil || !p.isSequence {
		return m.replying(key, message.Vars, results, problem), nil
	}
	s := &sequence{key: key, known: message.Vars}
	s.next, s.stop = iter.Pull(solutionsOf(results[0]))
	if m.lastHandle++; m.sequences == nil {
		m.sequences = map[term.Int]*sequence{}
	}
	m.sequences[m.lastHandle] = s
	return request{kind: wire.Offer, term: m.lastHandle}, nil
}

func (p *foreignPredicate) invoke(ctx reflect.Value, inputs []term.Term) (results []reflect.Value, err error) {
	defer recoverAs(&err)
	args := make([]reflect.Value, 0, 4)
	if p.takesContext {
		args = append(args, ctx)
	}
	for i, input := range inputs {
		arg := reflect.New(p.inputs[i]).Elem()
		if err := store(input, arg, 0); err != nil {
			return nil, badArgument{err}
		}
		args = append(args, arg)
	}
	return splitError(p.function.Call(args))
}

// badArgument tells a wrong argument from a failed Scan inside the function.
type badArgument struct{ error }

func solutionsOf(seq reflect.Value) iter.Seq[[]reflect.Value] {
	return func(yield func([]reflect.Value) bool) {
		if !seq.IsNil() {
			seq.Call([]reflect.Value{reflect.MakeFunc(seq.Type().In(0), func(parts []reflect.Value) []reflect.Value {
				return []reflect.Value{reflect.ValueOf(yield(parts))}
			})})
		}
	}
}

func recoverAs(err *error) {
	switch cause := recover().(type) {
	case nil:
	case error:
		*err = fmt.Errorf("panic: %w", cause)
	default:
		*err = fmt.Errorf("panic: %v", cause)
	}
}

func (m *Machine) redo(q *query, handle term.Term) (request, error) {
	id, _ := handle.(term.Int)
	s := m.sequences[id]
	if s == nil {
		return request{kind: wire.Fail, term: term.List{}}, nil
	}
	var results []reflect.Value
	problem := ErrFailed
	err := m.outside(q, func() {
		defer recoverAs(&problem)
		if parts, ok := s.next(); ok {
			results, problem = splitError(parts)
		}
	})
	return m.replying(s.key, s.known, results, problem), err
}

func (m *Machine) prune(q *query, handle term.Term) error {
	id, _ := handle.(term.Int)
	s := m.sequences[id]
	if s == nil {
		return nil
	}
	delete(m.sequences, id)
	return m.outside(q, s.discard)
}

// discard stops the sequence. As for any cleanup handler, an error there is dropped.
func (s *sequence) discard() {
	defer recoverAs(new(error))
	s.stop()
}

// forgetCalls drops what the calls of the queries that have ended left behind.
func (m *Machine) forgetCalls() {
	for _, s := range m.sequences {
		s.discard()
	}
	m.sequences, m.causes = nil, causes{count: m.causes.count}
}

func (m *Machine) replying(key indicator, known []*term.Var, results []reflect.Value, problem error) request {
	outputs := make(term.List, len(results))
	for i := 0; i < len(results) && problem == nil; i++ {
		outputs[i], problem = convert(results[i], 0)
	}
	reply := request{kind: wire.Succeed, term: outputs}
	if errors.Is(problem, ErrFailed) {
		reply = request{kind: wire.Fail, term: term.List{}}
	} else if problem != nil {
		reply = m.throwing(problem, key.context())
	}
	reply.known = known
	return reply
}

// throwing returns the request that raises err in Prolog.
func (m *Machine) throwing(err error, where term.Term) request {
	var formal term.Term
	// A wrapped error is not unwrapped, because that would lose what the wrapper adds.
	switch known := err.(type) {
	case *Exception:
		return request{kind: wire.Throw, term: known.Term}
	case *LimitError:
		formal = term.New("resource_error", term.Atom(known.Resource))
	case badArgument:
		if wrong, ok := known.error.(*mismatch); ok {
			formal = wrong.formal()
		}
	}
	if formal == nil {
		formal = term.New("host_error", term.String(strings.ToValidUTF8(err.Error(), "\uFFFD")), m.causes.add(err))
	}
	return request{kind: wire.Throw, term: term.New("error", formal, where)}
}

// causes numbers the Go errors that Prolog has been told of. It keeps only the
// latest, so that a query that catches errors for ever needs bounded memory.
type causes struct {
	count  term.Int
	latest map[term.Int]error
}

const keptCauses = 256

func (c *causes) add(err error) term.Int {
	if c.count++; c.latest == nil {
		c.latest = map[term.Int]error{}
	}
	delete(c.latest, c.count-keptCauses)
	c.latest[c.count] = err
	return c.count
}

func (c *causes) find(number term.Term) error {
	n, _ := number.(term.Int)
	return c.latest[n]
}
