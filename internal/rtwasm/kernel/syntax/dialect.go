// Package syntax reads and writes Prolog text.
//
// Reading has three layers: source.go holds the characters of one clause, the
// lexer makes tokens of them, and the parser makes a term of the tokens. The
// writer turns a term back into tokens, with a space only where two would
// merge. Both keep their own stacks, so only memory limits a term's depth.
//
// The flag iso selects the strict syntax of ISO 13211-1. Section numbers in
// comments refer to that standard.
package syntax

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

// Word is a Prolog term.
type Word = layout.Word

func init() {
	sourceModule = vm.Atom("user")
	vm.Define1("$set_iso", setISO)
	vm.Define1("$set_syntax_module", setSyntaxModule)
	vm.Define2("$double_quotes", doubleQuotes)
	vm.Define2("$set_double_quotes", setDoubleQuotes)
	vm.Define2("$back_quotes", backQuotes)
	vm.Define2("$set_back_quotes", setBackQuotes)
	vm.Define1("$set_char_conversion", setCharConversion)
	vm.Define2("char_conversion", charConversion)
	vm.Define1("$char_conversions", charConversions)
}

// sourceModule is the module being loaded, or else user.
var sourceModule Word

// dialect is how one module reads text.
type dialect struct {
	module       Word
	doubleQuotes Word // codes, chars, atom or string; in a setting, 0 if not set
	backQuotes   Word // the same, or error
	extensions   *extensions
	strict       bool

	// Only the options of a read set these.
	varPrefix bool // only an underscore starts a variable
	comments  bool
	layout    layoutForm
	onError   Word // the policy for syntax errors, or 0
}

// settings holds the flags that modules have set for themselves.
var settings arena.Vector[dialect]

// isShipped reports whether a module is part of the system or its libraries,
// whose text must mean the same whatever a program declares.
func isShipped(module Word) bool {
	return module == vm.Atom("system") || vm.AtomRecord(module).Flags&layout.AtomLibrary != 0
}

func dialectOf(module Word) dialect {
	d := dialect{module: module, doubleQuotes: vm.Atom("string"), backQuotes: vm.Atom("codes")}
	if d.strict = vm.ISO && !isShipped(module); d.strict {
		d.doubleQuotes, d.backQuotes = vm.Atom("codes"), vm.Atom("error") // 6.4.7 gives them no meaning
	}
	d.adopt(findSetting(module))
	d.extensions = extensionsOf(module)
	return d
}

func (d *dialect) adopt(setting *dialect) {
	if setting != nil && setting.doubleQuotes != 0 {
		d.doubleQuotes = setting.doubleQuotes
	}
	if setting != nil && setting.backQuotes != 0 {
		d.backQuotes = setting.backQuotes
	}
}

func findSetting(module Word) *dialect {
	for i := range settings.Len() {
		if settings.At(i).module == module {
			return settings.At(i)
		}
	}
	return nil
}

func settingOf(module Word) *dialect {
	if findSetting(vm.MustAtom(module)) == nil {
		settings.Push(dialect{module: vm.Pin(module)})
	}
	return findSetting(module)
}

// isTextForm reports whether w names something that quoted text can read as.
func isTextForm(w Word) bool {
	return w == vm.Atom("codes") || w == vm.Atom("chars") || w == vm.Atom("atom") || w == vm.Atom("string")
}

func mustTextForm(flag, value Word) Word {
	if !isTextForm(value) {
		vm.DomainError("flag_value", vm.Term2("+", flag, value))
	}
	return value
}

// setISO is '$set_iso'(+Boolean): sets the flag iso.
func setISO(value Word) bool {
	vm.ISO = value == vm.Atom("true")
	return true
}

// setSyntaxModule is '$set_syntax_module'(+Module): reading, writing and op/3 default to Module.
func setSyntaxModule(module Word) bool {
	sourceModule = vm.Pin(vm.MustAtom(module))
	return true
}

// doubleQuotes is '$double_quotes'(+Module, -Value): Module's flag double_quotes.
func doubleQuotes(module, value Word) bool {
	return vm.Unify(value, dialectOf(vm.MustAtom(module)).doubleQuotes)
}

// setDoubleQuotes is '$set_double_quotes'(+Module, +Value): sets Module's flag double_quotes.
func setDoubleQuotes(module, value Word) bool {
	settingOf(module).doubleQuotes = mustTextForm(vm.Atom("double_quotes"), value)
	return true
}

// backQuotes is '$back_quotes'(+Module, -Value): Module's flag back_quotes.
func backQuotes(module, value Word) bool {
	return vm.Unify(value, dialectOf(vm.MustAtom(module)).backQuotes)
}

// setBackQuotes is '$set_back_quotes'(+Module, +Value): sets Module's flag back_quotes.
func setBackQuotes(module, value Word) bool {
	if value != vm.Atom("error") {
		mustTextForm(vm.Atom("back_quotes"), value)
	}
	settingOf(module).backQuotes = value
	return true
}

type conversion struct{ from, to rune }

var (
	conversions       arena.Vector[conversion]
	conversionsActive bool // the flag char_conversion
)

func converted(c rune) rune {
	for _, entry := range conversions.Items() {
		if entry.from == c {
			return entry.to
		}
	}
	return c
}

// setCharConversion is '$set_char_conversion'(+Boolean): sets the flag char_conversion.
func setCharConversion(value Word) bool {
	conversionsActive = value == vm.Atom("true") || value == vm.Atom("on")
	return true
}

// charConversion is char_conversion(+From, +To): while the flag char_conversion
// is on, the character From reads as To outside quotes.
func charConversion(from, to Word) bool {
	if from.IsVar() || to.IsVar() {
		vm.InstantiationError()
	}
	fresh := conversion{mustCharacter(from), mustCharacter(to)}
	for i := range conversions.Len() {
		if entry := conversions.At(i); entry.from == fresh.from {
			entry.to = fresh.to
			return true
		}
	}
	conversions.Push(fresh)
	return true
}

func mustCharacter(w Word) rune {
	if !w.IsAtom() || vm.CharCount(w) != 1 {
		vm.RepresentationError("character")
	}
	return firstRune(vm.AtomText(w))
}

// charConversions is '$char_conversions'(-Pairs): From-To for each character that reads as another.
func charConversions(pairs Word) bool {
	var list vm.ListBuilder
	for _, entry := range conversions.Items() {
		if entry.from != entry.to {
			list.Add(vm.Term2("-", vm.CharAtom(entry.from), vm.CharAtom(entry.to)))
		}
	}
	return vm.Unify(pairs, list.End(vm.Nil()))
}
