package reference

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"
)

const preface = `# Predicates

<!-- Generated from the doc comments in internal/rtwasm by "just generate". -->

Every public predicate: the built-ins by topic, then the libraries. A library loads by itself when one of its predicates
is first called. One that brings operators, or that lives in a folder such as ` + "`dcg/`" + `, needs ` + "`use_module/1`" + `.

| Mark | The argument is | Word | The predicate |
|---|---|---|---|
| ` + "`+`" + ` | given | det | succeeds once |
| ` + "`-`" + ` | a result | semidet | succeeds once, or fails |
| ` + "`?`" + ` | either | multi | succeeds at least once |
| ` + "`@`" + ` | only inspected | nondet | succeeds any number of times |
| ` + "`:`" + ` | a goal or a name in the caller's module | erroneous | always throws |

A head that ends in ` + "`//`" + ` is a grammar rule.

`

var (
	notInAnchor = regexp.MustCompile(`[^a-z0-9_ -]`)
	// A code span, which stays as it is, or a character that Markdown would act on.
	markup = regexp.MustCompile("`[^`\n]+`|[\\\\*<`~$]|\\b_|\\]\\(|\n[-+#>=]")
)

// Markdown renders the reference page.
func Markdown(sections []Section) []byte {
	page := bytes.NewBufferString(preface)
	writeContents(page, "Built-ins", sections, false)
	page.WriteString("\n")
	writeContents(page, "Libraries", sections, true)
	for _, section := range sections {
		fmt.Fprintf(page, "\n## %s\n", section.Title)
		if section.Intro != "" {
			fmt.Fprintf(page, "\n%s\n", escape(section.Intro))
		}
		for _, entry := range section.Entries {
			writeEntry(page, entry)
		}
	}
	return page.Bytes()
}

func writeContents(page *bytes.Buffer, label string, sections []Section, libraries bool) {
	var links []string
	for _, section := range sections {
		if (section.Library != "") != libraries {
			continue
		}
		name := section.Title
		if libraries {
			name = section.Library
		}
		anchor := strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(section.Title), ""), " ", "-")
		links = append(links, fmt.Sprintf("[%s](#%s)", name, anchor))
	}
	fmt.Fprintf(page, "**%s:**\n%s\n", label, strings.Join(links, " ·\n"))
}

func writeEntry(page *bytes.Buffer, entry Entry) {
	var heads []string
	for _, head := range entry.Heads {
		heads = append(heads, strings.TrimSpace("**`"+head.Modes+"`** "+head.Determinism))
	}
	fmt.Fprintf(page, "\n%s\\\n%s\n", strings.Join(heads, "\\\n"), escape(entry.Text))
	if len(entry.Examples) == 0 {
		return
	}
	page.WriteString("\n```prolog\n")
	for _, example := range entry.Examples {
		fmt.Fprintf(page, "?- %s.\n%s.\n", example.Query, example.Answer)
	}
	page.WriteString("```\n")
}

// escape makes a comment's text show as it was written. An indented paragraph is
// a code block, where nothing needs it.
func escape(text string) string {
	paragraphs := strings.Split(text, "\n\n")
	for i, paragraph := range paragraphs {
		if strings.HasPrefix(paragraph, "  ") {
			paragraphs[i] = "```text\n" + paragraph + "\n```"
			continue
		}
		paragraphs[i] = markup.ReplaceAllStringFunc(paragraph, func(match string) string {
			if len(match) > 2 {
				return match
			}
			last := len(match) - 1
			return match[:last] + `\` + match[last:]
		})
	}
	return strings.Join(paragraphs, "\n\n")
}
