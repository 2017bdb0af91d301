package term

import (
	"encoding/binary"
	"errors"
	"math"
	"math/big"
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/plwasm/plwasm/internal/rtwasm/wire"
)

var (
	errMalformed = errors.New("term: malformed encoding")

	emptyList Term = List{}
)

// Decode returns the term that data holds, and its variables in order of first
// occurrence, named _0, _1 and so on. The result shares nothing with data.
// Data need not be trusted: decoding takes memory in proportion to its length.
func Decode(data []byte) (Term, []*Var, error) {
	d := decoder{data: data, owed: 1}
	open := make([]openTerm, 0, 8)
	for !d.failed {
		t, parent := d.node()
		if t == nil {
			open = append(open, parent)
			continue
		}
		for ; len(open) > 0; open = open[:len(open)-1] {
			if t = open[len(open)-1].add(t); t == nil {
				break
			}
		}
		if t != nil && !d.failed && len(d.data) == 0 {
			return t, d.vars, nil
		}
		d.require(t == nil)
	}
	return nil, nil, errMalformed
}

// openTerm is a compound term or a list that still lacks subterms.
type openTerm struct {
	compound *Compound // nil for a list, whose last child is its tail
	children []Term
}

// add gives o its next subterm, and returns the whole term if that was the last.
func (o *openTerm) add(child Term) Term {
	if o.children = append(o.children, child); len(o.children) < cap(o.children) {
		return nil
	}
	if o.compound != nil {
		o.compound.Args = o.children
		return o.compound
	}
	elements, tail := o.children[:len(o.children)-1], child
	if rest, ok := tail.(List); ok && len(rest) == 0 {
		return List(elements)
	}
	for _, element := range slices.Backward(elements) {
		tail = New(consName, element, tail)
	}
	return tail
}

type decoder struct {
	data   []byte
	owed   int // terms announced and not yet read
	vars   []*Var
	failed bool
}

func (d *decoder) require(ok bool) bool {
	d.failed = d.failed || !ok
	return !d.failed
}

// node returns a term that has no subterms, or else nil and the start of one that has.
func (d *decoder) node() (Term, openTerm) {
	d.owed--
	switch tag := d.byte(); tag {
	case wire.TagCompound:
		arity := d.count()
		compound := &Compound{Name: Atom(d.text())}
		if arity == 0 {
			return compound, openTerm{}
		}
		return nil, openTerm{compound, d.children(arity)}
	case wire.TagList:
		return nil, openTerm{children: d.children(d.count() + 1)}
	default:
		return d.leaf(tag), openTerm{}
	}
}

func (d *decoder) children(n int) []Term {
	if d.owed += n; !d.require(d.owed <= len(d.data)) {
		return nil
	}
	return make([]Term, 0, n)
}

func (d *decoder) leaf(tag wire.Tag) Term {
	switch tag {
	case wire.TagAtom:
		if name := d.text(); string(name) != string(nilName) {
			return Atom(name)
		}
	case wire.TagString:
		return String(d.text())
	case wire.TagInt:
		return Int(d.varint())
	case wire.TagFloat:
		if bits := d.bytes(8); !d.failed {
			return Float(math.Float64frombits(binary.LittleEndian.Uint64(bits)))
		}
	case wire.TagBig:
		return BigInt{d.integer(tag)}
	case wire.TagRational:
		numerator, denominator := d.integer(d.byte()), d.integer(d.byte())
		if d.require(denominator.Sign() > 0) {
			return Rational{new(big.Rat).SetFrac(numerator, denominator)}
		}
	case wire.TagVar:
		n := d.count()
		if n == len(d.vars) {
			d.vars = append(d.vars, &Var{Name: "_" + strconv.Itoa(n)})
		}
		if d.require(n < len(d.vars)) {
			return d.vars[n]
		}
	default:
		d.failed = true
	}
	return emptyList
}

func (d *decoder) integer(tag wire.Tag) *big.Int {
	if tag == wire.TagInt {
		return big.NewInt(d.varint())
	}
	d.require(tag == wire.TagBig)
	negative := d.byte() != 0
	n := new(big.Int).SetBytes(d.bytes(d.count()))
	if negative {
		n.Neg(n)
	}
	return n
}

func (d *decoder) bytes(n int) []byte {
	if !d.require(n <= len(d.data)) {
		return nil
	}
	taken := d.data[:n]
	d.data = d.data[n:]
	return taken
}

func (d *decoder) byte() byte {
	if taken := d.bytes(1); !d.failed {
		return taken[0]
	}
	return 0
}

func (d *decoder) text() []byte {
	text := d.bytes(d.count())
	d.require(utf8.Valid(text))
	return text
}

func (d *decoder) count() int {
	n, size := binary.Uvarint(d.data)
	if !d.require(size > 0 && n < maxEncoded) {
		return 0
	}
	d.data = d.data[size:]
	return int(n)
}

func (d *decoder) varint() int64 {
	n, size := binary.Varint(d.data)
	if d.require(size > 0) {
		d.data = d.data[size:]
	}
	return n
}
