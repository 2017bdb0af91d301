package image

import (
	"slices"

	"github.com/plwasm/plwasm/internal/rtwasm/layout"
)

// Operation returns what the functor of an expression means in quick arithmetic.
func (m *Image) Operation(t *Term) layout.Operation {
	switch len(t.Args) {
	case 1:
		return m.Atom(t.Word).Unary
	case 2:
		return m.Atom(t.Word).Binary
	}
	return layout.NoOperation
}

// IsIntegral reports whether quick arithmetic gives an integer for an expression whenever its variables are integers.
func (m *Image) IsIntegral(t *Term) bool {
	if !t.Word.IsCompound() {
		return t.Vars != 0 || t.Word.IsInt()
	}
	op := m.Operation(t)
	return op != layout.NoOperation && op != layout.Divide && op < layout.ToFloat &&
		!slices.ContainsFunc(t.Args, func(arg *Term) bool { return !m.IsIntegral(arg) })
}
