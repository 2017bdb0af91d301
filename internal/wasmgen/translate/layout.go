package translate

import (
	"go/types"

	"github.com/plwasm/plwasm/internal/wasmgen/ir"
	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

const (
	// A value with more scalars than this is copied as a run of bytes.
	maxLooseScalars = 16
	// No value with more scalars than this is passed, returned or compared.
	maxScalars = 256
)

// kind is the representation of a scalar. An integer narrower than 32 bits is
// held extended to 32, by its sign if it has one.
type kind struct {
	typ         wasm.ValType
	size        int64
	signed      bool
	load, store wasm.Op
}

var (
	wordKind   = kind{wasm.I32, 4, false, wasm.I32Load, wasm.I32Store}
	intKind    = kind{wasm.I32, 4, true, wasm.I32Load, wasm.I32Store}
	byteKind   = kind{wasm.I32, 1, false, wasm.I32Load8U, wasm.I32Store8}
	basicKinds = map[types.BasicKind]kind{
		types.Bool:    byteKind,
		types.Int8:    {wasm.I32, 1, true, wasm.I32Load8S, wasm.I32Store8},
		types.Int16:   {wasm.I32, 2, true, wasm.I32Load16S, wasm.I32Store16},
		types.Int32:   intKind,
		types.Int64:   {wasm.I64, 8, true, wasm.I64Load, wasm.I64Store},
		types.Int:     intKind,
		types.Uint8:   byteKind,
		types.Uint16:  {wasm.I32, 2, false, wasm.I32Load16U, wasm.I32Store16},
		types.Uint32:  wordKind,
		types.Uint64:  {wasm.I64, 8, false, wasm.I64Load, wasm.I64Store},
		types.Uint:    wordKind,
		types.Uintptr: wordKind,
		types.Float32: {wasm.F32, 4, true, wasm.F32Load, wasm.F32Store},
		types.Float64: {wasm.F64, 8, true, wasm.F64Load, wasm.F64Store},

		types.UnsafePointer: wordKind,
	}
)

func (k kind) isFloat() bool { return k.typ == wasm.F32 || k.typ == wasm.F64 }

// wrap reduces x to the range of k.
func (k kind) wrap(x *ir.Expr) *ir.Expr { return ir.Extend(k.load, x) }

// pick returns the signed or the unsigned form of an operator.
func (k kind) pick(signed, unsigned wasm.Op) wasm.Op {
	if k.signed {
		return signed
	}
	return unsigned
}

// scalarKind returns the representation of t, if it is one Wasm value.
func scalarKind(t types.Type) (kind, bool) {
	if isSymbol(t) {
		return wordKind, true
	}
	switch u := types.Default(t).Underlying().(type) {
	case *types.Basic:
		k, ok := basicKinds[u.Kind()]
		return k, ok
	case *types.Pointer, *types.Signature:
		return wordKind, true
	}
	return kind{}, false
}

func isSymbol(t types.Type) bool {
	named, ok := types.Unalias(t).(*types.Named)
	return ok && named.Obj().Name() == "Symbol" && named.Obj().Pkg().Path() == memPath
}

func isAddr(t types.Type) bool {
	named, ok := types.Unalias(t).(*types.Named)
	return ok && named.Obj().Name() == "Addr" && named.Obj().Pkg().Path() == memPath
}

func isString(t types.Type) bool {
	basic, ok := t.Underlying().(*types.Basic)
	return ok && basic.Info()&types.IsString != 0 && !isSymbol(t)
}

func is[T types.Type](t types.Type) bool {
	_, ok := t.Underlying().(T)
	return ok
}

func pointee(t types.Type) types.Type { return t.Underlying().(*types.Pointer).Elem() }

func fieldsOf(s *types.Struct) []*types.Var {
	fields := make([]*types.Var, s.NumFields())
	for i := range fields {
		fields[i] = s.Field(i)
	}
	return fields
}

// sizes implements types.Sizes. Scalars are aligned to their size, and strings
// and slices are an address and a length.
type sizes struct{}

func (z sizes) Alignof(t types.Type) int64 {
	if k, ok := scalarKind(t); ok {
		return k.size
	}
	switch u := t.Underlying().(type) {
	case *types.Array:
		return z.Alignof(u.Elem())
	case *types.Struct:
		align := int64(1)
		for field := range u.Fields() {
			align = max(align, z.Alignof(field.Type()))
		}
		return align
	}
	return 4
}

func (z sizes) Offsetsof(fields []*types.Var) []int64 {
	offsets := make([]int64, len(fields))
	next := int64(0)
	for i, field := range fields {
		offsets[i] = alignUp(next, z.Alignof(field.Type()))
		next = offsets[i] + z.Sizeof(field.Type())
	}
	return offsets
}

func (z sizes) Sizeof(t types.Type) int64 {
	if k, ok := scalarKind(t); ok {
		return k.size
	}
	switch u := t.Underlying().(type) {
	case *types.Array:
		return u.Len() * z.Sizeof(u.Elem())
	case *types.Struct:
		size := int64(0)
		for field := range u.Fields() {
			size = alignUp(size, z.Alignof(field.Type())) + z.Sizeof(field.Type())
		}
		return alignUp(size, z.Alignof(t))
	}
	return 8
}

func alignUp(n, align int64) int64 { return (n + align - 1) / align * align }

// shape is how the values of a type are laid out.
type shape struct {
	size, align int64
	count       int64    // of scalars
	scalars     []scalar // nil if there are more than maxScalars
	offsets     []int64  // of a struct's fields
}

type scalar struct {
	kind
	offset int64
}

func (s *shape) bulky() bool { return s.count > maxLooseScalars }

// include adds the scalars of n adjacent parts, the first at offset.
func (s *shape) include(part *shape, offset, n int64) {
	if s.count += n * part.count; s.count > maxScalars {
		s.scalars = nil
		return
	}
	for i := range n {
		for _, one := range part.scalars {
			s.scalars = append(s.scalars, scalar{one.kind, offset + i*part.size + one.offset})
		}
	}
}

func (t *translator) shapeOf(typ types.Type) *shape {
	if known := t.shapes[typ]; known != nil {
		return known
	}
	s := &shape{}
	if k, ok := scalarKind(typ); ok {
		s.count, s.scalars = 1, []scalar{{k, 0}}
	} else if isString(typ) || is[*types.Slice](typ) {
		s.count, s.scalars = 2, []scalar{{wordKind, 0}, {intKind, 4}}
	} else {
		t.shapeAggregate(s, typ)
	}
	s.size, s.align = sizes{}.Sizeof(typ), sizes{}.Alignof(typ)
	t.shapes[typ] = s
	return s
}

func (t *translator) shapeAggregate(s *shape, typ types.Type) {
	switch u := typ.Underlying().(type) {
	case *types.Array:
		s.include(t.shapeOf(u.Elem()), 0, u.Len())
	case *types.Struct:
		s.offsets = sizes{}.Offsetsof(fieldsOf(u))
		for i, offset := range s.offsets {
			s.include(t.shapeOf(u.Field(i).Type()), offset, 1)
		}
	case *types.Map:
		refuse("maps are outside the subset")
	case *types.Interface:
		refuse("interfaces are outside the subset")
	case *types.Chan:
		refuse("channels are outside the subset")
	default:
		refuse("the type %s is outside the subset", typ)
	}
}

// scalarsOf returns the Wasm values that make up a value of typ, or of a tuple.
func (t *translator) scalarsOf(typ types.Type) []scalar {
	if tuple, ok := typ.(*types.Tuple); ok {
		var all []scalar
		for v := range tuple.Variables() {
			all = append(all, t.scalarsOf(v.Type())...)
		}
		return all
	}
	s := t.shapeOf(typ)
	if s.count > maxScalars {
		refuse("%s is too large to use as a value; use a pointer or a slice", typ)
	}
	return s.scalars
}

func (t *translator) valTypes(typ types.Type) []wasm.ValType {
	var list []wasm.ValType
	for _, s := range t.scalarsOf(typ) {
		list = append(list, s.typ)
	}
	return list
}

// funcType flattens a signature. The receiver comes first.
func (t *translator) funcType(receiver types.Type, sig *types.Signature) wasm.FuncType {
	var params []wasm.ValType
	if receiver != nil {
		params = t.valTypes(receiver)
	}
	return wasm.FuncType{Params: append(params, t.valTypes(sig.Params())...), Results: t.valTypes(sig.Results())}
}
