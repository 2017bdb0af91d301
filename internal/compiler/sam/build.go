package sam

// NewFunction returns a function with no code.
func NewFunction(name string, role Role) *Function {
	f := &Function{Name: name, Role: role, Registers: []Type{Short}}
	for len(f.Registers) < f.Params() {
		f.NewRegister(Word)
	}
	return f
}

// Register returns register n.
func (f *Function) Register(n int) Value {
	return Value{Form: Register, Type: f.Registers[n], N: int64(n)}
}

// NewRegister returns a register that is not yet used.
func (f *Function) NewRegister(t Type) Value {
	f.Registers = append(f.Registers, t)
	return f.Register(len(f.Registers) - 1)
}

// NewLabel returns a label that is not yet placed.
func (f *Function) NewLabel() Label {
	f.Labels++
	return Label(f.Labels)
}

// Emit appends an instruction.
func (f *Function) Emit(in Instr) { f.Code = append(f.Code, in) }

func (f *Function) define(t Type, in Instr) Value {
	in.Dst = f.NewRegister(t)
	f.Emit(in)
	return in.Dst
}

// Place puts a label here.
func (f *Function) Place(label Label) { f.Emit(Instr{Op: Place, Label: label}) }

// Jump goes to a label.
func (f *Function) Jump(label Label) { f.Emit(Instr{Op: Jump, Label: label}) }

// Branch goes to a label if a test holds.
func (f *Function) Branch(a Value, test Test, b Value, label Label) {
	f.Emit(Instr{Op: Branch, A: a, Test: test, B: b, Label: label})
}

// Move assigns a register.
func (f *Function) Move(dst, a Value) { f.Emit(Instr{Op: Move, Dst: dst, A: a}) }

// Copy returns a new register that holds a.
func (f *Function) Copy(a Value) Value { return f.define(a.Type, Instr{Op: Move, A: a}) }

// Compute returns a new register that holds the result of an operator with two operands.
func (f *Function) Compute(a Value, op Operator, b Value) Value {
	return f.define(a.Type, Instr{Op: Compute, Operator: op, A: a, B: b})
}

// Convert returns a new register that holds the result of an operator with one operand.
func (f *Function) Convert(op Operator, a Value) Value {
	return f.define(operators[op].result, Instr{Op: Compute, Operator: op, A: a})
}

// Load returns a new register that holds what lies at base+offset.
func (f *Function) Load(t Type, base Value, offset uintptr) Value {
	return f.define(t, Instr{Op: Load, A: base, Offset: uint32(offset)})
}

// Store puts a value at base+offset.
func (f *Function) Store(base Value, offset uintptr, value Value) {
	f.Emit(Instr{Op: Store, A: base, Offset: uint32(offset), B: value})
}

// Get returns a new register that holds one of the machine's.
func (f *Function) Get(register Machine) Value {
	return f.define(machineRegisters[register].Type, Instr{Op: Get, Machine: register})
}

// Set assigns one of the machine's registers.
func (f *Function) Set(register Machine, a Value) { f.Emit(Instr{Op: Set, Machine: register, A: a}) }

// Invoke calls the kernel, and returns a new register that holds the result, if there is one.
func (f *Function) Invoke(routine Routine, args ...Value) Value {
	in := Instr{Op: Invoke, Routine: routine, Args: args}
	for _, t := range routines[routine].results {
		in.Dst = f.NewRegister(t)
	}
	f.Emit(in)
	return in.Dst
}

// Claim accounts for the use of a stack.
func (f *Function) Claim(stack Stack, bytes int) {
	f.Emit(Instr{Op: Claim, Stack: stack, Offset: uint32(bytes)})
}

// Execute leaves for another function.
func (f *Function) Execute(target *Function, args ...Value) {
	f.Emit(Instr{Op: Execute, A: target.Ref(), Args: args})
}
