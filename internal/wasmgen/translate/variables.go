package translate

import (
	"go/ast"
	"go/token"
	"go/types"
	"strings"

	"github.com/plwasm/plwasm/internal/wasmgen/ir"
	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

// variable is a package variable.
type variable struct {
	place       *place // nil until it is reached
	initialiser *initialiser
	standard    bool   // it belongs to the standard library
	unit        string // without which nothing reads it, or empty
}

type initialiser struct {
	*types.Initializer
	code *ir.Func // nil until it is reached
}

func (t *translator) declareVariables(pkg *sourcePackage, decl *ast.GenDecl) {
	if decl.Tok != token.VAR {
		return
	}
	for _, spec := range decl.Specs {
		spec := spec.(*ast.ValueSpec)
		directives := t.directives(true, decl.Doc, spec.Doc, spec.Comment)
		exportName, isRegister := directives["register"]
		for _, name := range spec.Names {
			object := t.info.Defs[name].(*types.Var)
			v := &variable{standard: pkg.standard, unit: strings.Join(directives["unit"], "")}
			t.variables[object] = v
			if pos := name.Pos(); isRegister {
				t.attempt(&pos, func() { v.place = t.register(object, exportName) })
			}
		}
	}
}

// register puts a variable in Wasm globals, one for each of its scalars.
func (t *translator) register(object *types.Var, exportName []string) *place {
	p := &place{typ: object.Type(), owner: object}
	for _, s := range t.scalarsOf(p.typ) {
		global := t.addGlobal(object.Pkg().Name()+"."+object.Name(), s.typ, 0)
		p.parts = append(p.parts, ir.Global(s.typ, global))
	}
	if len(exportName) > 0 {
		if len(p.parts) != 1 {
			refuse("an exported register must be a single number")
		}
		t.export(exportName[0], wasm.ExportGlobal, uint32(p.parts[0].Imm))
	}
	return p
}

// declareInitialisers reaches the initialisers that must run even if no function
// mentions their variables: those of registers, and those that call functions.
func (t *translator) declareInitialisers(pkg *sourcePackage) {
	for _, syntax := range pkg.initOrder {
		shared := &initialiser{Initializer: syntax}
		needed := !pkg.standard && t.hasCall(syntax.Rhs)
		for _, object := range syntax.Lhs {
			t.variables[object].initialiser = shared
			needed = needed || t.variables[object].place != nil
		}
		if needed {
			t.reachInitialiser(shared)
		}
	}
}

func (t *translator) hasCall(e ast.Expr) (found bool) {
	ast.Inspect(e, func(node ast.Node) bool {
		if call, ok := node.(*ast.CallExpr); ok && !t.info.Types[call.Fun].IsType() && t.info.Types[call].Value == nil {
			found = true
		}
		_, isLiteral := node.(*ast.FuncLit)
		return !found && !isLiteral
	})
	return found
}

func (t *translator) packageVariable(object *types.Var) place {
	v := t.variables[object]
	if v.place == nil {
		s := t.shapeOf(object.Type())
		v.place = &place{typ: object.Type(), address: ir.I32(t.static.allocateVariable(s.size, s.align))}
		if t.noteVariable(v, object.Type()); v.initialiser != nil {
			t.reachInitialiser(v.initialiser)
		}
	}
	return *v.place
}

func (t *translator) reachInitialiser(v *initialiser) {
	if v.code != nil {
		return
	}
	v.code = &ir.Func{Name: v.Lhs[0].Pkg().Name() + ".init." + v.Lhs[0].Name(), Cold: true}
	t.queue = append(t.queue, func() {
		l := t.newLowerer(v.code, funcBody{syntax: v.Rhs})
		l.initialising, l.inTable = true, t.variables[v.Lhs[0]].standard
		l.attempt(&l.pos, func() { l.initialisePackageVariables(v.Lhs, v.Rhs) })
		l.block.End(ir.Stmt{Op: wasm.Return})
	})
}

func (l *lowerer) initialisePackageVariables(objects []*types.Var, rhs ast.Expr) {
	if len(objects) == 1 && objects[0].Name() != "_" {
		l.initialise(l.packageVariable(objects[0]), rhs)
		return
	}
	for i, source := range l.operands([]ast.Expr{rhs}) {
		if objects[i].Name() != "_" {
			l.move(l.packageVariable(objects[i]), source)
		}
	}
}
