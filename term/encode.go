package term

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/big"
	"unicode/utf8"

	"github.com/plwasm/plwasm/internal/rtwasm/wire"
)

// maxEncoded ends the encoding of a term that contains itself.
const maxEncoded = 1 << 30

var (
	errNil      = errors.New("term: a nil value is not a term")
	errTooLarge = errors.New("term: cyclic, or larger than 1 GiB when encoded")

	listEnd = []Term{nilName}
)

// Encode appends the binary form of t to dst. The variables in known keep their
// positions as their numbers, which lets t refer to a term decoded earlier.
// It refuses nil terms, text that is not UTF-8, and results above 1 GiB.
func Encode(dst []byte, t Term, known []*Var) ([]byte, error) {
	e := encoder{out: dst}
	for _, v := range known {
		e.number(v)
	}
	pending := make([][]Term, 0, 8) // runs of subterms, none empty
	for {
		children := e.node(t)
		if len(e.out)-len(dst) > maxEncoded {
			e.err = errTooLarge
		}
		if e.err != nil {
			return dst, e.err
		}
		if len(children) > 0 {
			if _, isList := t.(List); isList {
				pending = append(pending, listEnd)
			}
			pending = append(pending, children)
		}
		if len(pending) == 0 {
			return e.out, nil
		}
		run := &pending[len(pending)-1]
		if t, *run = (*run)[0], (*run)[1:]; len(*run) == 0 {
			pending = pending[:len(pending)-1]
		}
	}
}

type encoder struct {
	out  []byte
	vars map[*Var]int
	err  error
}

// node encodes t without its subterms, which it returns.
func (e *encoder) node(t Term) []Term {
	if isNil(t) {
		e.err = errNil
		return nil
	}
	switch t := t.(type) {
	case Atom:
		e.out = append(e.out, wire.TagAtom)
		e.text(string(t))
	case String:
		e.out = append(e.out, wire.TagString)
		e.text(string(t))
	case Int:
		e.out = binary.AppendVarint(append(e.out, wire.TagInt), int64(t))
	case Float:
		e.out = binary.LittleEndian.AppendUint64(append(e.out, wire.TagFloat), math.Float64bits(float64(t)))
	case BigInt:
		e.integer(t.Value)
	case Rational:
		e.out = append(e.out, wire.TagRational)
		e.integer(t.Value.Num())
		e.integer(t.Value.Denom())
	case *Var:
		e.counted(wire.TagVar, e.number(t))
	case List:
		if len(t) == 0 {
			return e.node(nilName)
		}
		e.counted(wire.TagList, len(t))
		return t
	case *Compound:
		e.counted(wire.TagCompound, len(t.Args))
		e.text(string(t.Name))
		return t.Args
	default:
		e.err = fmt.Errorf("term: %T is not one of the term types", t)
	}
	return nil
}

func isNil(t Term) bool {
	switch t := t.(type) {
	case *Compound:
		return t == nil
	case *Var:
		return t == nil
	case BigInt:
		return t.Value == nil
	case Rational:
		return t.Value == nil
	}
	return t == nil
}

func (e *encoder) counted(tag wire.Tag, count int) {
	e.out = binary.AppendUvarint(append(e.out, tag), uint64(count))
}

func (e *encoder) text(s string) {
	if !utf8.ValidString(s) {
		e.err = fmt.Errorf("term: the text %.40q is not UTF-8", s)
	}
	e.out = append(binary.AppendUvarint(e.out, uint64(len(s))), s...)
}

func (e *encoder) integer(n *big.Int) {
	if n.IsInt64() {
		e.node(Int(n.Int64()))
		return
	}
	var sign byte
	if n.Sign() < 0 {
		sign = 1
	}
	magnitude := n.Bytes()
	e.out = binary.AppendUvarint(append(e.out, wire.TagBig, sign), uint64(len(magnitude)))
	e.out = append(e.out, magnitude...)
}

func (e *encoder) number(v *Var) int {
	n, seen := e.vars[v]
	if !seen {
		if e.vars == nil {
			e.vars = map[*Var]int{}
		}
		n = len(e.vars)
		e.vars[v] = n
	}
	return n
}
