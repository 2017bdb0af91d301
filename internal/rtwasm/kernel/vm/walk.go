package vm

// TermWalk goes through the subterms that its user enters, from left to right.
// It uses Work, and is a walk: on a cyclic term, its user must ask Revisited.
type TermWalk struct{ base int }

// Subterms starts a TermWalk.
func Subterms() TermWalk {
	BeginWalk()
	return TermWalk{Work.Len()}
}

// Enter schedules the arguments of a compound term.
func (TermWalk) Enter(t Word) { pushArgs(t) }

// Next returns the next subterm, dereferenced, or 0 at the end.
func (w TermWalk) Next() Word {
	if Work.Len() == w.base {
		return 0
	}
	CheckPoint()
	return nextArg().Deref()
}

// Stop ends the walk early.
func (w TermWalk) Stop() { Work.Truncate(w.base) }
