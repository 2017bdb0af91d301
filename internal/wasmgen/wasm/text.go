package wasm

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Text returns the whole module in the WebAssembly text format.
func (m *Module) Text() string {
	p := newPrinter(m)
	p.line(0, "(module")
	for i, t := range m.Types {
		p.line(1, "(type (;%d;) (func%s))", i, signatureText(t))
	}
	for i, imp := range m.Imports {
		p.line(1, "(import %s %s (func %s%s))",
			quote(imp.Module), quote(imp.Name), p.funcs[i], signatureText(m.Types[imp.Type]))
	}
	p.storage()
	for _, e := range m.Exports {
		p.line(1, "(export %s (%v %s))", quote(e.Name), e.Kind, p.exported(e))
	}
	for i := range m.Funcs {
		p.function(1, uint32(len(m.Imports)+i))
	}
	for _, s := range m.Data {
		p.line(1, "(data (i32.const %d) %s)", s.Offset, quote(string(s.Bytes)))
	}
	p.line(0, ")")
	return p.String()
}

// FuncText returns the chosen functions in the text format. It skips imports.
func (m *Module) FuncText(functions ...uint32) string {
	p := newPrinter(m)
	for _, index := range functions {
		if m.Func(index) != nil {
			p.function(0, index)
		}
	}
	return p.String()
}

type printer struct {
	strings.Builder
	m              *Module
	funcs, globals []string // identifiers, by index
}

func newPrinter(m *Module) *printer {
	var funcs, globals []string
	for _, imp := range m.Imports {
		funcs = append(funcs, imp.Module+"."+imp.Name)
	}
	for _, f := range m.Funcs {
		funcs = append(funcs, f.Name)
	}
	for _, g := range m.Globals {
		globals = append(globals, g.Name)
	}
	return &printer{m: m, funcs: identifiers(funcs, "f"), globals: identifiers(globals, "g")}
}

// identifiers turns names, which may be empty or repeated, into distinct identifiers.
func identifiers(names []string, anonymous string) []string {
	ids := make([]string, len(names))
	taken := make(map[string]bool, len(names))
	for i, name := range names {
		if name == "" {
			name = anonymous + strconv.Itoa(i)
		}
		id := "$" + strings.Map(identifierRune, name)
		for taken[id] {
			id += "#" + strconv.Itoa(i)
		}
		ids[i], taken[id] = id, true
	}
	return ids
}

func identifierRune(r rune) rune {
	switch {
	case r == '[':
		return '<'
	case r == ']':
		return '>'
	case r <= ' ' || r > '~' || strings.ContainsRune(`"(),;{}`, r):
		return '_'
	}
	return r
}

func (p *printer) line(indent int, format string, args ...any) {
	p.WriteString(strings.Repeat("  ", max(indent, 0)))
	p.WriteString(fmt.Sprintf(format, args...) + "\n")
}

func (p *printer) storage() {
	m := p.m
	p.line(1, "(table %[1]d %[1]d funcref)", max(len(m.Table), 1))
	if len(m.Table) > 1 {
		var entries strings.Builder
		for _, function := range m.Table[1:] {
			entries.WriteString(" " + p.funcs[function])
		}
		p.line(1, "(elem (i32.const 1) func%s)", entries.String())
	}
	if m.Memory.Max == 0 {
		p.line(1, "(memory %d)", m.Memory.Min)
	} else {
		p.line(1, "(memory %d %d)", m.Memory.Min, m.Memory.Max)
	}
	for i, g := range m.Globals {
		typ := g.Type.String()
		if g.Mutable {
			typ = "(mut " + typ + ")"
		}
		p.line(1, "(global %s %s (%s))", p.globals[i], typ, p.instr(Instr{Op: constOp(g.Type), Imm: g.Init}))
	}
}

func (p *printer) exported(e Export) string {
	switch e.Kind {
	case ExportFunc:
		return p.funcs[e.Index]
	case ExportGlobal:
		return p.globals[e.Index]
	default:
		return "0"
	}
}

func (p *printer) function(indent int, index uint32) {
	f := p.m.Func(index)
	p.line(indent, "(func %s%s%s", p.funcs[index], signatureText(p.m.Types[f.Type]), typesText("local", f.Locals))
	depth := indent + 1
	for _, in := range f.Body {
		if in.Op == End || in.Op == Else {
			depth--
		}
		p.line(depth, "%s", p.instr(in))
		if in.Op == Else || in.Op.info().immediate == immBlock {
			depth++
		}
	}
	p.line(indent, ")")
}

func (p *printer) instr(in Instr) string { return in.Op.String() + p.immediate(in) }

func (p *printer) immediate(in Instr) string {
	switch in.Op.info().immediate {
	case immBlock:
		if in.Imm >= 0 {
			return signatureText(p.m.Types[in.Imm])
		} else if BlockType(in.Imm) != Void {
			return typesText("result", []ValType{ValType(in.Imm + 0x80)})
		}
	case immIndex, immI64:
		return fmt.Sprintf(" %d", in.Imm)
	case immI32:
		return fmt.Sprintf(" %d", int32(in.Imm))
	case immTargets:
		var targets strings.Builder
		for _, depth := range *in.Targets {
			fmt.Fprintf(&targets, " %d", depth)
		}
		return fmt.Sprintf("%s %d", targets.String(), in.Imm)
	case immFunc:
		return " " + p.funcs[in.Imm]
	case immGlobal:
		return " " + p.globals[in.Imm]
	case immIndirect:
		return signatureText(p.m.Types[in.Imm])
	case immOffset:
		if in.Imm != 0 {
			return fmt.Sprintf(" offset=%d", in.Imm)
		}
	case immF32:
		return " " + floatText(float64(math.Float32frombits(uint32(in.Imm))), 32, in.Imm&(1<<23-1))
	case immF64:
		return " " + floatText(math.Float64frombits(uint64(in.Imm)), 64, in.Imm&(1<<52-1))
	case immNone, immMemory, immMemories:
	}
	return ""
}

func floatText(v float64, bits int, fraction int64) string {
	sign := ""
	if math.Signbit(v) {
		sign = "-"
	}
	switch {
	case math.IsNaN(v):
		return fmt.Sprintf("%snan:%#x", sign, fraction)
	case math.IsInf(v, 0):
		return sign + "inf"
	}
	return strconv.FormatFloat(v, 'g', -1, bits)
}

func signatureText(t FuncType) string {
	return typesText("param", t.Params) + typesText("result", t.Results)
}

func typesText(keyword string, types []ValType) string {
	if len(types) == 0 {
		return ""
	}
	words := []string{keyword}
	for _, t := range types {
		words = append(words, t.String())
	}
	return " (" + strings.Join(words, " ") + ")"
}

func quote(s string) string {
	var b strings.Builder
	for _, c := range []byte(s) {
		if c < ' ' || c > '~' || c == '"' || c == '\\' {
			fmt.Fprintf(&b, `\%02x`, c)
		} else {
			b.WriteByte(c)
		}
	}
	return `"` + b.String() + `"`
}
