// Package support holds the routines that translated programs call for
// operations that Wasm has no instruction for. The translator embeds this file.
package support

import "unicode/utf8"

// Equal is a == b.
func Equal(a, b string) bool {
	if len(a) != len(b) {
		return false
	}
	for i := range len(a) {
		if a[i] != b[i] {
			return false
		}
	}
	return true
}

// Compare returns a number that is to 0 as a is to b.
func Compare(a, b string) int {
	for i := range min(len(a), len(b)) {
		if a[i] != b[i] {
			return int(a[i]) - int(b[i])
		}
	}
	return len(a) - len(b)
}

// NextRune is one step of ranging over s, which is not empty.
func NextRune(s string) (r rune, size int) { return utf8.DecodeRuneInString(s) }
