package translate

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/plwasm/plwasm/internal/wasmgen/ir"
	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

const (
	// minTableCases is the fewest cases for which a jump table beats comparisons.
	minTableCases = 5
	// maxSlotsPerCase bounds how sparse a jump table may be.
	maxSlotsPerCase = 8
)

// arm is one expression after case, and the code that it selects.
type arm struct {
	expr ast.Expr
	body *ir.Block
	key  int64 // the value of an integer constant
}

func (l *lowerer) switchStmt(s *ast.SwitchStmt, label string) {
	l.stmt(s.Init, "")
	done := l.f.NewBlock()
	otherwise := done
	var bodies []*ir.Block
	var arms []arm
	for _, clause := range s.Body.List {
		body := l.f.NewBlock()
		bodies = append(bodies, body)
		if clause.(*ast.CaseClause).List == nil {
			otherwise = body
		}
		for _, e := range clause.(*ast.CaseClause).List {
			arms = append(arms, arm{expr: e, body: body})
		}
	}
	l.attempt(&l.pos, func() { l.dispatch(s.Tag, arms, otherwise) })
	bodies = append(bodies, done)
	for i, clause := range s.Body.List {
		l.block = bodies[i]
		targets := map[token.Token]*ir.Block{token.BREAK: done, token.FALLTHROUGH: bodies[i+1]}
		l.within(jumpScope{label, targets}, clause.(*ast.CaseClause).Body)
		l.block.Jump(done)
	}
	l.block = done
}

func (l *lowerer) dispatch(tag ast.Expr, arms []arm, otherwise *ir.Block) {
	if tag == nil {
		for _, arm := range arms {
			next := l.f.NewBlock()
			l.condition(arm.expr, arm.body, next)
			l.block = next
		}
		l.jump(otherwise)
		return
	}
	typ, subject := l.typeOf(tag), l.holdAll(l.value(tag))
	k, isScalar := scalarKind(typ)
	varies := slices.ContainsFunc(arms, func(a arm) bool { return l.info.Types[a.expr].Value == nil })
	if !isScalar || k.isFloat() || varies || len(arms) < minTableCases {
		l.compareInTurn(typ, subject, arms, otherwise)
		return
	}
	for i := range arms {
		arms[i].key = l.scalar(arms[i].expr).Imm
	}
	slices.SortStableFunc(arms, func(a, b arm) int { return cmp.Compare(a.key, b.key) })
	l.search(typ, subject[0], slices.CompactFunc(arms, func(a, b arm) bool { return a.key == b.key }), otherwise)
}

func (l *lowerer) compareInTurn(typ types.Type, subject value, arms []arm, otherwise *ir.Block) {
	for _, arm := range arms {
		next := l.f.NewBlock()
		l.branch(l.compare(token.EQL, typ, subject, l.valueAs(arm.expr, typ)), arm.body, next)
		l.block = next
	}
	l.jump(otherwise)
}

// search halves arms, which are sorted as signed numbers, until they are few or dense.
func (l *lowerer) search(typ types.Type, x *ir.Expr, arms []arm, otherwise *ir.Block) {
	switch {
	case len(arms) < minTableCases:
		l.compareInTurn(typ, value{x}, arms, otherwise)
	case uint64(arms[len(arms)-1].key-arms[0].key) < uint64(maxSlotsPerCase*len(arms)):
		l.jumpTable(x, arms, otherwise)
	default:
		middle, upper := len(arms)/2, l.f.NewBlock()
		l.continueIf(ir.BinaryConst(wasm.I32LtS, x, arms[middle].key), upper)
		l.search(typ, x, arms[:middle], otherwise)
		l.block = upper
		l.search(typ, x, arms[middle:], otherwise)
	}
}

func (l *lowerer) jumpTable(x *ir.Expr, arms []arm, otherwise *ir.Block) {
	low := arms[0].key
	if 0 < low && low < maxSlotsPerCase {
		low = 0 // a few more slots save the subtraction
	}
	slots := arms[len(arms)-1].key - low + 1
	targets := slices.Repeat([]*ir.Block{otherwise}, int(slots)+1)
	for _, arm := range arms {
		targets[arm.key-low] = arm.body
	}
	index := ir.BinaryConst(wasm.I32Sub, x, low)
	if x.Type == wasm.I64 {
		l.continueIf(ir.BinaryConst(wasm.I32LtU, index, slots), otherwise)
		index = ir.Apply(wasm.I32WrapI64, wasm.I32, index)
	}
	l.leave(ir.Stmt{Op: wasm.BrTable, Args: value{index}}, targets...)
}
