package sam

// What native code knows of the kernel. Each name is that of one of its exports.

// Machine is a register of the machine.
type Machine uint8

// The registers of the machine.
const (
	H Machine = iota
	HB
	TR
	E
	CP
	B
	Fuel
	ControlBase
	HeapFloor
	AttributedEnd
	CleanupPoint
	Callee
	Caller
	Site
	ClauseCut
)

var machineRegisters = [...]struct {
	name string
	Type
}{
	H: {"H", Short}, HB: {"HB", Short}, TR: {"TR", Short}, E: {"E", Short}, CP: {"CP", Word}, B: {"B", Short},
	Fuel: {"Fuel", Word}, ControlBase: {"ControlBase", Short}, HeapFloor: {"HeapFloor", Short},
	AttributedEnd: {"AttributedEnd", Short}, CleanupPoint: {"CleanupPoint", Short}, Callee: {"Callee", Short},
	Caller: {"Caller", Short}, Site: {"Site", Short}, ClauseCut: {"ClauseCut", Short},
}

func (m Machine) String() string { return machineRegisters[m].name }

// Stack is one of those on which code can claim room.
type Stack uint8

// The stacks.
const (
	Heap Stack = iota
	Trail
	Frames
	Control
	Stacks // how many there are
)

func (s Stack) String() string { return [...]string{"heap", "trail", "frames", "control"}[s] }

// Routine is a function of the kernel that does bounded work, never unwinds, and returns.
type Routine uint8

// The routines.
const (
	QuickUnify Routine = iota
	QuickCompare
	QuickMatch
	QuickClash
	QuickBuild
	QuickSkeleton
	QuickValue
	QuickOrder
	SoftCut
	Innermost
)

var routines = [...]struct {
	name    string
	params  []Type
	results []Type
}{
	QuickUnify:    {"QuickUnify", []Type{Word, Word}, []Type{Short}},
	QuickCompare:  {"QuickCompare", []Type{Word, Word}, []Type{Short}},
	QuickMatch:    {"QuickMatch", []Type{Word, Word}, []Type{Short}},
	QuickClash:    {"QuickClash", []Type{Word, Word}, []Type{Short}},
	QuickBuild:    {"QuickBuild", []Type{Word}, []Type{Word}},
	QuickSkeleton: {"QuickSkeleton", []Type{Word, Word}, []Type{Word}},
	QuickValue:    {"QuickValue", []Type{Word}, []Type{Word}},
	QuickOrder:    {"QuickOrder", []Type{Word}, []Type{Short}},
	SoftCut:       {"SoftCut", []Type{Short}, nil},
	Innermost:     {"Innermost", []Type{Word}, []Type{Word}},
}

func (r Routine) String() string { return routines[r].name }

// The functions of the kernel that native code leaves for.
var (
	Call         = export("Call", Entry)
	CallClosure  = export("CallClosure", Entry)
	CallClauses  = export("CallClauses", Entry)
	CallBuiltin  = [...]*Function{export("CallBuiltin1", Entry), export("CallBuiltin2", Entry), export("CallBuiltin3", Entry)}
	CallAgain    = export("CallAgain", Entry)
	SelectClause = export("SelectClause", Entry)

	PollEntry  = export("PollEntry", Entry)
	PollReturn = export("PollReturn", Resume)
	TakeBranch = export("TakeBranch", Retry)

	HandOver          = export("HandOver", Entry)
	EmulateCall       = export("EmulateCall", Entry)
	EmulateClause     = export("EmulateClause", Entry)
	EmulateLastClause = export("EmulateLastClause", Entry)
	EmulateSelected   = export("EmulateSelected", Entry)

	RetryPastMarks = export("RetryPastMarks", Retry)
)

func export(name string, role Role) *Function { return &Function{Name: name, Role: role, Export: name} }
