package main

import (
	"io/fs"
	"regexp"
	"strconv"
	"strings"
	"testing/fstest"
)

// minified returns a copy of a folder of Prolog files, each as minify leaves it.
func minified(folder fs.FS) (fstest.MapFS, error) {
	files := fstest.MapFS{}
	return files, fs.WalkDir(folder, ".", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".pl") {
			return err
		}
		text, err := fs.ReadFile(folder, path)
		files[path] = &fstest.MapFile{Data: []byte(minify(string(text)))}
		return err
	})
}

const (
	symbolChars = `-+*/\^<>=~:.?@#&$`
	escape      = `\\(?:x[[:xdigit:]]+\\|[0-7]+\\|.)`
)

// token matches a token with the layout and comments before it. At the end of the text, the token is empty.
var token = regexp.MustCompile(`(?s)((?:\s|%[^\n]*|/\*.*?\*/)*)(` + strings.Join([]string{
	`0'(?:''|` + escape + `|.)`, `\d+'\w+`, quoted("'"), quoted(`"`), quoted("`"),
	`[\w\pL]+`, `[` + regexp.QuoteMeta(symbolChars) + `]+`, `.`, `$`,
}, "|") + `)`)

func quoted(quote string) string { return quote + `(?:` + escape + `|[^\\` + quote + `])*` + quote }

// minify drops the comments and needless spaces of Prolog text, and shortens the
// names of its variables. Every clause starts on the line that it did.
func minify(text string) string {
	var out strings.Builder
	names, previous, lines := map[string]string{}, "", 0
	for _, match := range token.FindAllStringSubmatch(text, -1) {
		gap, next := match[1], match[2]
		startsClause := previous == "" || previous == "." && gap != ""
		if lines += strings.Count(gap, "\n"); startsClause && lines > 0 {
			out.WriteString(strings.Repeat("\n", lines))
			lines = 0
		} else if gap != "" && previous != "" && next != "" && needsSpace(previous, next) {
			out.WriteByte(' ')
		}
		if startsClause {
			clear(names)
		}
		if previous = next; isVariable(next) {
			if names[next] == "" {
				names[next] = shortName(next, len(names))
			}
			next = names[next]
		}
		out.WriteString(next)
	}
	return out.String()
}

func isVariable(token string) bool {
	return token != "" && token != "_" && (token[0] == '_' || 'A' <= token[0] && token[0] <= 'Z')
}

// shortName keeps a leading underscore, which decides whether a singleton is reported.
func shortName(name string, number int) string {
	short := string(rune('A' + number%26))
	if number >= 26 {
		short += strconv.Itoa(number / 26)
	}
	if name[0] == '_' {
		return "_" + short
	}
	return short
}

func needsSpace(before, after string) bool {
	isSymbolic := func(token string) bool { return strings.Contains(symbolChars, token[:1]) }
	switch {
	case before == "." || after == ".":
		return true
	case strings.Contains("([{,", before) || strings.Contains(")]},", after):
		return false
	case strings.Contains("([{", after): // f (x) is not f(x)
		return true
	case before == "-" || before == "+": // nor is - 1 the number -1
		return isSymbolic(after) || '0' <= after[0] && after[0] <= '9'
	case before == ";" || after == ";":
		return false
	}
	return isSymbolic(before) == isSymbolic(after)
}
