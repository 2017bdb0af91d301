package host

import (
	"context"
	"fmt"
	"iter"
	"reflect"
	"slices"
	"sync"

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
	p.key = key
	if _, err := m.once(context.Background(), term.New("foreign", key.name, key.arity, term.Int(len(p.inputs)))); err != nil {
		return fmt.Errorf("registering %v/%v: %w", key.name, key.arity, err)
	}
	m.lock.Lock()
	defer m.lock.Unlock()
	if m.predicates == nil {
		m.predicates = map[indicator]*foreignPredicate{}
	}
	m.predicates[key], m.latest = p, nil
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
	key          indicator
	function     reflect.Value
	takesContext bool
	inputs       []reflect.Type
	outputs      int
	isSequence   bool

	takesScalars, givesScalars bool

	// spareArgs holds *arguments for scalars. Clones share it, on any goroutines.
	spareArgs sync.Pool
}

// arguments are those of a function: its context, if it takes one, and then the inputs.
type arguments struct{ all, inputs []reflect.Value }

func (p *foreignPredicate) newArguments() *arguments {
	args := &arguments{all: make([]reflect.Value, p.function.Type().NumIn())}
	args.inputs = args.all[len(args.all)-len(p.inputs):]
	for i, t := range p.inputs {
		args.inputs[i] = reflect.New(t).Elem()
	}
	return args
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
	p.takesScalars, p.givesScalars = areScalars(p.inputs), areScalars(outputs)
	p.spareArgs.New = func() any { return p.newArguments() }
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
