package sam

import (
	"fmt"
	"math"
	"strings"
)

var operatorNames = map[Operator]string{
	Add: "+", Step: "step", Subtract: "-", Multiply: "*", Divide: "/", Remainder: "rem", And: "&", Or: "|", Xor: "^",
	ShiftLeft: "<<", ShiftRight: ">>", Least: "min", Greatest: "max", Widen: "widen", Narrow: "narrow",
	Address: "address", New: "new", ToFloat: "float", Negate: "negate", Magnitude: "abs", SquareRoot: "sqrt",
}

var testNames = map[Test]string{
	Equal: "==", NotEqual: "!=", Less: "<", NotLess: ">=", Greater: ">", NotGreater: "<=",
	Below: "below", NotBelow: "not below", KeyIs: "is", KeyIsNot: "is not",
	KeyBelow: "has a key below", KeyNotBelow: "has no key below", TagIn: "is", TagNotIn: "is not",
}

func (t Tags) String() string {
	var names []string
	for tag, name := range []string{0: "unbound", 1: "int", 2: "atom", 4: "compound", 6: "box"} {
		if t>>tag&1 != 0 {
			names = append(names, name)
		}
	}
	return strings.Join(names, "|")
}

func (s ArgSet) String() string {
	var names []string
	for n := 1; s>>n != 0; n++ {
		if s>>n&1 != 0 {
			names = append(names, fmt.Sprint("a", n))
		}
	}
	return strings.Join(names, ", ")
}

// printer numbers registers and labels in the order in which they appear, so
// that the text does not show what the passes removed.
type printer struct {
	f         *Function
	registers map[int64]int
	labels    map[Label]int
}

// String returns the text form of f.
func (f *Function) String() string {
	p := printer{f, map[int64]int{}, map[Label]int{}}
	for _, in := range f.Code {
		if in.Op == Place {
			p.labels[in.Label] = len(p.labels) + 1
		}
	}
	var text strings.Builder
	text.WriteString(f.Name + ":")
	if f.Map != nil {
		fmt.Fprintf(&text, "  ; live slots %b", f.Map.Live)
	}
	for _, in := range f.Code {
		if in.Op == Place {
			fmt.Fprintf(&text, "\n  L%d:", p.labels[in.Label])
		} else {
			text.WriteString("\n    " + p.instr(in))
		}
	}
	return text.String() + "\n"
}

func (p printer) value(v Value) string {
	switch {
	case v.Name != "":
		return v.Name
	case v.Form == Constant && v.Type == Float:
		return fmt.Sprint(math.Float64frombits(uint64(v.N)))
	case v.Form == Constant && v.N>>32 > 0:
		return fmt.Sprintf("%#x", v.N)
	case v.Form == Constant:
		return fmt.Sprint(v.N)
	case v.Code != nil:
		return v.Code.Name
	case v.N == 0:
		return "H"
	case v.N < int64(p.f.Params()):
		return fmt.Sprintf("a%d", v.N)
	}
	if p.registers[v.N] == 0 {
		p.registers[v.N] = len(p.registers) + 1
	}
	return fmt.Sprintf("r%d", p.registers[v.N])
}

func (p printer) args(values []Value) string {
	texts := make([]string, len(values))
	for i, v := range values {
		texts[i] = p.value(v)
	}
	return "(" + strings.Join(texts, ", ") + ")"
}

func (p printer) instr(in Instr) string {
	var dst string
	if in.Dst.Form != None {
		dst = p.value(in.Dst)
	}
	a, b, label := p.value(in.A), p.value(in.B), fmt.Sprintf("L%d", p.labels[in.Label])
	switch in.Op {
	case Move:
		return dst + " = " + a
	case Compute:
		if in.Operator >= Widen {
			return fmt.Sprintf("%s = %s %s", dst, operatorNames[in.Operator], a)
		}
		return fmt.Sprintf("%s = %s %s %s", dst, a, operatorNames[in.Operator], b)
	case Load:
		return fmt.Sprintf("%s = [%s+%d]", dst, a, in.Offset)
	case Store:
		return fmt.Sprintf("[%s+%d] = %s", a, in.Offset, b)
	case Get:
		return dst + " = " + in.Name
	case Set:
		return in.Name + " = " + a
	case Deref:
		if in.Label == 0 {
			return "deref " + dst
		}
		return fmt.Sprintf("deref %s, if unbound %s", dst, label)
	case DerefInt:
		return fmt.Sprintf("deref %s, if not int %s", dst, label)
	case Bind, BindTrailed:
		verb := map[Op]string{Bind: "bind", BindTrailed: "bind and trail"}[in.Op]
		if in.Label == 0 {
			return fmt.Sprintf("%s new %s to %s", verb, a, b)
		}
		return fmt.Sprintf("%s %s to %s, if attributed %s", verb, a, b, label)
	case Undo:
		return "undo to " + a
	case Untrail:
		return "untrail to " + a
	case Invoke:
		return strings.TrimPrefix(dst+" = "+in.Name+p.args(in.Args), " = ")
	case Poll:
		return fmt.Sprintf("poll %d, if spent %s", p.f.Ticks, label)
	case Claim:
		return fmt.Sprintf("claim %d of %s", in.Offset, in.Name)
	case Reclaim:
		return "reclaim"
	case Branch:
		if in.Test >= TagIn {
			b = Tags(in.B.N).String()
		}
		return fmt.Sprintf("if %s %s %s %s", a, testNames[in.Test], b, label)
	case Jump:
		return "jump " + label
	}
	if in.A.Code == p.f {
		return "repeat" + p.args(in.Args)
	}
	return "execute " + a + p.args(in.Args)
}
