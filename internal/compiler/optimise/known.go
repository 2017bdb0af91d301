package optimise

import (
	"cmp"
	"slices"

	"github.com/plwasm/plwasm/internal/compiler/sam"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

// fact is what a register may hold, if it holds a term.
type fact struct {
	tags     sam.Tags
	key      layout.Key  // if it is known, and not that of a variable
	constant layout.Word // if it is known

	// New variables, in the sense of sam.ArgSet, are numbered from 1 as they are made.
	cell   int32 // the one that it is, if that is known
	before int32 // if not 0, it is none from this one on
}

const (
	bound    sam.Tags = 1 << layout.TagSlot // a reference to a bound variable
	anything          = sam.Nonvar | sam.Unbound | bound
)

func tagsOf(key layout.Key) sam.Tags { return 1 << (key & layout.TagMask) }

func (f fact) within(tags sam.Tags) fact {
	f.tags &= tags
	return f
}

func (f fact) or(other fact) fact {
	return fact{
		f.tags | other.tags, agreed(f.key, other.key), agreed(f.constant, other.constant),
		agreed(f.cell, other.cell), agreed(f.before, other.before),
	}
}

func agreed[T comparable](a, b T) (common T) {
	if a == b {
		return a
	}
	return common
}

// mayBe reports whether two unbound variables may be one.
func (f fact) mayBe(other fact) bool {
	if f.cell != 0 && other.cell != 0 {
		return f.cell == other.cell
	}
	return f.before == 0 || other.cell < f.before
}

// facts is what is known at one place, in the order of the registers.
type facts []entry

type entry struct {
	register int64
	fact
}

func (s facts) find(register int64) (at int, found bool) {
	return slices.BinarySearchFunc(s, register, func(e entry, register int64) int { return cmp.Compare(e.register, register) })
}

func (s facts) of(v sam.Value) fact {
	if v.Kind == sam.Term {
		return fact{tags: tagsOf(layout.Key(v.N)), key: layout.Key(v.N), constant: layout.Word(v.N)}
	}
	if at, found := s.find(v.N); found && v.Form == sam.Register {
		return s[at].fact
	}
	return fact{tags: anything}
}

func (s *facts) learn(v sam.Value, known fact) {
	if v.Form != sam.Register {
		return
	}
	if at, found := s.find(v.N); found {
		(*s)[at].fact = known
	} else if known != (fact{tags: anything}) {
		*s = slices.Insert(*s, at, entry{v.N, known})
	}
}

// or returns, in the room of s, what holds where two ways meet.
func (s facts) or(other facts) facts {
	common := s[:0]
	for _, e := range s {
		for len(other) > 0 && other[0].register < e.register {
			other = other[1:]
		}
		if len(other) > 0 && other[0].register == e.register {
			common = append(common, entry{e.register, e.or(other[0].fact)})
		}
	}
	return common
}

// forgetUnbound follows an instruction that binds a variable of which so much is known.
func (s facts) forgetUnbound(variable fact) {
	for i, known := range s {
		if known.tags&sam.Unbound != 0 && known.constant == 0 && variable.mayBe(known.fact) {
			s[i].fact = fact{tags: known.tags | bound, key: known.key}
		}
	}
}

// forgetNew follows a change to the boundary below which bindings are trailed.
func (s facts) forgetNew() {
	for i := range s {
		s[i].cell = 0
	}
}

func (s facts) newAmong(args []sam.Value) (set sam.ArgSet) {
	for i, arg := range args {
		cell := s.of(arg).cell
		if cell != 0 && !slices.ContainsFunc(args[:i], func(other sam.Value) bool { return s.of(other).cell == cell }) {
			set |= 1 << i
		}
	}
	return set
}
