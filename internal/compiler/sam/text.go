package sam

import (
	"fmt"
	"math"
	"regexp"
	"strings"
)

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

func newPrinter(f *Function) printer {
	p := printer{f, map[int64]int{}, map[Label]int{}}
	for _, in := range f.Code {
		if in.Op == Place {
			p.labels[in.Label] = len(p.labels) + 1
		}
	}
	return p
}

// String returns the text form of f.
func (f *Function) String() string {
	p := newPrinter(f)
	var text strings.Builder
	text.WriteString(f.Name + ":")
	if f.Map != nil {
		fmt.Fprintf(&text, "  ; live slots %b", f.Map.Live)
	}
	for i := range f.Code {
		if text.WriteString("\n  "); f.Code[i].Op != Place {
			text.WriteString("  ")
		}
		text.WriteString(p.instr(&f.Code[i]))
	}
	return text.String() + "\n"
}

func (p printer) value(v Value) string {
	switch {
	case v.Form == None:
		return ""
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

// partOfText finds, in the text of an operation, a field with what stands or falls with it.
var partOfText = regexp.MustCompile(`«([^{]*)\{(\w+)\}([^»]*)»|\{(\w+)\}`)

func (p printer) instr(in *Instr) string {
	return partOfText.ReplaceAllStringFunc(operations[in.Op].text, func(part string) string {
		match := partOfText.FindStringSubmatch(part)
		if text := p.field(in, match[2]+match[4]); text != "" {
			return match[1] + text + match[3]
		}
		return ""
	})
}

func (p printer) field(in *Instr, name string) string {
	switch {
	case name == "dst":
		return p.value(in.Dst)
	case name == "variable" && in.Label == 0:
		return "new " + p.value(in.A)
	case name == "a" || name == "variable":
		return p.value(in.A)
	case name == "b" && in.Op == Branch && in.Test.Subject() == OfTag:
		return Tags(in.B.N).String()
	case name == "b":
		return p.value(in.B)
	case name == "args":
		return p.args(in.Args)
	case name == "label" && in.Label != 0:
		return fmt.Sprint("L", p.labels[in.Label])
	case name == "expression" && in.Operator.IsUnary():
		return operators[in.Operator].text + " " + p.value(in.A)
	case name == "expression":
		return p.value(in.A) + " " + operators[in.Operator].text + " " + p.value(in.B)
	case name == "target" && in.A.Code == p.f:
		return "repeat"
	case name == "target":
		return "execute " + p.value(in.A)
	case name == "test":
		return tests[in.Test].text
	case name == "offset":
		return fmt.Sprint(in.Offset)
	case name == "ticks":
		return fmt.Sprint(p.f.Ticks)
	case name == "machine":
		return in.Machine.String()
	case name == "stack":
		return in.Stack.String()
	case name == "routine":
		return in.Routine.String()
	}
	return ""
}
