package host

import (
	"fmt"
	"math"
	"math/big"
	"reflect"

	"github.com/plwasm/plwasm/term"
)

// FromTerm stores t in the value that target points to, by the reverse of the
// table at [ToTerm]. A string takes an atom or a string, integers and floats do
// not convert to each other, and a variable makes a pointer nil. An empty
// interface gets a bool, string, int64, float64, *big.Int, *big.Rat, []any or
// else the term.
func FromTerm(t term.Term, target any) error {
	v := reflect.ValueOf(target)
	if t == nil || v.Kind() != reflect.Pointer || v.IsNil() {
		return fmt.Errorf("want a term and a pointer that is not nil, got %T and %T", t, target)
	}
	return store(t, v.Elem(), 0)
}

// mismatch says that a term does not fit a Go type.
type mismatch struct {
	got    term.Term
	goType reflect.Type
	wanted term.Atom // the Prolog type, or empty if only the size is wrong
}

func (e *mismatch) Error() string {
	return fmt.Sprintf("the %s %.60s does not fit the Go type %v", typeName(e.got), e.got, e.goType)
}

// formal returns the mismatch as an ISO error.
func (e *mismatch) formal() term.Term {
	if _, unbound := e.got.(*term.Var); unbound {
		return term.Atom("instantiation_error")
	}
	if e.wanted == "" {
		return term.New("representation_error", term.Atom(e.goType.Kind().String()))
	}
	return term.New("type_error", e.wanted, e.got)
}

func typeName(t term.Term) string {
	switch t.(type) {
	case term.Atom:
		return "atom"
	case term.String:
		return "string"
	case term.Int, term.BigInt:
		return "integer"
	case term.Rational:
		return "rational"
	case term.Float:
		return "float"
	case term.List:
		return "list"
	case *term.Var:
		return "variable"
	}
	return "compound"
}

func store(t term.Term, v reflect.Value, depth int) error {
	switch goType := v.Type(); {
	case depth > maxDepth:
		return errTooDeep
	case goType == termType || goType == reflect.TypeOf(t):
		v.Set(reflect.ValueOf(t))
		return nil
	case isTermType(goType):
		if goType == reflect.TypeFor[term.Atom]() && isNil(t) {
			v.SetString("[]")
			return nil
		}
		return &mismatch{t, goType, term.Atom(typeName(reflect.Zero(goType).Interface().(term.Term)))}
	case v.CanInt() || v.CanUint() || goType == bigIntType || goType == bigRatType:
		return storeExact(t, v)
	}
	switch v.Kind() {
	case reflect.String, reflect.Bool, reflect.Float32, reflect.Float64:
		return storeSimple(t, v)
	case reflect.Slice, reflect.Array, reflect.Map:
		return storeList(t, v, depth)
	case reflect.Struct:
		return storeStruct(t, v, depth)
	case reflect.Pointer:
		if _, unbound := t.(*term.Var); unbound {
			v.SetZero()
			return nil
		}
		v.Set(reflect.New(v.Type().Elem()))
		return store(t, v.Elem(), depth+1)
	case reflect.Interface:
		if v.NumMethod() == 0 {
			natural := reflect.New(naturalType(t)).Elem()
			err := store(t, natural, depth)
			v.Set(natural)
			return err
		}
	default:
	}
	return fmt.Errorf("the type %v has no Prolog form", v.Type())
}

func isNil(t term.Term) bool {
	list, ok := t.(term.List)
	return ok && len(list) == 0
}

func isBoolean(t term.Term) bool {
	atom, _ := t.(term.Atom)
	return atom == "true" || atom == "false"
}

func naturalType(t term.Term) reflect.Type {
	switch t.(type) {
	case term.Atom, term.String:
		if isBoolean(t) {
			return reflect.TypeFor[bool]()
		}
		return reflect.TypeFor[string]()
	case term.Int:
		return reflect.TypeFor[int64]()
	case term.Float:
		return reflect.TypeFor[float64]()
	case term.BigInt:
		return bigIntType
	case term.Rational:
		return bigRatType
	case term.List:
		return reflect.TypeFor[[]any]()
	}
	return termType
}

func storeSimple(t term.Term, v reflect.Value) error {
	switch f, isFloat := t.(term.Float); {
	case v.Kind() == reflect.Bool:
		if !isBoolean(t) {
			return &mismatch{t, v.Type(), "boolean"}
		}
		v.SetBool(t == term.Atom("true"))
	case v.Kind() == reflect.String:
		if kind := typeName(t); kind != "atom" && kind != "string" && !isNil(t) {
			return &mismatch{t, v.Type(), "atom"}
		}
		v.SetString(textOf(t))
	case !isFloat:
		return &mismatch{t, v.Type(), "float"}
	case v.OverflowFloat(float64(f)) && !math.IsInf(float64(f), 0):
		return &mismatch{t, v.Type(), ""}
	default:
		v.SetFloat(float64(f))
	}
	return nil
}

func storeExact(t term.Term, v reflect.Value) error {
	var n *big.Int
	switch t := t.(type) {
	case term.Int:
		if v.CanInt() && !v.OverflowInt(int64(t)) {
			v.SetInt(int64(t))
			return nil
		}
		n = big.NewInt(int64(t))
	case term.BigInt:
		n = t.Value
	}
	switch r, isRational := t.(term.Rational); {
	case v.Type() == bigRatType && isRational:
		v.Set(reflect.ValueOf(r.Value))
	case v.Type() == bigRatType && n == nil:
		return &mismatch{t, v.Type(), "rational"}
	case n == nil:
		return &mismatch{t, v.Type(), "integer"}
	case v.Type() == bigRatType:
		v.Set(reflect.ValueOf(new(big.Rat).SetInt(n)))
	case v.Type() == bigIntType:
		v.Set(reflect.ValueOf(n))
	case v.CanUint() && n.IsUint64() && !v.OverflowUint(n.Uint64()):
		v.SetUint(n.Uint64())
	case v.CanInt() && n.IsInt64() && !v.OverflowInt(n.Int64()):
		v.SetInt(n.Int64())
	default:
		return &mismatch{t, v.Type(), ""}
	}
	return nil
}

func storeList(t term.Term, v reflect.Value, depth int) error {
	list, ok := t.(term.List)
	switch {
	case !ok:
		return &mismatch{t, v.Type(), "list"}
	case v.Kind() == reflect.Map:
		return storePairs(list, v, depth)
	case v.Kind() == reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), len(list), len(list)))
	case v.Len() != len(list):
		return &mismatch{t, v.Type(), ""}
	}
	for i, element := range list {
		if err := store(element, v.Index(i), depth+1); err != nil {
			return err
		}
	}
	return nil
}

func storePairs(pairs term.List, v reflect.Value, depth int) error {
	v.Set(reflect.MakeMapWithSize(v.Type(), len(pairs)))
	for _, pair := range pairs {
		parts, ok := term.Match(pair, "-", 2)
		if !ok {
			return &mismatch{pair, v.Type(), "pair"}
		}
		entry := [2]reflect.Value{reflect.New(v.Type().Key()).Elem(), reflect.New(v.Type().Elem()).Elem()}
		for i, part := range parts {
			if err := store(part, entry[i], depth+1); err != nil {
				return err
			}
		}
		if !entry[0].Comparable() {
			return &mismatch{parts[0], v.Type().Key(), "atomic"}
		}
		v.SetMapIndex(entry[0], entry[1])
	}
	return nil
}

func storeStruct(t term.Term, v reflect.Value, depth int) error {
	name, fields := shapeOf(v.Type())
	if c, ok := t.(*term.Compound); ok && v.Type().Name() == "" && name == "" {
		name = c.Name // a struct with no name takes a term with any
	}
	args, ok := term.Match(t, name, len(fields))
	if !ok {
		return &mismatch{t, v.Type(), name}
	}
	for i, field := range fields {
		if err := store(args[i], v.Field(field), depth+1); err != nil {
			return err
		}
	}
	return nil
}
