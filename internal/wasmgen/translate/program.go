package translate

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/plwasm/plwasm/internal/wasmgen/ir"
	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

// translator finds what a program reaches, and has each part lowered.
type translator struct {
	*source
	options Options
	module  *wasm.Module
	code    *ir.Program
	static  *staticMemory

	funcs       map[*types.Func]*funcDecl
	variables   map[*types.Var]*variable
	initFuncs   map[*sourcePackage][]*ir.Func
	exportNames map[string]bool
	tableSlots  map[*ir.Func]int64
	tailFuncs   map[*ir.Func]token.Pos
	queue       []func() // lowerings still to do

	tableUses       []tableUse
	symbolTextUsers []*ir.Func

	shapes      map[types.Type]*shape
	typeContext *types.Context
}

// funcDecl is a declared function and the instances of it that are in use.
type funcDecl struct {
	syntax     *ast.FuncDecl
	directives directives
	instances  []instance
}

type instance struct {
	typeArgs []types.Type
	code     *ir.Func
}

// outsideSubset is the panic that abandons the lowering of one statement.
type outsideSubset string

func refuse(format string, args ...any) { panic(outsideSubset(fmt.Sprintf(format, args...))) }

// attempt runs lower, and records a refusal at *pos if it is abandoned.
func (t *translator) attempt(pos *token.Pos, lower func()) {
	defer func() {
		switch reason := recover().(type) {
		case nil:
		case outsideSubset:
			t.refuse(*pos, string(reason))
		default:
			panic(fmt.Sprintf("translating %s: %v", t.fset.Position(*pos), reason))
		}
	}()
	lower()
}

func newTranslator(s *source, options Options) *translator {
	first := max(options.StaticBase, minStaticBase)
	base := uint32(alignUp(int64(first+options.SmallRoom), 16))
	stackTop := base + uint32(alignUp(int64(cmp.Or(options.ShadowStackSize, defaultShadowStackSize)), 16))
	t := &translator{
		source: s, options: options, module: &wasm.Module{}, static: newStaticMemory(stackTop),
		code:  &ir.Program{Table: []*ir.Func{nil}, StackLimit: base},
		funcs: map[*types.Func]*funcDecl{}, variables: map[*types.Var]*variable{},
		initFuncs: map[*sourcePackage][]*ir.Func{}, exportNames: map[string]bool{InitExport: true},
		tableSlots: map[*ir.Func]int64{}, tailFuncs: map[*ir.Func]token.Pos{},
		shapes: map[types.Type]*shape{}, typeContext: types.NewContext(),
	}
	t.static.nextSmall, t.static.smallEnd = int64(first), int64(first+options.SmallRoom)
	t.code.Unwinding = t.addGlobal("unwinding", wasm.I32, 0)
	t.code.StackPointer = t.addGlobal("stackPointer", wasm.I32, int64(stackTop))
	t.export(MemoryExport, wasm.ExportMemory, 0)
	t.export(TableExport, wasm.ExportTable, 0)
	t.export(UnwindingExport, wasm.ExportGlobal, t.code.Unwinding)
	for _, pkg := range s.packages {
		t.declare(pkg)
	}
	return t
}

func (t *translator) addGlobal(name string, typ wasm.ValType, initial int64) uint32 {
	t.module.Globals = append(t.module.Globals, wasm.Global{Name: name, Type: typ, Mutable: true, Init: initial})
	return uint32(len(t.module.Globals) - 1)
}

func (t *translator) claimExport(name string) {
	if t.exportNames[name] {
		refuse("the name %s is exported already", name)
	}
	t.exportNames[name] = true
}

func (t *translator) export(name string, kind wasm.ExportKind, index uint32) {
	t.claimExport(name)
	t.module.Exports = append(t.module.Exports, wasm.Export{Name: name, Kind: kind, Index: index})
}

// declare indexes the declarations of pkg, and reaches those that are roots.
func (t *translator) declare(pkg *sourcePackage) {
	for _, file := range pkg.files {
		for _, decl := range file.Decls {
			pos := decl.Pos()
			t.attempt(&pos, func() {
				switch decl := decl.(type) {
				case *ast.FuncDecl:
					t.declareFunc(pkg, decl)
				case *ast.GenDecl:
					t.declareVariables(pkg, decl)
				}
			})
		}
	}
	t.declareInitialisers(pkg)
}

func isGeneric(f *types.Func) bool {
	return f.Signature().TypeParams() != nil || f.Signature().RecvTypeParams() != nil
}

func (t *translator) declareFunc(pkg *sourcePackage, syntax *ast.FuncDecl) {
	object := t.info.Defs[syntax.Name].(*types.Func)
	decl := &funcDecl{syntax: syntax, directives: t.directives(false, syntax.Doc)}
	t.funcs[object] = decl
	if syntax.Name.Name == "init" && syntax.Recv == nil {
		f := t.function(object, nil)
		f.Cold = true
		t.initFuncs[pkg] = append(t.initFuncs[pkg], f)
	}
	if names := decl.directives["export"]; names != nil {
		if isGeneric(object) {
			refuse("a generic function cannot be exported")
		}
		t.claimExport(names[0])
		f := t.function(object, nil)
		f.Exports = names
		t.code.Roots = append(t.code.Roots, f)
	}
}

// reachAll reaches every variable of pkg, and every function that is not generic.
func (t *translator) reachAll(pkg *sourcePackage) {
	for _, file := range pkg.files {
		ast.Inspect(file, func(node ast.Node) bool {
			name, _ := node.(*ast.Ident)
			switch object := t.info.Defs[name].(type) {
			case *types.Func:
				if pos := object.Pos(); t.funcs[object] != nil && !isGeneric(object) && pkg.types.Path() != memPath {
					t.attempt(&pos, func() { t.code.Roots = append(t.code.Roots, t.function(object, nil)) })
				}
			case *types.Var:
				if pos := object.Pos(); t.variables[object] != nil {
					t.attempt(&pos, func() { t.packageVariable(object) })
				}
			}
			return true
		})
	}
}

// function returns the code of an instance of a declared function, which it
// queues for lowering the first time.
func (t *translator) function(object *types.Func, typeArgs []types.Type) *ir.Func {
	const maxNameLength = 1000
	object = object.Origin()
	decl := t.funcs[object]
	for _, known := range decl.instances {
		if slices.EqualFunc(known.typeArgs, typeArgs, types.Identical) {
			return known.code
		}
	}
	name := funcName(object, typeArgs)
	switch {
	case object.Pkg().Path() == memPath:
		refuse("%s can only be called", name)
	case decl.syntax.Body == nil && !decl.directives.has("import"):
		refuse("%s has no body", name)
	case len(name) > maxNameLength:
		refuse("the type arguments of %s nest too deeply", object.Name())
	}
	body := funcBody{
		syntax: decl.syntax, block: decl.syntax.Body, sig: object.Signature(),
		bound: bind(object.Signature(), typeArgs), directives: decl.directives,
	}
	f := t.newFunc(name, body)
	decl.instances = append(decl.instances, instance{typeArgs, f})
	return f
}

func funcName(object *types.Func, typeArgs []types.Type) string {
	name := object.Pkg().Name() + "."
	if receiver := object.Signature().Recv(); receiver != nil {
		typeName, _, _ := strings.Cut(types.TypeString(receiver.Type(), func(*types.Package) string { return "" }), "[")
		name += strings.TrimPrefix(typeName, "*") + "."
	}
	name += object.Name()
	for _, arg := range typeArgs {
		name += "<" + types.TypeString(arg, (*types.Package).Name) + ">"
	}
	return name
}

func (t *translator) newFunc(name string, body funcBody) *ir.Func {
	var receiver types.Type
	if body.sig.Recv() != nil {
		receiver = t.substitute(body.sig.Recv().Type(), body.bound)
	}
	f := &ir.Func{
		Name: name, NoUnwind: body.directives.has("nounwind"),
		Type: t.funcType(receiver, t.substitute(body.sig, body.bound).(*types.Signature)),
	}
	for directive, kind := range map[string]wasm.MentionKind{"unit": wasm.MentionWithin, "opens": wasm.MentionOpens} {
		for _, unit := range body.directives[directive] {
			f.Mentions = wasm.SortMentions(append(f.Mentions, wasm.Mention{Kind: kind, Unit: unit}))
		}
	}
	if body.directives.has("noinline") || body.directives.has("unit") {
		f.Inlining = ir.InlineNever
	} else if body.directives.has("inline") {
		f.Inlining = ir.InlineAlways
	}
	if body.directives.has("tail") {
		t.tailFuncs[f] = body.syntax.Pos()
	}
	if names := body.directives["import"]; names != nil {
		f.Import = &wasm.Import{Module: names[0], Name: names[1]}
	} else {
		t.queue = append(t.queue, func() { t.lowerFunc(f, body) })
	}
	return f
}

// funcValue returns the table index of f.
func (t *translator) funcValue(f *ir.Func) *ir.Expr {
	if t.tableSlots[f] == 0 {
		t.tableSlots[f] = int64(len(t.code.Table))
		t.code.Table = append(t.code.Table, f)
	}
	return ir.I32(t.tableSlots[f])
}

// run lowers and optimises all that has been reached, and all that that reaches.
func (t *translator) run() error {
	for ; len(t.queue) > 0; t.queue = t.queue[1:] {
		t.queue[0]()
	}
	if err := t.refusals.err(); err != nil {
		return err
	}
	t.static.finish()
	t.code.StaticEnd = uint32(len(t.static.bytes))
	t.settleMentions()
	t.code.Roots = append(t.code.Roots, t.initFunc())
	if !t.options.Unoptimised {
		t.code.Optimise()
	}
	for f, pos := range t.tailFuncs {
		if len(f.Slots) > 0 {
			t.refuse(pos, "a //wasm:tail function cannot use the shadow stack: "+
				"move its arrays, address-taken locals and variadic calls to a helper")
		}
	}
	return t.refusals.err()
}

// initFunc returns the function that initialises the packages in Go's order.
func (t *translator) initFunc() *ir.Func {
	f := &ir.Func{Name: InitExport, Exports: []string{InitExport}, Cold: true}
	block := f.NewBlock()
	for _, pkg := range t.packages {
		var steps []*ir.Func
		for _, initialiser := range pkg.initOrder {
			if code := t.variables[initialiser.Lhs[0]].initialiser.code; code != nil {
				steps = append(steps, code)
			}
		}
		for _, step := range append(steps, t.initFuncs[pkg]...) {
			block.Stmts = append(block.Stmts, ir.Stmt{Op: wasm.Call, Callee: step})
		}
	}
	block.End(ir.Stmt{Op: wasm.Return})
	return f
}
