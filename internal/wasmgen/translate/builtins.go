package translate

import (
	"go/ast"
	"go/token"
	"go/types"

	"github.com/plwasm/plwasm/internal/wasmgen/ir"
	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

// builtin lowers a call of one of Go's built-in functions, or of package unsafe's.
func (l *lowerer) builtin(e *ast.CallExpr) value {
	name, ok := ast.Unparen(e.Fun).(*ast.Ident)
	if !ok {
		name = ast.Unparen(e.Fun).(*ast.SelectorExpr).Sel
	}
	switch name.Name {
	case "panic":
		l.leave(ir.Stmt{Op: wasm.Unreachable})
		return nil
	case "len":
		return value{l.sequence(l.place(e.Args[0])).length}
	case "min":
		return l.extreme(e, token.LSS, wasm.F32Min)
	case "max":
		return l.extreme(e, token.GTR, wasm.F32Max)
	case "copy":
		operands := l.operands(e.Args)
		return value{l.copyElements(l.sequence(operands[0]), l.sequence(operands[1]))}
	case "clear":
		s := l.sequence(l.place(e.Args[0]))
		l.fillWithZeros(s.base, l.byteSize(s, s.length))
		return nil
	case "Sizeof":
		return value{ir.I32(l.shapeOf(l.typeOf(e.Args[0])).size)}
	case "Alignof":
		return value{ir.I32(l.shapeOf(l.typeOf(e.Args[0])).align)}
	case "Offsetof":
		field := ast.Unparen(e.Args[0]).(*ast.SelectorExpr)
		whole := place{typ: l.typeOf(field.X), address: ir.I32(0)}
		if is[*types.Pointer](whole.typ) {
			whole.typ = pointee(whole.typ)
		}
		return value{l.follow(whole, l.info.Selections[field].Index()).address}
	case "Slice", "String":
		return value{l.scalar(e.Args[0]), l.integer(e.Args[1])}
	case "SliceData", "StringData":
		return value{l.scalar(e.Args[0])}
	case "Add":
		return value{ir.Binary(wasm.I32Add, l.scalar(e.Args[0]), l.integer(e.Args[1]))}
	}
	refuse("%s is outside the subset", name.Name)
	return nil
}

// extreme lowers min or max.
func (l *lowerer) extreme(e *ast.CallExpr, better token.Token, floatOp wasm.Op) value {
	k := l.kindOf(l.typeOf(e))
	operands := l.operands(e.Args)
	best := l.load(operands[0])[0]
	for _, operand := range operands[1:] {
		if x := l.load(operand)[0]; k.isFloat() {
			best = ir.Binary(floatOp, best, x)
		} else {
			best = l.choose(k, better, best, x)
		}
	}
	return value{best}
}

// choose returns x if x op y, and otherwise y.
func (l *lowerer) choose(k kind, op token.Token, x, y *ir.Expr) *ir.Expr {
	x, y = l.hold(x), l.hold(y)
	return ir.Select(k.apply(op, x, y), x, y)
}

func (l *lowerer) copyElements(dest, source sequence) (count *ir.Expr) {
	count = l.hold(l.choose(intKind, token.LSS, dest.length, source.length))
	l.emit(ir.Stmt{Op: wasm.MemoryCopy, Args: value{dest.base, source.base, l.byteSize(dest, count)}})
	return count
}
