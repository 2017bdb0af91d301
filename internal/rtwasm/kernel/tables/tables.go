// Package tables keeps the calls and answers of tabled predicates in tries, and
// knows when a table is complete. library(tabling) runs the clauses.
//
// One trie holds every call variant, and each table has a trie of answers, which
// are also chained in order of arrival. An answer is a key, then the values of
// the moded arguments if there are any; of those with one key, the newest counts.
//
// A table is pending from when its clauses first run until it is complete. A call
// that meets a pending table joins all that were begun since into one component,
// as in Gabow's algorithm for strongly connected components. The component's oldest
// table, its leader, runs pass after pass until no call has missed an answer.
package tables

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

// Word is a Prolog term.
type Word = layout.Word

type table struct {
	call, root, last nodeID
	place            int32 // its index in pending, or one of the states below
	ranDry           bool  // in this pass, a call has come to the end of its answers
}

const (
	idle     = -1 // its clauses must run, though it may have answers from an earlier pass
	complete = -2
)

// A component is the pending tables from place on, up to the next component.
type component struct {
	place     int32
	hasCycle  bool
	passStart int64 // the count of misses when the leader's pass began
}

const callRoot nodeID = 1

var (
	tables     arena.Vector[table] // table 0 is none
	pending    arena.Vector[int32]
	components arena.Vector[component]

	// misses counts the answers that came too late for some call.
	misses int64

	// settled is how many nodes and tables there were when none was last pending.
	settled struct{ nodes, tables int }

	// generation counts abolitions, so that a handle from before one is known.
	generation int64
)

func init() {
	vm.Define3("$table", findTable)
	vm.Define1("$begin_table", beginTable)
	vm.Define1("$end_pass", endPass)
	vm.Define1("$abandon_table", abandonTable)
	vm.Define3("$add_answer", addAnswer)
	vm.Define3("$kept_values", keptValues)
	vm.Define4("$next_answer", nextAnswer)
	vm.Define0("abolish_all_tables", abolishAll)
}

// Incomplete returns the number of tables whose evaluation has begun and not ended.
func Incomplete() int { return pending.Len() }

// Prolog holds a table by the handle of its root, and a place among its answers by that of the answer.
func handleOf(n nodeID) Word { return vm.Int(generation<<32 | int64(n)) }

func nodeOf(handle Word) nodeID {
	n := nodeID(vm.MustInt(handle))
	if handle != handleOf(n) || n <= 0 || int(n) >= nodes.Len() {
		vm.PermissionError("access", "abolished_table", handle)
	}
	return n
}

func tableAt(root nodeID) *table { return tables.At(int(root.at().link)) }

// findTable is '$table'(+Goal, -Table, -State): Table is that of Goal's variants,
// and State is idle, pending or complete. The caller depends on a pending one.
func findTable(goal, handle, state Word) bool {
	spell(goal)
	path := takeSpelling(3)
	tables.Reserve(2)
	if tables.Len() == 0 {
		tables.Push(table{})
		newNode(0, 0)
		newNode(0, 0) // callRoot
	}
	if pending.Len() == 0 {
		settled.nodes, settled.tables = nodes.Len(), tables.Len()
	}
	call := descend(callRoot, path)
	if call.at().link == 0 {
		root := newNode(0, 0)
		call.at().link, root.at().link = int32(tables.Len()), int32(tables.Len())
		tables.Push(table{call: call, root: root, last: root, place: idle})
	}
	found, name := tableAt(call), vm.Atom("idle")
	if found.place == complete {
		name = vm.Atom("complete")
	} else if found.place != idle {
		name = vm.Atom("pending")
		for components.Last().place > found.place {
			components.Truncate(components.Len() - 1)
		}
		components.Last().hasCycle = true
	}
	return vm.Unify(handle, handleOf(found.root)) && vm.Unify(state, name)
}

// beginTable is '$begin_table'(+Table): an idle table's clauses are about to run.
func beginTable(handle Word) bool {
	root, place := nodeOf(handle), int32(pending.Len())
	pending.Reserve(1)
	components.Push(component{place: place, passStart: misses})
	pending.Push(root.at().link)
	tableAt(root).place, tableAt(root).ranDry = place, false
	return true
}

// endPass is '$end_pass'(+Table): its clauses have run. Fails if they must run again.
func endPass(handle Word) bool {
	ended := tableAt(nodeOf(handle))
	place, own := ended.place, components.Last()
	switch {
	case own.place != place: // an older table leads
	case own.hasCycle && own.passStart != misses:
		own.hasCycle, own.passStart, ended.ranDry = false, misses, false
		settle(place+1, idle)
		return false
	default:
		settle(place, complete)
	}
	return true
}

// settle gives a state to the pending tables from place on.
func settle(place, state int32) {
	for pending.Len() > int(place) {
		tables.At(int(pending.Pop())).place = state
	}
	for components.Len() > 0 && components.Last().place >= place {
		components.Truncate(components.Len() - 1)
	}
}

// abandonTable is '$abandon_table'(+Table): forgets a table whose clauses threw,
// and those pending since. The outermost takes with it all that it had made.
func abandonTable(handle Word) bool {
	place := tableAt(nodeOf(handle)).place
	if place < 0 {
		return true
	}
	for _, index := range pending.Items()[place:] {
		tables.At(int(index)).call.at().link = 0
	}
	settle(place, idle)
	if place > 0 {
		return true
	}
	if settled.tables == 1 {
		return abolishAll()
	}
	for i := 1; i < tables.Len(); i++ {
		if t := tables.At(i); t.call != 0 && (i >= settled.tables || t.place != complete) {
			if t.call.at().link == int32(i) {
				t.call.at().link = 0
			}
			t.call = 0
		}
	}
	tables.Truncate(settled.tables)
	dropNodes(settled.nodes)
	return true
}

// addAnswer is '$add_answer'(+Table, +Key, +Values): makes Values, [] if there are
// no modes, the answer for Key. Fails if it is or has been that already.
func addAnswer(handle, key, values Word) bool {
	root := nodeOf(handle)
	spell(key)
	keyLength := spelling.Len()
	if values != vm.Nil() {
		spell(values)
	}
	for _, v := range vm.MarkedVars() {
		if vm.IsAttributed(v) { // its constraints would be lost
			vm.TypeError("free_of_attvar", key)
		}
	}
	path := takeSpelling(0)
	keyNode := descend(root, path[:keyLength])
	answer := descend(keyNode, path[keyLength:])
	if answer.at().link != 0 {
		return false
	}
	answer.at().link, keyNode.at().link = int32(keyNode), int32(answer)
	owner := tableAt(root)
	owner.last.at().next, owner.last = answer, answer
	if owner.ranDry {
		misses++
	}
	return true
}

// keptValues is '$kept_values'(+Table, +Key, -Values): the moded answer for Key.
func keptValues(handle, key, values Word) bool {
	root := nodeOf(handle)
	spell(key)
	answer := nodeID(descend(root, takeSpelling(0)).at().link)
	if answer == 0 {
		return false
	}
	rebuild(answer)
	return unifyAnswer(key, values)
}

// nextAnswer is '$next_answer'(+Place0, ?Key, ?Values, -Place): the answer after
// Place0, which is at first the table. Place is `last` if no other can follow.
func nextAnswer(from, key, values, to Word) bool {
	current := nodeOf(from)
	answer := following(current)
	if answer == 0 {
		tableAt(rootOf(current)).ranDry = true
		return false
	}
	place := handleOf(answer)
	if tableAt(rebuild(answer)).place == complete && following(answer) == 0 {
		place = vm.Atom("last")
	}
	return unifyAnswer(key, values) && vm.Unify(to, place)
}

// following skips the answers that newer ones have replaced.
func following(n nodeID) nodeID {
	n = n.at().next
	for n != 0 && nodeID(n.at().link).at().link != int32(n) {
		n = n.at().next
	}
	return n
}

func unifyAnswer(key, values Word) bool {
	storedKey, storedValues := operands.Pop(), vm.Nil()
	if operands.Len() > 0 {
		storedValues = operands.Pop()
	}
	return vm.Unify(key, storedKey) && vm.Unify(values, storedValues)
}

// abolishAll is abolish_all_tables: forgets the answers of every tabled predicate,
// as is needed when what they depend on has changed. It is a permission error
// while a table is being filled, and so is backtracking into a forgotten table.
func abolishAll() bool {
	if pending.Len() > 0 {
		vm.PermissionError("abolish", "incomplete_table", handleOf(tables.At(int(*pending.Last())).root))
	}
	nodes.Release()
	buckets.Release()
	tables.Release()
	pending.Release()
	components.Release()
	generation = (generation + 1) % (1 << 24)
	return true
}
