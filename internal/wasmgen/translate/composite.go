package translate

import (
	"go/ast"
	"go/constant"
	"go/types"
	"slices"

	"github.com/plwasm/plwasm/internal/wasmgen/ir"
)

// entry is an element of a composite literal, with its field number or index.
type entry struct {
	index int64
	value ast.Expr
}

// entries returns the elements of a literal of typ, and the index after the highest.
func (l *lowerer) entries(literal *ast.CompositeLit, typ types.Type) (list []entry, length int64) {
	next := int64(0)
	for _, element := range literal.Elts {
		if pair, ok := element.(*ast.KeyValueExpr); ok {
			element = pair.Value
			if s, ok := typ.Underlying().(*types.Struct); ok {
				name := pair.Key.(*ast.Ident).Name
				next = int64(slices.IndexFunc(fieldsOf(s), func(field *types.Var) bool { return field.Name() == name }))
			} else {
				next, _ = constant.Int64Val(constant.ToInt(l.info.Types[pair.Key].Value))
			}
		}
		list = append(list, entry{next, element})
		next++
		length = max(length, next)
	}
	return list, length
}

func (l *lowerer) isConstantLiteral(literal *ast.CompositeLit) bool {
	return !slices.ContainsFunc(literal.Elts, func(element ast.Expr) bool {
		if pair, ok := element.(*ast.KeyValueExpr); ok {
			element = pair.Value
		}
		if inner, ok := element.(*ast.CompositeLit); ok {
			typ := l.typeOf(inner)
			return is[*types.Slice](typ) || is[*types.Pointer](typ) || !l.isConstantLiteral(inner)
		}
		return l.info.Types[element].Value == nil
	})
}

// initialise assigns e to p, which e cannot read, so a literal is built in place.
func (l *lowerer) initialise(p place, e ast.Expr) {
	literal, ok := ast.Unparen(e).(*ast.CompositeLit)
	if ok && p.address != nil && (is[*types.Struct](p.typ) || is[*types.Array](p.typ)) {
		l.build(p, literal)
	} else {
		l.move(p, l.place(e))
	}
}

// build writes a struct or array literal into memory.
func (l *lowerer) build(p place, literal *ast.CompositeLit) {
	entries, _ := l.entries(literal, p.typ)
	members := int64(len(l.shapeOf(p.typ).offsets))
	if array, ok := p.typ.Underlying().(*types.Array); ok {
		members = array.Len()
	}
	if int64(len(entries)) < members && !l.initialising { // static memory starts as zeros
		l.zero(p)
	}
	for _, entry := range entries {
		l.initialise(l.member(p, entry.index), entry.value)
	}
}

func (l *lowerer) composite(literal *ast.CompositeLit) value {
	typ := l.typeOf(literal)
	switch u := typ.Underlying().(type) {
	case *types.Pointer: // an element written without its &
		p := l.temporary(u.Elem())
		l.build(p, literal)
		return value{p.address}
	case *types.Slice:
		_, length := l.entries(literal, typ)
		if length == 0 {
			return value{ir.I32(int64(l.code.StackLimit)), ir.I32(0)} // empty, but not nil
		}
		p := l.temporary(types.NewArray(u.Elem(), length))
		l.build(p, literal)
		return value{p.address, ir.I32(length)}
	}
	whole := place{typ: typ, parts: l.zeroValue(typ)}
	entries, _ := l.entries(literal, typ)
	for _, entry := range entries {
		member := l.member(whole, entry.index)
		copy(member.parts, l.valueAs(entry.value, member.typ))
	}
	return whole.parts
}
