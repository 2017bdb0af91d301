package coroutine

import "github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"

func init() {
	vm.Define2("init_suspension_list", initList)
	vm.Define3("enter_suspension_list", enterList)
	vm.Define4("merge_suspension_lists", mergeLists)
	vm.Define2("schedule_suspensions", scheduleList)
	vm.Define1("schedule_woken", scheduleWoken)
	vm.Define3("insert_suspension", insertSuspension)
	vm.Define4("insert_suspension", insertSuspensionIn)
	vm.Define1("notify_constrained", notifyConstrained)
	vm.MakesAttributes("insert_suspension", 3)
	vm.MakesAttributes("insert_suspension", 4)
}

// listCell returns the cell of the suspension list at a position in a structure.
func listCell(position, structure Word) *Word {
	if !structure.IsCompound() {
		vm.Expected("compound", structure)
	}
	n := vm.MustInt(position)
	if n < 1 || n > int64(structure.Arity()) {
		vm.DomainError("argument_position", position)
	}
	cell := structure.ArgCell(int(n - 1))
	mustSuspensionList(cell.Deref())
	return cell
}

func mustSuspensionList(list Word) {
	if !list.IsVar() && !vm.IsCons(list) && list != vm.Nil() {
		vm.TypeError("list", list)
	}
}

// initList is init_suspension_list(+Position, +Structure): that argument of Structure is an empty suspension list.
func initList(position, structure Word) bool {
	vm.Assign(listCell(position, structure), vm.Nil())
	return true
}

// enterList is enter_suspension_list(+Position, +Structure, +Suspension): adds Suspension to
// the list in that argument of Structure. An unbound argument is an empty list.
func enterList(position, structure, s Word) bool {
	vm.Enlist(listCell(position, structure), mustSuspension(s))
	return true
}

// mergeLists is merge_suspension_lists(+Position1, +Structure1, +Position2, +Structure2): adds the first list to the second.
func mergeLists(fromPosition, from, intoPosition, into Word) bool {
	if source, target := listCell(fromPosition, from), listCell(intoPosition, into); source != target {
		vm.MergeLists(*source, target)
	}
	return true
}

// scheduleList is schedule_suspensions(+Position, +Structure): the sleeping suspensions in
// that argument of Structure are woken, and run at the next wake/0.
func scheduleList(position, structure Word) bool {
	vm.ScheduleList(listCell(position, structure))
	return true
}

// scheduleWoken is schedule_woken(?List): the sleeping suspensions in List are woken, and run at the next wake/0.
func scheduleWoken(list Word) bool {
	mustSuspensionList(list)
	vm.ScheduleAll(list)
	return true
}

// insertSuspension is insert_suspension(@Term, +Suspension, +Position): as insert_suspension/4,
// for the attribute that is named after the calling module.
func insertSuspension(t, s, position Word) bool {
	return insertSuspensionIn(t, s, position, vm.Context())
}

// insertSuspensionIn is insert_suspension(@Term, +Suspension, +Position, +Name): adds Suspension
// to the list at Position in the attribute Name of each variable of Term that has it. Any
// variable can have the attribute suspend, whose lists are inst, constrained and bound.
func insertSuspensionIn(t, suspension, position, name Word) bool {
	s := mustSuspension(suspension)
	if vm.MustAtom(name) == vm.Atom("suspend") {
		when := vm.Condition(min(vm.MustNatural(position), 4) - 1)
		if when < vm.Inst || when > vm.Bound {
			vm.DomainError("argument_position", position)
		}
		suspendOnAll(t, when, s)
		return true
	}
	walk := vm.Vars(t)
	for v := walk.Next(); v != 0; v = walk.Next() {
		if attribute := vm.Attribute(v, name); attribute != 0 && !attribute.IsVar() {
			vm.Enlist(listCell(position, attribute), s)
		}
	}
	return true
}

func suspendOnAll(t Word, when vm.Condition, s vm.Suspension) {
	if t.IsVar() {
		vm.SuspendOn(t, when, s)
		return
	}
	walk := vm.Vars(t)
	for v := walk.Next(); v != 0; v = walk.Next() {
		vm.SuspendOn(v, when, s)
	}
}

// notifyConstrained is notify_constrained(@Var): the suspensions that wait for Var to be
// constrained are woken, and run at the next wake/0.
func notifyConstrained(v Word) bool {
	vm.NotifyConstrained(v)
	return true
}
