package translate

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/plwasm/plwasm/internal/wasmgen/ir"
	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

// value is the scalars of a Go value, in the order of its shape.
type value = []*ir.Expr

// place is where a value is: at an address, or else in parts, which can be
// assigned if they belong to a local or a register.
type place struct {
	typ     types.Type
	address *ir.Expr
	parts   value
	owner   *types.Var
}

// place finds e without reading it, if it has a home, and otherwise evaluates it.
func (l *lowerer) place(e ast.Expr) place {
	e = ast.Unparen(e)
	if l.info.Types[e].Value == nil {
		if p, ok := l.home(e); ok {
			return p
		}
	}
	return place{typ: l.typeOf(e), parts: l.value(e)}
}

// home finds a variable, a part of one, or a bulky literal.
func (l *lowerer) home(e ast.Expr) (p place, ok bool) {
	switch e := e.(type) {
	case *ast.Ident:
		if object, ok := l.info.ObjectOf(e).(*types.Var); ok {
			return l.variable(object), true
		}
	case *ast.SelectorExpr:
		if selection := l.info.Selections[e]; selection == nil {
			return l.home(e.Sel)
		} else if selection.Kind() == types.FieldVal {
			return l.follow(l.place(e.X), selection.Index()), true
		}
	case *ast.StarExpr:
		return l.indirect(l.place(e.X)), true
	case *ast.IndexExpr:
		if !is[*types.Signature](l.info.TypeOf(e.X)) {
			return l.index(e), true
		}
	case *ast.CompositeLit:
		if typ := l.typeOf(e); l.shapeOf(typ).bulky() {
			p = l.temporary(typ)
			l.initialise(p, e)
			return p, true
		}
	}
	return place{}, false
}

func (l *lowerer) indirect(pointer place) place {
	return place{typ: pointee(pointer.typ), address: l.load(pointer)[0]}
}

// follow selects a path of fields, going through pointers.
func (l *lowerer) follow(p place, path []int) place {
	for _, i := range path {
		if is[*types.Pointer](p.typ) {
			p = l.indirect(p)
		}
		p = l.member(p, int64(i))
	}
	return p
}

// member returns field i of a struct, or element i of an array.
func (l *lowerer) member(p place, i int64) place {
	var typ types.Type
	var offset int64
	switch u := p.typ.Underlying().(type) {
	case *types.Struct:
		typ, offset = u.Field(int(i)).Type(), l.shapeOf(p.typ).offsets[i]
	case *types.Array:
		typ, offset = u.Elem(), i*l.shapeOf(u.Elem()).size
	}
	if p.address != nil {
		return place{typ: typ, address: ir.Element(p.address, ir.I32(offset))}
	}
	first, _ := slices.BinarySearchFunc(l.scalarsOf(p.typ), offset, func(s scalar, offset int64) int {
		return int(s.offset - offset)
	})
	return place{typ: typ, parts: p.parts[first:][:l.shapeOf(typ).count], owner: p.owner}
}

// sequence is the elements of an array, a slice or a string.
type sequence struct {
	base, length *ir.Expr
	element      types.Type
}

func (l *lowerer) sequence(p place) sequence {
	switch u := p.typ.Underlying().(type) {
	case *types.Pointer:
		return l.sequence(l.indirect(p))
	case *types.Array:
		return sequence{l.addressOf(p), ir.I32(u.Len()), u.Elem()}
	case *types.Slice:
		v := l.load(p)
		return sequence{v[0], v[1], u.Elem()}
	}
	v := l.load(p)
	if isSymbol(p.typ) {
		refuse("a mem.Symbol supports only == and !=; convert it to a string first")
	}
	return sequence{v[0], v[1], types.Typ[types.Byte]}
}

func (l *lowerer) byteSize(s sequence, count *ir.Expr) *ir.Expr {
	return ir.BinaryConst(wasm.I32Mul, count, l.shapeOf(s.element).size)
}

func (l *lowerer) element(s sequence, i *ir.Expr) place {
	return place{typ: s.element, address: ir.Element(s.base, l.byteSize(s, i))}
}

func (l *lowerer) index(e *ast.IndexExpr) place {
	whole := l.readOnly(e.X)
	l.shapeOf(whole.typ) // refuses a map
	i := l.integer(e.Index)
	if array, ok := whole.typ.Underlying().(*types.Array); ok && i.IsConst() && uint64(i.Imm) < uint64(array.Len()) {
		return l.member(whole, i.Imm)
	}
	return l.element(l.sequence(whole), i)
}

// readOnly is place for an operand that is only indexed or ranged over. A
// literal table of constants can then be static.
func (l *lowerer) readOnly(e ast.Expr) place {
	literal, ok := ast.Unparen(e).(*ast.CompositeLit)
	if !ok || l.initialising || !l.isConstantLiteral(literal) {
		return l.place(e)
	}
	l.initialising = true
	defer func() { l.initialising = false }()
	p := l.temporary(l.typeOf(e))
	l.initialise(p, e)
	return p
}

// addressOf returns the address of p. A value without a home is given one.
func (l *lowerer) addressOf(p place) *ir.Expr {
	switch {
	case p.address != nil:
		return p.address
	case l.variables[p.owner] != nil:
		refuse("the register %s has no address", p.owner.Name())
	case p.owner != nil:
		l.inMemory[p.owner] = true // for the next pass; this one is void
	}
	home := l.temporary(p.typ)
	l.store(home, p.parts)
	return home.address
}

// temporary returns new memory for a value of typ. In code that runs once it is
// static, so that package variables can keep pointing to it.
func (l *lowerer) temporary(typ types.Type) place {
	s := l.shapeOf(typ)
	if l.initialising || l.f.Cold {
		address := l.static.allocate(s.size, s.align)
		if l.noteHolders(typ, address); l.inTable {
			l.mention(wasm.MentionData, address, s.size)
		}
		return place{typ: typ, address: ir.I32(address)}
	}
	if limit := l.module.Globals[l.code.StackPointer].Init - int64(l.code.StackLimit); s.size > limit {
		refuse("%s is larger than the shadow stack", typ)
	}
	return place{typ: typ, address: l.f.NewSlot(uint32(s.size))}
}

func (l *lowerer) load(p place) value {
	scalars := l.scalarsOf(p.typ)
	if p.address == nil {
		return p.parts
	}
	v := make(value, len(scalars))
	for i, s := range scalars {
		v[i] = ir.Load(s.load, s.typ, p.address, s.offset)
	}
	return v
}

func (l *lowerer) store(p place, v value) {
	if len(v) > 1 {
		p, v = l.holdAddress(p), l.holdAll(v)
	}
	for i, s := range l.scalarsOf(p.typ) {
		switch {
		case p.address == nil && p.parts[i].Var != nil:
			l.emit(ir.Set(p.parts[i].Var, v[i]))
		case p.address == nil && l.initialising && v[i].IsConst():
			l.module.Globals[p.parts[i].Imm].Init = v[i].Imm
		case p.address == nil:
			l.emit(ir.SetGlobal(uint32(p.parts[i].Imm), v[i]))
		case l.initialising && p.address.IsConst() && v[i].IsConst():
			l.static.write(p.address.Imm+s.offset, s.size, v[i].Imm)
		default:
			l.emit(ir.Store(s.store, p.address, s.offset, v[i]))
		}
	}
}

func (l *lowerer) holdAddress(p place) place {
	if p.address != nil {
		p.address = l.hold(p.address)
	}
	return p
}

// move assigns the value in source to dest.
func (l *lowerer) move(dest, source place) {
	s := l.shapeOf(dest.typ)
	switch {
	case source.typ == types.Typ[types.UntypedNil]:
		l.zero(dest)
	case s.bulky() && dest.address != nil && source.address != nil:
		l.emit(ir.Stmt{Op: wasm.MemoryCopy, Args: value{dest.address, source.address, ir.I32(s.size)}})
	default:
		l.store(dest, l.load(source))
	}
}

// snapshot returns a copy of p that no assignment can change.
func (l *lowerer) snapshot(p place) place {
	switch {
	case p.typ == types.Typ[types.UntypedNil]:
		return p
	case l.shapeOf(p.typ).bulky():
		twin := l.temporary(p.typ)
		l.move(twin, p)
		return twin
	}
	return place{typ: p.typ, parts: l.holdAll(l.load(p))}
}

func (l *lowerer) zero(p place) {
	if s := l.shapeOf(p.typ); s.bulky() && p.address != nil {
		l.fillWithZeros(p.address, ir.I32(s.size))
	} else {
		l.store(p, l.zeroValue(p.typ))
	}
}

func (l *lowerer) fillWithZeros(address, size *ir.Expr) {
	l.emit(ir.Stmt{Op: wasm.MemoryFill, Args: value{address, ir.I32(0), size}})
}

func (l *lowerer) zeroValue(typ types.Type) value {
	var v value
	for _, s := range l.scalarsOf(typ) {
		v = append(v, ir.Const(s.typ, 0))
	}
	return v
}

// pointsIntoFrame reports whether e is plainly the address of a local or a temporary.
func (l *lowerer) pointsIntoFrame(e ast.Expr) bool {
	isLocal := func(e ast.Expr) bool {
		name, _ := ast.Unparen(e).(*ast.Ident)
		object, ok := l.info.Uses[name].(*types.Var)
		_, isLiteral := ast.Unparen(e).(*ast.CompositeLit)
		return isLiteral || ok && l.variables[object] == nil
	}
	switch e := ast.Unparen(e).(type) {
	case *ast.UnaryExpr:
		return e.Op == token.AND && isLocal(e.X)
	case *ast.SliceExpr:
		return is[*types.Array](l.typeOf(e.X)) && isLocal(e.X)
	case *ast.CompositeLit:
		return is[*types.Slice](l.typeOf(e)) && len(e.Elts) > 0
	}
	return false
}
