package translate

import (
	"go/types"

	"github.com/plwasm/plwasm/internal/wasmgen/ir"
	"github.com/plwasm/plwasm/internal/wasmgen/wasm"
)

// Each function lists the function values, the symbols and the standard library's
// tables that it mentions. What the program's own variables start with, and
// where they hold function values and symbols, is listed by the module.

// tableUse says that a function mentions a table, and so all that its initialiser does.
type tableUse struct{ user, initialiser *ir.Func }

func (l *lowerer) mention(kind wasm.MentionKind, value, size int64) {
	l.f.Mentions = append(l.f.Mentions, wasm.Mention{Kind: kind, Value: uint32(value), Size: uint32(size)})
}

func (l *lowerer) mentionVariable(object *types.Var) {
	v := l.variables[object]
	if !v.standard || v.initialiser == nil {
		return
	}
	l.mention(wasm.MentionData, v.place.address.Imm, l.shapeOf(object.Type()).size)
	l.tableUses = append(l.tableUses, tableUse{l.f, v.initialiser.code})
}

// noteVariable lists the holders in a package variable. If it belongs to a unit, so do they.
func (t *translator) noteVariable(v *variable, typ types.Type) {
	address, first := v.place.address.Imm, len(t.module.Mentions)
	if t.noteHolders(typ, address); v.unit == "" {
		return
	}
	t.module.Mentions = append(t.module.Mentions,
		wasm.Mention{Kind: wasm.MentionData, Value: uint32(address), Size: uint32(t.shapeOf(typ).size)})
	for i := first; i < len(t.module.Mentions); i++ {
		t.module.Mentions[i].Unit = v.unit
	}
}

// noteHolders lists the function values and symbols in a variable at address.
func (t *translator) noteHolders(typ types.Type, address int64) {
	note := func(kind wasm.MentionKind) {
		t.module.Mentions = append(t.module.Mentions, wasm.Mention{Kind: kind, Value: uint32(address)})
	}
	if isSymbol(typ) {
		note(wasm.MentionSymbolHolder)
	}
	switch u := typ.Underlying().(type) {
	case *types.Signature:
		note(wasm.MentionSlotHolder)
	case *types.Array:
		for i := range u.Len() {
			t.noteHolders(u.Elem(), address+i*t.shapeOf(u.Elem()).size)
		}
	case *types.Struct:
		for i, offset := range t.shapeOf(typ).offsets {
			t.noteHolders(u.Field(i).Type(), address+offset)
		}
	}
}

// settleMentions completes the lists, once everything is lowered and before anything is inlined.
func (t *translator) settleMentions() {
	for _, f := range t.symbolTextUsers {
		start := uint32(t.static.symbolTable.Imm)
		f.Mentions = append(f.Mentions, wasm.Mention{Kind: wasm.MentionData, Value: start, Size: t.code.StaticEnd - start})
	}
	for grown := true; grown; {
		grown = false
		for _, use := range t.tableUses {
			known := wasm.SortMentions(use.user.Mentions)
			count := len(known)
			use.user.Mentions = wasm.SortMentions(append(known, use.initialiser.Mentions...))
			grown = grown || len(use.user.Mentions) > count
		}
	}
	for _, v := range t.variables {
		if !v.standard && v.initialiser != nil && v.initialiser.code != nil {
			t.module.Mentions = append(t.module.Mentions, v.initialiser.code.Mentions...)
		}
	}
	t.module.Mentions = wasm.SortMentions(t.module.Mentions)
}
