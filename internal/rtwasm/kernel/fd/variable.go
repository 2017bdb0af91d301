package fd

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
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

// find returns the record of x, which is dereferenced and not an integer. A
// variable that has none gets unconstrained, which must not be changed.
//
//wasm:inline
func find(x Word) *variable {
	if vm.IsAttributed(x) {
		link := *vm.Attributes(x)
		if vm.IsAttribute(link) && *link.ArgCell(0) == vm.Atom("clpfd") && vm.Is(*link.ArgCell(1), "$fd", variableArity) {
			return mem.At[variable](link.ArgCell(1).Addr())
		}
	}
	return findSlowly(x)
}

var (
	integers      = [1]span{{inf(), sup()}}
	unconstrained = variable{domain: layout.Pointer(vm.Functor("domain", 2), mem.AddrOf(&integers))}
)

//wasm:noinline
func findSlowly(x Word) *variable {
	if !x.IsVar() {
		// The running built-in is no predicate that the program called, so it takes no blame.
		vm.Throw(vm.Term2("error", vm.Term2("type_error", vm.Atom("integer"), x), vm.NewVar()))
	}
	if attribute := vm.Attribute(x, vm.Atom("clpfd")); attribute != 0 {
		return variableAt(attribute)
	}
	return &unconstrained
}

// variableOf is find for a record that may be changed. A variable that had none
// moves, so dereference x again.
//
//wasm:noinline
func variableOf(x Word) *variable {
	v := find(x)
	if v == &unconstrained {
		attribute := newAttribute()
		vm.PutAttribute(x, vm.Atom("clpfd"), attribute)
		return variableAt(attribute)
	}
	return v
}

//wasm:noinline
func newAttribute() Word {
	attribute := vm.NewCompound(vm.Atom("$fd"), variableArity)
	v := variableAt(attribute)
	v.domain, v.drift = domain(integers[:]).term(), zero
	for e := range events {
		v.watchers[e] = vm.Nil()
	}
	return attribute
}

// The functions below take an integer or a variable, dereferenced or not.

//wasm:noinline
func domainOf(x Word) domain {
	if x = x.Deref(); x.IsInteger() {
		return domainAt(vm.Term2("domain", x, x))
	}
	return domainAt(find(x).domain)
}

//wasm:noinline
func boundsOf(x Word) span {
	if x = x.Deref(); x.IsInteger() {
		return span{x, x}
	}
	return domainAt(find(x).domain).bounds()
}

//wasm:noinline
func canBe(x, value Word) bool {
	if x = x.Deref(); x.IsInteger() {
		return equal(x, value)
	}
	return domainAt(find(x).domain).place(value) != none
}

func meets(x Word, d domain) bool { return len(intersection(domainOf(x), d)) != 0 }

// The next three functions narrow a domain, or set failed.

// clamp keeps x between lo and hi.
//
//wasm:noinline
func clamp(x, lo, hi Word) {
	if x = x.Deref(); x.IsInteger() {
		failed = failed || less(x, lo) || less(hi, x)
		return
	}
	d := domainAt(find(x).domain)
	if was := d.bounds(); !quickLess(was.lo, lo) && !quickLess(hi, was.hi) {
		return
	}
	for len(d) > 1 && quickLess(d[0].hi, lo) {
		d = d[1:]
	}
	for len(d) > 1 && quickLess(hi, d[len(d)-1].lo) {
		d = d[:len(d)-1]
	}
	lo, hi = greatest(lo, d[0].lo), least(hi, d[len(d)-1].hi)
	if quickLess(hi, lo) {
		failed = true
		return
	}
	term := d.term()
	*term.ArgCell(0), *term.ArgCell(2*len(d) - 1) = lo, hi
	change(x, term)
}

func confine(x Word, s span) { clamp(x, s.lo, s.hi) }
func atLeast(x, lo Word)     { clamp(x, lo, sup()) }
func atMost(x, hi Word)      { clamp(x, inf(), hi) }
func fix(x, value Word)      { clamp(x, value, value) }

// exclude keeps x from being value.
//
//wasm:noinline
func exclude(x, value Word) {
	if x = x.Deref(); x.IsInteger() {
		failed = failed || equal(x, value)
		return
	}
	d := domainAt(find(x).domain)
	at := d.place(value)
	if at == none {
		return
	}
	// The span that holds value gives way to those of its two sides that are not empty.
	s, count := d[at], len(d)-1
	hasBelow, hasAbove := quickLess(s.lo, value), quickLess(value, s.hi)
	if hasBelow {
		count++
	}
	if hasAbove {
		count++
	}
	term := newDomain(count)
	after := mem.Slice[span](term.Addr(), count)
	for i := range at {
		after[i] = d[i]
	}
	for i := at + 1; i < len(d); i++ {
		after[i+count-len(d)] = d[i]
	}
	if hasBelow {
		after[at] = span{s.lo, add(value, minusOne)}
	}
	if hasAbove {
		after[at+count-len(d)] = span{add(value, one), s.hi}
	}
	change(x, term)
}

// restrict keeps x within allowed.
//
//wasm:noinline
func restrict(x Word, allowed domain) {
	before := domainOf(x)
	if after := intersection(before, allowed); len(after) == 0 {
		failed = true
	} else if !after.equals(before) {
		change(x.Deref(), after.term())
	}
}

// change gives the variable x a smaller domain. Its watchers are queued first,
// so that unwinding cannot lose them.
//
//wasm:noinline
func change(x, term Word) {
	v := variableOf(x)
	x = x.Deref()
	was, now, e := domainAt(v.domain).bounds(), domainAt(term).bounds(), onBounds
	switch {
	case failed:
		return
	case equal(now.lo, now.hi):
		bind(x, v, now.lo)
		return
	case equal(now.lo, was.lo) && equal(now.hi, was.hi):
		e = onDomain
	case (isInfinite(now.lo) || isInfinite(now.hi)) && !v.mayDrift(now):
		e = events
	}
	if v.watchers[onBounds] != vm.Nil() || v.watchers[onDomain] != vm.Nil() {
		v.notify(e)
	}
	if hasOtherAttributes(x) {
		vm.NotifyConstrained(x)
		vm.Wake()
	}
	vm.Assign(&v.domain, term)
}

func hasOtherAttributes(x Word) bool { return vm.IsAttribute(*vm.Attributes(x).ArgCell(2)) }

// bind spares the call of the unify hook when nothing else waits on x.
func bind(x Word, v *variable, value Word) {
	if vm.AnyDeclared() || hasOtherAttributes(x) {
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
			vm.Charge(1)
		}
	}
	return n
}
