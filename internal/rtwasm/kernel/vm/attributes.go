package vm

import (
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// An attributed variable is an ordinary unbound cell in an area that grows
// downward from the base of the heap. So it is older than any other variable,
// and only code that trails a binding has to look out for it. The next cell
// holds its attributes, as att(Name, Value, Rest) or [].

// AttributedSize is the size of an attributed variable.
const AttributedSize = 2 * layout.CellSize

// AttributedArea describes the area, in bytes.
type AttributedArea struct{ Used, Room uint32 }

// Attributed is that of the running process.
var Attributed AttributedArea

// AttributedStart returns the address of the newest attributed variable.
func AttributedStart() mem.Addr { return Heap.Base - mem.Addr(Attributed.Used) }

// IsAttributed reports whether the dereferenced term w is an attributed variable.
func IsAttributed(w Word) bool { return w.IsVar() && w.Addr() < AttributedEnd }

// Attributes returns the cell that holds the attributes of an attributed variable.
func Attributes(v Word) *Word { return v.ArgCell(1) }

// IsAttribute reports whether w is a link in a chain of attributes.
func IsAttribute(w Word) bool { return Is(w, "att", 3) }

// ReserveAttributed makes sure that there is room for n attributed variables.
//
//wasm:inline
func ReserveAttributed(n uint32) {
	if bytes := uint64(n) * AttributedSize; bytes > uint64(Attributed.Room-Attributed.Used) {
		Unwound.Bytes = bytes
		unwind(AttributedShort)
	}
	ReserveTrail()
}

// trailArea makes backtracking remove the attributed variables that are made from now on.
//
//wasm:inline
func trailArea() {
	PushTrail(Int(int64(Attributed.Used)))
	PushTrail(Word(MarkAttributed))
}

//wasm:inline
func pushAttributed(attributes Word) Word {
	Attributed.Used += AttributedSize
	v := layout.Ref(AttributedStart())
	*Attributes(v), *v.ArgCell(0) = attributes, v
	return v
}

// linkTo returns the cell that holds the attribute name, or else the end of the chain.
//
//wasm:inline
func linkTo(v, name Word) *Word {
	link := Attributes(v)
	for IsAttribute(*link) && *link.ArgCell(0) != name {
		link = link.ArgCell(2)
	}
	return link
}

// Attribute returns the value of an attribute of the dereferenced term v, or 0.
//
//wasm:inline
func Attribute(v, name Word) Word {
	if IsAttributed(v) {
		if link := *linkTo(v, name); IsAttribute(link) {
			return link.ArgCell(1).Deref()
		}
	}
	return 0
}

// PutAttribute sets an attribute of the unbound variable v, until backtracking.
// It returns the attributed variable that v then is.
//
//wasm:opens waking
func PutAttribute(v, name, value Word) Word {
	noteResidue(v)
	anyVerified = anyVerified || name == Atom("$atts")
	if !IsAttributed(v) {
		attributes := layout.Pointer(Functor("att", 3), AllocateInline(3))
		*attributes.ArgCell(2), *attributes.ArgCell(1), *attributes.ArgCell(0) = Nil(), value, name
		ReserveAttributed(1)
		trailArea()
		attributed := pushAttributed(attributes)
		BindPlain(v, attributed)
		return attributed
	}
	// The link is replaced, because a variable may live in the cell of its value.
	link, rest := linkTo(v, name), Nil()
	if IsAttribute(*link) {
		rest = *link.ArgCell(2)
	}
	Assign(link, Term3("att", name, value, rest))
	return v
}

// DeleteAttribute removes an attribute of the dereferenced term v, if it has
// it. A variable with none left is plain again.
func DeleteAttribute(v, name Word) {
	if !IsAttributed(v) {
		return
	}
	switch link := linkTo(v, name); {
	case !IsAttribute(*link):
	case link == Attributes(v) && !IsAttribute(*link.ArgCell(2)):
		plain := NewVar()
		ReserveTrail()
		BindQuietly(v, plain)
	default:
		Assign(link, *link.ArgCell(2))
	}
}

// BindQuietly binds an attributed variable and wakes nothing. The trail must have room.
func BindQuietly(v, value Word) {
	*v.ArgCell(0) = value
	PushTrail(v)
}

// Packed is a copy of a term that points to nothing outside its own cells, and
// so may be moved. Its attributed variables are plain until Unpack.
type Packed struct {
	Term Word

	// Pairs is a list of Variable-Attributes, within the same cells.
	Pairs Word
	Count uint32
}

// Pack is Copy for a term whose attributes are to be kept. The list of pairs ends in tail.
//
//wasm:inline
func Pack(t, tail Word) Packed {
	if Attributed.Used == 0 || !HasAttributed(t) {
		return Packed{Copy(t), tail, 0}
	}
	return packAttributed(t, tail)
}

//wasm:unit waking
func packAttributed(t, tail Word) Packed {
	start, first := H, len(MarkedVars())
	beginExactWalk() // two variables that share a suspension must go on sharing it
	packed := Packed{copyWithin(t, start), tail, 0}
	for i := first; i < len(MarkedVars()); i++ {
		if v := MarkedVars()[i]; IsAttributed(v) {
			packed.Pairs = Cons(Term2("-", *v.ArgCell(0), copyWithin(*Attributes(v), start)), packed.Pairs)
			packed.Count++
		}
	}
	UnmarkVars(first)
	return packed
}

// HasAttributed reports whether t has an attributed variable. It is a walk.
//
//wasm:unit waking
func HasAttributed(t Word) bool {
	if Attributed.Used == 0 {
		return false
	}
	walk := Vars(t)
	v := walk.Next()
	for v != 0 && !IsAttributed(v) {
		v = walk.Next()
	}
	walk.Stop()
	return v != 0
}

// Unpack gives the variables of a Packed their attributes. Its cells must be
// newer than any choice point.
//
//wasm:unit waking
func Unpack(pairs Word, count uint32) {
	if count == 0 {
		return
	}
	noteResidue(pairs)
	ReserveAttributed(count)
	trailArea()
	for ; IsCons(pairs); pairs = pairs.Arg(1) {
		pair := pairs.Arg(0)
		*pair.Arg(0).ArgCell(0) = pushAttributed(pair.Arg(1))
	}
}

// Duplicate returns a copy of t with fresh variables, which have copies of their attributes.
func Duplicate(t Word) Word {
	if !t.HasAddr() {
		return t
	}
	packed := Pack(t, Nil())
	Unpack(packed.Pairs, packed.Count)
	return packed.Term.Deref()
}
