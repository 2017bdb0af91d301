package sam

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

// Verify checks f against the tables of this package, and that every branch goes
// forward, no path runs off the end, and no path reads a register that it has not set.
func (f *Function) Verify() error {
	v := verifier{f: f, set: new(big.Int), atLabel: map[Label]*big.Int{}, placed: map[Label]bool{}}
	for n := range f.Params() {
		v.set.SetBit(v.set, n, 1)
	}
	for i := range f.Code {
		in := &f.Code[i]
		err := v.checkOperands(in)
		if err == nil {
			err = errors.Join(checkTypes(in), v.follow(in))
		}
		if err != nil {
			return fmt.Errorf("%s, instruction %d, %s: %w", f.Name, i, newPrinter(f).instr(in), err)
		}
	}
	switch {
	case v.set != nil:
		return fmt.Errorf("%s: control runs off the end", f.Name)
	case len(v.atLabel) != 0:
		return fmt.Errorf("%s: a label is not placed", f.Name)
	case f.Ticks > layout.MaxTicks:
		return fmt.Errorf("%s: %d ticks are more than a poll can cover", f.Name, f.Ticks)
	}
	return nil
}

type verifier struct {
	f       *Function
	set     *big.Int // the registers that every path here has set; nil where no path leads
	atLabel map[Label]*big.Int
	placed  map[Label]bool
}

func typesOf(v Value) types {
	if v.Form == None {
		return nothing
	}
	return 1 << v.Type
}

func (v *verifier) checkOperands(in *Instr) error {
	op := &operations[in.Op]
	switch {
	case typesOf(in.Dst)&op.dst == 0 || typesOf(in.A)&op.a == 0 || typesOf(in.B)&op.b == 0:
		return errors.New("an operand is missing, extra or of the wrong type")
	case in.Dst.Form != None && in.Dst.Form != Register:
		return errors.New("the result is no register")
	case in.Label == 0 && op.label == needsLabel || in.Label != 0 && op.label == noLabel || int(in.Label) > v.f.Labels:
		return errors.New("the label is missing, extra or unknown")
	}
	for _, r := range append([]Value{in.Dst, in.A, in.B}, in.Args...) {
		if r.Form == Register && (int(r.N) >= len(v.f.Registers) || v.f.Registers[r.N] != r.Type) {
			return fmt.Errorf("the function has no register %d of that type", r.N)
		}
	}
	return nil
}

// checkTypes checks what the operands of one instruction must have in common.
func checkTypes(in *Instr) error {
	agree := in.Args == nil
	switch in.Op {
	case Move:
		agree = in.Dst.Type == in.A.Type
	case Get:
		agree = in.Dst.Type == machineRegisters[in.Machine].Type
	case Set:
		agree = in.A.Type == machineRegisters[in.Machine].Type
	case Compute:
		op := operators[in.Operator]
		if agree = in.B.Form != None && in.B.Type == in.A.Type && in.Dst.Type == in.A.Type; op.unary {
			agree = in.B.Form == None && in.Dst.Type == op.result
		}
		agree = agree && typesOf(in.A)&op.operands != 0
	case Branch:
		test := tests[in.Test]
		if agree = in.B.Type == in.A.Type; test.subject != OfValue {
			agree = in.B.Type == Short && (test.subject == OfKey || in.B.Form == Constant)
		}
		agree = agree && typesOf(in.A)&test.operands != 0
	case Invoke:
		routine := routines[in.Routine]
		agree = haveTypes(in.Args, routine.params) && (in.Dst.Form == None || haveTypes([]Value{in.Dst}, routine.results))
	case Execute:
		agree = in.A.Code != nil && haveTypes(in.Args, in.A.Code.Role.ParamTypes())
	case Continue:
		agree = haveTypes(in.Args, Retry.ParamTypes()) || haveTypes(in.Args, Resume.ParamTypes())
	}
	if !agree {
		return errors.New("the types do not agree")
	}
	return nil
}

func haveTypes(values []Value, wanted []Type) bool {
	return slices.EqualFunc(values, wanted, func(v Value, t Type) bool { return v.Form != None && v.Type == t })
}

// follow moves past an instruction.
func (v *verifier) follow(in *Instr) error {
	if v.placed[in.Label] {
		return errors.New("the label is behind")
	}
	if in.Op == Place {
		v.flowTo(in.Label)
		v.set, v.placed[in.Label] = v.atLabel[in.Label], true
		delete(v.atLabel, in.Label)
		return nil
	}
	if v.set == nil {
		return nil
	}
	for r := range in.Reads {
		if r.Form == Register && v.set.Bit(int(r.N)) == 0 {
			return fmt.Errorf("register %d may have no value", r.N)
		}
	}
	if in.Label != 0 {
		v.flowTo(in.Label)
	}
	if in.Dst.Form == Register {
		v.set.SetBit(v.set, int(in.Dst.N), 1)
	}
	if in.Op.Has(Leaves) {
		v.set = nil
	}
	return nil
}

func (v *verifier) flowTo(label Label) {
	switch there := v.atLabel[label]; {
	case v.set == nil:
	case there == nil:
		v.atLabel[label] = new(big.Int).Set(v.set)
	default:
		there.And(there, v.set)
	}
}
