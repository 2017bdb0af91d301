package translate

import (
	"go/ast"
	"strings"
)

// directives holds the arguments of each //wasm: comment on a declaration, by name.
type directives map[string][]string

// directiveForm says how a directive is written.
type directiveForm struct {
	usage            string
	minArgs, maxArgs int
	on               declarations
}

type declarations int

const (
	functions declarations = iota
	variables
	either
)

var directiveForms = map[string]directiveForm{
	"register": {"//wasm:register [name], above a package variable", 0, 1, variables},
	"export":   {"//wasm:export name, above a function", 1, 1, functions},
	"import":   {"//wasm:import module name, above a function", 2, 2, functions},
	"inline":   {usage: "//wasm:inline, above a function"},
	"noinline": {usage: "//wasm:noinline, above a function"},
	"nounwind": {usage: "//wasm:nounwind, above a function"},
	"tail":     {usage: "//wasm:tail, above a function"},
	"opens":    {"//wasm:opens unit..., above a function", 1, 8, functions},
	"unit":     {"//wasm:unit name, above a function or a package variable", 1, 1, either},
}

func (d directives) has(name string) bool {
	_, ok := d[name]
	return ok
}

func (s *source) directives(onVariable bool, groups ...*ast.CommentGroup) directives {
	found := directives{}
	for _, group := range groups {
		if group == nil {
			continue
		}
		for _, comment := range group.List {
			text, ok := strings.CutPrefix(comment.Text, "//wasm:")
			if !ok {
				continue
			}
			name, rest, _ := strings.Cut(text, " ")
			args := strings.Fields(rest)
			switch form, known := directiveForms[name]; {
			case !known:
				s.refuse(comment.Pos(), "unknown directive //wasm:"+name)
			case form.on != either && form.on == variables != onVariable || len(args) < form.minArgs || len(args) > form.maxArgs:
				s.refuse(comment.Pos(), "write this directive as "+form.usage)
			default:
				found[name] = args
			}
		}
	}
	return found
}
