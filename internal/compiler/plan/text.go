package plan

import (
	"fmt"
	"slices"
	"strings"
)

// String returns the text of `--emit plan` for a plan that has been carried out.
func (p *Plan) String() string {
	var text strings.Builder
	line := func(label string, parts ...string) {
		if parts = slices.DeleteFunc(parts, func(part string) bool { return part == "" }); len(parts) > 0 {
			fmt.Fprintf(&text, "    %-10s  %s\n", label, strings.Join(parts, ", "))
		}
	}
	switch p.Mode {
	case Emulated:
		fmt.Fprintf(&text, "%v: emulated, because %s\n", p.Pred, p.Why)
	case Bodies:
		fmt.Fprintf(&text, "%v: native rules that the store selects, because %s\n", p.Pred, p.Why)
	case Whole:
		fmt.Fprintf(&text, "%v: native%s\n", p.Pred, when(p.Private, ", as the program's own copy")+when(p.Checked, ", until its clauses change"))
	}
	line("facts", when(p.Reachable, "reachable"), when(p.Recursive, "recursive"), when(p.InLoop && !p.Recursive, "called in a loop"),
		when(isIdle(p.Facts), "idle"), when(p.LeavesChoices, "may leave choices"), when(p.MayWake, "may wake goals"),
		when(p.MeetsFloats, "meets floats"))
	line("indexes", when(p.Mode == Whole && p.Switch != NoSwitch, fmt.Sprint("a switch on argument ", p.Switch+1)),
		when(p.Mode != Whole || p.AsksStore, "the store's on demand"))
	if p.Mode == Emulated {
		return text.String()
	}
	line("code", when(p.Roomy, "roomy"), when(!p.Roomy, "compact"), when(p.Unfolds, "unfolds leaves"), when(p.Share != 0, "fused"),
		[...]string{Compact: "", Integers: "integers first", Floats: "inline floats"}[p.Numbers])
	line("variants", slices.Clone(p.VariantsMade)...)
	var depends []string
	for _, record := range p.Depends {
		depends = append(depends, record.Definition().String())
	}
	line("depends on", depends...)
	return text.String()
}

func when(holds bool, text string) string {
	if holds {
		return text
	}
	return ""
}
