package host

import (
	"bytes"
	"encoding/binary"
	"math"
	"reflect"
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/plwasm/plwasm/internal/rtwasm/wire"
	"github.com/plwasm/plwasm/term"
)

// Numbers, text and Booleans pass between a message and a foreign predicate
// without becoming terms, which would cost more than the call does. Whatever
// does not fit is declined here, and goes the general way, which has the errors.

// encodedNil is the atom [], which ends a list.
var encodedNil = []byte{wire.TagAtom, 2, '[', ']'}

func areScalars(types []reflect.Type) bool {
	return !slices.ContainsFunc(types, func(t reflect.Type) bool {
		zero := reflect.Zero(t)
		isScalar := zero.CanInt() || zero.CanUint() || zero.CanFloat() || t.Kind() == reflect.String || t.Kind() == reflect.Bool
		return !isScalar || isTermType(t)
	})
}

// scalarReader reads the elements of an encoded list. After a mismatch it has no data, so all that follows fails.
type scalarReader struct {
	data []byte
	left uint64
}

// splitCall starts on the message [Name, Arity|Inputs].
func splitCall(message []byte) (name []byte, arity term.Int, inputs scalarReader) {
	r := scalarReader{data: message}
	r.left = r.count(wire.TagList) - 2
	name, arity = r.text(wire.TagAtom), term.Int(r.integer())
	return name, arity, r
}

// store reports whether the elements that are left fill targets exactly.
func (r *scalarReader) store(targets []reflect.Value) bool {
	if r.left != uint64(len(targets)) {
		return false
	}
	for _, target := range targets {
		if len(r.data) == 0 || !r.storeNext(target) {
			return false
		}
	}
	return bytes.Equal(r.data, encodedNil)
}

func (r *scalarReader) storeNext(v reflect.Value) bool {
	switch {
	case v.CanInt():
		n := r.integer()
		v.SetInt(n)
		return !v.OverflowInt(n)
	case v.CanUint():
		n := r.integer()
		v.SetUint(uint64(n))
		return n >= 0 && !v.OverflowUint(uint64(n))
	case v.CanFloat():
		f := r.float()
		v.SetFloat(f)
		return !v.OverflowFloat(f)
	case v.Kind() == reflect.Bool:
		name := r.text(wire.TagAtom)
		v.SetBool(string(name) == "true")
		return v.Bool() || string(name) == "false"
	}
	tag := wire.TagAtom
	if r.data[0] == wire.TagString {
		tag = wire.TagString
	}
	text := r.text(tag)
	v.SetString(string(text))
	return utf8.Valid(text)
}

// count reads a tag and the count that follows it.
func (r *scalarReader) count(tag wire.Tag) uint64 {
	if len(r.data) > 0 && r.data[0] == tag {
		if n, size := binary.Uvarint(r.data[1:]); size > 0 {
			r.data = r.data[1+size:]
			return n
		}
	}
	r.data = nil
	return 0
}

func (r *scalarReader) integer() int64 {
	zigzag := r.count(wire.TagInt)
	return int64(zigzag>>1) ^ -int64(zigzag&1)
}

func (r *scalarReader) float() float64 {
	const size = 1 + 8
	if len(r.data) < size || r.data[0] != wire.TagFloat {
		r.data = nil
		return 0
	}
	bits := binary.LittleEndian.Uint64(r.data[1:])
	r.data = r.data[size:]
	return math.Float64frombits(bits)
}

func (r *scalarReader) text(tag wire.Tag) []byte {
	length := r.count(tag)
	if length > uint64(len(r.data)) {
		r.data = nil
		return nil
	}
	text := r.data[:length]
	r.data = r.data[length:]
	return text
}

// appendScalars appends the encoded list of values, or returns nil to decline.
func appendScalars(out []byte, values []reflect.Value) []byte {
	const longestText = 1 << 16 // term.Encode knows the limit for longer ones
	if len(values) > 0 {
		out = binary.AppendUvarint(append(out, wire.TagList), uint64(len(values)))
	}
	for _, v := range values {
		switch {
		case v.CanInt():
			out = binary.AppendVarint(append(out, wire.TagInt), v.Int())
		case v.CanUint() && v.Uint() <= math.MaxInt64:
			out = binary.AppendVarint(append(out, wire.TagInt), int64(v.Uint()))
		case v.CanFloat():
			out = binary.LittleEndian.AppendUint64(append(out, wire.TagFloat), math.Float64bits(v.Float()))
		case v.Kind() == reflect.Bool:
			out = appendAtom(out, strconv.FormatBool(v.Bool()))
		case v.Kind() == reflect.String && v.Len() <= longestText && utf8.ValidString(v.String()):
			out = appendAtom(out, v.String())
		default:
			return nil
		}
	}
	return append(out, encodedNil...)
}

func appendAtom(out []byte, name string) []byte {
	return append(binary.AppendUvarint(append(out, wire.TagAtom), uint64(len(name))), name...)
}
