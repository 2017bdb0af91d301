package translate

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"

	"github.com/plwasm/plwasm/internal/wasmgen/ir"
	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

// funcBody is the source of one function: a declaration, a literal or an initialiser.
type funcBody struct {
	syntax     ast.Node
	block      *ast.BlockStmt
	sig        *types.Signature
	bound      bindings
	directives directives
}

// lowerer turns one function into ir. Calls become statements in source order,
// and the rest of an expression is evaluated after them, as Go's compiler does.
type lowerer struct {
	*translator
	funcBody
	f     *ir.Func
	block *ir.Block // being filled
	pos   token.Pos // of what is being lowered

	locals   map[*types.Var]place
	inMemory map[*types.Var]bool // locals known to need an address
	literals map[*ast.FuncLit]*ir.Func
	jumps    []jumpScope
	labels   map[string]*ir.Block

	// initialising says that this is a package variable's initialiser. Its
	// temporaries are static, and its constant stores become data.
	initialising bool
	inTable      bool // the variable belongs to the standard library
}

func (t *translator) newLowerer(f *ir.Func, body funcBody) *lowerer {
	l := &lowerer{translator: t, funcBody: body, f: f, inMemory: map[*types.Var]bool{}, literals: map[*ast.FuncLit]*ir.Func{}}
	l.restart()
	return l
}

func (l *lowerer) restart() {
	l.f.Params, l.f.Blocks, l.f.Slots = nil, nil, nil
	l.block, l.pos = l.f.NewBlock(), l.syntax.Pos()
	l.locals, l.labels = map[*types.Var]place{}, map[string]*ir.Block{}
}

// lowerFunc first assumes that no local needs an address, and starts again if some do.
func (t *translator) lowerFunc(f *ir.Func, body funcBody) {
	l := t.newLowerer(f, body)
	for {
		known := len(l.inMemory)
		l.attempt(&l.pos, l.prologue)
		l.stmts(body.block.List)
		if len(f.Type.Results) == 0 {
			l.block.End(ir.Stmt{Op: wasm.Return})
		}
		if len(l.inMemory) == known {
			return
		}
		l.restart()
	}
}

func (l *lowerer) prologue() {
	receive := func(object *types.Var) {
		var incoming value
		for _, s := range l.scalarsOf(l.resolve(object.Type())) {
			param := l.f.NewVar(s.typ)
			l.f.Params, incoming = append(l.f.Params, param), append(incoming, param.Get())
		}
		if l.inMemory[object] {
			l.store(l.variable(object), incoming)
		} else {
			l.locals[object] = place{typ: l.resolve(object.Type()), parts: incoming, owner: object}
		}
	}
	if l.sig.Recv() != nil {
		receive(l.sig.Recv())
	}
	for param := range l.sig.Params().Variables() {
		receive(param)
	}
	for result := range l.sig.Results().Variables() {
		if result.Name() != "" {
			l.zero(l.variable(result))
		}
	}
}

// variable returns where a variable lives. A local is placed at its first mention.
func (l *lowerer) variable(object *types.Var) place {
	if l.variables[object] != nil {
		p := l.packageVariable(object)
		l.mentionVariable(object)
		return p
	}
	p, known := l.locals[object]
	if known {
		return p
	}
	if object.Pos() < l.syntax.Pos() || object.Pos() >= l.syntax.End() {
		refuse("a function literal cannot capture %s", object.Name())
	}
	typ := l.resolve(object.Type())
	if l.inMemory[object] || l.shapeOf(typ).bulky() {
		p = l.temporary(typ)
	} else {
		p = place{typ: typ, parts: l.newVars(typ), owner: object}
	}
	l.locals[object] = p
	return p
}

func (l *lowerer) newVars(typ types.Type) value {
	var parts value
	for _, s := range l.scalarsOf(typ) {
		parts = append(parts, l.f.NewVar(s.typ).Get())
	}
	return parts
}

func (l *lowerer) literal(syntax *ast.FuncLit) *ir.Func {
	if l.literals[syntax] == nil {
		name := fmt.Sprintf("%s.func%d", l.f.Name, len(l.literals)+1)
		sig := l.info.TypeOf(syntax).(*types.Signature)
		l.literals[syntax] = l.newFunc(name, funcBody{syntax: syntax, block: syntax.Body, sig: sig, bound: l.bound})
	}
	return l.literals[syntax]
}

func (l *lowerer) resolve(typ types.Type) types.Type { return l.substitute(typ, l.bound) }

func (l *lowerer) typeOf(e ast.Expr) types.Type { return types.Default(l.resolve(l.info.TypeOf(e))) }

func (l *lowerer) emit(s ir.Stmt) { l.block.Stmts = append(l.block.Stmts, s) }

// leave ends the current block. What follows is unreachable until the next enter.
func (l *lowerer) leave(exit ir.Stmt, succs ...*ir.Block) {
	l.block.End(exit, succs...)
	l.block = l.f.NewBlock()
}

func (l *lowerer) jump(target *ir.Block) { l.leave(ir.Stmt{Op: wasm.Br}, target) }

// enter falls through into b, and goes on there.
func (l *lowerer) enter(b *ir.Block) {
	l.block.Jump(b)
	l.block = b
}

func (l *lowerer) branch(condition *ir.Expr, yes, no *ir.Block) {
	l.leave(ir.Stmt{Op: wasm.BrIf, Args: value{condition}}, yes, no)
}

// continueIf goes to otherwise unless condition holds.
func (l *lowerer) continueIf(condition *ir.Expr, otherwise *ir.Block) {
	next := l.f.NewBlock()
	l.branch(condition, next, otherwise)
	l.block = next
}

// hold evaluates x now, so that later statements cannot change it.
func (l *lowerer) hold(x *ir.Expr) *ir.Expr {
	if x.IsFixed() {
		return x
	}
	return l.newVar(x).Get()
}

func (l *lowerer) holdAll(v value) value {
	held := make(value, len(v))
	for i, x := range v {
		held[i] = l.hold(x)
	}
	return held
}

func (l *lowerer) newVar(initial *ir.Expr) *ir.Var {
	v := l.f.NewVar(initial.Type)
	l.emit(ir.Set(v, initial))
	return v
}
