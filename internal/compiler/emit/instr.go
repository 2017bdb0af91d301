package emit

import (
	"slices"

	"github.com/plwasm/plwasm/internal/compiler/sam"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

// byType holds an opcode for each sam.Type.
type byType [3]wasm.Op

var (
	loads  = byType{wasm.I64Load, wasm.I32Load, wasm.F64Load}
	stores = byType{wasm.I64Store, wasm.I32Store, wasm.F64Store}
)

var operators = map[sam.Operator]byType{
	sam.Add:        {wasm.I64Add, wasm.I32Add, wasm.F64Add},
	sam.Step:       {wasm.I64Add},
	sam.Subtract:   {wasm.I64Sub, wasm.I32Sub, wasm.F64Sub},
	sam.Multiply:   {wasm.I64Mul, wasm.I32Mul, wasm.F64Mul},
	sam.Divide:     {wasm.I64DivS, wasm.I32DivU, wasm.F64Div},
	sam.Remainder:  {wasm.I64RemS},
	sam.And:        {wasm.I64And, wasm.I32And},
	sam.Or:         {wasm.I64Or, wasm.I32Or},
	sam.Xor:        {wasm.I64Xor, wasm.I32Xor},
	sam.ShiftLeft:  {wasm.I64Shl, wasm.I32Shl},
	sam.ShiftRight: {wasm.I64ShrS, wasm.I32ShrU},
	sam.Widen:      {sam.Short: wasm.I64ExtendI32U},
	sam.Narrow:     {wasm.I32WrapI64},
	sam.ToFloat:    {wasm.F64ConvertI64S},
	sam.Negate:     {sam.Float: wasm.F64Neg},
	sam.Magnitude:  {sam.Float: wasm.F64Abs},
	sam.SquareRoot: {sam.Float: wasm.F64Sqrt},
}

// A float test and its negation differ on NaN, so a negated one is computed as such.
var tests = map[sam.Test]byType{
	sam.Equal:       {wasm.I64Eq, wasm.I32Eq, wasm.F64Eq},
	sam.NotEqual:    {wasm.I64Ne, wasm.I32Ne, wasm.F64Eq},
	sam.Less:        {wasm.I64LtS, wasm.I32LtU, wasm.F64Lt},
	sam.NotLess:     {wasm.I64GeS, wasm.I32GeU, wasm.F64Lt},
	sam.Greater:     {wasm.I64GtS, wasm.I32GtU, wasm.F64Gt},
	sam.NotGreater:  {wasm.I64LeS, wasm.I32LeU, wasm.F64Gt},
	sam.Below:       {wasm.I64LtU, wasm.I32LtU},
	sam.NotBelow:    {wasm.I64GeU, wasm.I32GeU},
	sam.KeyIs:       {wasm.I32Eq},
	sam.KeyIsNot:    {wasm.I32Ne},
	sam.KeyBelow:    {wasm.I32LtU},
	sam.KeyNotBelow: {wasm.I32GeU},
}

func (e *emitter) instr(in sam.Instr) {
	dst := uint32(in.Dst.N)
	switch in.Op {
	case sam.Place:
		e.End()
		e.open = e.open[:len(e.open)-1]
	case sam.Move:
		e.push(in.A).Set(dst)
	case sam.Compute:
		e.compute(in).Set(dst)
	case sam.Load:
		e.push(in.A).Imm(loads[in.Dst.Type], in.Offset).Set(dst)
	case sam.Store:
		e.push(in.A, in.B).Imm(stores[in.B.Type], in.Offset)
	case sam.Get:
		e.GetGlobal(e.linker.global(in.Machine)).Set(dst)
	case sam.Set:
		e.push(in.A).SetGlobal(e.linker.global(in.Machine))
	case sam.Deref:
		e.deref(dst, in.Label)
	case sam.DerefInt:
		e.derefInt(dst, in.Label)
	case sam.Bind, sam.BindTrailed:
		e.bind(in)
	case sam.Undo, sam.Untrail:
		e.undo(in)
	case sam.Invoke:
		if e.push(in.Args...).Call(e.linker.export(wasm.ExportFunc, in.Routine.String())); in.Dst.Form != sam.None {
			e.Set(dst)
		}
	case sam.Poll:
		e.poll(in)
	case sam.Branch:
		e.test(in).BrIf(e.depth(in.Label))
	case sam.Jump:
		e.Br(e.depth(in.Label))
	case sam.Execute:
		if in.A.Code == e.f {
			e.repeat(in.Args)
		} else {
			e.push(in.Args...).Imm(wasm.ReturnCall, e.linker.index(in.A.Code))
		}
	case sam.Continue:
		e.push(in.Args...)
		e.push(in.A).Imm(wasm.ReturnCallIndirect, e.linker.typeOf(len(in.Args)))
	}
}

func (e *emitter) poll(in sam.Instr) {
	fuel := e.linker.global(sam.Fuel)
	e.GetGlobal(fuel).I64(int64(in.Offset) - int64(e.f.Ticks)*layout.Tick).Op(wasm.I64Add)
	if in.Label == 0 {
		e.SetGlobal(fuel)
		return
	}
	e.Tee(e.word).SetGlobal(fuel)
	e.Get(e.word).I64(0).Op(wasm.I64LtS).BrIf(e.depth(in.Label))
}

// repeat starts the function again. It leaves alone the parameters that keep their values or have none.
func (e *emitter) repeat(args []sam.Value) {
	var changed []uint32
	for n, arg := range args {
		if arg != e.f.Register(n) && arg != sam.Long(0) {
			e.push(arg)
			changed = append(changed, uint32(n))
		}
	}
	for _, n := range slices.Backward(changed) {
		e.Set(n)
	}
	e.Br(uint32(len(e.open) - 1))
}

func address(c *wasm.Code) *wasm.Code { return c.I64(32).Op(wasm.I64ShrU, wasm.I32WrapI64) }

func (e *emitter) compute(in sam.Instr) *wasm.Code {
	switch op := in.Operator; {
	case op == sam.Address:
		return address(e.push(in.A))
	case op == sam.New:
		return e.push(in.A)
	case op == sam.Least:
		return e.push(in.A, in.B, in.A, in.B).Op(wasm.I32LtU, wasm.Select)
	case op == sam.Greatest:
		return e.push(in.A, in.B, in.A, in.B).Op(wasm.I32GtU, wasm.Select)
	case op.IsUnary():
		return e.push(in.A).Op(operators[op][in.A.Type])
	}
	return e.push(in.A, in.B).Op(operators[in.Operator][in.A.Type])
}

func (e *emitter) test(in sam.Instr) *wasm.Code {
	if in.Test.Subject() == sam.OfTag {
		tags := sam.Tags(in.B.N)
		if in.Test == sam.TagNotIn {
			tags = (sam.Nonvar | sam.Unbound) &^ tags
		}
		return e.tagIn(in.A, tags)
	}
	if e.push(in.A); in.Test.Subject() == sam.OfKey {
		e.Op(wasm.I32WrapI64)
	}
	if e.push(in.B).Op(tests[in.Test][in.A.Type]); in.A.Type == sam.Float && in.Test.IsNegation() {
		e.Op(wasm.I32Eqz)
	}
	return &e.Code
}

func (e *emitter) tagIn(v sam.Value, tags sam.Tags) *wasm.Code {
	const all = sam.Nonvar | sam.Unbound
	switch tags {
	case sam.Nonvar:
		return e.push(v).Op(wasm.I32WrapI64)
	case sam.Unbound:
		return e.push(v).Op(wasm.I32WrapI64, wasm.I32Eqz)
	case sam.Int:
		return e.push(v).Op(wasm.I32WrapI64).I32(1).Op(wasm.I32And)
	case all &^ sam.Int:
		return e.tagIn(v, sam.Int).Op(wasm.I32Eqz)
	}
	// A shift takes five bits of its count, so the set is repeated for the two above the tag.
	e.U32(uint32(tags) * 0x01010101)
	return e.push(v).Op(wasm.I32WrapI64, wasm.I32ShrU).I32(1).Op(wasm.I32And)
}

// step loads what the reference in a local is bound to, or branches if it is unbound.
func (e *emitter) step(local, unbound uint32) *wasm.Code {
	address(e.Get(local)).Imm(wasm.I64Load, 0).Tee(e.word).Get(local).Op(wasm.I64Eq).BrIf(unbound)
	return e.Get(e.word).Tee(local).Op(wasm.I32WrapI64)
}

func (e *emitter) deref(local uint32, unbound sam.Label) {
	depth := uint32(1)
	if unbound != 0 {
		depth = e.depth(unbound) + 2
	}
	e.Get(local).Op(wasm.I32WrapI64, wasm.I32Eqz).If(wasm.Void).Loop(wasm.Void)
	e.step(local, depth).Op(wasm.I32Eqz).BrIf(0).End().End()
}

func (e *emitter) derefInt(local uint32, other sam.Label) {
	depth := e.depth(other) + 2
	e.Get(local).Op(wasm.I32WrapI64).I32(1).Op(wasm.I32And, wasm.I32Eqz).If(wasm.Void).Loop(wasm.Void)
	e.Get(local).Op(wasm.I32WrapI64).BrIf(depth)
	e.step(local, depth).I32(1).Op(wasm.I32And, wasm.I32Eqz).BrIf(0).End().End()
}

func (e *emitter) bind(in sam.Instr) {
	address(e.push(in.A))
	switch {
	case in.Op == sam.Bind && in.Label != 0:
		e.Tee(e.addr).GetGlobal(e.linker.global(sam.HB)).Op(wasm.I32LtU).If(wasm.Void).Get(e.addr)
		e.declineAttributed(e.depth(in.Label) + 1)
		e.trail(in.A).End().Get(e.addr)
	case in.Label != 0:
		e.Tee(e.addr)
		e.declineAttributed(e.depth(in.Label))
		e.trail(in.A).Get(e.addr)
	case in.Op == sam.BindTrailed:
		e.trail(in.A)
	}
	e.push(in.B).Imm(wasm.I64Store, 0)
}

func (e *emitter) declineAttributed(depth uint32) {
	e.GetGlobal(e.linker.global(sam.AttributedEnd)).Op(wasm.I32LtU).BrIf(depth)
}

func (e *emitter) trail(variable sam.Value) *wasm.Code {
	top := e.linker.global(sam.TR)
	e.GetGlobal(top).GetGlobal(top).I32(layout.CellSize).Op(wasm.I32Add).SetGlobal(top)
	return e.push(variable).Imm(wasm.I64Store, 0)
}

func (e *emitter) undo(in sam.Instr) {
	trail := e.linker.global(sam.TR)
	e.GetGlobal(trail).Tee(e.addr)
	e.push(in.A).Op(wasm.I32Ne).If(wasm.Void).Loop(wasm.Void)
	e.Get(e.addr).I32(layout.CellSize).Op(wasm.I32Sub).Tee(e.addr).Imm(wasm.I64Load, 0).Tee(e.word)
	if in.Op == sam.Untrail {
		e.Op(wasm.I32WrapI64).If(wasm.Void)
		e.Imm(wasm.ReturnCall, e.linker.index(sam.RetryPastMarks)).End().Get(e.word)
	}
	address(&e.Code).Get(e.word).Imm(wasm.I64Store, 0).Get(e.addr)
	e.push(in.A).Op(wasm.I32Ne).BrIf(0).End()
	e.Get(e.addr).SetGlobal(trail).End()
}

// minCases is the shortest run of branches that becomes a table.
const minCases = 4

// cases returns the branches at the start of code that compare one register with small constants.
func cases(code []sam.Instr) []sam.Instr {
	const maxCase = 1 << 12
	n := 0
	for ; n < len(code); n++ {
		if in := code[n]; in.Op != sam.Branch || in.Test != sam.Equal || in.A != code[0].A || in.A.Type != sam.Short ||
			in.B.Form != sam.Constant || uint64(in.B.N) >= maxCase || n > 0 && in.B.N <= code[n-1].B.N {
			break
		}
	}
	if n < minCases {
		return nil
	}
	return code[:n]
}

func (e *emitter) table(cases []sam.Instr) {
	targets := make([]uint32, cases[len(cases)-1].B.N+1)
	for _, in := range cases {
		targets[in.B.N] = e.depth(in.Label) + 1
	}
	e.Block(wasm.Void)
	e.push(cases[0].A).BrTable(targets, 0).End()
}
