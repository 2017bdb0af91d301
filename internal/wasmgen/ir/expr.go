package ir

import "github.com/plwasm/plwasm/internal/wasmgen/wasm"

// What an I32Add promises about overflow. A constant operand can become the
// offset of a load or store only if the sum does not wrap, as offsets do not.
const (
	mayWrap     = iota
	rightOffset // it does not wrap if the right operand is a positive constant
	neverWraps
)

// Const returns a constant. That of a float is given by its bits.
func Const(t wasm.ValType, value int64) *Expr {
	if t == wasm.I32 {
		value = int64(int32(value))
	}
	return &Expr{Op: wasm.I32Const + wasm.Op(wasm.I32-t), Type: t, Imm: value}
}

// I32 returns a constant.
func I32(value int64) *Expr { return Const(wasm.I32, value) }

// IsConst reports whether e is a constant.
func (e *Expr) IsConst() bool { return wasm.I32Const <= e.Op && e.Op <= wasm.F64Const }

// IsFixed reports whether e has the same value throughout a call.
func (e *Expr) IsFixed() bool {
	return e.IsConst() || e.Op == SlotAddr ||
		e.Op == wasm.I32Add && e.Args[0].Op == SlotAddr && e.Args[1].IsConst()
}

// Global returns the value of a global.
func Global(t wasm.ValType, index uint32) *Expr {
	return &Expr{Op: wasm.GlobalGet, Type: t, Imm: int64(index)}
}

// SetGlobal returns the statement that assigns to a global.
func SetGlobal(index uint32, value *Expr) Stmt {
	return Stmt{Op: wasm.GlobalSet, Imm: int64(index), Args: []*Expr{value}}
}

// Apply returns op(args...), which has type t.
func Apply(op wasm.Op, t wasm.ValType, args ...*Expr) *Expr {
	return simplify(&Expr{Op: op, Type: t, Args: args})
}

// Binary applies an operator, named in its 32-bit form, at the width of x.
func Binary(op wasm.Op, x, y *Expr) *Expr {
	if isComparison(op) {
		return Apply(Sized(op, x.Type), wasm.I32, x, y)
	}
	return Apply(Sized(op, x.Type), x.Type, x, y)
}

// BinaryConst is Binary with a constant on the right.
func BinaryConst(op wasm.Op, x *Expr, y int64) *Expr { return Binary(op, x, Const(x.Type, y)) }

// Not returns whether the integer x is zero.
func Not(x *Expr) *Expr { return Apply(Sized(wasm.I32Eqz, x.Type), wasm.I32, x) }

// Select returns x if condition holds, and otherwise y. It evaluates both.
func Select(condition, x, y *Expr) *Expr { return Apply(wasm.Select, x.Type, x, y, condition) }

// Element returns base + distance, where neither is negative.
func Element(base, distance *Expr) *Expr { return add(base, distance, neverWraps) }

// Displace returns address + distance, where distance may be negative.
func Displace(address, distance *Expr) *Expr { return add(address, distance, rightOffset) }

func add(x, y *Expr, overflow int64) *Expr {
	return simplify(&Expr{Op: wasm.I32Add, Type: wasm.I32, Imm: overflow, Args: []*Expr{x, y}})
}

// Load returns the value at address + offset.
func Load(op wasm.Op, t wasm.ValType, address *Expr, offset int64) *Expr {
	address, offset = splitAddress(address, offset)
	return &Expr{Op: op, Type: t, Imm: offset, Args: []*Expr{address}}
}

// Store returns the statement that writes value at address + offset.
func Store(op wasm.Op, address *Expr, offset int64, value *Expr) Stmt {
	address, offset = splitAddress(address, offset)
	return Stmt{Op: op, Imm: offset, Args: []*Expr{address, value}}
}

// accessSize returns the number of bytes that a load or a store touches.
func accessSize(op wasm.Op) int64 {
	switch op {
	case wasm.I32Load8S, wasm.I32Load8U, wasm.I32Store8:
		return 1
	case wasm.I32Load16S, wasm.I32Load16U, wasm.I32Store16:
		return 2
	case wasm.I32Load, wasm.F32Load, wasm.I32Store, wasm.F32Store:
		return 4
	}
	return 8
}

// splitAddress moves the constant part of an address into the offset.
func splitAddress(address *Expr, offset int64) (*Expr, int64) {
	switch {
	case address.IsConst() && address.Imm > 0:
		return I32(0), offset + address.Imm
	case address.isOffset():
		return splitAddress(address.Args[0], offset+address.Args[1].Imm)
	}
	return address, offset
}

// isOffset reports whether e adds a positive constant without wrapping.
func (e *Expr) isOffset() bool {
	return e.Op == wasm.I32Add && e.Imm != mayWrap && e.Args[1].IsConst() && e.Args[1].Imm > 0
}

// Sized turns the 32-bit form of an operator into the form for operands of type t.
func Sized(op wasm.Op, t wasm.ValType) wasm.Op {
	switch {
	case t == wasm.I64 && isComparison(op):
		return op + wasm.I64Eqz - wasm.I32Eqz
	case t == wasm.I64:
		return op + wasm.I64Add - wasm.I32Add
	case t == wasm.F64 && isComparison(op):
		return op + wasm.F64Eq - wasm.F32Eq
	case t == wasm.F64:
		return op + wasm.F64Add - wasm.F32Add
	}
	return op
}

// narrowOp undoes Sized for integer operators.
func narrowOp(op wasm.Op) wasm.Op {
	switch {
	case wasm.I64Eqz <= op && op <= wasm.I64GeU:
		return op - wasm.I64Eqz + wasm.I32Eqz
	case wasm.I64Clz <= op && op <= wasm.I64Rotr:
		return op - wasm.I64Add + wasm.I32Add
	}
	return op
}

func isComparison(op wasm.Op) bool { return wasm.I32Eqz <= op && op <= wasm.F64Ge }

func width(t wasm.ValType) uint64 {
	if t == wasm.I32 {
		return 32
	}
	return 64
}

func allBits(t wasm.ValType) uint64 { return ^uint64(0) >> (64 - width(t)) }

// unsigned returns the value of an integer constant.
func (e *Expr) unsigned() uint64 { return uint64(e.Imm) & allBits(e.Type) }
