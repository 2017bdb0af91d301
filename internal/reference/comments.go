package reference

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"regexp"
	"strings"
)

const headPattern = `('[^']+'|[a-z]\w*|[-+*/\\^<>=~:.?@#$&!;,]+)(\(.*?\))?(//)?`

var (
	prologHeader = regexp.MustCompile(`^%% (` + headPattern + `)(?: is (\w+))?\.$`)
	otherNames   = regexp.MustCompile(` Its other names? (?:is|are) (.*)\.$`)
	infixHeader  = regexp.MustCompile(`^%% (\(\S+ (\S+) \S+\)) is (\w+)\.$`)
	goHeader     = regexp.MustCompile(`^\w+ is (?:also )?(` + headPattern + `): (.*)$`)
)

// parseHead takes the groups of headPattern, after the one that holds them all.
func parseHead(groups []string) Head {
	head := Head{Modes: groups[0], Name: strings.Trim(groups[1], "'"), IsRule: groups[3] != ""}
	depth := 0
	for _, char := range groups[2] {
		switch {
		case char == '(' || char == '[':
			depth++
			head.Arity = max(head.Arity, 1)
		case char == ')' || char == ']':
			depth--
		case char == ',' && depth == 1:
			head.Arity++
		}
	}
	return head
}

func parsePrologHeader(line string) (Head, bool) {
	if groups := infixHeader.FindStringSubmatch(line); groups != nil {
		return Head{Modes: groups[1], Name: groups[2], Arity: 2, Determinism: groups[3]}, true
	}
	groups := prologHeader.FindStringSubmatch(line)
	if groups == nil {
		return Head{}, false
	}
	head := parseHead(groups[1:])
	head.Determinism = groups[5]
	return head, true
}

func (h Head) isPublic() bool { return h.Name == "$" || !strings.HasPrefix(h.Name, "$") }

func goEntries(file string, source []byte) ([]Entry, error) {
	syntax, err := parser.ParseFile(token.NewFileSet(), file, source, parser.ParseComments)
	if err != nil {
		return nil, err
	}
	var entries []Entry
	for _, declaration := range syntax.Decls {
		function, ok := declaration.(*ast.FuncDecl)
		if !ok || function.Recv != nil {
			continue
		}
		for paragraph := range strings.SplitSeq(function.Doc.Text(), "\n\n") {
			groups := goHeader.FindStringSubmatch(strings.Join(strings.Fields(paragraph), " "))
			if groups == nil {
				continue
			}
			if head := parseHead(groups[1:]); head.isPublic() && implements(function.Type, head) {
				entries = append(entries, withOtherNames(head, groups[5]))
			}
		}
	}
	return entries, nil
}

// implements tells a built-in from an evaluable function, whose comment reads alike.
// A control predicate takes its arguments from the registers, and returns a Status.
func implements(signature *ast.FuncType, head Head) bool {
	if signature.Results.NumFields() != 1 {
		return false
	}
	result := types.ExprString(signature.Results.List[0].Type)
	return result == "Status" || result == "bool" && signature.Params.NumFields() == head.Arity
}

func withOtherNames(head Head, text string) Entry {
	entry := Entry{Heads: []Head{head}, Text: sentence(otherNames.ReplaceAllString(text, ""))}
	if groups := otherNames.FindStringSubmatch(text); groups != nil {
		for name := range strings.SplitSeq(strings.ReplaceAll(groups[1], " and ", ", "), ", ") {
			alias := head
			alias.Name, alias.Modes = name, name+strings.TrimPrefix(head.Modes, head.Name)
			entry.Heads = append(entry.Heads, alias)
		}
	}
	return entry
}

// sentence capitalises text, unless it starts with a predicate's name.
func sentence(text string) string {
	first, _, _ := strings.Cut(text, " ")
	if strings.ContainsAny(first, "/_(") {
		return text
	}
	return strings.ToUpper(text[:1]) + text[1:]
}

func prologEntries(file, source string) ([]Entry, error) {
	var entries []Entry
	lines := strings.Split(source, "\n")
	for at := 0; at < len(lines); at++ {
		var entry Entry
		for ; at < len(lines) && strings.HasPrefix(lines[at], "%% "); at++ {
			head, ok := parsePrologHeader(lines[at])
			if !ok {
				return nil, fmt.Errorf("%s:%d: a header must read name(Modes) is Determinism", file, at+1)
			}
			if head.isPublic() {
				entry.Heads = append(entry.Heads, head)
			}
		}
		if entry.Heads == nil {
			continue
		}
		start := at
		for at < len(lines) && strings.HasPrefix(lines[at], "%") {
			at++
		}
		if entry.readBody(lines[start:at]); entry.Text == "" {
			return nil, fmt.Errorf("%s:%d: %s has no description", file, start, entry.Heads[0].Indicator())
		}
		entries = append(entries, entry)
	}
	return entries, nil
}

// readBody takes in the comment lines below the headers: text, then examples.
func (e *Entry) readBody(comments []string) {
	var body strings.Builder
	for _, line := range comments {
		body.WriteString("\n" + strings.TrimPrefix(strings.TrimPrefix(line, "%"), "  "))
	}
	parts := strings.Split(body.String(), "\n?- ")
	e.Text = strings.TrimSpace(parts[0])
	for _, part := range parts[1:] {
		query, answer, _ := strings.Cut(part, ".\n")
		e.Examples = append(e.Examples, Example{query, strings.TrimSuffix(strings.TrimSpace(answer), ".")})
	}
}

// openingParagraph returns the first paragraph of the comment that opens a file.
func openingParagraph(source string) string {
	var lines []string
	for line := range strings.Lines(source) {
		text, ok := strings.CutPrefix(line, "% ")
		if !ok {
			break
		}
		lines = append(lines, text)
	}
	return strings.TrimSpace(strings.Join(lines, ""))
}
