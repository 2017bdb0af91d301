package fd

import "github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"

// The library checks the arguments of these built-ins, except that a term in
// place of a variable is a type error here.
func init() {
	vm.Define4("$fd_clamp", clampBuiltin)
	vm.Define3("$fd_exclude", excludeBuiltin)
	vm.Define3("$fd_restrict", restrictBuiltin)
	vm.Define3("$fd_watch", watchBuiltin)
	vm.Define2("$fd_run", run)
	vm.Define1("$fd_resume", resume)
	vm.Define3("$fd_unified", unified)
	vm.Define3("$fd_bounds", bounds)
	vm.Define3("$fd_measure", measureBuiltin)
	vm.Define2("$fd_spans", spans)
	vm.Define4("$fd_select", selectVariable)
	vm.MakesAttributes("$fd_clamp", 4)
	vm.MakesAttributes("$fd_restrict", 3)
	vm.MakesAttributes("$fd_watch", 3)
}

// clampBuiltin is '$fd_clamp'(?X, +Lo, +Hi, -Agenda): X lies between the bounds.
func clampBuiltin(x, lo, hi, handle Word) bool {
	begin(handle)
	clamp(x, lo, hi)
	return settle(handle)
}

// excludeBuiltin is '$fd_exclude'(?X, +Value, -Agenda): X is not Value.
func excludeBuiltin(x, value, handle Word) bool {
	begin(handle)
	exclude(x, value)
	return settle(handle)
}

// restrictBuiltin is '$fd_restrict'(+Xs, +Spans, -Agenda): each of Xs lies in one of a list of Lo-Hi.
func restrictBuiltin(xs, list, handle Word) bool {
	begin(handle)
	gatherList(list)
	for allowed := union(); vm.IsCons(xs); xs = xs.Arg(1) {
		if restrict(xs.Arg(0), allowed); xs.Arg(0).IsVar() {
			variableOf(xs.Arg(0)) // even inf..sup says that it is an integer
		}
	}
	return settle(handle)
}

// watchBuiltin is '$fd_watch'(+Xs, +Event, +Propagator): a change of value, bounds or domain in Xs will run it.
func watchBuiltin(xs, name, p Word) bool {
	e := onDomain
	switch name {
	case vm.Atom("value"):
		e = onValue
	case vm.Atom("bounds"):
		e = onBounds
	}
	for ; vm.IsCons(xs); xs = xs.Arg(1) {
		vm.CheckPoint()
		watch(xs.Arg(0), e, p)
	}
	return true
}

// run is '$fd_run'(+Propagator, -Agenda): runs it, and all that it wakes.
func run(p, handle Word) bool {
	begin(handle)
	if !propagatorAt(p).isDead() {
		schedule(p)
	}
	return settle(handle)
}

// resume is '$fd_resume'(+Agenda): goes on with a long propagation.
func resume(handle Word) bool {
	begin(handle)
	return settle(handle)
}

// unified is '$fd_unified'(+Attribute, ?Other, -Agenda): the variable that had Attribute is now Other.
func unified(attribute, other, handle Word) bool {
	v := variableAt(attribute)
	begin(handle)
	if other.IsInteger() {
		failed = domainAt(v.domain).place(other) == none
	} else {
		// Even with no change of domain, a propagator may now see one variable twice.
		variableOf(other).notify(onValue)
		for e := range events {
			for list := v.watchers[e]; vm.IsCons(list); list = list.Arg(1) {
				watch(other.Deref(), e, list.Arg(0))
			}
		}
		restrict(other, domainAt(v.domain))
	}
	v.notify(onValue)
	return settle(handle)
}

// bounds is '$fd_bounds'(?X, -Lo, -Hi): the least and greatest values of X.
func bounds(x, lo, hi Word) bool {
	s := boundsOf(x)
	return vm.Unify(lo, s.lo) && vm.Unify(hi, s.hi)
}

// spans is '$fd_spans'(?X, -Spans): the domain of X as a list of Lo-Hi.
func spans(x, list Word) bool {
	var result vm.ListBuilder
	for _, s := range domainOf(x) {
		vm.CheckPoint()
		result.Add(vm.Term2("-", s.lo, s.hi))
	}
	return vm.Unify(list, result.End(vm.Nil()))
}

// measureBuiltin is '$fd_measure'(+What, ?X, -Measure): the size or the degree of X.
func measureBuiltin(what, x, result Word) bool { return vm.Unify(result, measure(what, x)) }

// measure returns what the labeling option of this name wants least of.
//
//wasm:noinline
func measure(what, x Word) Word {
	switch what {
	case vm.Atom("min"):
		return boundsOf(x).lo
	case vm.Atom("max"):
		return negate(boundsOf(x).hi)
	case vm.Atom("degree"):
		return vm.Int(variableOf(x).degree())
	}
	return domainOf(x).size()
}

// selectVariable is '$fd_select'(+Option, +Xs, -X, -Rest): X is the variable to label
// next, and Rest is Xs from its first variable on. If there is none, Rest is [].
func selectVariable(option, xs, chosen, rest Word) bool {
	for vm.IsCons(xs) && !xs.Arg(0).IsVar() {
		vm.CheckPoint()
		xs = xs.Arg(1)
	}
	best, lowest := vm.Nil(), sup()
	for list := xs; vm.IsCons(list); list = list.Arg(1) {
		vm.CheckPoint()
		x := list.Arg(0)
		if option == vm.Atom("leftmost") {
			best = x
			break
		}
		if !x.IsVar() {
			continue
		}
		m := measure(option, x)
		if less(m, lowest) || option == vm.Atom("ffc") && equal(m, lowest) && isBusier(x, best) {
			best, lowest = x, m
		}
	}
	return vm.Unify(chosen, best) && vm.Unify(rest, xs)
}

func isBusier(x, y Word) bool {
	return less(measure(vm.Atom("degree"), y), measure(vm.Atom("degree"), x))
}
