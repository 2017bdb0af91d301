// Package guestpath turns the host's file names into a machine's, and back.
//
// A machine has one tree, with slashes. On Windows the drives are folders at its
// root: C:\data is /C:/data, and \\server\share is /UNC:/server/share.
package guestpath

import (
	"runtime"
	"strings"
)

// Style is a way to write file names. Each works on every system, so that tests can try both.
type Style bool

// The styles.
const (
	Unix    Style = false
	Windows Style = true
	Native  Style = runtime.GOOS == "windows"
)

const shares = "/UNC:/"

// ToGuest returns a machine's name for a file. A relative name stays relative.
func (s Style) ToGuest(name string) string {
	if s == Unix {
		return name
	}
	name = strings.ReplaceAll(name, `\`, "/")
	if long, ok := strings.CutPrefix(name, "//?/"); ok {
		if name = long; strings.HasPrefix(long, "UNC/") {
			name = "/" + long[len("UNC"):]
		}
	}
	switch {
	case strings.HasPrefix(name, "//"):
		return shares + name[2:]
	case hasDrive(name) && strings.HasPrefix(name[2:], "/"):
		return "/" + strings.ToUpper(name[:1]) + name[1:]
	}
	return name
}

// ToHost returns the host's name for a file that a machine knows by an absolute name.
func (s Style) ToHost(name string) string {
	if s == Unix {
		return name
	}
	if share, ok := strings.CutPrefix(name, shares); ok {
		name = "//" + share
	} else if hasDrive(name[1:]) {
		name = name[1:3] + "/" + strings.TrimPrefix(name[3:], "/")
	}
	return strings.ReplaceAll(name, "/", `\`)
}

// CutAtColon is strings.Cut at the first colon that is not a drive's.
func (s Style) CutAtColon(text string) (name, rest string, found bool) {
	start := 0
	if long := strings.TrimPrefix(text, `\\?\`); s == Windows && hasDrive(long) {
		start = len(text) - len(long) + 2
	}
	name, rest, found = strings.Cut(text[start:], ":")
	return text[:start] + name, rest, found
}

func hasDrive(name string) bool {
	const lowerCase = 'a' - 'A'
	return len(name) >= 2 && name[1] == ':' && (name[0]|lowerCase)-'a' < 26
}
