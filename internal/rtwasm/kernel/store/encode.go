package store

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// The clause being encoded. Its term is a copy at the top of the heap, whose
// variables are replaced by numbers as its goals are met.
var encoding struct {
	end     mem.Addr // of the copy
	vars    uint32
	choices uint32 // the barrier slots so far
	nesting int    // the control constructs that are open
	code    arena.Vector[layout.Instr]
	tasks   arena.Vector[task]
}

// task is something left to emit. Until the end, Instr.Jump is an index in the code.
type task struct {
	goal      Word
	module    Word
	op        layout.Op // OpCall for a goal; OpFresh for the end of a construct
	opener    int       // the Or or If of the construct
	condition int       // the If whose condition holds the goal, or noCondition
}

const (
	noCondition = -1
	sharedVar   = layout.VoidSlot - 1<<32
)

func init() {
	encoding.code.Scratch()
	encoding.tasks.Scratch()
}

// encode returns a new clause, in no chain yet. Body runs in module.
func encode(head, body, module Word) *layout.Clause {
	isFact := body == vm.Atom("true")
	t := head
	if !isFact {
		t = vm.Term2(":-", head, body)
	} else if isRow(head) {
		return encodeRow(head)
	}
	vm.MustAcyclic(t)
	start := vm.H
	t = vm.CopyTree(t)
	cells := uint32(vm.H-start) / cellSize
	encoding.end = vm.H
	findSharedVars(t)
	size := layout.ClauseSize + uint64(cells)*cellSize
	if head = t; !isFact {
		head, body = t.Arg(0), t.Arg(1)
	}
	taken, unmatched := numberArgs(head)
	encoding.vars, encoding.choices, encoding.nesting = taken, 0, 0
	numberVars(head)
	headVars := encoding.vars
	if !isFact {
		emitBody(body, module)
		size += layout.RuleSize + uint64(encoding.code.Len())*layout.InstrSize
	}

	block := arena.Alloc(size)
	distance := block + layout.ClauseSize - start
	vm.MoveCells(start+distance, start, cells, distance)
	clause := initClause(block, vm.Moved(head, distance), cells, encoding.vars)
	if !isFact {
		clause.Code = layout.Ptr[layout.Instr](block + layout.ClauseSize + mem.Addr(cells)*cellSize + layout.RuleSize)
		*RuleOf(clause) = layout.Rule{
			Body: vm.Moved(body, distance), Slots: encoding.vars + encoding.choices, Instrs: uint32(encoding.code.Len()),
		}
		placeCode(clause, distance)
		noteCommit(clause)
	}
	setShape(clause, taken, headVars, unmatched)
	vm.H = start
	return clause
}

// isRow reports whether the arguments of a head are atoms and small integers, as in most large tables.
func isRow(head Word) bool {
	arity := head.Key().ShortArity()
	for i := range arity {
		if arg := head.ArgCell(i).Deref(); !arg.IsInt() && !arg.IsAtom() {
			return false
		}
	}
	return arity > 0 && arity < layout.WideArity
}

// encodeRow needs no copy on the heap, and no search for cycles and variables.
func encodeRow(head Word) *layout.Clause {
	arity := uint32(head.Key().ShortArity())
	block := arena.Alloc(layout.ClauseSize + uint64(arity)*cellSize)
	stored := layout.Pointer(head.Key(), block+layout.ClauseSize)
	for i := range int(arity) {
		*stored.ArgCell(i) = head.ArgCell(i).Deref()
	}
	clause := initClause(block, stored, arity, 0)
	clause.Marks |= layout.ClauseRow
	setShape(clause, 0, 0, 1<<arity-1)
	return clause
}

func initClause(block mem.Addr, head Word, cells, vars uint32) *layout.Clause {
	Slots(block).Clear(0, layout.ClauseSize/cellSize) // an engine would call out of Wasm to fill so few
	clause := mem.At[layout.Clause](block)
	clause.Died, clause.Head, clause.Cells, clause.Vars = layout.Alive, head, cells, vars
	clause.Link.Clause = layout.PtrTo(clause)
	if head.Arity() != 0 {
		noteKeys(clause)
	}
	return clause
}

// RuleOf returns the body of a clause that is not a fact.
func RuleOf(clause *layout.Clause) *layout.Rule {
	return mem.At[layout.Rule](mem.Addr(clause.Code) - layout.RuleSize)
}

// After returns the instruction that follows instr.
func After(instr *layout.Instr) *layout.Instr {
	return mem.At[layout.Instr](mem.AddrOf(instr) + layout.InstrSize)
}

func findSharedVars(t Word) {
	walk := Cells(t)
	for cell := walk.Next(); cell != nil; cell = walk.Next() {
		if *cell == layout.Ref(mem.AddrOf(cell)) {
			*cell = layout.VoidSlot
		} else if cell.IsVar() {
			*layout.Cell(cell.Addr()) = sharedVar
		}
	}
}

func numberVars(t Word) {
	walk := Cells(t)
	for cell := walk.Next(); cell != nil; cell = walk.Next() {
		if *cell == sharedVar {
			*cell = layout.SlotWord(encoding.vars)
			encoding.vars++
		} else if cell.IsVar() {
			*cell = *layout.Cell(cell.Addr())
		}
	}
}

func emit(op layout.Op) *layout.Instr {
	encoding.code.Push(layout.Instr{Op: op, Seen: encoding.vars})
	return encoding.code.Last()
}

func here() layout.Ptr[layout.Instr] { return layout.Ptr[layout.Instr](encoding.code.Len()) }

func emitBody(body, module Word) {
	encoding.tasks.Push(task{goal: body, module: module, condition: noCondition})
	for encoding.tasks.Len() > 0 {
		vm.CheckPoint()
		switch next := encoding.tasks.Pop(); next.op {
		case layout.OpCall:
			emitGoal(next)
		case layout.OpJump:
			emit(layout.OpJump)
			encoding.code.At(next.opener).Jump = here()
		case layout.OpFresh:
			encoding.code.At(int(encoding.code.At(next.opener).Jump) - 1).Jump = here()
			encoding.nesting--
		default:
			emitCommit(next.op, next.opener)
		}
	}
	emit(layout.OpProceed)
}

func emitCommit(op layout.Op, opener int) {
	tests := op == layout.OpCommit
	for i := opener + 1; tests && i < encoding.code.Len(); i++ {
		tests = encoding.code.At(i).Simple.IsTest()
	}
	encoding.code.At(opener).Tests = tests
	slot := encoding.code.At(opener).Slot
	emit(op).Slot = slot
}

// schedule makes goal, in the context of t, the next thing to emit.
func (t task) schedule(goal Word) {
	t.goal = goal
	encoding.tasks.Push(t)
}

func emitGoal(t task) {
	succeed, fail := vm.Atom("true"), vm.Atom("fail")
	switch goal := t.goal; {
	case goal == succeed:
		// The goal before a final true is no last call.
		if encoding.code.Len() > 0 && encoding.tasks.Len() == 0 {
			emit(layout.OpFresh)
		}
	case goal == fail || goal == vm.Atom("false"):
		emit(layout.OpFail)
	case goal == vm.Atom("!") && t.condition == noCondition:
		emit(layout.OpCut)
	case goal == vm.Atom("!"):
		slot := encoding.code.At(t.condition).Slot
		emit(layout.OpLocalCut).Slot = slot
	case vm.Is(goal, ",", 2):
		t.schedule(goal.Arg(1))
		t.schedule(goal.Arg(0))
	case isQualified(goal):
		t.module = goal.Arg(0)
		t.schedule(goal.Arg(1))
	case vm.Is(goal, ";", 2) && commitOf(goal.Arg(0)) != layout.OpCall:
		t.emitChoice(commitOf(goal.Arg(0)), goal.Arg(0).Arg(0), goal.Arg(0).Arg(1), goal.Arg(1))
	case vm.Is(goal, ";", 2):
		t.emitChoice(layout.OpOr, 0, goal.Arg(0), goal.Arg(1))
	case commitOf(goal) != layout.OpCall:
		t.emitChoice(commitOf(goal), goal.Arg(0), goal.Arg(1), fail)
	case vm.Is(goal, "\\+", 1) && isPlainBody(goal.Arg(0)):
		t.emitChoice(layout.OpCommit, goal.Arg(0), fail, succeed)
	case vm.Is(goal, "once", 1) && isPlainBody(goal.Arg(0)):
		t.emitChoice(layout.OpCommit, goal.Arg(0), succeed, fail)
	case vm.Is(goal, "\\=", 2):
		t.emitChoice(layout.OpCommit, layout.Pointer(vm.Functor("=", 2), goal.Addr()), fail, succeed)
	case vm.Is(goal, "findall", 3) && isPlainBody(goal.Arg(1)):
		t.emitFindall()
	case vm.Is(goal, "forall", 2) && isPlainBody(goal.Arg(0)) && isPlainBody(goal.Arg(1)):
		t.emitForall()
	case isSynthetic(goal, "$not_inlined"):
		emitCall(goal.Arg(0), t.module)
	case isSynthetic(goal, "$still_built_in"):
		instr := emit(layout.OpCall)
		instr.Goal, instr.Simple = goal.Arg(0).Name(), layout.SimpleBuiltIn
		instr.Callee = layout.PtrTo(vm.PredFor(t.module, goal.Arg(0), goal.Arg(0).Arity()))
	default:
		emitCall(goal, t.module)
	}
}

// isSynthetic tells a goal that the encoder has made from one of the clause's with that name.
func isSynthetic(goal Word, name mem.Symbol) bool {
	return vm.Is(goal, name, 1) && goal.Addr() >= encoding.end
}

// onArg returns name(Arg) for an argument of goal, in that argument's own cell.
func onArg(name mem.Symbol, goal Word, i int) Word {
	return vm.Term2(":", vm.Atom("system"), layout.Pointer(vm.Functor(name, 1), mem.AddrOf(goal.ArgCell(i))))
}

// emitFindall emits findall(T, G, L) as ( open(L), G, add(T), fail -> fail ; close(L) ).
func (t task) emitFindall() {
	fail := vm.Atom("fail")
	collect := vm.Term2(",", t.goal.Arg(1), vm.Term2(",", onArg("$add_to_bag", t.goal, 0), fail))
	t.emitChoice(layout.OpCommit, vm.Term2(",", onArg("$open_bag", t.goal, 2), collect), fail, onArg("$close_bag", t.goal, 2))
}

// emitForall emits forall(C, A) as \+ (C, \+ A), for as long as the program has no forall/2 of its own.
func (t task) emitForall() {
	negation := vm.Term1("\\+", vm.Term2(",", t.goal.Arg(0), vm.Term1("\\+", t.goal.Arg(1))))
	t.emitChoice(layout.OpCommit, vm.Term1("$still_built_in", t.goal), negation, vm.Term1("$not_inlined", t.goal))
}

func commitOf(goal Word) layout.Op {
	switch {
	case vm.Is(goal, "->", 2):
		return layout.OpCommit
	case vm.Is(goal, "*->", 2):
		return layout.OpSoftCommit
	}
	return layout.OpCall
}

// emitChoice opens a construct with two branches, and a condition unless commit is OpOr.
func (t task) emitChoice(commit layout.Op, condition, first, second Word) {
	if encoding.nesting == 0 {
		emit(layout.OpFresh)
		seen := encoding.vars
		if numberVars(t.goal); encoding.vars == seen {
			encoding.code.Pop()
		}
	}
	encoding.nesting++
	opener := encoding.code.Len()
	encoding.tasks.Push(task{op: layout.OpFresh, opener: opener})
	t.schedule(second)
	encoding.tasks.Push(task{op: layout.OpJump, opener: opener})
	t.schedule(first)
	if commit == layout.OpOr {
		emit(layout.OpOr)
		return
	}
	emit(layout.OpIf).Slot = encoding.choices
	encoding.choices++
	encoding.tasks.Push(task{op: commit, opener: opener})
	t.condition = opener
	t.schedule(condition)
}

func emitCall(goal, module Word) {
	callee := vm.PredFor(module, goal, goal.Arity())
	meant := Resolve(callee)
	if meant == nil {
		meant = callee // at boot, arg/3 is simple before it is defined
	}
	instr := emit(layout.OpCall)
	instr.Goal, instr.Callee, instr.Simple = goal, layout.PtrTo(callee), meant.Simple
	if encoding.nesting == 0 {
		numberVars(goal)
	}
}

// placeCode copies the code into clause, last instruction first, and finds the last calls.
func placeCode(clause *layout.Clause, distance mem.Addr) {
	code := mem.Slice[layout.Instr](mem.Addr(clause.Code), encoding.code.Len())
	for i := len(code) - 1; i >= 0; i-- {
		instr := &code[i]
		*instr = encoding.code.Pop()
		instr.Clause = layout.PtrTo(clause)
		instr.Slot += clause.Vars
		instr.Jump = layout.PtrTo(&code[instr.Jump])
		switch instr.Op {
		case layout.OpProceed:
			instr.Last = true
		case layout.OpJump:
			instr.Last = ends(instr.Jump.At())
		case layout.OpCall:
			instr.Goal, instr.Last = vm.Moved(instr.Goal, distance), ends(After(instr))
			instr.Slot = unbuiltArgs(instr.Goal, instr.Seen)
		}
	}
}

func ends(instr *layout.Instr) bool { return instr.Last && instr.Op != layout.OpCall }

func noteCommit(clause *layout.Clause) {
	instr := clause.Code.At()
	for instr.Simple != layout.NotSimple {
		instr = After(instr)
	}
	if instr.Op == layout.OpCut {
		clause.Marks |= layout.ClauseCommits
	}
}
