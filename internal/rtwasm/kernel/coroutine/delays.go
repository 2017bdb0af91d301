package coroutine

import "github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"

func init() {
	vm.Define2("freeze", freeze)
	vm.Define2("dif", dif)
	vm.Define2("$prompt_suspension", makePrompt)
	vm.Define2("$first_variable", firstVariable)
	vm.Define2("$open_part", findOpenPart)
	vm.Define3("$await_ground", awaitGround)
	vm.Define3("$suspend_on_unifier", suspendOnUnifier)
	vm.MakesAttributes("freeze", 2)
	vm.MakesAttributes("dif", 2)
	vm.MakesAttributes("$suspend_on_unifier", 3)
}

// freeze is freeze(@Var, :Goal): calls Goal as soon as Var is not a variable.
func freeze(v, goal Word) bool {
	if v.IsVar() {
		reserveWaits(1)
		module, plain := unqualified(goal)
		vm.Freeze(v, module, plain)
	} else {
		vm.Then(vm.Context(), goal)
	}
	return true
}

// reserveWaits makes room for a suspension that waits on n variables, so that
// starting the built-in again does not make a second one.
//
//wasm:inline
func reserveWaits(n int) {
	const cellsEach = 32
	vm.Reserve(uint64(n+1) * cellsEach)
	vm.ReserveAttributed(uint32(n))
}

//wasm:inline
func unqualified(goal Word) (module, plain Word) {
	if vm.Is(goal, ":", 2) {
		return vm.StripModule(vm.Context(), goal)
	}
	return vm.Context(), goal
}

// makePrompt is '$prompt_suspension'(:Goal, -Suspension): make_suspension/3 for a goal that wakes as those of freeze/2 do.
func makePrompt(goal, s Word) bool {
	module, plain := unqualified(goal)
	return vm.Unify(s, Word(vm.NewSuspension(module, plain, vm.Prompt)))
}

// firstVariable is '$first_variable'(@Term, -Var), and fails for a ground term.
func firstVariable(t, v Word) bool {
	first := firstVariableOf(t)
	return first != 0 && vm.Unify(v, first)
}

func firstVariableOf(t Word) Word {
	if t.IsVar() {
		return t
	}
	walk := vm.Vars(t)
	first := walk.Next()
	walk.Stop()
	return first
}

// openPart returns t without the ground front of a list, so that waiting on a list which fills up takes linear time.
// The term must not be ground.
func openPart(t Word) Word {
	for vm.IsCons(t) && vm.Ground(t.Arg(0)) {
		vm.CheckPoint()
		t = t.Arg(1)
	}
	return t
}

// findOpenPart is '$open_part'(@Term, -Part): Part has all the variables of Term. It fails if there are none.
func findOpenPart(t, part Word) bool { return !vm.Ground(t) && vm.Unify(part, openPart(t)) }

// awaitGround is '$await_ground'(@Term, +Goal, -Waits): Waits is false if Term is ground. Otherwise
// it is true, and the caller's retry(ground(Part), Goal) waits for a variable of the open Part of Term.
func awaitGround(t, goal, waits Word) bool {
	first := firstVariableOf(t)
	if first != 0 {
		retry := vm.Term2("retry", vm.Term1("ground", openPart(t)), goal)
		reserveWaits(1)
		vm.Freeze(first, vm.Context(), retry)
	}
	return vm.Unify(waits, vm.Bool(first != 0))
}

// Two terms cannot become identical until every binding of their unifier has
// been made, so it is enough to watch some. Watching more than one notices
// sooner that the terms have come to differ.
const watchedBindings = 16

// watched holds the variables of the last bindings of a unifier.
var watched struct {
	vars  [2 * watchedBindings]Word
	count int
}

// watchUnifier fills watched, and reports whether two terms unify.
func watchUnifier(a, b Word) bool {
	switch watched.count = 0; {
	case a == b:
		return true
	case a.IsVar() && !b.IsVar():
		watch(a)
		return true
	case b.IsVar() && !a.IsVar():
		watch(b)
		return true
	case a.Key() != b.Key():
		return false
	}
	vm.BeginTrial()
	unifies, bindings := vm.Unify(a, b), vm.TrialBindings()
	for _, v := range bindings[max(len(bindings)-watchedBindings, 0):] {
		watch(v)
		if value := *v.ArgCell(0); value.IsVar() {
			watch(value)
		}
	}
	vm.EndTrial()
	return unifies
}

func watch(v Word) {
	watched.vars[watched.count] = v
	watched.count++
}

func suspendOnWatched(s vm.Suspension) {
	for _, v := range watched.vars[:watched.count] {
		vm.SuspendOn(v.Deref(), vm.Bound, s)
	}
}

// dif is dif(@A, @B): A and B are different terms, and no later binding may make them identical.
func dif(a, b Word) bool {
	if !watchUnifier(a, b) {
		return true
	}
	if watched.count == 0 {
		return false
	}
	reserveWaits(watched.count)
	suspendOnWatched(vm.NewSuspension(vm.Atom("system"), vm.Term2("dif", a, b), vm.Prompt))
	return true
}

// suspendOnUnifier is '$suspend_on_unifier'(@A, @B, +Suspension): Suspension wakes before A and B can become identical.
func suspendOnUnifier(a, b, suspension Word) bool {
	if s := mustSuspension(suspension); watchUnifier(a, b) {
		suspendOnWatched(s)
	}
	return true
}
