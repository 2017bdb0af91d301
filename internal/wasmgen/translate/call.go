package translate

import (
	"go/ast"
	"go/types"

	"github.com/plwasm/plwasm/internal/wasmgen/ir"
	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

// callee is a declared function as one expression names it.
type callee struct {
	object   *types.Func
	typeArgs []types.Type
	receiver ast.Expr // nil unless the expression is x.Method
	path     []int    // of the embedded fields that lead to the method
}

// declaredFunc returns the function or method that e names, or nil.
func (l *lowerer) declaredFunc(e ast.Expr) *callee {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		if object, ok := l.info.Uses[e].(*types.Func); ok {
			return &callee{object: object, typeArgs: l.substituteList(l.info.Instances[e].TypeArgs, l.bound)}
		}
	case *ast.IndexExpr:
		return l.declaredFunc(e.X)
	case *ast.IndexListExpr:
		return l.declaredFunc(e.X)
	case *ast.SelectorExpr:
		if selection := l.info.Selections[e]; selection == nil {
			return l.declaredFunc(e.Sel)
		} else if selection.Kind() != types.FieldVal {
			return l.method(e, selection)
		}
	}
	return nil
}

func (l *lowerer) method(e *ast.SelectorExpr, selection *types.Selection) *callee {
	object, path := selection.Obj(), selection.Index()
	operand := l.typeOf(e.X)
	if len(l.bound) > 0 {
		object, path, _ = types.LookupFieldOrMethod(operand, true, object.Pkg(), object.Name())
	}
	method := object.(*types.Func)
	c := &callee{object: method, typeArgs: receiverArgs(method), path: path[:len(path)-1]}
	if selection.Kind() == types.MethodVal {
		c.receiver = e.X
	} else if !types.Identical(operand, method.Signature().Recv().Type()) {
		refuse("a method expression must name the method's own receiver type")
	}
	return c
}

// staticFunc returns the function that e stands for, if that is known and needs no receiver.
func (l *lowerer) staticFunc(e ast.Expr) *ir.Func {
	if literal, ok := ast.Unparen(e).(*ast.FuncLit); ok {
		return l.literal(literal)
	}
	c := l.declaredFunc(e)
	if c == nil || c.receiver != nil {
		return nil
	}
	return l.function(c.object, c.typeArgs)
}

func (l *lowerer) call(e *ast.CallExpr) value {
	results, pending := l.prepareCall(e)
	if pending != nil {
		return l.invoke(*pending)
	}
	return results
}

// prepareCall evaluates the operands of e. It returns the call that remains to
// be made, or else the results of an operation that needs none.
func (l *lowerer) prepareCall(e *ast.CallExpr) (results value, pending *ir.Stmt) {
	switch facts := l.info.Types[e.Fun]; {
	case l.info.Types[e].Value != nil:
		return l.value(e), nil
	case facts.IsType():
		return l.convert(e.Args[0], l.typeOf(e)), nil
	case facts.IsBuiltin():
		return l.holdAll(l.builtin(e)), nil
	}
	c := l.declaredFunc(e.Fun)
	if c == nil {
		call := l.callOf(e.Fun)
		call.Args = append(l.arguments(e), call.Args...)
		return nil, &call
	}
	name := c.object.Pkg().Path() + "." + c.object.Name()
	if name == memPath+".Try" {
		return l.try(e.Args[0]), nil
	}
	args := append(l.receiver(c), l.arguments(e)...)
	if results, ok := l.intrinsic(c, args); ok {
		return l.holdAll(results), nil
	}
	return nil, &ir.Stmt{Op: wasm.Call, Callee: l.function(c.object, c.typeArgs), Args: args}
}

// callOf returns a call of the function value e, without its arguments.
func (l *lowerer) callOf(e ast.Expr) ir.Stmt {
	if f := l.staticFunc(e); f != nil {
		return ir.Stmt{Op: wasm.Call, Callee: f}
	}
	typ := l.funcType(nil, l.typeOf(e).Underlying().(*types.Signature))
	return ir.Stmt{Op: wasm.CallIndirect, Type: &typ, Args: value{l.scalar(e)}}
}

func signatureOf(call *ir.Stmt) *wasm.FuncType {
	if call.Callee != nil {
		return &call.Callee.Type
	}
	return call.Type
}

func (l *lowerer) invoke(call ir.Stmt) value {
	var results value
	for _, typ := range signatureOf(&call).Results {
		v := l.f.NewVar(typ)
		call.Dests, results = append(call.Dests, v), append(results, v.Get())
	}
	l.emit(call)
	return results
}

func (l *lowerer) callSupport(name string, args ...*ir.Expr) value {
	object := l.support.types.Scope().Lookup(name).(*types.Func)
	return l.invoke(ir.Stmt{Op: wasm.Call, Callee: l.function(object, nil), Args: args})
}

// receiver evaluates the receiver of c into a new list.
func (l *lowerer) receiver(c *callee) value {
	if c.receiver == nil {
		return nil
	}
	p := l.follow(l.place(c.receiver), c.path)
	if is[*types.Pointer](p.typ) {
		p = l.indirect(p)
	}
	if is[*types.Pointer](c.object.Signature().Recv().Type()) {
		return value{l.addressOf(p)}
	}
	return append(value{}, l.load(p)...)
}

// arguments evaluates the arguments of e into a new list. Variadic ones go on the shadow stack.
func (l *lowerer) arguments(e *ast.CallExpr) value {
	sig := l.typeOf(e.Fun).Underlying().(*types.Signature)
	operands, fixed := l.operands(e.Args), sig.Params().Len()
	packs := sig.Variadic() && !e.Ellipsis.IsValid()
	if packs {
		fixed--
	}
	var args value
	for i, operand := range operands[:fixed] {
		args = append(args, l.loadAs(operand, sig.Params().At(i).Type())...)
	}
	if !packs {
		return args
	}
	rest := operands[fixed:]
	if len(rest) == 0 {
		return append(args, ir.I32(0), ir.I32(0))
	}
	element := sig.Params().At(fixed).Type().Underlying().(*types.Slice).Elem()
	array := l.temporary(types.NewArray(element, int64(len(rest))))
	for i, operand := range rest {
		l.move(l.member(array, int64(i)), operand)
	}
	return append(args, array.address, ir.I32(int64(len(rest))))
}

// operands makes the calls in a list of expressions, or in one that has several results.
func (l *lowerer) operands(list []ast.Expr) []place {
	var places []place
	for _, e := range list {
		p := l.place(e)
		tuple, ok := p.typ.(*types.Tuple)
		if !ok {
			places = append(places, p)
			continue
		}
		for result := range tuple.Variables() {
			n := len(l.scalarsOf(result.Type()))
			places, p.parts = append(places, place{typ: result.Type(), parts: p.parts[:n]}), p.parts[n:]
		}
	}
	return places
}

// loadAs reads p for assignment to typ.
func (l *lowerer) loadAs(p place, typ types.Type) value {
	l.shapeOf(typ) // refuses an interface
	if p.typ == types.Typ[types.UntypedNil] {
		return l.zeroValue(typ)
	}
	return l.load(p)
}

// maxTailParams is the most parameters with which wazero makes a tail call correctly.
const maxTailParams = 6

// tailCall lowers `return e` in a //wasm:tail function.
func (l *lowerer) tailCall(e *ast.CallExpr) {
	results, call := l.prepareCall(e)
	if call == nil {
		l.leave(ir.Stmt{Op: wasm.Return, Args: results})
		return
	}
	_, continues := l.tailFuncs[call.Callee]
	fits := len(signatureOf(call).Params) <= maxTailParams
	switch {
	case !fits && (continues || call.Callee == nil):
		refuse("a tail call takes at most %d scalars", maxTailParams)
	case call.Callee == nil:
		call.Op = wasm.ReturnCallIndirect
		l.leave(*call)
	case fits && call.Callee.Import == nil:
		call.Op = wasm.ReturnCall
		l.leave(*call)
	default: // the callee makes no tail calls, so the stack stays bounded
		l.leave(ir.Stmt{Op: wasm.Return, Args: l.invoke(*call)})
	}
}
