package host

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"reflect"

	"github.com/plwasm/plwasm/internal/guest"
	"github.com/plwasm/plwasm/internal/rtwasm/wire"
	"github.com/plwasm/plwasm/term"
)

type foreignState struct {
	predicates map[indicator]*foreignPredicate
	latest     *foreignPredicate // the one that was called last, or nil
	sequences  map[term.Int]*sequence
	lastHandle term.Int
	causes     causes
	replyRoom  [64]byte
}

// sequence is a call that has more solutions to give.
type sequence struct {
	of    *foreignPredicate
	known []*term.Var
	next  func() ([]reflect.Value, bool)
	stop  func()
}

// call serves a wire.Call.
func (m *Machine) call(q *query, message *guest.Message) (request, error) {
	name, arity, inputs := splitCall(message.Encoded)
	if p := m.predicateNamed(name, arity); p != nil && p.takesScalars {
		args := p.spareArgs.Get().(*arguments)
		defer p.spareArgs.Put(args)
		if inputs.store(args.inputs) {
			return m.invoke(q, p, args.all, nil)
		}
	}
	if err := message.Decode(); err != nil {
		return request{}, m.noteTrap(err)
	}
	return m.callWithTerms(q, message)
}

func (m *Machine) predicateNamed(name []byte, arity term.Int) *foreignPredicate {
	if p := m.latest; p == nil || p.key.arity != arity || string(p.key.name) != string(name) {
		m.latest = m.predicates[indicator{term.Atom(name), arity}]
	}
	return m.latest
}

func (m *Machine) callWithTerms(q *query, message *guest.Message) (request, error) {
	var key indicator
	parts, _ := message.Term.(term.List)
	if len(parts) >= 2 {
		key.name, _ = parts[0].(term.Atom)
		key.arity, _ = parts[1].(term.Int)
	}
	if key.name == watchSignal && len(parts) == 4 && m.config.Signal != nil {
		return request{kind: wire.Succeed, term: nothing}, m.outside(q, func() { m.watch(parts[2], parts[3]) })
	}
	if key.name == supplyLibrary && len(parts) == 3 {
		return m.supply(parts[2]), nil
	}
	p := m.predicates[key]
	if p == nil || len(parts)-2 != len(p.inputs) {
		missing := term.New("existence_error", term.Atom("foreign_procedure"), term.New("/", key.name, key.arity))
		return request{kind: wire.Throw, term: term.New("error", missing, key.context())}, nil
	}
	args, problem := p.argumentsFrom(parts[2:])
	if problem != nil {
		return m.replying(p, message.Vars, nil, problem), nil
	}
	return m.invoke(q, p, args, message.Vars)
}

func (p *foreignPredicate) argumentsFrom(inputs []term.Term) (all []reflect.Value, err error) {
	defer recoverAs(&err)
	args := p.newArguments()
	for i, input := range inputs {
		if err := store(input, args.inputs[i], 0); err != nil {
			return nil, badArgument{err}
		}
	}
	return args.all, nil
}

// invoke calls the function, whose arguments lack only the context.
func (m *Machine) invoke(q *query, p *foreignPredicate, args []reflect.Value, known []*term.Var) (request, error) {
	if p.takesContext {
		args[0] = m.calleeContext(q)
	}
	var results []reflect.Value
	var problem error
	err := m.outside(q, func() {
		defer recoverAs(&problem)
		results, problem = splitError(p.function.Call(args))
	})
	if p.takesContext {
		args[0] = reflect.Value{} // spare arguments must not keep a machine alive
	}
	if err != nil {
		return request{}, err
	} else if problem != nil || !p.isSequence {
		return m.replying(p, known, results, problem), nil
	}
	s := &sequence{of: p, known: known}
	s.next, s.stop = iter.Pull(solutionsOf(results[0]))
	if m.lastHandle++; m.sequences == nil {
		m.sequences = map[term.Int]*sequence{}
	}
	m.sequences[m.lastHandle] = s
	return request{kind: wire.Offer, term: m.lastHandle}, nil
}

func (m *Machine) calleeContext(q *query) reflect.Value {
	if !q.calleeCtx.IsValid() {
		ctx := q.ctx
		if Caller(ctx) != m {
			ctx = context.WithValue(ctx, callerKey{}, m)
		}
		q.calleeCtx = reflect.ValueOf(&ctx).Elem()
	}
	return q.calleeCtx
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
		return request{kind: wire.Fail, term: nothing}, nil
	}
	var results []reflect.Value
	problem := ErrFailed
	err := m.outside(q, func() {
		defer recoverAs(&problem)
		if parts, ok := s.next(); ok {
			results, problem = splitError(parts)
		}
	})
	return m.replying(s.of, s.known, results, problem), err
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

func (m *Machine) replying(p *foreignPredicate, known []*term.Var, results []reflect.Value, problem error) request {
	if problem == nil && p.givesScalars {
		if encoded := appendScalars(m.replyRoom[:0], results); encoded != nil {
			return request{kind: wire.Succeed, encoded: encoded}
		}
	}
	outputs := make(term.List, len(results))
	for i := 0; i < len(results) && problem == nil; i++ {
		outputs[i], problem = convert(results[i], 0)
	}
	reply := request{kind: wire.Succeed, term: outputs}
	if errors.Is(problem, ErrFailed) {
		reply = request{kind: wire.Fail, term: nothing}
	} else if problem != nil {
		reply = m.throwing(problem, p.key.context())
	}
	reply.known = known
	return reply
}
