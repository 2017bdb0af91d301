package translate

import (
	"go/ast"
	"strings"

	"github.com/plwasm/plwasm/internal/wasmgen/ir"
	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

// intrinsic lowers a call of a function that is better done, or only done, by instructions.
func (l *lowerer) intrinsic(c *callee, args value) (results value, ok bool) {
	var result *ir.Expr
	switch name := c.object.Name(); c.object.Pkg().Path() {
	case memPath:
		return l.memIntrinsic(name, args), true
	case "math":
		if instruction, ok := mathInstructions[name]; ok {
			result = ir.Apply(instruction.op, instruction.result, args...)
		}
	case "math/bits":
		result = bitsIntrinsic(name, args)
	}
	return value{result}, result != nil
}

var mathInstructions = map[string]struct {
	op     wasm.Op
	result wasm.ValType
}{
	"Abs":             {wasm.F64Abs, wasm.F64},
	"Ceil":            {wasm.F64Ceil, wasm.F64},
	"Copysign":        {wasm.F64Copysign, wasm.F64},
	"Floor":           {wasm.F64Floor, wasm.F64},
	"RoundToEven":     {wasm.F64Nearest, wasm.F64},
	"Sqrt":            {wasm.F64Sqrt, wasm.F64},
	"Trunc":           {wasm.F64Trunc, wasm.F64},
	"Float32bits":     {wasm.I32ReinterpretF32, wasm.I32},
	"Float32frombits": {wasm.F32ReinterpretI32, wasm.F32},
	"Float64bits":     {wasm.I64ReinterpretF64, wasm.I64},
	"Float64frombits": {wasm.F64ReinterpretI64, wasm.F64},
}

// bitsIntrinsic returns nil for the functions that are translated from their source.
func bitsIntrinsic(name string, args value) *ir.Expr {
	x := args[0]
	k, width := wordKind, int64(32)
	if x.Type == wasm.I64 {
		k.typ, width = wasm.I64, 64
	}
	count := func(op wasm.Op) *ir.Expr { return resize(ir.Apply(ir.Sized(op, x.Type), x.Type, x), k, wasm.I32) }
	switch strings.TrimSuffix(strings.TrimSuffix(name, "32"), "64") {
	case "LeadingZeros":
		return count(wasm.I32Clz)
	case "TrailingZeros":
		return count(wasm.I32Ctz)
	case "OnesCount", "OnesCount8", "OnesCount16":
		return count(wasm.I32Popcnt)
	case "Len", "Len8", "Len16":
		return ir.Binary(wasm.I32Sub, ir.I32(width), count(wasm.I32Clz))
	case "RotateLeft":
		return ir.Binary(wasm.I32Rotl, x, resize(args[1], intKind, x.Type))
	}
	return nil
}

func (l *lowerer) memIntrinsic(name string, args value) value {
	switch name {
	case "At", "AddrOf", "Slice", "String", "Bytes", "Index":
		return args
	case "FuncIndex", "FuncAt", "SliceAddr":
		return args[:1]
	case "Copy":
		l.emit(ir.Stmt{Op: wasm.MemoryCopy, Args: args})
	case "Fill":
		l.emit(ir.Stmt{Op: wasm.MemoryFill, Args: args})
	case "Pages":
		return value{ir.Apply(wasm.MemorySize, wasm.I32)}
	case "Grow":
		previous := l.f.NewVar(wasm.I32)
		l.emit(ir.Stmt{Op: wasm.MemoryGrow, Dests: []*ir.Var{previous}, Args: args})
		return value{ir.BinaryConst(wasm.I32Ne, previous.Get(), -1)}
	case "StaticEnd":
		return value{l.static.end}
	case "SymbolCount":
		return value{l.static.symbolCount}
	case "SymbolText":
		return l.symbolText(args[0])
	case "Unwind":
		l.emit(ir.SetGlobal(l.code.Unwinding, ir.I32(1)))
		l.leave(ir.Stmt{Op: ir.Unwind})
	default:
		refuse("mem.%s has no translation", name)
	}
	return nil
}

func (l *lowerer) symbolText(index *ir.Expr) value {
	l.symbolTextUsers = append(l.symbolTextUsers, l.f)
	entry := l.hold(ir.Element(l.static.symbolTable, ir.BinaryConst(wasm.I32Mul, index, 4)))
	start, end := ir.Load(wasm.I32Load, wasm.I32, entry, 0), ir.Load(wasm.I32Load, wasm.I32, entry, 4)
	return value{start, ir.Binary(wasm.I32Sub, end, start)}
}

// try lowers mem.Try(f).
func (l *lowerer) try(f ast.Expr) value {
	call := l.callOf(f)
	call.Caught = true
	stackPointer := l.hold(ir.Global(wasm.I32, l.code.StackPointer))
	l.emit(call)
	returned := l.hold(ir.Not(ir.Global(wasm.I32, l.code.Unwinding)))
	l.emit(ir.SetGlobal(l.code.Unwinding, ir.I32(0)))
	l.emit(ir.SetGlobal(l.code.StackPointer, stackPointer))
	return value{returned}
}
