package wasm

import "math"

// Instr is one instruction.
type Instr struct {
	Op Op
	// Imm is the immediate: a constant (the bits of a float), the index of a
	// local, global, function or type, a branch depth, a memory offset or a
	// BlockType. Memory accesses always claim their natural alignment.
	Imm int64
	// Targets are the branch depths of a BrTable, whose default is in Imm.
	// They lie behind a pointer because a module has millions of instructions.
	Targets *[]uint32
}

// BlockType is the signature of a Block, Loop or If: Void, the result of
// Yields, or an index into Module.Types.
type BlockType int64

// Void is the type of a block that takes and yields nothing.
const Void BlockType = 0x40 - 0x80

// Yields returns the type of a block that leaves one value of type t.
func Yields(t ValType) BlockType { return BlockType(t) - 0x80 }

// Code builds a function body. Its methods append and return the receiver, so
// that one line can hold one expression:
//
//	c.Get(base).I32(8).Op(I32Add).Set(base)
type Code []Instr

// Op appends instructions that have no immediate.
func (c *Code) Op(ops ...Op) *Code {
	for _, op := range ops {
		*c = append(*c, Instr{Op: op})
	}
	return c
}

// Imm appends an instruction whose immediate is an index, a depth or an offset.
func (c *Code) Imm(op Op, imm uint32) *Code { return c.add(op, int64(imm)) }

// I32 appends a constant.
func (c *Code) I32(v int32) *Code { return c.add(I32Const, int64(v)) }

// U32 appends an i32 constant given as unsigned, such as an address.
func (c *Code) U32(v uint32) *Code { return c.I32(int32(v)) }

// I64 appends a constant.
func (c *Code) I64(v int64) *Code { return c.add(I64Const, v) }

// F64 appends a constant.
func (c *Code) F64(v float64) *Code { return c.add(F64Const, int64(math.Float64bits(v))) }

// Get pushes a local.
func (c *Code) Get(local uint32) *Code { return c.Imm(LocalGet, local) }

// Set pops into a local.
func (c *Code) Set(local uint32) *Code { return c.Imm(LocalSet, local) }

// Tee copies the top of the stack into a local.
func (c *Code) Tee(local uint32) *Code { return c.Imm(LocalTee, local) }

// GetGlobal pushes a global.
func (c *Code) GetGlobal(global uint32) *Code { return c.Imm(GlobalGet, global) }

// SetGlobal pops into a global.
func (c *Code) SetGlobal(global uint32) *Code { return c.Imm(GlobalSet, global) }

// Call appends a direct call.
func (c *Code) Call(function uint32) *Code { return c.Imm(Call, function) }

// Block opens a block. A branch to it goes to its End.
func (c *Code) Block(t BlockType) *Code { return c.add(Block, int64(t)) }

// Loop opens a loop. A branch to it goes to its start.
func (c *Code) Loop(t BlockType) *Code { return c.add(Loop, int64(t)) }

// If pops a condition and opens a block that runs if it is not zero.
func (c *Code) If(t BlockType) *Code { return c.add(If, int64(t)) }

// Else starts the other arm of the innermost If.
func (c *Code) Else() *Code { return c.add(Else, 0) }

// End closes the innermost Block, Loop or If.
func (c *Code) End() *Code { return c.add(End, 0) }

// Br branches to the block that is depth levels out; 0 is the innermost.
func (c *Code) Br(depth uint32) *Code { return c.Imm(Br, depth) }

// BrIf pops a condition and branches if it is not zero.
func (c *Code) BrIf(depth uint32) *Code { return c.Imm(BrIf, depth) }

// BrTable pops an index and branches to that target, or to otherwise.
func (c *Code) BrTable(targets []uint32, otherwise uint32) *Code {
	*c = append(*c, Instr{Op: BrTable, Imm: int64(otherwise), Targets: &targets})
	return c
}

func (c *Code) add(op Op, imm int64) *Code {
	*c = append(*c, Instr{Op: op, Imm: imm})
	return c
}

func constOp(t ValType) Op { return I32Const + Op(I32-t) }
