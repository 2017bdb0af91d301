package syntax

// StartsVariable reports whether c can begin the name of a variable.
func StartsVariable(c rune) bool { return defaultClass(c) == capital }

// StartsName reports whether c can begin an unquoted atom of letters and digits.
func StartsName(c rune) bool { return defaultClass(c) == small }

// ContinuesName reports whether c can follow the start of such an atom, or of a variable.
func ContinuesName(c rune) bool { return defaultClass(c).isAlphanumeric() }

// IsSymbol reports whether c can be part of an unquoted atom such as =.. or -->.
func IsSymbol(c rune) bool { return defaultClass(c) == symbol }
