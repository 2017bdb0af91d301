package term

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

var bareAtom = regexp.MustCompile(`^(?:[a-z][a-zA-Z0-9_]*|\[\]|\{\}|!)$`)

// String returns the atom, in quotes unless it is a plain word.
func (a Atom) String() string {
	if bareAtom.MatchString(string(a)) {
		return string(a)
	}
	return quote(string(a), '\'')
}

// String returns the text in double quotes.
func (s String) String() string { return quote(string(s), '"') }

func (n Int) String() string { return strconv.FormatInt(int64(n), 10) }

func (n BigInt) String() string { return n.Value.String() }

// String returns the number in the form 1r3.
func (r Rational) String() string {
	if r.Value == nil {
		return "<nil>"
	}
	return strings.Replace(r.Value.RatString(), "/", "r", 1)
}

// String returns the shortest digits that read back as f, always with a fraction.
func (f Float) String() string {
	value, format := float64(f), byte('f')
	switch size := math.Abs(value); {
	case math.IsNaN(value):
		return "1.5NaN"
	case math.IsInf(value, 0):
		return Float(math.Copysign(1, value)).String() + "Inf"
	case size >= 1e15 || size < 1e-4 && size != 0:
		format = 'e'
	}
	digits, exponent, scaled := strings.Cut(strconv.FormatFloat(value, format, -1, 64), "e")
	if !strings.Contains(digits, ".") {
		digits += ".0"
	}
	if scaled {
		return digits + "e" + exponent
	}
	return digits
}

// String returns the variable's name, or else one made from its identity.
func (v *Var) String() string {
	if v == nil || v.Name == "" {
		return fmt.Sprintf("_%p", v)
	}
	return v.Name
}

func (l List) String() string { return write(l) }

func (c *Compound) String() string { return write(c) }

func write(root Term) string {
	var out strings.Builder
	pending := []any{root} // terms and punctuation, the next one last
	schedule := func(terms []Term, end string) {
		pending = append(pending, end)
		for i, t := range slices.Backward(terms) {
			if pending = append(pending, t); i > 0 {
				pending = append(pending, ",")
			}
		}
	}
	for len(pending) > 0 {
		next := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if list, ok := next.(List); ok {
			out.WriteByte('[')
			schedule(list, "]")
		} else if c, ok := next.(*Compound); !ok {
			fmt.Fprint(&out, next)
		} else if cell, ok := Match(c, consName, 2); ok {
			out.WriteByte('[')
			pending = append(pending, "]", cell[1], "|", cell[0])
		} else {
			out.WriteString(c.Name.String() + "(")
			schedule(c.Args, ")")
		}
	}
	return out.String()
}

func quote(text string, mark rune) string {
	var out strings.Builder
	out.WriteRune(mark)
	for _, c := range text {
		switch {
		case c == mark || c == '\\':
			out.WriteString(`\` + string(c))
		case c == '\n':
			out.WriteString(`\n`)
		case unicode.IsPrint(c):
			out.WriteRune(c)
		default:
			fmt.Fprintf(&out, `\x%X\`, c)
		}
	}
	out.WriteRune(mark)
	return out.String()
}
