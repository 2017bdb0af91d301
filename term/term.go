// Package term represents Prolog terms as Go values, and encodes them in the
// form that plwasm modules and their hosts exchange.
//
// Nothing here recurses on a term's depth.
package term

import "math/big"

// Term is an [Atom], [String], [Int], [BigInt], [Rational], [Float], [List],
// *[Compound] or *[Var]. Its String method gives Prolog text that reads back as
// the same term, with no operators.
type Term interface {
	String() string
	isTerm()
}

// Atom is a Prolog atom. The atom [] is decoded as an empty [List].
type Atom string

// String is a Prolog string.
type String string

// Int is an integer that fits 64 bits.
type Int int64

// BigInt is any integer. It is decoded only for those that do not fit an [Int].
type BigInt struct{ Value *big.Int }

// Rational is a rational number. It is decoded only for those that are not integers.
type Rational struct{ Value *big.Rat }

// Float is a floating-point number.
type Float float64

// List is a proper list. Any other chain of list cells is decoded as
// [Compound] terms named ".".
type List []Term

// Compound is a term with arguments.
type Compound struct {
	Name Atom
	Args []Term
}

// Var is an unbound variable. Two occurrences are the same variable when they
// are the same pointer.
type Var struct {
	// Name is used only for printing, and may be empty.
	Name string
}

func (Atom) isTerm()      {}
func (String) isTerm()    {}
func (Int) isTerm()       {}
func (BigInt) isTerm()    {}
func (Rational) isTerm()  {}
func (Float) isTerm()     {}
func (List) isTerm()      {}
func (*Compound) isTerm() {}
func (*Var) isTerm()      {}

// New returns the compound term name(args...).
func New(name Atom, args ...Term) *Compound { return &Compound{Name: name, Args: args} }

// Match returns the arguments of t if it is a compound term with this name and arity.
func Match(t Term, name Atom, arity int) (args []Term, ok bool) {
	if c, ok := t.(*Compound); ok && c != nil && c.Name == name && len(c.Args) == arity {
		return c.Args, true
	}
	return nil, false
}

const (
	nilName  Atom = "[]"
	consName Atom = "."
)
