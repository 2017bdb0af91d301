package translate

import (
	"go/ast"
	"go/token"
	"go/types"

	"github.com/plwasm/plwasm/internal/wasmgen/ir"
	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

// loop lowers: head, which may leave for done; body; advance; and round again.
func (l *lowerer) loop(label string, body *ast.BlockStmt, head func(done *ir.Block), advance func()) {
	top, next, done := l.f.NewBlock(), l.f.NewBlock(), l.f.NewBlock()
	l.enter(top)
	head(done)
	l.within(jumpScope{label, map[token.Token]*ir.Block{token.BREAK: done, token.CONTINUE: next}}, body.List)
	l.enter(next)
	advance()
	l.block.Jump(top)
	l.block = done
}

func (l *lowerer) forStmt(s *ast.ForStmt, label string) {
	l.stmt(s.Init, "")
	l.loop(label, s.Body, func(done *ir.Block) {
		if s.Cond != nil {
			l.test(s.Cond, done)
		}
	}, func() { l.stmt(s.Post, "") })
}

// iteration describes a range loop, whose counter goes from 0 up to limit.
type iteration struct {
	key   types.Type
	limit *ir.Expr
	// visit returns the value at the counter, and the step to the next.
	visit func(counter *ir.Expr) (element place, step *ir.Expr)
}

func (l *lowerer) rangeStmt(s *ast.RangeStmt, label string) {
	it := l.iteration(s)
	k := l.kindOf(it.key)
	counter := l.newVar(ir.Const(k.typ, 0))
	step := ir.Const(k.typ, 1)
	l.loop(label, s.Body, func(done *ir.Block) {
		l.continueIf(k.apply(token.LSS, counter.Get(), it.limit), done)
		var element place
		if it.visit != nil {
			element, step = it.visit(counter.Get())
		}
		if !isBlank(s.Value) {
			l.move(l.place(s.Value), element)
		}
		if !isBlank(s.Key) {
			l.store(l.place(s.Key), value{counter.Get()})
		}
	}, func() { l.emit(ir.Set(counter, ir.Binary(wasm.I32Add, counter.Get(), step))) })
}

func (l *lowerer) iteration(s *ast.RangeStmt) iteration {
	typ := l.typeOf(s.X)
	if is[*types.Signature](typ) {
		refuse("ranging over a function needs a closure, which is outside the subset")
	}
	l.shapeOf(typ) // refuses a map or a channel
	if basic, ok := typ.Underlying().(*types.Basic); ok && basic.Info()&types.IsInteger != 0 {
		return iteration{key: typ, limit: l.hold(l.scalar(s.X))}
	}
	operand := l.readOnly(s.X)
	if array, ok := typ.Underlying().(*types.Array); ok && isBlank(s.Value) {
		return iteration{key: types.Typ[types.Int], limit: ir.I32(array.Len())}
	} else if ok && l.mayChange(s.X, s.Body) {
		operand = l.snapshot(operand)
	}
	elements := l.sequence(operand)
	elements.base, elements.length = l.hold(elements.base), l.hold(elements.length)
	return iteration{types.Typ[types.Int], elements.length, func(i *ir.Expr) (place, *ir.Expr) {
		element := l.element(elements, i)
		if !isString(typ) {
			return element, ir.I32(1)
		}
		next := l.callSupport("NextRune", element.address, ir.Binary(wasm.I32Sub, elements.length, i))
		return place{typ: types.Typ[types.Rune], parts: next[:1]}, next[1]
	}}
}

// mayChange reports whether body mentions the array that a loop ranges over.
// Only then does the loop work on a copy, as in Go it always would.
func (l *lowerer) mayChange(array ast.Expr, body *ast.BlockStmt) (mentioned bool) {
	if field, ok := array.(*ast.SelectorExpr); ok {
		array = field.Sel
	}
	name, ok := array.(*ast.Ident)
	if !ok {
		_, isLiteral := array.(*ast.CompositeLit)
		return !isLiteral
	}
	ast.Inspect(body, func(node ast.Node) bool {
		other, ok := node.(*ast.Ident)
		mentioned = mentioned || ok && l.info.Uses[other] == l.info.Uses[name]
		return !mentioned
	})
	return mentioned
}
