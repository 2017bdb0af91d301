package text

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arith"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
)

func init() {
	vm.Define3("$atom_concat", atomConcat)
	vm.Define3("$string_concat", stringConcat)
	vm.Define3("$text_concat", textConcat)
	vm.Define3("$text_prefix", textPrefix)
	vm.Define2("atomic_list_concat", atomicListConcat)
	vm.Define3("atomic_list_concat", atomicListJoin)
	vm.Define2("atomics_to_string", atomicsToString)
	vm.Define3("atomics_to_string", atomicsJoin)
}

// atomConcat is '$atom_concat'(?Front, ?Back, ?Whole): the deterministic modes
// of atom_concat/3. With neither part given, it only checks Whole.
func atomConcat(front, back, whole Word) bool {
	return AsAtom.concat(atomOrVar(front), atomOrVar(back), atomOrVar(whole))
}

func atomOrVar(t Word) Word {
	if vm.ISO && !t.IsVar() {
		return vm.MustAtom(t)
	}
	return atomicOrVar(t)
}

func atomicOrVar(t Word) Word {
	if t.IsVar() {
		return t
	}
	return ofAtomic(t, "atomic")
}

func textOrVar(t Word) Word {
	if t.IsVar() {
		return t
	}
	return ofAny(t)
}

// stringConcat is '$string_concat'(?Front, ?Back, ?Whole): like '$atom_concat'/3.
func stringConcat(front, back, whole Word) bool {
	return AsString.concat(atomicOrVar(front), atomicOrVar(back), atomicOrVar(whole))
}

// textConcat is '$text_concat'(?Front, ?Back, ?Whole): like '$atom_concat'/3.
func textConcat(front, back, whole Word) bool {
	form := max(formOf(front), formOf(back), formOf(whole))
	if front.IsString() || back.IsString() || whole.IsString() {
		form = AsString
	}
	return form.concat(textOrVar(front), textOrVar(back), textOrVar(whole))
}

func formOf(t Word) Form {
	switch {
	case t.IsString():
		return AsString
	case vm.IsCons(t):
		return listForm(t)
	case t == vm.Nil():
		return AsCodes
	}
	return AsAtom
}

// textPrefix is '$text_prefix'(+Text, +Length, -Prefix): Prefix has the form of
// Text, and its first Length characters.
func textPrefix(t, length, prefix Word) bool {
	text := ofAny(t)
	n := min(vm.MustCount(length), int64(vm.CharCount(text)))
	return vm.Unify(prefix, formOf(t).Make(slice(text, 0, int(n))))
}

// concat takes three words that are each text or a variable.
func (f Form) concat(front, back, whole Word) bool {
	if !front.IsVar() && !back.IsVar() {
		buffer.Truncate(0)
		Append(&buffer, vm.Text(front))
		Append(&buffer, vm.Text(back))
		return f.unify(whole, buffered())
	}
	if whole.IsVar() {
		vm.InstantiationError()
	}
	s := vm.Text(whole)
	switch {
	case !front.IsVar():
		n := len(vm.Text(front))
		return n <= len(s) && vm.SameText(s[:n], vm.Text(front)) && f.unify(back, s[n:])
	case !back.IsVar():
		n := len(s) - len(vm.Text(back))
		return n >= 0 && vm.SameText(s[n:], vm.Text(back)) && f.unify(front, s[:n])
	}
	return true
}

// atomicListConcat is atomic_list_concat(+Parts, -Atom): Atom is the atomic Parts in a row.
func atomicListConcat(parts, atom Word) bool { return vm.Unify(atom, AsAtom.mustJoin(parts, "")) }

// atomicListJoin is atomic_list_concat(?Parts, +Separator, ?Atom): Atom is the
// atomic Parts with Separator between them. If Parts is not all there, it splits
// Atom at each Separator, which may not be empty.
func atomicListJoin(parts, separator, atom Word) bool {
	between := vm.Text(ofAtomic(separator, "text"))
	if join(parts, between) {
		return vm.Unify(atom, vm.Intern(buffered()))
	}
	s := vm.Text(ofAtomic(atom, "text"))
	if between == "" {
		vm.DomainError("non_empty_atom", separator)
	}
	var pieces vm.ListBuilder
	for at := index(s, between); at >= 0; at = index(s, between) {
		pieces.Add(vm.Intern(s[:at]))
		s = s[at+len(between):]
	}
	pieces.Add(vm.Intern(s))
	return vm.Unify(parts, pieces.End(vm.Nil()))
}

// atomicsToString is atomics_to_string(+Parts, -String): String is the atomic Parts in a row.
func atomicsToString(parts, s Word) bool { return vm.Unify(s, AsString.mustJoin(parts, "")) }

// atomicsJoin is atomics_to_string(+Parts, +Separator, -String): String is the
// atomic Parts with Separator between them.
func atomicsJoin(parts, separator, s Word) bool {
	return vm.Unify(s, AsString.mustJoin(parts, vm.Text(ofAtomic(separator, "text"))))
}

func (f Form) mustJoin(parts Word, between string) Word {
	if !join(parts, between) {
		vm.InstantiationError()
	}
	return f.Make(buffered())
}

// join fills the buffer, and reports false if it meets a variable.
func join(parts Word, between string) bool {
	vm.MustPartialList(parts)
	buffer.Truncate(0)
	for vm.IsCons(parts) {
		switch part := parts.Arg(0); {
		case isText(part):
			Append(&buffer, vm.Text(part))
		case part.IsNumber():
			vm.CheckPoint()
			arith.AppendNumber(&buffer, part)
		case part.IsVar():
			return false
		default:
			vm.TypeError("text", part)
		}
		if parts = parts.Arg(1); vm.IsCons(parts) && between != "" {
			Append(&buffer, between)
		}
	}
	return !parts.IsVar()
}
