package fd

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
)

// occurs propagates occurs(Xs, Value, Count): so many of Xs equal Value.
func occurs(list, value, count Word) bool {
	var certain, possible int64
	for rest := list; vm.IsCons(rest); rest = rest.ArgCell(1).Deref() {
		vm.CheckPoint()
		if x := rest.ArgCell(0).Deref(); canBe(x, value) {
			if possible++; !x.IsVar() {
				certain++
			}
		}
	}
	clamp(count, vm.Int(certain), vm.Int(possible))
	count = count.Deref()
	if count != vm.Int(certain) && count != vm.Int(possible) {
		return false
	}
	for ; vm.IsCons(list); list = list.Arg(1) {
		switch x := list.Arg(0); {
		case !x.IsVar():
		case count == vm.Int(certain):
			exclude(x, value)
		case canBe(x, value):
			fix(x, value)
		}
	}
	return certain == possible
}

// element propagates element(Index, Xs, Value): argument Index of the term Xs is Value.
func element(index, xs, value Word) bool {
	if clamp(index, one, vm.Int(int64(xs.Arity()))); failed {
		return false
	}
	if index.IsInt() {
		x := xs.Arg(int(index.Int()) - 1)
		restrict(value, domainOf(x))
		restrict(x, domainOf(value))
		return x.IsInteger()
	}
	// Domains stay as they are on the heap, so this loop may narrow index as it goes.
	for _, s := range domainOf(index) {
		for i := s.lo.Int(); i <= s.hi.Int(); i++ {
			vm.CheckPoint()
			if d := domainOf(xs.Arg(int(i) - 1)); meets(value, d) {
				gatherAll(d)
			} else {
				exclude(index, vm.Int(i))
			}
		}
	}
	restrict(value, union())
	return false
}

// table propagates table(Tuple, Rows): the term Tuple is one of a list of terms. Rows
// that no longer fit leave the list.
func table(tuple Word, rows *Word) bool {
	var kept vm.ListBuilder
	start, count, dropped, known := vm.H, 0, false, true
	for _, x := range tuple.Args() {
		known = known && x.Deref().IsInteger()
	}
	for list := rows.Deref(); vm.IsCons(list); list = list.Arg(1) {
		if fits(tuple, list.Arg(0)) {
			kept.Add(list.Arg(0))
			count++
		} else {
			dropped = true
		}
	}
	if dropped {
		vm.Assign(rows, kept.End(vm.Nil()))
	} else {
		vm.H = start
	}
	if count == 0 {
		failed = true
	}
	for column, x := range tuple.Args() {
		if x.Deref().IsVar() {
			for list := rows.Deref(); vm.IsCons(list); list = list.Arg(1) {
				gather(list.Arg(0).Arg(column), list.Arg(0).Arg(column))
			}
			restrict(x, union())
		}
	}
	return known
}

func fits(tuple, row Word) bool {
	if row.Arity() != tuple.Arity() {
		return false
	}
	for column, x := range tuple.Args() {
		vm.CheckPoint()
		if !canBe(x, row.ArgCell(column).Deref()) {
			return false
		}
	}
	return true
}

// task is what is certain of a task(Start, Duration, End, Use, Name).
type task struct {
	start, end    Word // the variables
	duration, use Word // at least
	from, until   Word // it runs then, wherever it is put
}

var (
	tasks arena.Vector[task]

	// profile holds times, ascending, in lo. In hi is the certain use from then on.
	profile arena.Vector[span]
)

func init() {
	tasks.Scratch()
	profile.Scratch()
}

// cumulative propagates cumulative(Tasks, Limit): the tasks never use more than Limit
// at once. It moves each task clear of the times that the others are sure to fill.
func cumulative(list, limit Word) bool {
	known := readTasks(list)
	steps := profile.Items()
	sortByLo(steps)
	for i := 1; i < len(steps); i++ {
		if less(steps[i-1].lo, steps[i].lo) {
			atLeast(limit, steps[i-1].hi)
		}
		steps[i].hi = add(steps[i].hi, steps[i-1].hi)
	}
	most := boundsOf(limit).hi
	for i := range tasks.Len() {
		vm.CheckPoints(int32(len(steps)))
		if t := tasks.At(i); t.start.IsVar() || t.end.IsVar() {
			t.avoid(steps, subtract(most, t.use))
		}
	}
	return known
}

// readTasks puts the changes of use in profile, and reports whether the tasks are known.
func readTasks(list Word) (known bool) {
	tasks.Truncate(0)
	profile.Truncate(0)
	for known = true; vm.IsCons(list); list = list.Arg(1) {
		vm.CheckPoints(2)
		term := list.Arg(0)
		start, end, use := term.Arg(0), term.Arg(2), term.Arg(3)
		known = known && start.IsInteger() && end.IsInteger() && use.IsInteger()
		t := task{start, end, boundsOf(term.Arg(1)).lo, boundsOf(use).lo, boundsOf(start).hi, boundsOf(end).lo}
		if tasks.Push(t); less(t.from, t.until) {
			profile.Push(span{t.from, t.use})
			profile.Push(span{t.until, negate(t.use)})
		}
	}
	return known
}

// avoid keeps t from the times at which the others use more than room.
func (t *task) avoid(steps []span, room Word) {
	earliest, latest := boundsOf(t.start).lo, boundsOf(t.end).hi
	for i := 1; i < len(steps); i++ {
		if s := steps[i-1:]; t.clashes(s, room) && less(earliest, s[1].lo) && less(s[0].lo, add(earliest, t.duration)) {
			earliest = s[1].lo
		}
		if s := steps[len(steps)-1-i:]; t.clashes(s, room) && less(s[0].lo, latest) && less(subtract(latest, t.duration), s[1].lo) {
			latest = s[0].lo
		}
	}
	atLeast(t.start, earliest)
	atMost(t.end, latest)
}

// clashes reports whether the first step is too high for t, and not one that t itself is part of.
//
//wasm:noinline
func (t *task) clashes(steps []span, room Word) bool {
	from := steps[0].lo
	return quickLess(room, steps[0].hi) && less(from, steps[1].lo) && (less(from, t.from) || !less(from, t.until))
}
