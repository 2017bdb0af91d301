package syntax

import (
	"unsafe"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// extensions is what library(eclipse) adds to the syntax of a module. There,
// X{...} and name{...} read as '$with'(X, {...}). Macros are Prolog, so a
// built-in that meets them leaves the end of its work to that library.
type extensions struct {
	writes  bool // write macros apply
	roles   bool // some character has another's role
	roleFor [256]byte
}

// The roles that no character has at first.
const (
	roleCharsQuote = 1 + iota
	roleRadix
	roleASCII
)

var anyWriteMacros bool

func init() {
	vm.Define2("$extend_syntax", extendSyntax)
	vm.Define3("$set_character_role", setCharacterRole)
}

// extendSyntax is '$extend_syntax'(+Module, +What): Module has macros to read, or to write.
func extendSyntax(module, what Word) bool {
	if e := extensionsFor(module); what == vm.Atom("write") {
		e.writes, anyWriteMacros = true, true
	}
	return true
}

// setCharacterRole is '$set_character_role'(+Module, +Code, +Model): in Module,
// the character Code plays the part that Model has by default.
func setCharacterRole(module, code, model Word) bool {
	e := extensionsFor(module)
	e.roles, e.roleFor[byte(vm.MustInt(code))] = true, byte(vm.MustInt(model))
	return true
}

func extensionsFor(module Word) *extensions {
	setting := settingOf(module)
	if setting.extensions == nil {
		setting.extensions = mem.At[extensions](arena.AllocZeroed(uint64(unsafe.Sizeof(extensions{}))))
	}
	return setting.extensions
}

func extensionsOf(module Word) *extensions {
	if setting := findSetting(module); setting != nil {
		return setting.extensions
	}
	return nil
}

// roles is the table of the text being read or written, or nil for the default.
var roles *extensions

func useRolesOf(e *extensions) {
	if roles = nil; e != nil && e.roles {
		roles = e
	}
}

// roleOf returns the character whose part c plays.
//
//wasm:inline
func roleOf(c rune) rune {
	if roles != nil && uint32(c) < 256 && roles.roleFor[c] != 0 {
		return rune(roles.roleFor[c])
	}
	return c
}

// callerModule is the module in whose syntax a built-in reads or writes: that of
// its caller if that has extensions, or else the default.
func callerModule() Word {
	if extensionsOf(vm.Context()) != nil {
		return vm.Context()
	}
	return sourceModule
}

// macroModule is the module whose macros apply to a call that names none. The
// system's own calls act for the default module.
func macroModule() Word {
	if vm.Context() == vm.Atom("system") {
		return sourceModule
	}
	return vm.Context()
}

// delivery is a term that was read, and what stands for it in the answer: the
// same term, or a variable that '$read_macros'/5 will bind.
type delivery struct{ read, expanded Word }

func deliveryOf(read Word) delivery {
	if reading.extensions == nil {
		return delivery{read, read}
	}
	return delivery{read, vm.NewVar()}
}

// unify gives the answer of a read, whose purpose is clause, query or term.
func (d delivery) unify(purpose, wanted, result Word) bool {
	if d.read == d.expanded {
		return vm.Unify(wanted, result)
	}
	expand := vm.NewCompound(vm.Atom("$read_macros"), 5)
	*expand.ArgCell(0), *expand.ArgCell(1), *expand.ArgCell(2) = reading.module, purpose, d.read
	*expand.ArgCell(3), *expand.ArgCell(4) = namedVariables(everyName), d.expanded
	goal := vm.Term2(",", expand, vm.Term2("=", wanted, result))
	if source.stream != nil {
		closeStream()
	}
	vm.CallInstead(goal)
	return false
}

// HasWriteMacros reports whether a module has any.
func HasWriteMacros(module Word) bool {
	e := extensionsOf(module)
	return e != nil && e.writes
}

// leaveToMacros returns only if no write macros apply. Otherwise, it has
// '$write_macros'(Module, Output, Term, Options) do the writing.
func leaveToMacros(output, t Word, o Options) {
	module := o.Module
	if module == 0 {
		module = macroModule()
	}
	if o.expanded || o.canonical || !HasWriteMacros(module) {
		return
	}
	options := o.given
	if options == 0 {
		options = vm.Nil()
	}
	options = vm.Cons(vm.Term1("quoted", vm.Bool(o.Quoted)), options)
	options = vm.Cons(vm.Term1("numbervars", vm.Bool(o.NumberVars)), options)
	options = vm.Cons(vm.Term1("nl", vm.Bool(o.newline)), options)
	goal := vm.NewCompound(vm.Atom("$write_macros"), 4)
	*goal.ArgCell(0), *goal.ArgCell(1), *goal.ArgCell(2), *goal.ArgCell(3) = module, output, t, options
	vm.CallInstead(goal)
}
