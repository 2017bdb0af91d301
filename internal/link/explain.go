package link

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/plwasm/plwasm/internal/compiler/image"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

// A part is one row of `build --explain-size`.
type part struct {
	unit       string
	code, data int
	why        string
}

// sizes accounts for the bytes of a module.
type sizes struct {
	module *wasm.Module
	memory []byte // not packed
	preds  []*image.Pred
	parts  map[string]*part

	openers map[string]string // of the kernel's units
	always  numbers           // the functions that the exports lead to
}

func (s *sizes) part(unit string) *part {
	if s.parts[unit] == nil {
		s.parts[unit] = &part{unit: unit}
	}
	return s.parts[unit]
}

// explain writes a table whose rows add up to the size of the file.
func explain(w io.Writer, module *wasm.Module, memory []byte, fileSize int) error {
	s := &sizes{module, memory, image.View(memory).Preds, map[string]*part{}, map[string]string{}, numbers{}}
	s.countCode()
	s.countData()
	s.explainModules()
	var parts []part
	rest := part{"module structure", fileSize, 0, "types, imports, the function table and any names"}
	for _, p := range s.parts {
		if p.code+p.data > 0 {
			parts, rest.code = append(parts, *p), rest.code-p.code-p.data
		}
	}
	slices.SortFunc(parts, func(a, b part) int {
		return cmp.Or(cmp.Compare(b.code+b.data, a.code+a.data), cmp.Compare(a.unit, b.unit))
	})
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	_, _ = fmt.Fprintf(table, "%8s\t%8s\t%8s\tunit\twhy\n", "bytes", "code", "data")
	for _, p := range append(parts, rest) {
		_, _ = fmt.Fprintf(table, "%8d\t%8d\t%8d\t%s\t%s\n", p.code+p.data, p.code, p.data, p.unit, p.why)
	}
	_, _ = fmt.Fprintf(table, "%8d\t\t\ttotal\n", fileSize)
	return table.Flush()
}

const everyModule = "every module"

// countCode gives each kernel package as its reason the built-in that brings in the most of it.
func (s *sizes) countCode() {
	users, units := s.users(s.module), s.unitsOfFuncs()
	for index, user := range s.module.Users(func(uint32) bool { return false }) {
		s.always[uint32(index)] = user != wasm.Dead
	}
	reasons := map[string]map[string]int{}
	for index := range s.module.FuncCount() {
		f := s.module.Func(index)
		if f == nil {
			continue
		}
		if pred, _, isNative := strings.Cut(f.Name, "/"); isNative {
			s.part(moduleUnit(pred)).code += f.CodeSize()
			continue
		}
		unit := "kernel " + cmp.Or(units[index], packageOf(f))
		if s.part(unit).code += f.CodeSize(); reasons[unit] == nil {
			reasons[unit] = map[string]int{}
		}
		reasons[unit][s.rootOf(index, users)] += f.CodeSize()
	}
	for unit, bytes := range reasons {
		roots := slices.Sorted(maps.Keys(bytes))
		slices.SortStableFunc(roots, func(a, b string) int { return cmp.Compare(bytes[b], bytes[a]) })
		s.part(unit).why = "for " + strings.Join(roots[:min(len(roots), 3)], ", ")
	}
	for unit, opener := range s.openers {
		s.part("kernel " + unit).why = "opened by " + opener
	}
}

// packageOf counts Go's own packages, and the linker's small functions, as one.
func packageOf(f *wasm.Func) string {
	name, _, _ := strings.Cut(f.Name, ".")
	if name == f.Name || slices.Contains([]string{"bits", "layout", "memory", "support", "utf8", "utf16"}, name) {
		return "support"
	}
	return name
}

func (s *sizes) users(module *wasm.Module) []int {
	return module.Users(isHeld(module, s.memory, mentioned(module.AllMentions(), s.memory, wasm.MentionSlot, wasm.MentionSlotHolder)))
}

// unitsOfFuncs finds the functions that only the entrances of one unit lead to, and what opens each unit.
func (s *sizes) unitsOfFuncs() map[uint32]string {
	units, seen, users := map[uint32]string{}, map[string]bool{"": true}, s.users(s.module)
	for i := range s.module.Funcs {
		unit := unitOf(&s.module.Funcs[i])
		if seen[unit] {
			continue
		}
		seen[unit] = true
		closed := *s.module
		closed.Funcs = slices.Clone(closed.Funcs)
		for i, f := range closed.Funcs {
			if unitOf(&f) == unit {
				closed.Funcs[i], units[uint32(len(closed.Imports)+i)] = closed.Idle(f), unit
			}
		}
		without := s.users(&closed)
		for index, user := range without {
			if user == wasm.Dead && users[index] != wasm.Dead {
				units[uint32(index)] = unit
			} else if user != wasm.Dead && slices.Contains(opened(closed.Func(uint32(index))), unit) &&
				cmp.Or(s.openers[unit], everyModule) == everyModule {
				s.openers[unit] = s.rootOf(uint32(index), without)
			}
		}
	}
	return units
}

// rootOf names the predicate whose code leads to a function.
func (s *sizes) rootOf(index uint32, users []int) string {
	for users[index] >= 0 && !s.always[index] {
		index = uint32(users[index])
	}
	if s.always[index] {
		return everyModule
	}
	if name := s.module.Func(index).Name; strings.Contains(name, "/") {
		return "native code"
	} else if strings.HasPrefix(name, "arith.") && !s.isBuiltin(index) {
		return "the evaluable functions"
	}
	for _, pred := range s.preds {
		if s.runs(pred, index) {
			return strings.TrimPrefix(pred.String(), "system:")
		}
	}
	return everyModule
}

func (s *sizes) isBuiltin(index uint32) bool {
	return slices.ContainsFunc(s.preds, func(pred *image.Pred) bool { return s.runs(pred, index) })
}

func (s *sizes) runs(pred *image.Pred, index uint32) bool {
	slot := max(pred.Builtin, pred.Code)
	return slot != 0 && !pred.Shelved && s.module.Table[slot] == index
}

// moduleUnit takes a predicate's name, which is qualified unless it is user's.
func moduleUnit(pred string) string {
	if module, name, _ := strings.Cut(pred, ":"); module != "" && name != "" {
		return "module " + module
	}
	return "module user"
}

// countData shares out the packed memory by the words in it that are not zero.
func (s *sizes) countData() {
	data := 0
	for _, segment := range s.module.Data {
		data += len(segment.Bytes)
	}
	archive := archiveIn(s.memory)
	texts := len(archive) - strings.Count(string(archive), "\x00")
	*s.part("library text") = part{"library text", 0, texts, "the standard libraries, for what a host may consult; --strip drops them"}
	data -= texts
	words, rest := usedWords(s.memory)-usedWords(archive), data
	for _, pred := range s.preds {
		used := 0
		for at := uint32(pred.Pred.Clauses.First); at != 0; at = wordAt(s.memory, at) {
			const flagBits = 7
			used += usedWords(s.memory[at:][:wordAt(s.memory, at-4)&^flagBits]) // a block follows its size
		}
		share := int(int64(data) * int64(used) / int64(words))
		s.part(moduleUnit(pred.String())).data += share
		rest -= share
	}
	*s.part("tables") = part{"tables", 0, rest, "atoms, predicate records, the kernel's variables and shelved clauses"}
}

func usedWords(memory []byte) (count int) {
	for at := 0; at+4 <= len(memory); at += 4 {
		if wordAt(memory, uint32(at)) != 0 {
			count++
		}
	}
	return count
}

// explainModules gives each library the call of it that lies nearest to the program.
func (s *sizes) explainModules() {
	var pending []*image.Pred
	seen := map[*image.Pred]bool{}
	for _, pred := range s.preds {
		if pred.Flags&layout.PredDefined != 0 && !pred.InLibrary() {
			pending, seen[pred] = append(pending, pred), true
			s.part(moduleUnit(pred.String())).why = "the program"
		}
	}
	s.part("module system").why = "starts the program, and holds the built-ins that are written in Prolog"
	for ; len(pending) > 0; pending = pending[1:] {
		for _, callee := range pending[0].Callees() {
			if p := s.part(moduleUnit(callee.String())); p.why == "" {
				p.why = fmt.Sprintf("%v calls %v", pending[0], callee)
			}
			if !seen[callee] {
				pending, seen[callee] = append(pending, callee), true
			}
		}
	}
	for _, p := range s.parts {
		p.why = cmp.Or(p.why, "loaded, though no clause of the program calls it directly")
	}
}
