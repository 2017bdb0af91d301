// Package optimise improves SAM code, with one pass in each file. Package compiler lists them.
package optimise

import "github.com/plwasm/plwasm/internal/compiler/sam"

// remove is slices.DeleteFunc, but copies only the instructions that move: they are large.
func remove(f *sam.Function, unwanted func(*sam.Instr) bool) {
	kept := 0
	for i := range f.Code {
		if unwanted(&f.Code[i]) {
			continue
		}
		if kept != i {
			f.Code[kept] = f.Code[i]
		}
		kept++
	}
	f.Code = f.Code[:kept]
}
