package syntax

import (
	"math"

	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// splitOption takes Name(Value) apart. The default dialect also has Name=Value,
// and Name for Name(true). For any other term the name is 0.
func splitOption(option Word) (name, value Word) {
	switch {
	case option.IsVar():
		vm.InstantiationError()
	case option.IsCompound() && option.Arity() == 1:
		return option.Name(), option.Arg(0)
	case vm.Is(option, "=", 2) && option.Arg(0).IsAtom() && !vm.ISO:
		return option.Arg(0), option.Arg(1)
	case option.IsAtom() && !vm.ISO:
		return option, vm.Atom("true")
	}
	return 0, 0
}

func checkOption(valid bool, domain mem.Symbol, option Word) {
	if valid {
		return
	}
	if _, value := splitOption(option); value != 0 && value.IsVar() {
		vm.InstantiationError()
	}
	vm.DomainError(domain, option)
}

// checkUnknown accepts a well-formed option that means nothing here, unless the flag iso is set.
func checkUnknown(domain mem.Symbol, option Word) {
	if name, _ := splitOption(option); name == 0 || vm.ISO {
		vm.DomainError(domain, option)
	}
}

// ParseWriteOptions checks the options of write_term/2.
func ParseWriteOptions(options Word) Options { return withOptions(Options{}, options) }

// ownOptions is withOptions for a built-in whose last argument they are.
func ownOptions(o Options, options Word) Options {
	if o = withOptions(o, options); o.unknown != 0 {
		vm.CallWithout("write_option", o.unknown)
	}
	return o
}

// NeedsProlog reports whether only write_term/2 can obey all of o.
func (o *Options) NeedsProlog() bool { return o.unknown != 0 || o.portrays() }

func (o *Options) portrays() bool {
	hook := vm.FindPred(vm.Atom("user"), vm.Atom("portray"), 1)
	return o.portrayed && hook != nil && hook.Count != 0
}

func withOptions(o Options, options Word) Options {
	vm.MustList(options)
	for o.given = options; vm.IsCons(options); options = options.Arg(1) {
		o.apply(options.Arg(0))
	}
	return o
}

func (o *Options) apply(option Word) {
	switch name, value := splitOption(option); name {
	case vm.Atom("quoted"):
		o.Quoted = isOn("write_option", option)
	case vm.Atom("ignore_ops"):
		o.IgnoreOps = isOn("write_option", option)
		o.dotLists = o.dotLists || o.IgnoreOps && vm.ISO
	case vm.Atom("numbervars"):
		o.NumberVars = isOn("write_option", option)
	case vm.Atom("dotlists"), vm.Atom("no_lists"):
		o.dotLists = isOn("write_option", option)
	case vm.Atom("portray"), vm.Atom("portrayed"):
		o.portrayed = isOn("write_option", option)
	case vm.Atom("fullstop"):
		o.fullStop = isOn("write_option", option)
	case vm.Atom("nl"):
		o.newline = isOn("write_option", option)
	case vm.Atom("$expanded"):
		o.expanded = isOn("write_option", option)
	case vm.Atom("cycles"):
		isOn("write_option", option) // a cyclic term is written the one way that ends
	case vm.Atom("module"):
		o.Module = vm.MustAtom(value)
	case vm.Atom("max_depth"):
		checkOption(value.IsInt() && value.Int() >= 0, "write_option", option)
		o.MaxDepth = int(min(value.Int(), math.MaxInt32))
	case vm.Atom("priority"):
		checkOption(value.IsInt() && value.Int() >= 0 && value.Int() <= maxPriority, "write_option", option)
		if o.Priority = int(value.Int()); o.Priority == 0 {
			o.Priority = -1 // as low, and not the default
		}
	case vm.Atom("spacing"):
		o.Spaced = value == vm.Atom("next_argument")
		checkOption(o.Spaced || value == vm.Atom("standard"), "write_option", option)
	case vm.Atom("variable_names"):
		checkVariableNames(value, option)
		o.names = value
	default:
		checkUnknown("write_option", option)
		o.unknown = option
	}
}

func isOn(domain mem.Symbol, option Word) bool {
	_, value := splitOption(option)
	checkOption(value == vm.Atom("true") || value == vm.Atom("false"), domain, option)
	return value == vm.Atom("true")
}

func checkVariableNames(names, option Word) {
	_, tail := vm.SkipList(names)
	if tail.IsVar() {
		vm.InstantiationError()
	}
	checkOption(tail == vm.Nil(), "write_option", option)
	for ; vm.IsCons(names); names = names.Arg(1) {
		pair := names.Arg(0)
		if pair.IsVar() || vm.Is(pair, "=", 2) && pair.Arg(0).IsVar() {
			vm.InstantiationError()
		}
		checkOption(vm.Is(pair, "=", 2) && pair.Arg(0).IsAtom(), "write_option", option)
	}
}
