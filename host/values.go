package host

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"reflect"
	"slices"
	"strconv"
	"unicode"

	"github.com/plwasm/plwasm/term"
)

// maxDepth bounds the nesting of Go values and JSON, which ends a cyclic value
// too. A term.Term may have any depth.
const maxDepth = 5000

var (
	errTooDeep = fmt.Errorf("the value is cyclic, or nested more than %d deep", maxDepth)

	termType   = reflect.TypeFor[term.Term]()
	bigIntType = reflect.TypeFor[*big.Int]()
	bigRatType = reflect.TypeFor[*big.Rat]()
)

// ToTerm converts a Go value to a term:
//
//	term.Term             itself
//	string                atom
//	bool                  true or false
//	integers, *big.Int    integer
//	*big.Rat              rational
//	float32, float64      float
//	slice, array          list
//	map                   list of Key-Value, sorted by key
//	struct                compound term of its exported fields, in order
//	pointer               what it points to
//	nil                   a fresh variable
//
// The name of a struct's term is that of its type, in snake case, or the tag
// `prolog:"name"` on a field named _. The tag `prolog:"-"` leaves a field out.
func ToTerm(value any) (term.Term, error) {
	if text, ok := value.(string); ok {
		return term.Atom(text), nil
	}
	return convert(reflect.ValueOf(value), 0)
}

func convert(v reflect.Value, depth int) (term.Term, error) {
	if depth > maxDepth {
		return nil, errTooDeep
	}
	if !v.IsValid() || (v.Kind() == reflect.Pointer || v.Kind() == reflect.Interface) && v.IsNil() {
		return &term.Var{}, nil
	}
	if isTermType(v.Type()) {
		return v.Interface().(term.Term), nil
	}
	switch {
	case v.CanInt():
		return term.Int(v.Int()), nil
	case v.CanUint() && v.Uint() > math.MaxInt64:
		return term.BigInt{Value: new(big.Int).SetUint64(v.Uint())}, nil
	case v.CanUint():
		return term.Int(v.Uint()), nil
	case v.CanFloat():
		return term.Float(v.Float()), nil
	case v.Type() == bigIntType:
		return term.BigInt{Value: v.Interface().(*big.Int)}, nil
	case v.Type() == bigRatType:
		return term.Rational{Value: v.Interface().(*big.Rat)}, nil
	}
	switch v.Kind() {
	case reflect.String:
		return term.Atom(v.String()), nil
	case reflect.Bool:
		return term.Atom(strconv.FormatBool(v.Bool())), nil
	case reflect.Pointer, reflect.Interface:
		return convert(v.Elem(), depth+1)
	case reflect.Slice, reflect.Array:
		return convertAll(v.Len(), v.Index, depth)
	case reflect.Map:
		return convertMap(v, depth)
	case reflect.Struct:
		if name, fields := shapeOf(v.Type()); name != "" {
			args, err := convertAll(len(fields), func(i int) reflect.Value { return v.Field(fields[i]) }, depth)
			return term.New(name, args...), err
		}
	default:
	}
	return nil, fmt.Errorf("the type %v has no Prolog form", v.Type())
}

// isTermType leaves out pointers such as *term.Atom, which only inherit the methods.
func isTermType(t reflect.Type) bool {
	return t.NumMethod() > 0 && t.Implements(termType) && (t.Kind() != reflect.Pointer || !t.Elem().Implements(termType))
}

func convertAll(n int, element func(int) reflect.Value, depth int) (list term.List, err error) {
	list = make(term.List, n)
	for i := 0; i < n && err == nil; i++ {
		list[i], err = convert(element(i), depth+1)
	}
	return list, err
}

func convertMap(v reflect.Value, depth int) (term.Term, error) {
	pairs := make(term.List, 0, v.Len())
	for key, value := range v.Seq2() {
		pair, err := convertAll(2, func(i int) reflect.Value { return [2]reflect.Value{key, value}[i] }, depth)
		if err != nil {
			return nil, err
		}
		pairs = append(pairs, term.New("-", pair...))
	}
	slices.SortFunc(pairs, func(a, b term.Term) int {
		x, y := a.(*term.Compound).Args[0], b.(*term.Compound).Args[0]
		i, _ := x.(term.Int)
		j, _ := y.(term.Int)
		return cmp.Or(cmp.Compare(i, j), cmp.Compare(textOf(x), textOf(y)))
	})
	return pairs, nil
}

// shapeOf returns the name of a struct's term and the fields that are its
// arguments. There is no name if the struct has none, or if its data is all hidden.
func shapeOf(t reflect.Type) (name term.Atom, fields []int) {
	name, hidden := snakeCase(t.Name()), false
	for i := range t.NumField() {
		field := t.Field(i)
		switch tag := field.Tag.Get("prolog"); {
		case field.Name == "_" && tag != "":
			name = term.Atom(tag)
		case !field.IsExported():
			hidden = true
		case tag != "-":
			fields = append(fields, i)
		}
	}
	if hidden && fields == nil {
		return "", nil
	}
	return name, fields
}

// snakeCase turns HTTPRequest into http_request.
func snakeCase(name string) term.Atom {
	var out []rune
	chars := []rune(name)
	for i, c := range chars {
		if i > 0 && unicode.IsUpper(c) && (unicode.IsLower(chars[i-1]) || i+1 < len(chars) && unicode.IsLower(chars[i+1])) {
			out = append(out, '_')
		}
		out = append(out, unicode.ToLower(c))
	}
	return term.Atom(out)
}

func hasTermForm(t reflect.Type) bool {
	switch t.Kind() {
	case reflect.Func, reflect.Chan, reflect.Complex64, reflect.Complex128, reflect.UnsafePointer:
		return false
	case reflect.Interface:
		return t == termType || t.NumMethod() == 0
	default:
		return true
	}
}
