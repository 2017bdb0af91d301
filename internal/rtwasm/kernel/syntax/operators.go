package syntax

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
)

// Priorities with a meaning of their own.
const (
	argumentPriority = 999
	commaPriority    = 1000
	maxPriority      = 1200
)

// fixity is where an operator stands.
type fixity uint8

const (
	prefix fixity = iota
	infix
	postfix
)

// operator is one definition of a name. The zero operator is none.
type operator uint32

const (
	priorityMask operator = 1<<11 - 1
	leftEqual    operator = 1 << 11 // a y before the f
	rightEqual   operator = 1 << 12 // a y after the f

	// nonStandard marks the predefined operators that a strictly conforming
	// program knows nothing of, and so may use as plain atoms.
	nonStandard operator = 1 << 13
)

func (op operator) priority() int { return int(op & priorityMask) }

// left and right give the highest priority that an operand may have.
func (op operator) left() int  { return op.priority() - 1 + int(op&leftEqual/leftEqual) }
func (op operator) right() int { return op.priority() - 1 + int(op&rightEqual/rightEqual) }

// operators is all that a name means in one module.
type operators struct{ prefix, infix, postfix operator }

func (ops operators) exist() bool { return ops.prefix|ops.infix|ops.postfix != 0 }

// declaration is what op/3 stores. Priority 0 hides an inherited operator.
type declaration struct {
	name, module Word
	next         int // the next declaration in the same chain, plus 1
	op           operator
	fixity       fixity
}

var (
	declarations arena.Vector[declaration]
	chains       [1024]int // by atom index: the first declaration, plus 1
)

func chainOf(name Word) *int { return &chains[name.AtomIndex()%uint32(len(chains))] }

func init() {
	vm.Define3("op", op)
	vm.Define4("$current_op", operatorsMatching)

	predefine(1200, "xfx", ":- -->", "=>")
	predefine(1200, "fx", ":- ?-", "")
	predefine(1150, "fx", "", "dynamic discontiguous initialization meta_predicate module_transparent "+
		"multifile public table thread_initialization thread_local volatile")
	predefine(1105, "xfy", "|", "")
	predefine(1100, "xfy", ";", "")
	predefine(1050, "xfy", "->", "*->")
	predefine(1000, "xfy", ",", "")
	predefine(900, "fy", `\+`, "")
	predefine(800, "xfx", "", ":=")
	predefine(700, "xfx", `= \= == \== @< @> @=< @>= =.. is =:= =\= < > =< >=`, `=@= \=@= as >:< :<`)
	predefine(600, "xfy", "", ":")
	predefine(500, "yfx", `+ - /\ \/`, "")
	predefine(400, "yfx", "* / // mod rem div << >>", "rdiv xor")
	predefine(200, "xfx", "**", "")
	predefine(200, "xfy", "^", "")
	predefine(200, "fy", `- + \`, "")
	predefine(1, "fx", "", "$")
}

func predefine(priority operator, specifier, standardNames, otherNames string) {
	where, shape := parseSpecifier(vm.Intern(specifier))
	predefineEach(standardNames, where, priority|shape)
	predefineEach(otherNames, where, priority|shape|nonStandard)
}

func predefineEach(names string, where fixity, op operator) {
	start := 0
	for end := 1; end <= len(names); end++ {
		if end == len(names) || names[end] == ' ' {
			declare(vm.Atom("system"), vm.Intern(names[start:end]), where, op)
			start = end + 1
		}
	}
}

func declare(module, name Word, where fixity, op operator) {
	if op.priority() == 0 {
		op = 0
	}
	for next := *chainOf(name); next != 0; next = declarations.At(next - 1).next {
		if d := declarations.At(next - 1); d.name == name && d.module == module && d.fixity == where {
			d.op = op
			return
		}
	}
	declarations.Push(declaration{vm.Pin(name), vm.Pin(module), *chainOf(name), op, where})
	*chainOf(name) = declarations.Len()
}

// operatorsOf returns what name means in module: its own declarations, then
// user's, then system's.
func operatorsOf(module, name Word) operators {
	if *chainOf(name) == 0 {
		return operators{}
	}
	return operators{
		prefix:  visible(module, name, prefix),
		infix:   visible(module, name, infix),
		postfix: visible(module, name, postfix),
	}
}

func visible(module, name Word, where fixity) operator {
	var found operator
	fromUser := false
	for next := *chainOf(name); next != 0; {
		d := declarations.At(next - 1)
		next = d.next
		switch {
		case d.name != name || d.fixity != where:
		case d.module == module:
			return d.op
		case d.module == vm.Atom("user") && !isShipped(module):
			found, fromUser = d.op, true
		case d.module == vm.Atom("system") && !fromUser:
			found = d.op
		}
	}
	return found
}

func parseSpecifier(specifier Word) (where fixity, shape operator) {
	switch specifier {
	case vm.Atom("fx"):
		return prefix, 0
	case vm.Atom("fy"):
		return prefix, rightEqual
	case vm.Atom("xf"):
		return postfix, 0
	case vm.Atom("yf"):
		return postfix, leftEqual
	case vm.Atom("xfy"):
		return infix, rightEqual
	case vm.Atom("yfx"):
		return infix, leftEqual
	case vm.Atom("xfx"):
	default:
		vm.DomainError("operator_specifier", specifier)
	}
	return infix, 0
}

func specifierOf(where fixity, op operator) Word {
	const spellings = "xfx" + "yfx" + "xfy"
	start := 3 * int(op&(leftEqual|rightEqual)/leftEqual)
	end := start + 3
	switch where {
	case prefix:
		start++
	case postfix:
		end--
	}
	return vm.Intern(spellings[start:end])
}

// op is op(+Priority, +Specifier, :Names): makes a name, or each in a list, an
// operator of the module being loaded, or else of user. Priority 0 removes it.
func op(priority, specifier, names Word) bool {
	module, names := vm.StripModule(sourceModule, names)
	if priority.IsVar() || specifier.IsVar() {
		vm.InstantiationError()
	}
	if names.IsAtom() {
		names = vm.Cons(names, vm.Nil())
	}
	count := vm.MustList(names)
	level := vm.MustInt(priority)
	where, shape := parseSpecifier(vm.MustAtom(specifier))
	if level < 0 || level > maxPriority {
		vm.DomainError("operator_priority", priority)
	}
	for rest := names; vm.IsCons(rest); rest = rest.Arg(1) {
		owner, name := vm.StripModule(module, rest.Arg(0))
		checkDeclaration(owner, vm.MustAtom(name), where, int(level))
	}
	declarations.Reserve(count)
	for rest := names; vm.IsCons(rest); rest = rest.Arg(1) {
		owner, name := vm.StripModule(module, rest.Arg(0))
		declare(owner, name, where, operator(level)|shape)
	}
	return true
}

// checkDeclaration applies the restrictions of 6.3.4.3.
func checkDeclaration(module, name Word, where fixity, priority int) {
	ops := operatorsOf(module, name)
	switch {
	case name == vm.Atom(","):
		vm.PermissionError("modify", "operator", name)
	case name == vm.Nil(), name == vm.Atom("{}"),
		name == vm.Atom("|") && (where != infix || priority > 0 && priority <= commaPriority),
		priority > 0 && where == infix && ops.postfix != 0,
		priority > 0 && where == postfix && ops.infix != 0:
		vm.PermissionError("create", "operator", name)
	}
}

// operatorsMatching is '$current_op'(?Priority, ?Specifier, :Name, -Operators):
// checks the arguments of current_op/3, and lists its candidates as op/3 terms.
func operatorsMatching(priority, specifier, name, result Word) bool {
	module, name := vm.StripModule(sourceModule, name)
	if !priority.IsVar() && (!priority.IsInt() || priority.Int() < 0 || priority.Int() > maxPriority) {
		vm.DomainError("operator_priority", priority)
	}
	if !specifier.IsVar() {
		parseSpecifier(specifier)
	}
	if !name.IsVar() {
		vm.MustAtom(name)
	}
	var list vm.ListBuilder
	for i := range declarations.Len() {
		d := declarations.At(i)
		if !name.IsVar() && d.name != name || !isFirstOfItsKind(i) {
			continue
		}
		if op := visible(module, d.name, d.fixity); op != 0 {
			list.Add(vm.Term3("op", vm.Int(int64(op.priority())), specifierOf(d.fixity, op), d.name))
		}
	}
	return vm.Unify(result, list.End(vm.Nil()))
}

// isFirstOfItsKind reports whether no older declaration, in any module, has the
// name and fixity of declaration i.
func isFirstOfItsKind(i int) bool {
	d := declarations.At(i)
	for next := d.next; next != 0; next = declarations.At(next - 1).next {
		if older := declarations.At(next - 1); older.name == d.name && older.fixity == d.fixity {
			return false
		}
	}
	return true
}
