package ir

import (
	"slices"

	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

// emitter writes the code of one function.
type emitter struct {
	program *Program
	module  *wasm.Module
	f       *Func
	code    wasm.Code

	localOf   []uint32 // by id
	uses      []int    // by id
	lastSet   *Var     // what the latest LocalSet assigned
	frame     uint32   // the local that points to the frame
	frameSize uint32

	dominated [][]*Block
	labels    []*Block // where each open construct's label leads, outermost first
	unwound   *Block   // stands for the code that returns while unwinding
}

func (p *Program) emitFunc(m *wasm.Module, f *Func) (locals []wasm.ValType, body []wasm.Instr) {
	f.sortBlocks()
	f.renumberVars()
	e := &emitter{program: p, module: m, f: f, dominated: f.dominated(), uses: make([]int, len(f.vars)), unwound: &Block{}}
	e.localOf, locals = f.assignLocals()
	tests := false
	f.each(func(s *Stmt) {
		s.reads(func(v *Var) { e.uses[v.id]++ })
		tests = tests || s.mayUnwind() && !s.isTailCall() && !f.NoUnwind
	})
	if len(f.Slots) > 0 {
		e.frame, locals = uint32(len(locals)), append(locals, wasm.I32)
		e.pushFrame()
	}

	switch {
	case len(f.Type.Results) == 0:
		e.labels = []*Block{e.unwound} // the body is a block already
		e.tree(f.Blocks[0], e.unwound)
	case tests:
		e.open(wasm.Block, e.unwound)
		e.tree(f.Blocks[0], e.unwound)
		e.close()
		for _, t := range f.Type.Results {
			e.expr(Const(t, 0))
		}
	default:
		e.tree(f.Blocks[0], nil)
		if e.code[len(e.code)-1].Op == wasm.End {
			e.code.Op(wasm.Unreachable)
		}
	}
	if n := len(e.code) - 1; n >= 0 && e.code[n].Op == wasm.Return {
		e.code = e.code[:n]
	}
	return locals[len(f.Params):], e.code
}

// pushFrame takes the function's slots from the shadow stack, or traps. An
// unwinding pops no frames: the code that catches it restores the pointer.
func (e *emitter) pushFrame() {
	for _, slot := range e.f.Slots {
		slot.offset = e.frameSize
		e.frameSize += (slot.Size + 7) &^ 7
	}
	pointer := e.program.StackPointer
	e.code.GetGlobal(pointer).U32(e.frameSize).Op(wasm.I32Sub).Tee(e.frame).SetGlobal(pointer)
	e.code.Get(e.frame).U32(e.program.StackLimit).Op(wasm.I32LtS).If(wasm.Void).Op(wasm.Unreachable).End()
}

func (e *emitter) popFrame() {
	if len(e.f.Slots) > 0 {
		e.code.Get(e.frame).U32(e.frameSize).Op(wasm.I32Add).SetGlobal(e.program.StackPointer)
	}
}

func (e *emitter) instr(op wasm.Op, imm int64) {
	e.code = append(e.code, wasm.Instr{Op: op, Imm: imm})
}

func (e *emitter) stmt(s *Stmt) {
	switch {
	case s.Op == wasm.LocalSet:
		if source := s.Args[0].Var; source != nil && e.localOf[source.id] == e.localOf[s.Dests[0].id] {
			return
		}
		e.expr(s.Args[0])
	case s.isCall():
		e.call(s)
		if s.mayUnwind() && !e.f.NoUnwind && !s.neverReturns() {
			e.code.GetGlobal(e.program.Unwinding).BrIf(e.depth(e.unwound))
		}
	default:
		e.operation(s.Op, s.Imm, s.Args)
	}
	for _, v := range slices.Backward(s.Dests) {
		if e.uses[v.id] == 0 {
			e.code.Op(wasm.Drop)
		} else {
			e.code.Set(e.localOf[v.id])
			e.lastSet = v
		}
	}
}

func (e *emitter) call(s *Stmt) {
	if s.Callee != nil {
		e.operation(s.Op, int64(s.Callee.index), s.Args)
	} else {
		e.operation(s.Op, int64(e.module.AddType(*s.Type)), s.Args)
	}
}

func (e *emitter) operation(op wasm.Op, imm int64, args []*Expr) {
	if (isLoad(op) || isStore(op)) && args[0].Slot != nil {
		e.code.Get(e.frame)
		imm, args = imm+int64(args[0].Slot.offset), args[1:]
	}
	for _, arg := range args {
		e.expr(arg)
	}
	e.instr(op, imm)
}

func (e *emitter) expr(x *Expr) {
	switch x.Op {
	case wasm.LocalGet:
		e.get(x.Var)
	case SlotAddr:
		e.code.Get(e.frame)
		if x.Slot.offset > 0 {
			e.code.U32(x.Slot.offset).Op(wasm.I32Add)
		}
	case wasm.I32Add:
		e.operation(x.Op, 0, x.Args)
	default:
		e.operation(x.Op, x.Imm, x.Args)
	}
}

// get pushes v. A value that was assigned just now stays on the stack instead.
func (e *emitter) get(v *Var) {
	last := len(e.code) - 1
	switch {
	case e.lastSet != v || last < 0 || e.code[last].Op != wasm.LocalSet:
		e.code.Get(e.localOf[v.id])
	case e.uses[v.id] == 1:
		e.code = e.code[:last]
	default:
		e.code[last].Op = wasm.LocalTee
	}
	e.lastSet = nil
}

// condition pushes a value that is zero exactly when x is.
func (e *emitter) condition(x *Expr) {
	if x.Op == wasm.I32Ne && x.Args[1].IsConst() && x.Args[1].Imm == 0 {
		x = x.Args[0]
	}
	e.expr(x)
}
