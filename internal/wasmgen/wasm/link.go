package wasm

import "slices"

// AddType returns the index of t, adding it if the module lacks it.
func (m *Module) AddType(t FuncType) uint32 {
	if i := slices.IndexFunc(m.Types, t.Equal); i >= 0 {
		return uint32(i)
	}
	m.Types = append(m.Types, t)
	return uint32(len(m.Types) - 1)
}

// AddFunc appends f and returns its function index. To write functions that
// call each other, add them without bodies and fill those in through Func.
func (m *Module) AddFunc(f Func) uint32 {
	m.Funcs = append(m.Funcs, f)
	return m.FuncCount() - 1
}

// AddTableEntry puts a function in a new table slot and returns that slot.
func (m *Module) AddTableEntry(function uint32) uint32 {
	if len(m.Table) == 0 {
		m.Table = []uint32{0}
	}
	m.Table = append(m.Table, function)
	return uint32(len(m.Table) - 1)
}

// Exported returns the index of the export with the given kind and name.
func (m *Module) Exported(kind ExportKind, name string) (index uint32, ok bool) {
	for _, e := range m.Exports {
		if e.Kind == kind && e.Name == name {
			return e.Index, true
		}
	}
	return 0, false
}

// Custom returns the contents of the custom section with the given name.
func (m *Module) Custom(name string) (contents []byte, ok bool) {
	for _, c := range m.Customs {
		if c.Name == name {
			return c.Bytes, true
		}
	}
	return nil, false
}

// SetCustom adds a custom section, in place of any with the same name.
func (m *Module) SetCustom(name string, contents []byte) {
	m.Customs = slices.DeleteFunc(m.Customs, func(c Custom) bool { return c.Name == name })
	m.Customs = append(m.Customs, Custom{name, contents})
}

// RemoveDeadCode drops the functions and imports that neither an export nor
// the table can reach, and renumbers the rest. Table slots do not move, because
// linear memory refers to them.
func (m *Module) RemoveDeadCode() {
	var order []uint32
	for index, user := range m.Users(func(uint32) bool { return true }) {
		if user != Dead {
			order = append(order, uint32(index))
		}
	}
	m.reorder(order)
}

// EmptyDeadSlots makes a trap of each table slot that is not held, and whose
// function is dead without it. A live function keeps the slots that it mentions.
func (m *Module) EmptyDeadSlots(held func(slot uint32) bool) {
	users := m.Users(held)
	trap := m.AddFunc(Func{Name: "stripped", Type: m.AddType(FuncType{}), Body: *new(Code).Op(Unreachable)})
	for slot := 1; slot < len(m.Table); slot++ {
		if users[m.Table[slot]] == Dead {
			m.Table[slot] = trap
		}
	}
}

// reorder keeps the functions with these indexes, in this order. Imports must come first.
func (m *Module) reorder(order []uint32) {
	renumbered := make([]uint32, m.FuncCount())
	var imports []Import
	var funcs []Func
	for position, index := range order {
		renumbered[index] = uint32(position)
		if f := m.Func(index); f != nil {
			funcs = append(funcs, *f)
		} else {
			imports = append(imports, m.Imports[index])
		}
	}
	m.Imports, m.Funcs = imports, funcs
	m.visitIndexes(func(index *uint32) { *index = renumbered[*index] })
}

// visitIndexes visits every reference to a function.
func (m *Module) visitIndexes(visit func(function *uint32)) {
	m.visitRoots(func(uint32) bool { return true }, visit)
	for _, f := range m.Funcs {
		for i := range f.Body {
			if in := &f.Body[i]; in.Op == Call || in.Op == ReturnCall {
				index := uint32(in.Imm)
				visit(&index)
				in.Imm = int64(index)
			}
		}
	}
}

func (m *Module) visitRoots(held func(slot uint32) bool, visit func(function *uint32)) {
	for i := range m.Exports {
		if m.Exports[i].Kind == ExportFunc {
			visit(&m.Exports[i].Index)
		}
	}
	for slot := 1; slot < len(m.Table); slot++ {
		if held(uint32(slot)) {
			visit(&m.Table[slot])
		}
	}
}

// The users of functions that no other function leads to.
const (
	Dead = -1
	Root = -2 // it is exported, or its slot is held
)

// Users returns, for each function, the one before it on a shortest way from an export or a held slot.
func (m *Module) Users(held func(slot uint32) bool) []int {
	users := slices.Repeat([]int{Dead}, int(m.FuncCount()))
	var pending []uint32
	mark := func(index uint32, user int) {
		if users[index] == Dead {
			if users[index] = user; m.Func(index) != nil {
				pending = append(pending, index)
			}
		}
	}
	m.visitRoots(held, func(index *uint32) { mark(*index, Root) })
	for ; len(pending) > 0; pending = pending[1:] {
		f, user := m.Func(pending[0]), int(pending[0])
		for _, in := range f.Body {
			if in.Op == Call || in.Op == ReturnCall {
				mark(uint32(in.Imm), user)
			}
		}
		for _, mention := range f.Mentions {
			if mention.Kind == MentionSlot {
				mark(m.Table[mention.Value], user)
			}
		}
	}
	return users
}
