package host

import (
	"cmp"
	"encoding/json"
	"fmt"
	"iter"
	"math"
	"reflect"
	"strings"

	"github.com/plwasm/plwasm/term"
)

// Solution holds the values of a query's variables, except those whose names
// start with an underscore. It stays valid after the machine has moved on.
type Solution struct {
	bindings term.List // of Name=Value, and perhaps residual(Goals)
}

func solutionOf(bindings term.Term) Solution {
	list, _ := bindings.(term.List)
	return Solution{list}
}

// All returns the variables and their values, in the order of the query's text.
func (s Solution) All() iter.Seq2[string, term.Term] {
	return func(yield func(string, term.Term) bool) {
		for _, binding := range s.bindings {
			if sides, ok := term.Match(binding, "=", 2); ok && !yield(textOf(sides[0]), sides[1]) {
				return
			}
		}
	}
}

// Get returns the value of a variable, or nil if the query has none of that name.
func (s Solution) Get(variable string) term.Term {
	for name, value := range s.All() {
		if name == variable {
			return value
		}
	}
	return nil
}

// Residuals returns the goals that still constrain the variables of the
// solution, such as those that dif/2 and freeze/2 delay. The solution holds only
// where they do.
func (s Solution) Residuals() []term.Term {
	for _, binding := range s.bindings {
		if args, ok := term.Match(binding, "residual", 1); ok {
			goals, _ := args[0].(term.List)
			return goals
		}
	}
	return nil
}

// Scan stores the values in the struct or the map with string keys that target
// points to, as [FromTerm] does. A field takes the variable that its tag
// `prolog:"Name"` or else its own name says, which must be in the query. The tag
// `prolog:"-"` leaves a field alone.
func (s Solution) Scan(target any) error {
	pointer := reflect.ValueOf(target)
	if pointer.Kind() == reflect.Pointer && !pointer.IsNil() {
		switch v := pointer.Elem(); {
		case v.Kind() == reflect.Struct:
			return s.scanStruct(v)
		case v.Kind() == reflect.Map && v.Type().Key().Kind() == reflect.String:
			return s.scanMap(v)
		}
	}
	return fmt.Errorf("a solution needs a pointer to a struct or to a map with string keys, not %T", target)
}

func (s Solution) scanStruct(v reflect.Value) error {
	for field, slot := range v.Fields() {
		if name := cmp.Or(field.Tag.Get("prolog"), field.Name); field.IsExported() && name != "-" {
			if err := s.scanVariable(name, slot); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s Solution) scanMap(v reflect.Value) error {
	v.Set(reflect.MakeMap(v.Type()))
	for name := range s.All() {
		slot := reflect.New(v.Type().Elem()).Elem()
		if err := s.scanVariable(name, slot); err != nil {
			return err
		}
		v.SetMapIndex(reflect.ValueOf(name).Convert(v.Type().Key()), slot)
	}
	return nil
}

func (s Solution) scanVariable(name string, slot reflect.Value) error {
	value := s.Get(name)
	if value == nil {
		return fmt.Errorf("the query has no variable %s", name)
	}
	if err := store(value, slot, 0); err != nil {
		return fmt.Errorf("variable %s: %w", name, err)
	}
	return nil
}

// String returns the solution as "X = 1, Y = f(a)", or "true" if it has no variables.
func (s Solution) String() string {
	var parts []string
	for name, value := range s.All() {
		parts = append(parts, name+" = "+value.String())
	}
	for _, goal := range s.Residuals() {
		parts = append(parts, goal.String())
	}
	return cmp.Or(strings.Join(parts, ", "), "true")
}

// MarshalJSON returns an object with a member for each variable. Atoms and
// strings become strings, except for true and false; lists become arrays; and
// floats always have a fraction. Other terms become
//
//	{"functor":"f","args":[1,2]}  {"var":"_0"}  {"rational":"1r3"}  {"float":"1.0Inf"}
func (s Solution) MarshalJSON() ([]byte, error) {
	w := jsonWriter{out: []byte{'{'}}
	for name, value := range s.All() {
		if len(w.out) > 1 {
			w.raw(",")
		}
		w.text(name)
		w.raw(":")
		w.term(value, 0)
	}
	if w.tooDeep {
		return nil, errTooDeep
	}
	return append(w.out, '}'), nil
}

type jsonWriter struct {
	out     []byte
	tooDeep bool
}

func (w *jsonWriter) raw(text string) { w.out = append(w.out, text...) }

func (w *jsonWriter) text(text string) {
	quoted, _ := json.Marshal(text) // never fails for a string
	w.out = append(w.out, quoted...)
}

func (w *jsonWriter) term(t term.Term, depth int) {
	if depth > maxDepth {
		w.tooDeep = true
		return
	}
	switch t := t.(type) {
	case term.Atom, term.String:
		if isBoolean(t) {
			w.raw(textOf(t))
		} else {
			w.text(textOf(t))
		}
	case term.List:
		w.array(t, depth+1)
	case *term.Compound:
		w.raw(`{"functor":`)
		w.text(string(t.Name))
		w.raw(`,"args":`)
		w.array(t.Args, depth+2)
		w.raw("}")
	case *term.Var:
		w.labelled("var", t)
	case term.Rational:
		w.labelled("rational", t)
	case term.Float:
		if math.IsInf(float64(t), 0) || math.IsNaN(float64(t)) {
			w.labelled("float", t)
		} else {
			w.raw(t.String())
		}
	default:
		w.raw(t.String())
	}
}

func (w *jsonWriter) labelled(label string, t term.Term) {
	w.raw(`{"` + label + `":`)
	w.text(t.String())
	w.raw("}")
}

func (w *jsonWriter) array(elements []term.Term, depth int) {
	w.raw("[")
	for i, element := range elements {
		if i > 0 {
			w.raw(",")
		}
		w.term(element, depth)
	}
	w.raw("]")
}
