// Package framed is refused only once the optimiser has failed to remove a frame.
package framed

//wasm:tail
func framed(i int) int { // want shadow stack
	var cells [4]int
	cells[i] = 1
	return cells[0]
}

func increment(p *int) { *p++ }

//wasm:tail
func promoted(i int) int {
	increment(&i)
	return framed(i)
}
