package wasm

import "fmt"

// Op is an opcode. Values from 0x100 up stand for the prefix 0xFC followed by
// their low byte.
type Op uint16

const prefixed Op = 0x100

const prefixByte = 0xFC

// The opcodes, named after their text form.
const (
	Unreachable        Op = 0x00
	Nop                Op = 0x01
	Block              Op = 0x02
	Loop               Op = 0x03
	If                 Op = 0x04
	Else               Op = 0x05
	End                Op = 0x0B
	Br                 Op = 0x0C
	BrIf               Op = 0x0D
	BrTable            Op = 0x0E
	Return             Op = 0x0F
	Call               Op = 0x10
	CallIndirect       Op = 0x11
	ReturnCall         Op = 0x12
	ReturnCallIndirect Op = 0x13
	Drop               Op = 0x1A
	Select             Op = 0x1B
	LocalGet           Op = 0x20
	LocalSet           Op = 0x21
	LocalTee           Op = 0x22
	GlobalGet          Op = 0x23
	GlobalSet          Op = 0x24
	I32Load            Op = 0x28
	I64Load            Op = 0x29
	F32Load            Op = 0x2A
	F64Load            Op = 0x2B
	I32Load8S          Op = 0x2C
	I32Load8U          Op = 0x2D
	I32Load16S         Op = 0x2E
	I32Load16U         Op = 0x2F
	I64Load8S          Op = 0x30
	I64Load8U          Op = 0x31
	I64Load16S         Op = 0x32
	I64Load16U         Op = 0x33
	I64Load32S         Op = 0x34
	I64Load32U         Op = 0x35
	I32Store           Op = 0x36
	I64Store           Op = 0x37
	F32Store           Op = 0x38
	F64Store           Op = 0x39
	I32Store8          Op = 0x3A
	I32Store16         Op = 0x3B
	I64Store8          Op = 0x3C
	I64Store16         Op = 0x3D
	I64Store32         Op = 0x3E
	MemorySize         Op = 0x3F
	MemoryGrow         Op = 0x40
	I32Const           Op = 0x41
	I64Const           Op = 0x42
	F32Const           Op = 0x43
	F64Const           Op = 0x44
	I32Eqz             Op = 0x45
	I32Eq              Op = 0x46
	I32Ne              Op = 0x47
	I32LtS             Op = 0x48
	I32LtU             Op = 0x49
	I32GtS             Op = 0x4A
	I32GtU             Op = 0x4B
	I32LeS             Op = 0x4C
	I32LeU             Op = 0x4D
	I32GeS             Op = 0x4E
	I32GeU             Op = 0x4F
	I64Eqz             Op = 0x50
	I64Eq              Op = 0x51
	I64Ne              Op = 0x52
	I64LtS             Op = 0x53
	I64LtU             Op = 0x54
	I64GtS             Op = 0x55
	I64GtU             Op = 0x56
	I64LeS             Op = 0x57
	I64LeU             Op = 0x58
	I64GeS             Op = 0x59
	I64GeU             Op = 0x5A
	F32Eq              Op = 0x5B
	F32Ne              Op = 0x5C
	F32Lt              Op = 0x5D
	F32Gt              Op = 0x5E
	F32Le              Op = 0x5F
	F32Ge              Op = 0x60
	F64Eq              Op = 0x61
	F64Ne              Op = 0x62
	F64Lt              Op = 0x63
	F64Gt              Op = 0x64
	F64Le              Op = 0x65
	F64Ge              Op = 0x66
	I32Clz             Op = 0x67
	I32Ctz             Op = 0x68
	I32Popcnt          Op = 0x69
	I32Add             Op = 0x6A
	I32Sub             Op = 0x6B
	I32Mul             Op = 0x6C
	I32DivS            Op = 0x6D
	I32DivU            Op = 0x6E
	I32RemS            Op = 0x6F
	I32RemU            Op = 0x70
	I32And             Op = 0x71
	I32Or              Op = 0x72
	I32Xor             Op = 0x73
	I32Shl             Op = 0x74
	I32ShrS            Op = 0x75
	I32ShrU            Op = 0x76
	I32Rotl            Op = 0x77
	I32Rotr            Op = 0x78
	I64Clz             Op = 0x79
	I64Ctz             Op = 0x7A
	I64Popcnt          Op = 0x7B
	I64Add             Op = 0x7C
	I64Sub             Op = 0x7D
	I64Mul             Op = 0x7E
	I64DivS            Op = 0x7F
	I64DivU            Op = 0x80
	I64RemS            Op = 0x81
	I64RemU            Op = 0x82
	I64And             Op = 0x83
	I64Or              Op = 0x84
	I64Xor             Op = 0x85
	I64Shl             Op = 0x86
	I64ShrS            Op = 0x87
	I64ShrU            Op = 0x88
	I64Rotl            Op = 0x89
	I64Rotr            Op = 0x8A
	F32Abs             Op = 0x8B
	F32Neg             Op = 0x8C
	F32Ceil            Op = 0x8D
	F32Floor           Op = 0x8E
	F32Trunc           Op = 0x8F
	F32Nearest         Op = 0x90
	F32Sqrt            Op = 0x91
	F32Add             Op = 0x92
	F32Sub             Op = 0x93
	F32Mul             Op = 0x94
	F32Div             Op = 0x95
	F32Min             Op = 0x96
	F32Max             Op = 0x97
	F32Copysign        Op = 0x98
	F64Abs             Op = 0x99
	F64Neg             Op = 0x9A
	F64Ceil            Op = 0x9B
	F64Floor           Op = 0x9C
	F64Trunc           Op = 0x9D
	F64Nearest         Op = 0x9E
	F64Sqrt            Op = 0x9F
	F64Add             Op = 0xA0
	F64Sub             Op = 0xA1
	F64Mul             Op = 0xA2
	F64Div             Op = 0xA3
	F64Min             Op = 0xA4
	F64Max             Op = 0xA5
	F64Copysign        Op = 0xA6
	I32WrapI64         Op = 0xA7
	I32TruncF32S       Op = 0xA8
	I32TruncF32U       Op = 0xA9
	I32TruncF64S       Op = 0xAA
	I32TruncF64U       Op = 0xAB
	I64ExtendI32S      Op = 0xAC
	I64ExtendI32U      Op = 0xAD
	I64TruncF32S       Op = 0xAE
	I64TruncF32U       Op = 0xAF
	I64TruncF64S       Op = 0xB0
	I64TruncF64U       Op = 0xB1
	F32ConvertI32S     Op = 0xB2
	F32ConvertI32U     Op = 0xB3
	F32ConvertI64S     Op = 0xB4
	F32ConvertI64U     Op = 0xB5
	F32DemoteF64       Op = 0xB6
	F64ConvertI32S     Op = 0xB7
	F64ConvertI32U     Op = 0xB8
	F64ConvertI64S     Op = 0xB9
	F64ConvertI64U     Op = 0xBA
	F64PromoteF32      Op = 0xBB
	I32ReinterpretF32  Op = 0xBC
	I64ReinterpretF64  Op = 0xBD
	F32ReinterpretI32  Op = 0xBE
	F64ReinterpretI64  Op = 0xBF
	I32Extend8S        Op = 0xC0
	I32Extend16S       Op = 0xC1
	I64Extend8S        Op = 0xC2
	I64Extend16S       Op = 0xC3
	I64Extend32S       Op = 0xC4
	I32TruncSatF32S    Op = 0x100
	I32TruncSatF32U    Op = 0x101
	I32TruncSatF64S    Op = 0x102
	I32TruncSatF64U    Op = 0x103
	I64TruncSatF32S    Op = 0x104
	I64TruncSatF32U    Op = 0x105
	I64TruncSatF64S    Op = 0x106
	I64TruncSatF64U    Op = 0x107
	MemoryCopy         Op = 0x10A
	MemoryFill         Op = 0x10B
)

// immediate says what follows an opcode in the binary form.
type immediate uint8

const (
	immNone immediate = iota
	immBlock
	immIndex
	immTargets
	immFunc
	immIndirect
	immGlobal
	immOffset
	immMemory
	immMemories
	immI32
	immI64
	immF32
	immF64
)

type opInfo struct {
	name      string
	immediate immediate
	log2Width uint8 // of a memory access
}

var opInfos = [...]opInfo{
	Unreachable:        {"unreachable", immNone, 0},
	Nop:                {"nop", immNone, 0},
	Block:              {"block", immBlock, 0},
	Loop:               {"loop", immBlock, 0},
	If:                 {"if", immBlock, 0},
	Else:               {"else", immNone, 0},
	End:                {"end", immNone, 0},
	Br:                 {"br", immIndex, 0},
	BrIf:               {"br_if", immIndex, 0},
	BrTable:            {"br_table", immTargets, 0},
	Return:             {"return", immNone, 0},
	Call:               {"call", immFunc, 0},
	CallIndirect:       {"call_indirect", immIndirect, 0},
	ReturnCall:         {"return_call", immFunc, 0},
	ReturnCallIndirect: {"return_call_indirect", immIndirect, 0},
	Drop:               {"drop", immNone, 0},
	Select:             {"select", immNone, 0},
	LocalGet:           {"local.get", immIndex, 0},
	LocalSet:           {"local.set", immIndex, 0},
	LocalTee:           {"local.tee", immIndex, 0},
	GlobalGet:          {"global.get", immGlobal, 0},
	GlobalSet:          {"global.set", immGlobal, 0},
	I32Load:            {"i32.load", immOffset, 2},
	I64Load:            {"i64.load", immOffset, 3},
	F32Load:            {"f32.load", immOffset, 2},
	F64Load:            {"f64.load", immOffset, 3},
	I32Load8S:          {"i32.load8_s", immOffset, 0},
	I32Load8U:          {"i32.load8_u", immOffset, 0},
	I32Load16S:         {"i32.load16_s", immOffset, 1},
	I32Load16U:         {"i32.load16_u", immOffset, 1},
	I64Load8S:          {"i64.load8_s", immOffset, 0},
	I64Load8U:          {"i64.load8_u", immOffset, 0},
	I64Load16S:         {"i64.load16_s", immOffset, 1},
	I64Load16U:         {"i64.load16_u", immOffset, 1},
	I64Load32S:         {"i64.load32_s", immOffset, 2},
	I64Load32U:         {"i64.load32_u", immOffset, 2},
	I32Store:           {"i32.store", immOffset, 2},
	I64Store:           {"i64.store", immOffset, 3},
	F32Store:           {"f32.store", immOffset, 2},
	F64Store:           {"f64.store", immOffset, 3},
	I32Store8:          {"i32.store8", immOffset, 0},
	I32Store16:         {"i32.store16", immOffset, 1},
	I64Store8:          {"i64.store8", immOffset, 0},
	I64Store16:         {"i64.store16", immOffset, 1},
	I64Store32:         {"i64.store32", immOffset, 2},
	MemorySize:         {"memory.size", immMemory, 0},
	MemoryGrow:         {"memory.grow", immMemory, 0},
	I32Const:           {"i32.const", immI32, 0},
	I64Const:           {"i64.const", immI64, 0},
	F32Const:           {"f32.const", immF32, 0},
	F64Const:           {"f64.const", immF64, 0},
	I32Eqz:             {"i32.eqz", immNone, 0},
	I32Eq:              {"i32.eq", immNone, 0},
	I32Ne:              {"i32.ne", immNone, 0},
	I32LtS:             {"i32.lt_s", immNone, 0},
	I32LtU:             {"i32.lt_u", immNone, 0},
	I32GtS:             {"i32.gt_s", immNone, 0},
	I32GtU:             {"i32.gt_u", immNone, 0},
	I32LeS:             {"i32.le_s", immNone, 0},
	I32LeU:             {"i32.le_u", immNone, 0},
	I32GeS:             {"i32.ge_s", immNone, 0},
	I32GeU:             {"i32.ge_u", immNone, 0},
	I64Eqz:             {"i64.eqz", immNone, 0},
	I64Eq:              {"i64.eq", immNone, 0},
	I64Ne:              {"i64.ne", immNone, 0},
	I64LtS:             {"i64.lt_s", immNone, 0},
	I64LtU:             {"i64.lt_u", immNone, 0},
	I64GtS:             {"i64.gt_s", immNone, 0},
	I64GtU:             {"i64.gt_u", immNone, 0},
	I64LeS:             {"i64.le_s", immNone, 0},
	I64LeU:             {"i64.le_u", immNone, 0},
	I64GeS:             {"i64.ge_s", immNone, 0},
	I64GeU:             {"i64.ge_u", immNone, 0},
	F32Eq:              {"f32.eq", immNone, 0},
	F32Ne:              {"f32.ne", immNone, 0},
	F32Lt:              {"f32.lt", immNone, 0},
	F32Gt:              {"f32.gt", immNone, 0},
	F32Le:              {"f32.le", immNone, 0},
	F32Ge:              {"f32.ge", immNone, 0},
	F64Eq:              {"f64.eq", immNone, 0},
	F64Ne:              {"f64.ne", immNone, 0},
	F64Lt:              {"f64.lt", immNone, 0},
	F64Gt:              {"f64.gt", immNone, 0},
	F64Le:              {"f64.le", immNone, 0},
	F64Ge:              {"f64.ge", immNone, 0},
	I32Clz:             {"i32.clz", immNone, 0},
	I32Ctz:             {"i32.ctz", immNone, 0},
	I32Popcnt:          {"i32.popcnt", immNone, 0},
	I32Add:             {"i32.add", immNone, 0},
	I32Sub:             {"i32.sub", immNone, 0},
	I32Mul:             {"i32.mul", immNone, 0},
	I32DivS:            {"i32.div_s", immNone, 0},
	I32DivU:            {"i32.div_u", immNone, 0},
	I32RemS:            {"i32.rem_s", immNone, 0},
	I32RemU:            {"i32.rem_u", immNone, 0},
	I32And:             {"i32.and", immNone, 0},
	I32Or:              {"i32.or", immNone, 0},
	I32Xor:             {"i32.xor", immNone, 0},
	I32Shl:             {"i32.shl", immNone, 0},
	I32ShrS:            {"i32.shr_s", immNone, 0},
	I32ShrU:            {"i32.shr_u", immNone, 0},
	I32Rotl:            {"i32.rotl", immNone, 0},
	I32Rotr:            {"i32.rotr", immNone, 0},
	I64Clz:             {"i64.clz", immNone, 0},
	I64Ctz:             {"i64.ctz", immNone, 0},
	I64Popcnt:          {"i64.popcnt", immNone, 0},
	I64Add:             {"i64.add", immNone, 0},
	I64Sub:             {"i64.sub", immNone, 0},
	I64Mul:             {"i64.mul", immNone, 0},
	I64DivS:            {"i64.div_s", immNone, 0},
	I64DivU:            {"i64.div_u", immNone, 0},
	I64RemS:            {"i64.rem_s", immNone, 0},
	I64RemU:            {"i64.rem_u", immNone, 0},
	I64And:             {"i64.and", immNone, 0},
	I64Or:              {"i64.or", immNone, 0},
	I64Xor:             {"i64.xor", immNone, 0},
	I64Shl:             {"i64.shl", immNone, 0},
	I64ShrS:            {"i64.shr_s", immNone, 0},
	I64ShrU:            {"i64.shr_u", immNone, 0},
	I64Rotl:            {"i64.rotl", immNone, 0},
	I64Rotr:            {"i64.rotr", immNone, 0},
	F32Abs:             {"f32.abs", immNone, 0},
	F32Neg:             {"f32.neg", immNone, 0},
	F32Ceil:            {"f32.ceil", immNone, 0},
	F32Floor:           {"f32.floor", immNone, 0},
	F32Trunc:           {"f32.trunc", immNone, 0},
	F32Nearest:         {"f32.nearest", immNone, 0},
	F32Sqrt:            {"f32.sqrt", immNone, 0},
	F32Add:             {"f32.add", immNone, 0},
	F32Sub:             {"f32.sub", immNone, 0},
	F32Mul:             {"f32.mul", immNone, 0},
	F32Div:             {"f32.div", immNone, 0},
	F32Min:             {"f32.min", immNone, 0},
	F32Max:             {"f32.max", immNone, 0},
	F32Copysign:        {"f32.copysign", immNone, 0},
	F64Abs:             {"f64.abs", immNone, 0},
	F64Neg:             {"f64.neg", immNone, 0},
	F64Ceil:            {"f64.ceil", immNone, 0},
	F64Floor:           {"f64.floor", immNone, 0},
	F64Trunc:           {"f64.trunc", immNone, 0},
	F64Nearest:         {"f64.nearest", immNone, 0},
	F64Sqrt:            {"f64.sqrt", immNone, 0},
	F64Add:             {"f64.add", immNone, 0},
	F64Sub:             {"f64.sub", immNone, 0},
	F64Mul:             {"f64.mul", immNone, 0},
	F64Div:             {"f64.div", immNone, 0},
	F64Min:             {"f64.min", immNone, 0},
	F64Max:             {"f64.max", immNone, 0},
	F64Copysign:        {"f64.copysign", immNone, 0},
	I32WrapI64:         {"i32.wrap_i64", immNone, 0},
	I32TruncF32S:       {"i32.trunc_f32_s", immNone, 0},
	I32TruncF32U:       {"i32.trunc_f32_u", immNone, 0},
	I32TruncF64S:       {"i32.trunc_f64_s", immNone, 0},
	I32TruncF64U:       {"i32.trunc_f64_u", immNone, 0},
	I64ExtendI32S:      {"i64.extend_i32_s", immNone, 0},
	I64ExtendI32U:      {"i64.extend_i32_u", immNone, 0},
	I64TruncF32S:       {"i64.trunc_f32_s", immNone, 0},
	I64TruncF32U:       {"i64.trunc_f32_u", immNone, 0},
	I64TruncF64S:       {"i64.trunc_f64_s", immNone, 0},
	I64TruncF64U:       {"i64.trunc_f64_u", immNone, 0},
	F32ConvertI32S:     {"f32.convert_i32_s", immNone, 0},
	F32ConvertI32U:     {"f32.convert_i32_u", immNone, 0},
	F32ConvertI64S:     {"f32.convert_i64_s", immNone, 0},
	F32ConvertI64U:     {"f32.convert_i64_u", immNone, 0},
	F32DemoteF64:       {"f32.demote_f64", immNone, 0},
	F64ConvertI32S:     {"f64.convert_i32_s", immNone, 0},
	F64ConvertI32U:     {"f64.convert_i32_u", immNone, 0},
	F64ConvertI64S:     {"f64.convert_i64_s", immNone, 0},
	F64ConvertI64U:     {"f64.convert_i64_u", immNone, 0},
	F64PromoteF32:      {"f64.promote_f32", immNone, 0},
	I32ReinterpretF32:  {"i32.reinterpret_f32", immNone, 0},
	I64ReinterpretF64:  {"i64.reinterpret_f64", immNone, 0},
	F32ReinterpretI32:  {"f32.reinterpret_i32", immNone, 0},
	F64ReinterpretI64:  {"f64.reinterpret_i64", immNone, 0},
	I32Extend8S:        {"i32.extend8_s", immNone, 0},
	I32Extend16S:       {"i32.extend16_s", immNone, 0},
	I64Extend8S:        {"i64.extend8_s", immNone, 0},
	I64Extend16S:       {"i64.extend16_s", immNone, 0},
	I64Extend32S:       {"i64.extend32_s", immNone, 0},
	I32TruncSatF32S:    {"i32.trunc_sat_f32_s", immNone, 0},
	I32TruncSatF32U:    {"i32.trunc_sat_f32_u", immNone, 0},
	I32TruncSatF64S:    {"i32.trunc_sat_f64_s", immNone, 0},
	I32TruncSatF64U:    {"i32.trunc_sat_f64_u", immNone, 0},
	I64TruncSatF32S:    {"i64.trunc_sat_f32_s", immNone, 0},
	I64TruncSatF32U:    {"i64.trunc_sat_f32_u", immNone, 0},
	I64TruncSatF64S:    {"i64.trunc_sat_f64_s", immNone, 0},
	I64TruncSatF64U:    {"i64.trunc_sat_f64_u", immNone, 0},
	MemoryCopy:         {"memory.copy", immMemories, 0},
	MemoryFill:         {"memory.fill", immMemory, 0},
}

func (op Op) info() opInfo {
	if int(op) >= len(opInfos) {
		return opInfo{}
	}
	return opInfos[op]
}

// String returns the text form of op.
func (op Op) String() string {
	if name := op.info().name; name != "" {
		return name
	}
	return fmt.Sprintf("op(%#x)", uint16(op))
}

// Width returns the number of bytes that a load or store accesses.
func (op Op) Width() int { return 1 << op.info().log2Width }
