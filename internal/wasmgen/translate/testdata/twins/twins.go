// Package twins holds functions that must give the same results as Go and as Wasm.
package twins

// Cases lists the exported functions by name.
var Cases = map[string]func(a, b uint64) uint64{
	"integers": integers, "constantOperands": constantOperands, "conversions": conversions, "floats": floats,
	"library": library, "loops": loops, "switches": switches, "logic": logic, "assignments": assignments,
	"structs": structs, "arrays": arrays, "text": text, "tables": tables, "generics": generics,
	"functions": functions, "addresses": addresses, "unwinds": unwinds, "symbols": symbols, "tailCalls": tailCalls,
}

// digest folds a series of results into one.
type digest uint64

func (d *digest) add(values ...uint64) {
	for _, v := range values {
		*d = (*d^digest(v))*0x100000001B3 + *d>>29 + 1
	}
}

func (d *digest) flags(values ...bool) {
	for _, v := range values {
		if v {
			d.add(1)
		} else {
			d.add(2)
		}
	}
}

func (d *digest) text(s string) {
	for i := range len(s) {
		d.add(uint64(s[i]))
	}
}
