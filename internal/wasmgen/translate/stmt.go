package translate

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/plwasm/plwasm/internal/wasmgen/ir"
	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

// jumpScope is an enclosing loop or switch.
type jumpScope struct {
	label   string
	targets map[token.Token]*ir.Block // of break, continue and fallthrough
}

func (l *lowerer) stmts(list []ast.Stmt) {
	for _, s := range list {
		l.stmt(s, "")
	}
}

// stmt lowers s, which may be nil. A refusal abandons only this statement.
func (l *lowerer) stmt(s ast.Stmt, label string) {
	if s != nil {
		l.pos = s.Pos()
		l.attempt(&l.pos, func() { l.lowerStmt(s, label) })
	}
}

func (l *lowerer) lowerStmt(s ast.Stmt, label string) {
	switch s := s.(type) {
	case *ast.EmptyStmt:
	case *ast.BlockStmt:
		l.stmts(s.List)
	case *ast.ExprStmt:
		l.value(s.X)
	case *ast.DeclStmt:
		l.declaration(s.Decl.(*ast.GenDecl))
	case *ast.AssignStmt:
		if s.Tok == token.ASSIGN || s.Tok == token.DEFINE {
			l.assign(s.Lhs, s.Rhs)
		} else {
			p := l.place(s.Lhs[0])
			l.update(p, s.Tok-token.ADD_ASSIGN+token.ADD, l.scalar(s.Rhs[0]))
		}
	case *ast.IncDecStmt:
		l.step(s)
	case *ast.ReturnStmt:
		l.returnStmt(s)
	case *ast.IfStmt:
		l.ifStmt(s)
	case *ast.ForStmt:
		l.forStmt(s, label)
	case *ast.RangeStmt:
		l.rangeStmt(s, label)
	case *ast.SwitchStmt:
		l.switchStmt(s, label)
	case *ast.LabeledStmt:
		l.enter(l.labelled(s.Label.Name))
		l.stmt(s.Stmt, s.Label.Name)
	case *ast.BranchStmt:
		l.jump(l.target(s))
	case *ast.DeferStmt:
		refuse("defer is outside the subset")
	case *ast.TypeSwitchStmt:
		refuse("interfaces are outside the subset")
	default:
		refuse("goroutines and channels are outside the subset")
	}
}

func (l *lowerer) declaration(decl *ast.GenDecl) {
	if decl.Tok == token.TYPE && len(l.bound) > 0 {
		refuse("a generic function cannot declare a type")
	}
	if decl.Tok != token.VAR {
		return
	}
	for _, spec := range decl.Specs {
		spec := spec.(*ast.ValueSpec)
		var names []ast.Expr
		for _, name := range spec.Names {
			names = append(names, name)
			if spec.Values == nil {
				l.zero(l.place(name))
			}
		}
		if spec.Values != nil {
			l.assign(names, spec.Values)
		}
	}
}

func isBlank(e ast.Expr) bool {
	name, ok := e.(*ast.Ident)
	return e == nil || ok && name.Name == "_"
}

func (l *lowerer) assign(lhs, rhs []ast.Expr) {
	if len(lhs) == 1 && !isBlank(lhs[0]) {
		l.assignOne(lhs[0], rhs[0])
		return
	}
	dests := make([]place, len(lhs))
	for i, e := range lhs {
		if !isBlank(e) {
			dests[i] = l.place(e)
		}
	}
	sources := l.operands(rhs)
	for i := range dests {
		dests[i], sources[i] = l.holdAddress(dests[i]), l.snapshot(sources[i])
	}
	for i, dest := range dests {
		if !isBlank(lhs[i]) {
			l.move(dest, sources[i])
		}
	}
}

func (l *lowerer) assignOne(lhs, rhs ast.Expr) {
	dest := l.place(lhs)
	name, _ := lhs.(*ast.Ident)
	literal, isLiteral := rhs.(*ast.CompositeLit)
	if l.info.Defs[name] != nil || isLiteral && l.shapeOf(dest.typ).bulky() && l.isConstantLiteral(literal) {
		l.initialise(l.holdAddress(dest), rhs)
	} else {
		l.move(dest, l.place(rhs))
	}
}

// update is p = p op y.
func (l *lowerer) update(p place, op token.Token, y *ir.Expr) {
	p = l.holdAddress(p)
	l.store(p, value{l.arithmetic(op, p.typ, l.load(p)[0], y)})
}

func (l *lowerer) step(s *ast.IncDecStmt) {
	op, p := token.ADD, l.place(s.X)
	if s.Tok == token.DEC {
		op = token.SUB
	}
	l.update(p, op, convertNumber(ir.I32(1), intKind, l.kindOf(p.typ)))
}

func (l *lowerer) returnStmt(s *ast.ReturnStmt) {
	if slices.ContainsFunc(s.Results, l.pointsIntoFrame) {
		refuse("this result would point into the frame that the return gives up")
	}
	if len(s.Results) == 1 && l.directives.has("tail") {
		if call, ok := ast.Unparen(s.Results[0]).(*ast.CallExpr); ok {
			l.tailCall(call)
			return
		}
	}
	operands := l.operands(s.Results)
	var results value
	for i, result := range slices.Collect(l.sig.Results().Variables()) {
		if len(operands) == 0 {
			results = append(results, l.load(l.variable(result))...)
		} else {
			results = append(results, l.loadAs(operands[i], l.resolve(result.Type()))...)
		}
	}
	l.leave(ir.Stmt{Op: wasm.Return, Args: results})
}

// test is condition for the head of a statement, whose body is to be checked
// even if the head is refused.
func (l *lowerer) test(e ast.Expr, otherwise *ir.Block) {
	next := l.f.NewBlock()
	l.attempt(&l.pos, func() { l.condition(e, next, otherwise) })
	l.block = next
}

func (l *lowerer) ifStmt(s *ast.IfStmt) {
	otherwise, done := l.f.NewBlock(), l.f.NewBlock()
	l.stmt(s.Init, "")
	l.test(s.Cond, otherwise)
	l.stmts(s.Body.List)
	l.block.Jump(done)
	l.block = otherwise
	l.stmt(s.Else, "")
	l.enter(done)
}

func (l *lowerer) within(scope jumpScope, body []ast.Stmt) {
	l.jumps = append(l.jumps, scope)
	l.stmts(body)
	l.jumps = l.jumps[:len(l.jumps)-1]
}

func (l *lowerer) labelled(name string) *ir.Block {
	if l.labels[name] == nil {
		l.labels[name] = l.f.NewBlock()
	}
	return l.labels[name]
}

func (l *lowerer) target(s *ast.BranchStmt) *ir.Block {
	if s.Tok == token.GOTO {
		if l.info.Uses[s.Label].(*types.Label).Pos() < s.Pos() {
			refuse("goto can only go forward; use a loop")
		}
		return l.labelled(s.Label.Name)
	}
	for _, scope := range slices.Backward(l.jumps) {
		if target := scope.targets[s.Tok]; target != nil && (s.Label == nil || s.Label.Name == scope.label) {
			return target
		}
	}
	panic("a branch has no target")
}
