package translate

import (
	"go/token"
	"go/types"

	"github.com/plwasm/plwasm/internal/wasmgen/ir"
	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

// operator gives the 32-bit instruction for each class of operand.
type operator struct{ signed, unsigned, float wasm.Op }

var operators = map[token.Token]operator{
	token.ADD: {wasm.I32Add, wasm.I32Add, wasm.F32Add},
	token.SUB: {wasm.I32Sub, wasm.I32Sub, wasm.F32Sub},
	token.MUL: {wasm.I32Mul, wasm.I32Mul, wasm.F32Mul},
	token.QUO: {wasm.I32DivS, wasm.I32DivU, wasm.F32Div},
	token.REM: {signed: wasm.I32RemS, unsigned: wasm.I32RemU},
	token.AND: {signed: wasm.I32And, unsigned: wasm.I32And},
	token.OR:  {signed: wasm.I32Or, unsigned: wasm.I32Or},
	token.XOR: {signed: wasm.I32Xor, unsigned: wasm.I32Xor},
	token.SHL: {signed: wasm.I32Shl, unsigned: wasm.I32Shl},
	token.SHR: {signed: wasm.I32ShrS, unsigned: wasm.I32ShrU},
	token.EQL: {wasm.I32Eq, wasm.I32Eq, wasm.F32Eq},
	token.NEQ: {wasm.I32Ne, wasm.I32Ne, wasm.F32Ne},
	token.LSS: {wasm.I32LtS, wasm.I32LtU, wasm.F32Lt},
	token.LEQ: {wasm.I32LeS, wasm.I32LeU, wasm.F32Le},
	token.GTR: {wasm.I32GtS, wasm.I32GtU, wasm.F32Gt},
	token.GEQ: {wasm.I32GeS, wasm.I32GeU, wasm.F32Ge},
}

// apply uses the instruction for op as it is.
func (k kind) apply(op token.Token, x, y *ir.Expr) *ir.Expr {
	forms := operators[op]
	if k.isFloat() {
		return ir.Binary(forms.float, x, y)
	}
	return ir.Binary(k.pick(forms.signed, forms.unsigned), x, y)
}

func negate(x *ir.Expr) *ir.Expr { return ir.Binary(wasm.I32Sub, ir.Const(x.Type, 0), x) }

func (l *lowerer) arithmetic(op token.Token, typ types.Type, x, y *ir.Expr) *ir.Expr {
	if isString(typ) || isSymbol(typ) {
		refuse("joining strings would allocate")
	}
	k := l.kindOf(typ)
	switch {
	case op == token.ADD && isAddr(typ):
		return ir.Displace(x, y)
	case op == token.AND_NOT:
		return k.apply(token.AND, x, ir.BinaryConst(wasm.I32Xor, y, -1))
	case op == token.SHL:
		return k.wrap(l.shift(op, k, x, y))
	case op == token.SHR:
		return l.shift(op, k, x, y)
	case op == token.QUO && k.signed && k.size >= 4 && !k.isFloat():
		return l.divide(k, x, y)
	case op == token.AND, op == token.OR, op == token.XOR, op == token.REM:
		return k.apply(op, x, y)
	}
	return k.wrap(k.apply(op, x, y))
}

// shift makes up for Wasm taking a count modulo the width.
func (l *lowerer) shift(op token.Token, k kind, x, count *ir.Expr) *ir.Expr {
	width := 8 * max(k.size, 4)
	countKind := wordKind
	countKind.typ = count.Type
	if count.Below(uint64(width)) {
		return k.apply(op, x, resize(count, countKind, k.typ))
	}
	count = l.hold(count)
	inRange := ir.BinaryConst(wasm.I32LtU, count, width)
	count = resize(count, countKind, k.typ)
	if op == token.SHR && k.signed {
		return k.apply(op, x, ir.Select(inRange, count, ir.Const(k.typ, width-1)))
	}
	return ir.Select(inRange, k.apply(op, x, count), ir.Const(k.typ, 0))
}

// divide makes up for Wasm trapping when the lowest integer is divided by -1.
func (l *lowerer) divide(k kind, x, y *ir.Expr) *ir.Expr {
	if y.Below(1 << (8*k.size - 1)) {
		return k.apply(token.QUO, x, y)
	}
	x, y = l.hold(x), l.hold(y)
	byMinusOne := ir.BinaryConst(wasm.I32Eq, y, -1)
	return ir.Select(byMinusOne, negate(x), k.apply(token.QUO, x, ir.Select(byMinusOne, ir.Const(k.typ, 1), y)))
}

func (l *lowerer) compare(op token.Token, typ types.Type, x, y value) *ir.Expr {
	switch k, isScalar := scalarKind(typ); {
	case isSymbol(typ) && op != token.EQL && op != token.NEQ:
		refuse("a mem.Symbol supports only == and !=")
	case isScalar:
		return k.apply(op, x[0], y[0])
	case op == token.NEQ:
		return ir.Not(l.compare(token.EQL, typ, x, y))
	case op != token.EQL:
		return intKind.apply(op, l.callSupport("Compare", x[0], x[1], y[0], y[1])[0], ir.I32(0))
	}
	return l.equal(place{typ: typ, parts: x}, place{typ: typ, parts: y})
}

func (l *lowerer) equal(a, b place) *ir.Expr {
	x, y := a.parts, b.parts
	var members int64
	switch u := a.typ.Underlying().(type) {
	case *types.Slice: // one of them is nil
		return ir.Binary(wasm.I32Eq, x[0], y[0])
	case *types.Struct:
		members = int64(u.NumFields())
	case *types.Array:
		members = u.Len()
	default:
		if y[1].IsConst() && y[1].Imm == 0 {
			return ir.Not(x[1])
		}
		return l.callSupport("Equal", x[0], x[1], y[0], y[1])[0]
	}
	all := ir.I32(1)
	for i := range members {
		if s, ok := a.typ.Underlying().(*types.Struct); !ok || s.Field(int(i)).Name() != "_" {
			x, y := l.member(a, i), l.member(b, i)
			all = ir.Binary(wasm.I32And, all, l.compare(token.EQL, x.typ, x.parts, y.parts))
		}
	}
	return all
}

// resize converts an integer between 32 and 64 bits.
func resize(x *ir.Expr, from kind, to wasm.ValType) *ir.Expr {
	switch {
	case from.typ == to:
		return x
	case to == wasm.I32:
		return ir.Apply(wasm.I32WrapI64, to, x)
	}
	return ir.Apply(from.pick(wasm.I64ExtendI32S, wasm.I64ExtendI32U), to, x)
}

// floatConversions holds the signed instruction for each pair of types. The
// unsigned one is the next opcode.
var floatConversions = map[[2]wasm.ValType]wasm.Op{
	{wasm.I32, wasm.F32}: wasm.F32ConvertI32S, {wasm.I64, wasm.F32}: wasm.F32ConvertI64S,
	{wasm.I32, wasm.F64}: wasm.F64ConvertI32S, {wasm.I64, wasm.F64}: wasm.F64ConvertI64S,
	{wasm.F32, wasm.I32}: wasm.I32TruncSatF32S, {wasm.F32, wasm.I64}: wasm.I64TruncSatF32S,
	{wasm.F64, wasm.I32}: wasm.I32TruncSatF64S, {wasm.F64, wasm.I64}: wasm.I64TruncSatF64S,
	{wasm.F32, wasm.F64}: wasm.F64PromoteF32, {wasm.F64, wasm.F32}: wasm.F32DemoteF64,
}

func convertNumber(x *ir.Expr, from, to kind) *ir.Expr {
	switch op, ok := floatConversions[[2]wasm.ValType{from.typ, to.typ}]; {
	case from == to:
		return x
	case !ok:
		return to.wrap(resize(x, from, to.typ))
	case from.signed && to.signed:
		return to.wrap(ir.Apply(op, to.typ, x))
	default:
		return to.wrap(ir.Apply(op+1, to.typ, x))
	}
}
