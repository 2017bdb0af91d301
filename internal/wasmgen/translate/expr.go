package translate

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"math"

	"github.com/plwasm/plwasm/internal/wasmgen/ir"
	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

// value evaluates e. An untyped nil has no scalars until valueAs gives it a type.
func (l *lowerer) value(e ast.Expr) value {
	e = ast.Unparen(e)
	outer := l.pos
	l.pos = e.Pos()
	v := l.evaluate(e)
	l.pos = outer
	return v
}

func (l *lowerer) evaluate(e ast.Expr) value {
	if facts := l.info.Types[e]; facts.Value != nil {
		return l.constant(facts.Value, l.typeOf(e))
	} else if facts.IsNil() {
		return nil
	}
	switch e := e.(type) {
	case *ast.CallExpr:
		return l.call(e)
	case *ast.UnaryExpr:
		return value{l.unary(e)}
	case *ast.BinaryExpr:
		return value{l.binary(e)}
	case *ast.CompositeLit:
		return l.composite(e)
	case *ast.SliceExpr:
		return l.slice(e)
	case *ast.TypeAssertExpr:
		refuse("interfaces are outside the subset")
	}
	if p, ok := l.home(e); ok {
		return l.load(p)
	}
	f := l.staticFunc(e)
	if f == nil {
		refuse("a method value captures its receiver; use a function")
	}
	slot := l.funcValue(f)
	l.mention(wasm.MentionSlot, slot.Imm, 0)
	return value{slot}
}

// valueAs evaluates e for assignment to typ.
func (l *lowerer) valueAs(e ast.Expr, typ types.Type) value {
	l.shapeOf(typ) // refuses an interface
	if l.info.Types[e].IsNil() {
		return l.zeroValue(typ)
	}
	return l.value(e)
}

func (l *lowerer) scalar(e ast.Expr) *ir.Expr { return l.value(e)[0] }

// integer evaluates an index or a length, of any integer type, as an int.
func (l *lowerer) integer(e ast.Expr) *ir.Expr {
	return convertNumber(l.scalar(e), l.kindOf(l.typeOf(e)), intKind)
}

func (l *lowerer) kindOf(typ types.Type) kind {
	k, ok := scalarKind(typ)
	if !ok {
		l.shapeOf(typ)
		refuse("this operation on %s is outside the subset", typ)
	}
	return k
}

func (l *lowerer) constant(c constant.Value, typ types.Type) value {
	switch {
	case isSymbol(typ):
		index := l.static.symbol(constant.StringVal(c))
		l.mention(wasm.MentionSymbol, index, 0)
		return value{ir.I32(index)}
	case isString(typ):
		text := constant.StringVal(c)
		return value{ir.I32(l.static.intern(text)), ir.I32(int64(len(text)))}
	}
	k := l.kindOf(typ)
	var bits int64
	switch {
	case c.Kind() == constant.Bool:
		if constant.BoolVal(c) {
			bits = 1
		}
	case k.typ == wasm.F32:
		f, _ := constant.Float32Val(c)
		bits = int64(math.Float32bits(f))
	case k.typ == wasm.F64:
		f, _ := constant.Float64Val(c)
		bits = int64(math.Float64bits(f))
	case constant.Sign(c) < 0:
		bits, _ = constant.Int64Val(constant.ToInt(c))
	default:
		u, _ := constant.Uint64Val(constant.ToInt(c))
		bits = int64(u)
	}
	return value{ir.Const(k.typ, bits)}
}

func (l *lowerer) unary(e *ast.UnaryExpr) *ir.Expr {
	if e.Op == token.AND {
		if literal, ok := ast.Unparen(e.X).(*ast.CompositeLit); ok {
			p := l.temporary(l.typeOf(literal))
			l.initialise(p, literal)
			return p.address
		}
		return l.addressOf(l.place(e.X))
	}
	k, x := l.kindOf(l.typeOf(e.X)), l.scalar(e.X)
	switch {
	case e.Op == token.NOT:
		return ir.Not(x)
	case e.Op == token.XOR:
		return k.wrap(ir.BinaryConst(wasm.I32Xor, x, -1))
	case e.Op == token.SUB && k.isFloat():
		return ir.Apply(ir.Sized(wasm.F32Neg, k.typ), k.typ, x)
	case e.Op == token.SUB:
		return k.wrap(negate(x))
	}
	return x
}

func (l *lowerer) binary(e *ast.BinaryExpr) *ir.Expr {
	switch e.Op {
	case token.LAND, token.LOR:
		result := l.f.NewVar(wasm.I32)
		rest, decided, done := l.f.NewBlock(), l.f.NewBlock(), l.f.NewBlock()
		if e.Op == token.LAND {
			l.condition(e.X, rest, decided)
			decided.Stmts = []ir.Stmt{ir.Set(result, ir.I32(0))}
		} else {
			l.condition(e.X, decided, rest)
			decided.Stmts = []ir.Stmt{ir.Set(result, ir.I32(1))}
		}
		decided.Jump(done)
		l.block = rest
		l.emit(ir.Set(result, l.scalar(e.Y)))
		l.enter(done)
		return result.Get()
	case token.EQL, token.NEQ, token.LSS, token.LEQ, token.GTR, token.GEQ:
		typ := l.typeOf(e.X)
		if l.info.Types[e.X].IsNil() {
			typ = l.typeOf(e.Y)
		}
		return l.compare(e.Op, typ, l.valueAs(e.X, typ), l.valueAs(e.Y, typ))
	}
	return l.arithmetic(e.Op, l.typeOf(e), l.scalar(e.X), l.scalar(e.Y))
}

// condition evaluates e and branches on it.
func (l *lowerer) condition(e ast.Expr, yes, no *ir.Block) {
	switch e := ast.Unparen(e).(type) {
	case *ast.UnaryExpr:
		if e.Op == token.NOT {
			l.condition(e.X, no, yes)
			return
		}
	case *ast.BinaryExpr:
		if e.Op == token.LAND || e.Op == token.LOR {
			rest := l.f.NewBlock()
			if e.Op == token.LAND {
				l.condition(e.X, rest, no)
			} else {
				l.condition(e.X, yes, rest)
			}
			l.block = rest
			l.condition(e.Y, yes, no)
			return
		}
	}
	l.branch(l.scalar(e), yes, no)
}

func (l *lowerer) slice(e *ast.SliceExpr) value {
	if e.Slice3 {
		refuse("a slice has no capacity, so it takes only two indexes")
	}
	s := l.sequence(l.place(e.X))
	low, high := ir.I32(0), s.length
	if e.Low != nil {
		low = l.integer(e.Low)
	}
	if e.High != nil {
		high = l.integer(e.High)
	}
	return value{l.element(s, low).address, ir.Binary(wasm.I32Sub, high, low)}
}

func (l *lowerer) convert(e ast.Expr, to types.Type) value {
	from, v := l.typeOf(e), l.valueAs(e, to)
	fromKind, fromScalar := scalarKind(from)
	toKind, toScalar := scalarKind(to)
	switch {
	case l.info.Types[e].IsNil():
		return v
	case isSymbol(to) && !isSymbol(from):
		refuse("only a constant converts to a mem.Symbol")
	case isSymbol(from) && !isSymbol(to):
		return l.symbolText(v[0])
	case fromScalar && toScalar:
		return value{convertNumber(v[0], fromKind, toKind)}
	case is[*types.Slice](from) && is[*types.Pointer](to):
		return v[:1]
	case is[*types.Slice](from) && is[*types.Array](to):
		return l.load(place{typ: to, address: v[0]})
	case isString(from) != isString(to) && !isBytes(from) && !isBytes(to):
		refuse("converting %s to %s would allocate", from, to)
	}
	return v
}

func isBytes(typ types.Type) bool {
	slice, ok := typ.Underlying().(*types.Slice)
	return ok && types.Identical(slice.Elem().Underlying(), types.Typ[types.Byte])
}
