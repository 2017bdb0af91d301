package wasm

import (
	"cmp"
	"slices"
)

// mentionSection holds the mentions of the module, and then of each function.
const mentionSection = "mentions"

// Mention says what a number stands for, which the code alone does not show.
// With mentions, a linker can tell what the code that it keeps has no use for.
type Mention struct {
	Kind  MentionKind
	Value uint32
	Size  uint32 // of a MentionData, in bytes

	// Unit is what a MentionWithin or a MentionOpens names. Any other mention that has one holds only while it is open.
	Unit string
}

// MentionKind says how to read Mention.Value.
type MentionKind byte

// The kinds of mention.
const (
	MentionSlot         MentionKind = iota // a slot of the table
	MentionSymbol                          // the index of a symbol
	MentionData                            // the address of data that only the code that mentions it reads
	MentionSlotHolder                      // the address of a variable that holds a slot
	MentionSymbolHolder                    // the address of a variable that holds a symbol
	MentionWithin                          // the function is of no use unless its unit is open
	MentionOpens                           // the function opens a unit
)

// SortMentions puts mentions in order, and returns them without repeats.
func SortMentions(mentions []Mention) []Mention {
	slices.SortFunc(mentions, func(a, b Mention) int {
		return cmp.Or(cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.Value, b.Value), cmp.Compare(a.Size, b.Size),
			cmp.Compare(a.Unit, b.Unit))
	})
	return slices.Compact(mentions)
}

// AllMentions returns the mentions of the module and of its functions.
func (m *Module) AllMentions() []Mention {
	all := slices.Clone(m.Mentions)
	for _, f := range m.Funcs {
		all = append(all, f.Mentions...)
	}
	return SortMentions(all)
}

// ClearDeadData zeroes the data that was mentioned before and is no longer.
func (m *Module) ClearDeadData(memory []byte, before []Mention) {
	now := m.AllMentions()
	for _, mention := range before {
		if mention.Kind == MentionData && !slices.Contains(now, mention) {
			clear(memory[mention.Value:][:mention.Size])
		}
	}
}

func (m *Module) encodeMentions() []byte {
	w := &writer{}
	writeVector(w, m.Mentions, (*writer).mention)
	for _, f := range m.Funcs {
		writeVector(w, f.Mentions, (*writer).mention)
	}
	return w.bytes
}

// hasUnit is set in an encoded kind that a name follows.
const hasUnit = 0x80

func (w *writer) mention(m Mention) {
	if m.Unit == "" {
		w.raw(byte(m.Kind))
	} else {
		w.raw(byte(m.Kind | hasUnit))
		w.name(m.Unit)
	}
	if w.u32(m.Value); m.Kind == MentionData {
		w.u32(m.Size)
	}
}

func (d *decoder) mentions() {
	d.m.Mentions = readVector(&d.reader, d.mention)
	for i := range d.m.Funcs {
		d.m.Funcs[i].Mentions = readVector(&d.reader, d.mention)
	}
}

func (d *decoder) mention() Mention {
	m := Mention{Kind: MentionKind(d.byte())}
	if m.Kind&hasUnit != 0 {
		m.Kind, m.Unit = m.Kind&^hasUnit, d.name()
	}
	if m.Value = d.u32(); m.Kind == MentionData {
		m.Size = d.u32()
	}
	return m
}
