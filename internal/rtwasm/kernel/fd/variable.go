package fd

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// event is a kind of change to a domain. Each implies the later ones.
type event int

const (
	onValue event = iota
	onBounds
	onDomain
	events
)

// variable lies over the attribute clpfd, a term '$fd'/5.
type variable struct {
	domain   Word
	watchers [events]Word // lists of propagators
	drift    Word         // see mayDrift
}

const variableArity = 5

func variableAt(attribute Word) *variable {
	if !vm.Is(attribute, "$fd", variableArity) {
		vm.TypeError("clpfd_attribute", attribute)
	}
	return mem.At[variable](attribute.Addr())
}

// variableOf returns the record of x, which is dereferenced and not an integer.
// A variable that has none gets one, and so moves: dereference x again.
//
//wasm:noinline
func variableOf(x Word) *variable {
	if !x.IsVar() {
		vm.TypeError("integer", x)
	}
	attribute := vm.Attribute(x, vm.Atom("clpfd"))
	if attribute == 0 {
		attribute = newAttribute()
		vm.PutAttribute(x, vm.Atom("clpfd"), attribute)
	}
	return variableAt(attribute)
}

//wasm:noinline
func newAttribute() Word {
	attribute := vm.NewCompound(vm.Atom("$fd"), variableArity)
	v := variableAt(attribute)
	v.domain, v.drift = integers.term(), zero
	for e := range events {
		v.watchers[e] = vm.Nil()
	}
	return attribute
}

var integers = domain{{inf(), sup()}}

// openDomain returns the domain of x, which is dereferenced and not an integer.
//
//wasm:noinline
func openDomain(x Word) domain {
	if attribute := vm.Attribute(x, vm.Atom("clpfd")); attribute != 0 {
		return domainAt(variableAt(attribute).domain)
	}
	if !x.IsVar() {
		vm.TypeError("integer", x)
	}
	return integers
}

// The functions below take an integer or a variable, dereferenced or not.

//wasm:noinline
func domainOf(x Word) domain {
	if x = x.Deref(); x.IsInteger() {
		return domainAt(vm.Term2("domain", x, x))
	}
	return openDomain(x)
}

//wasm:noinline
func boundsOf(x Word) span {
	if x = x.Deref(); x.IsInteger() {
		return span{x, x}
	}
	return openDomain(x).bounds()
}

//wasm:noinline
func canBe(x, value Word) bool {
	if x = x.Deref(); x.IsInteger() {
		return equal(x, value)
	}
	return openDomain(x).has(value)
}

func meets(x Word, d domain) bool { return len(intersection(domainOf(x), d)) != 0 }

// clamp keeps x between lo and hi.
//
//wasm:noinline
func clamp(x, lo, hi Word) {
	if now := boundsOf(x); less(now.lo, lo) || less(hi, now.hi) {
		restrict(x, domain{{lo, hi}})
	}
}

func confine(x Word, s span) { clamp(x, s.lo, s.hi) }
func atLeast(x, lo Word)     { clamp(x, lo, sup()) }
func atMost(x, hi Word)      { clamp(x, inf(), hi) }
func fix(x, value Word)      { clamp(x, value, value) }

//wasm:noinline
func exclude(x, value Word) {
	if canBe(x, value) {
		restrict(x, domain{{inf(), add(value, minusOne)}, {add(value, one), sup()}})
	}
}

// restrict keeps x within allowed. It is the one place where a domain changes.
// Watchers are queued first, so that unwinding cannot lose them.
//
//wasm:noinline
func restrict(x Word, allowed domain) {
	before := domainOf(x)
	after := intersection(before, allowed)
	if len(after) == 0 {
		failed = true
	}
	if failed || after.equals(before) {
		return
	}
	v, was, now := variableOf(x.Deref()), before.bounds(), after.bounds()
	x = x.Deref()
	switch {
	case equal(now.lo, now.hi):
		bind(x, v, now.lo)
		return
	case equal(now.lo, was.lo) && equal(now.hi, was.hi):
		v.notify(onDomain)
	case !isInfinite(now.lo) && !isInfinite(now.hi) || v.mayDrift(now):
		v.notify(onBounds)
	}
	vm.NotifyConstrained(x)
	vm.Assign(&v.domain, after.term())
}

// bind spares the call of the unify hook when nothing else waits on x.
func bind(x Word, v *variable, value Word) {
	if vm.AnyDeclared() || vm.IsAttribute(*vm.Attributes(x).ArgCell(2)) {
		if vm.Unify(x, value); x.Deref() != x {
			v.notify(onValue)
		}
		return
	}
	v.notify(onValue)
	vm.ReserveTrail()
	vm.BindQuietly(x, value)
}

// maxDrift is how often one propagation passes on a new bound of an infinite domain.
const maxDrift = 32

// mayDrift counts a change to an infinite domain, and reports whether to pass it
// on. Otherwise X #> Y, Y #> X, X #> 0 would never end. No wrong answer follows,
// since every propagator still runs when its variables are bound.
func (v *variable) mayDrift(now span) bool {
	first := agenda.number.Int() * maxDrift
	count := max(v.drift.Int()-first, 0) + 1
	if now.lo.IsBox() || now.hi.IsBox() { // these may double in length each time
		count += maxDrift / 8
	}
	if count >= maxDrift {
		return false
	}
	v.drift = vm.Int(first + count)
	return true
}

// watch has p run after each change to x of this kind.
//
//wasm:noinline
func watch(x Word, e event, p Word) {
	if !x.IsInteger() {
		list := &variableOf(x).watchers[e]
		vm.Assign(list, vm.Cons(p, *list))
	}
}

// degree counts the propagators on v that are still at work.
func (v *variable) degree() (n int64) {
	for e := range events {
		for list := v.watchers[e]; vm.IsCons(list); list = *list.ArgCell(1) {
			if !propagatorAt(*list.ArgCell(0)).isDead() {
				n++
			}
		}
	}
	return n
}
