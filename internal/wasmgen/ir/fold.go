package ir

import (
	"math/bits"
	"slices"

	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

// simplify returns a cheaper equal of e, whose arguments are simplified already.
// It may change e, which must be new.
func simplify(e *Expr) *Expr {
	op := narrowOp(e.Op)
	var simpler *Expr
	switch {
	case isLoad(op):
		simpler = Load(e.Op, e.Type, e.Args[0], e.Imm)
	case op == wasm.Select:
		if condition := e.Args[2]; condition.IsConst() {
			simpler = e.Args[truth(condition.Imm == 0)]
		}
	case len(e.Args) == 1:
		simpler = simplifyUnary(op, e.Type, e.Args[0])
	case wasm.I32Eq <= op && op <= wasm.I32GeU, wasm.I32Add <= op && op <= wasm.I32Rotr:
		simpler = simplifyBinary(op, e)
	}
	if simpler != nil {
		return simpler
	}
	return e
}

func truth(b bool) int64 {
	if b {
		return 1
	}
	return 0
}

var (
	negated = map[wasm.Op]wasm.Op{
		wasm.I32Eq: wasm.I32Ne, wasm.I32Ne: wasm.I32Eq,
		wasm.I32LtS: wasm.I32GeS, wasm.I32GeS: wasm.I32LtS, wasm.I32GtS: wasm.I32LeS, wasm.I32LeS: wasm.I32GtS,
		wasm.I32LtU: wasm.I32GeU, wasm.I32GeU: wasm.I32LtU, wasm.I32GtU: wasm.I32LeU, wasm.I32LeU: wasm.I32GtU,
	}
	mirrored = map[wasm.Op]wasm.Op{
		wasm.I32LtS: wasm.I32GtS, wasm.I32GtS: wasm.I32LtS, wasm.I32LeS: wasm.I32GeS, wasm.I32GeS: wasm.I32LeS,
		wasm.I32LtU: wasm.I32GtU, wasm.I32GtU: wasm.I32LtU, wasm.I32LeU: wasm.I32GeU, wasm.I32GeU: wasm.I32LeU,
	}
	commutes = map[wasm.Op]bool{
		wasm.I32Eq: true, wasm.I32Ne: true,
		wasm.I32Add: true, wasm.I32Mul: true, wasm.I32And: true, wasm.I32Or: true, wasm.I32Xor: true,
	}
)

func simplifyUnary(op wasm.Op, t wasm.ValType, x *Expr) *Expr {
	if x.IsConst() {
		return foldUnary(op, t, x)
	}
	inner := narrowOp(x.Op)
	switch op {
	case wasm.I32Eqz:
		if opposite, ok := negated[inner]; ok {
			return Binary(opposite, x.Args[0], x.Args[1])
		}
		if inner == wasm.I32Eqz {
			return BinaryConst(wasm.I32Ne, x.Args[0], 0)
		}
	case wasm.I32WrapI64:
		return lowHalf(x)
	}
	return nil
}

func isExtension(e *Expr) bool { return e.Op == wasm.I64ExtendI32S || e.Op == wasm.I64ExtendI32U }

// lowHalf computes the low half of x in 32 bits, if that takes no more work.
func lowHalf(x *Expr) *Expr {
	wrap := func(x *Expr) *Expr { return Apply(wasm.I32WrapI64, wasm.I32, x) }
	if uint32(possibleBits(x)) == 0 {
		return I32(0)
	}
	switch op := narrowOp(x.Op); op {
	case wasm.I64ExtendI32S, wasm.I64ExtendI32U:
		return x.Args[0]
	case wasm.I32Add, wasm.I32Sub, wasm.I32Mul, wasm.I32And, wasm.I32Or, wasm.I32Xor:
		if x.Args[1].IsConst() || slices.ContainsFunc(x.Args, isExtension) {
			return Binary(op, wrap(x.Args[0]), wrap(x.Args[1]))
		}
	case wasm.I32Shl:
		if count := x.Args[1]; count.IsConst() && count.unsigned() < 32 {
			return BinaryConst(op, wrap(x.Args[0]), count.Imm)
		}
	}
	return nil
}

func foldUnary(op wasm.Op, t wasm.ValType, x *Expr) *Expr {
	switch op {
	case wasm.I32Eqz:
		return I32(truth(x.Imm == 0))
	case wasm.I32WrapI64, wasm.I64ExtendI32S, wasm.I64ReinterpretF64, wasm.F64ReinterpretI64:
		return Const(t, x.Imm)
	case wasm.I64ExtendI32U:
		return Const(t, int64(x.unsigned()))
	case wasm.I32Extend8S:
		return I32(int64(int8(x.Imm)))
	case wasm.I32Extend16S:
		return I32(int64(int16(x.Imm)))
	}
	return nil
}

func simplifyBinary(op wasm.Op, e *Expr) *Expr {
	x, y := e.Args[0], e.Args[1]
	switch {
	case x.IsConst() && y.IsConst():
		if value, ok := foldBinary(op, x, y); ok {
			return Const(e.Type, value)
		}
	case x.IsConst() && commutes[op]:
		e.Args = []*Expr{y, x}
		if e.Imm == rightOffset {
			e.Imm = mayWrap
		}
		return simplifyBinary(op, e)
	case mirrored[op] != 0 && (x.IsConst() || x.Var != nil && narrowOp(y.Op) == wasm.I32And):
		// On amd64, wazero 1.12 takes 0 < a&b for a&b < 0.
		return Binary(mirrored[op], y, x)
	case y.IsConst() && isComparison(op):
		return simplifyComparison(op, x, y)
	case y.IsConst():
		return simplifyArithmetic(op, e, x, y)
	case e.Op == wasm.I32Add && e.Imm == neverWraps && x.isOffset():
		// (p + 8) + i becomes (p + i) + 8, for the 8 to end as an offset.
		return Element(Element(x.Args[0], y), x.Args[1])
	}
	return nil
}

func simplifyComparison(op wasm.Op, x, y *Expr) *Expr {
	switch {
	case op == wasm.I32Eq && y.Imm == 0:
		return Not(x)
	case op == wasm.I32Ne && y.Imm == 0 && x.Type == wasm.I32 && possibleBits(x) == 1:
		return x
	case op == wasm.I32LtU && possibleBits(x) < y.unsigned():
		return I32(1)
	}
	return nil
}

// simplifyArithmetic simplifies e, which is x op y for a constant y.
func simplifyArithmetic(op wasm.Op, e, x, y *Expr) *Expr {
	c := y.unsigned()
	if narrowOp(x.Op) == op && commutes[op] && x.Args[1].IsConst() {
		merged := Binary(op, x.Args[1], y)
		if x.isOffset() && e.isOffset() {
			return Element(x.Args[0], merged)
		}
		return Binary(op, x.Args[0], merged)
	}
	powerOfTwo, log := bits.OnesCount64(c) == 1, int64(bits.TrailingZeros64(c))
	switch op {
	case wasm.I32Add, wasm.I32Or, wasm.I32Xor, wasm.I32Shl, wasm.I32ShrS:
		if c == 0 {
			return x
		}
	case wasm.I32ShrU:
		return simplifyShiftDown(x, c%width(x.Type))
	case wasm.I32Sub:
		return BinaryConst(wasm.I32Add, x, -y.Imm)
	case wasm.I32And:
		switch possible := possibleBits(x); {
		case possible&c == 0:
			return Const(x.Type, 0)
		case possible&^c == 0:
			return x
		}
	case wasm.I32Mul:
		if c == 0 {
			return y
		} else if powerOfTwo {
			return BinaryConst(wasm.I32Shl, x, log)
		}
	case wasm.I32DivU:
		if powerOfTwo {
			return BinaryConst(wasm.I32ShrU, x, log)
		}
	case wasm.I32RemU:
		if powerOfTwo {
			return BinaryConst(wasm.I32And, x, y.Imm-1)
		}
	}
	return nil
}

// simplifyShiftDown simplifies x >> count, which often unpacks what was just packed.
func simplifyShiftDown(x *Expr, count uint64) *Expr {
	switch op := narrowOp(x.Op); {
	case count == 0:
		return x
	case op == wasm.I32Or && possibleBits(x.Args[1])>>count == 0:
		return BinaryConst(wasm.I32ShrU, x.Args[0], int64(count))
	case op == wasm.I32Shl && x.Args[1].IsConst() && x.Args[1].unsigned() == count:
		return BinaryConst(wasm.I32And, x.Args[0], int64(allBits(x.Type)>>count))
	}
	return nil
}

// foldBinary computes x op y, unless that would trap.
func foldBinary(op wasm.Op, x, y *Expr) (value int64, ok bool) {
	a, b, ua, ub := x.Imm, y.Imm, x.unsigned(), y.unsigned()
	count := ub % width(x.Type)
	switch op {
	case wasm.I32Add:
		return a + b, true
	case wasm.I32Sub:
		return a - b, true
	case wasm.I32Mul:
		return a * b, true
	case wasm.I32And:
		return a & b, true
	case wasm.I32Or:
		return a | b, true
	case wasm.I32Xor:
		return a ^ b, true
	case wasm.I32Shl:
		return a << count, true
	case wasm.I32ShrS:
		return a >> count, true
	case wasm.I32ShrU:
		return int64(ua >> count), true
	case wasm.I32Eq:
		return truth(a == b), true
	case wasm.I32LtS:
		return truth(a < b), true
	case wasm.I32LtU:
		return truth(ua < ub), true
	case wasm.I32GtS:
		return truth(a > b), true
	case wasm.I32GtU:
		return truth(ua > ub), true
	case wasm.I32Ne, wasm.I32GeS, wasm.I32GeU, wasm.I32LeS, wasm.I32LeU:
		value, ok = foldBinary(negated[op], x, y)
		return 1 - value, ok
	}
	if b > 0 {
		switch op {
		case wasm.I32DivS:
			return a / b, true
		case wasm.I32DivU:
			return int64(ua / ub), true
		case wasm.I32RemS:
			return a % b, true
		case wasm.I32RemU:
			return int64(ua % ub), true
		}
	}
	return 0, false
}

// possibleBits returns the bits that may be set in the integer e.
func possibleBits(e *Expr) uint64 {
	all := allBits(e.Type)
	switch op := narrowOp(e.Op); op {
	case wasm.I32Const, wasm.I64Const:
		return e.unsigned()
	case wasm.I32Load8U:
		return 0xFF
	case wasm.I32Load16U:
		return 0xFFFF
	case wasm.I32Clz, wasm.I32Ctz, wasm.I32Popcnt:
		return 0x7F
	case wasm.I32WrapI64, wasm.I64ExtendI32U:
		return possibleBits(e.Args[0]) & all
	case wasm.I32And:
		return possibleBits(e.Args[0]) & possibleBits(e.Args[1])
	case wasm.I32Or, wasm.I32Xor, wasm.Select:
		return possibleBits(e.Args[0]) | possibleBits(e.Args[1])
	case wasm.I32Shl, wasm.I32ShrU:
		if !e.Args[1].IsConst() {
			return all
		}
		count := e.Args[1].unsigned() % width(e.Type)
		if op == wasm.I32Shl {
			return possibleBits(e.Args[0]) << count & all
		}
		return possibleBits(e.Args[0]) >> count
	}
	if isComparison(e.Op) {
		return 1
	}
	return all
}

// Below reports whether the integer e is known to be less than limit, unsigned.
func (e *Expr) Below(limit uint64) bool { return possibleBits(e) < limit }
