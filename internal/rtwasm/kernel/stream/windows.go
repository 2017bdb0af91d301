package stream

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// On Windows the volumes are folders at the root: C:\data is /C:/data, and
// \\server\share is /UNC:/server/share. A working directory on a volume is how the
// machine knows. Anywhere else, a colon and a backslash are ordinary characters.

const shares = "/UNC:"

var (
	onWindows bool
	slashed   arena.Vector[byte]
)

func init() { slashed.Scratch() }

func hasDrive(name string) bool { return len(name) >= 2 && name[1] == ':' && upper(name[0])-'A' < 26 }

func upper(c byte) byte {
	if c-'a' < 26 {
		return c - 'a' + 'A'
	}
	return c
}

// volumeLength returns the length of the volume with which an absolute name starts, or 0.
func volumeLength(name string) int {
	n := 0
	if len(name) >= len(shares) && name[:len(shares)] == shares {
		n = len(shares)
	} else if name != "" && name[0] == '/' && hasDrive(name[1:]) {
		n = len("/C:")
	}
	if n < len(name) && name[n] != '/' {
		return 0
	}
	return n
}

func startsWithVolume(directory string) bool {
	return hasDrive(directory) || volumeLength(directory) != 0
}

// WithSlashes returns text in which only slashes divide the steps. It lasts until the next call.
func WithSlashes(file Word) string {
	learnFolders()
	return withSlashes(TextOf(file, "text"))
}

func withSlashes(name string) string {
	if !onWindows {
		return name
	}
	slashed.Truncate(0)
	appendText(&slashed, name)
	bytes := slashed.Items()
	for i, c := range bytes {
		if c == '\\' {
			bytes[i] = '/'
		}
	}
	return mem.String(bytes)
}

// RootLength returns the length of the "/" or the "C:/" that makes a name absolute, or 0.
func RootLength(name string) int {
	switch {
	case name != "" && name[0] == '/':
		return 1
	case onWindows && hasDrive(name) && len(name) > 2 && name[2] == '/':
		return len("C:/")
	}
	return 0
}

// appendStartOnWindows appends the folder from which name starts, and returns the steps from there.
func appendStartOnWindows(out *arena.Vector[byte], name string) string {
	if volumeLength(name) == len("/C:") {
		name = name[1:]
	}
	here := mem.String(working.Items())
	switch {
	case len(name) > 2 && name[:2] == "//":
		appendText(out, shares)
	case !hasDrive(name):
		if RootLength(name) == 0 {
			appendText(out, here)
		}
	case len(name) > 2 && RootLength(name) == 0 && volumeLength(here) == len("/C:") && sameName(here[1:3], name[:2]):
		appendText(out, here) // as in C:notes.txt
		return name[2:]
	default:
		out.Push('/')
		out.Push(upper(name[0]))
		out.Push(':')
		return name[2:]
	}
	return name
}

// sameName compares names of one length.
func sameName(a, b string) bool {
	for i := range len(a) {
		if a[i] != b[i] && (!onWindows || upper(a[i]) != upper(b[i])) {
			return false
		}
	}
	return true
}

// Shown returns an absolute name as a program sees it. It lasts until the next file name is read.
func Shown(name string) string {
	switch {
	case !onWindows || volumeLength(name) == 0:
		return name
	case volumeLength(name) == len(shares):
		slashed.Truncate(0)
		slashed.Push('/')
		appendText(&slashed, name[len(shares):])
		return mem.String(slashed.Items())
	}
	return name[1:]
}
