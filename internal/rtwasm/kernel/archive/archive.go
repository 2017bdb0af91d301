// Package archive holds the text of the standard libraries, in a layout.Archive.
package archive

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/layout"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

func init() {
	vm.Define1("$set_archive", setArchive)
	vm.Define2("$archived", archived)
	vm.Define2("$archived_header", archivedHeader)
	vm.Define2("$headers_naming", headersNaming)
	vm.Define1("$unarchive", unarchive)
}

func entry(number uint32) *layout.ArchiveEntry {
	return mem.At[layout.ArchiveEntry](vm.Root().Archive + layout.ArchiveSize + mem.Addr(number)*layout.ArchiveEntrySize)
}

func textAt(e *layout.ArchiveEntry) []byte {
	return mem.Slice[byte](vm.Root().Archive+mem.Addr(e.Start), int(e.Length))
}

func headerOf(e *layout.ArchiveEntry) string {
	return mem.String(mem.Slice[byte](vm.Root().Archive+mem.Addr(e.Start), int(e.Header)))
}

func mustEntry(number vm.Word) *layout.ArchiveEntry {
	n := vm.MustNatural(number)
	if n >= int64(mem.At[layout.Archive](vm.Root().Archive).Count) {
		vm.DomainError("archive_entry", number)
	}
	return entry(uint32(n))
}

// setArchive is '$set_archive'(+Texts): fills the archive from a list of Text-Header, which are a string and its start.
//
//wasm:unit building
func setArchive(texts vm.Word) bool {
	var count, length uint32
	for list := texts; vm.IsCons(list); list = list.Arg(1) {
		count, length = count+1, length+uint32(len(vm.StringText(list.Arg(0).Arg(0))))
	}
	start := layout.ArchiveSize + count*layout.ArchiveEntrySize
	vm.Root().Archive = arena.AllocZeroed(uint64(start + length))
	*mem.At[layout.Archive](vm.Root().Archive) = layout.Archive{Count: count, Size: start + length}
	for number := range count {
		text, header := vm.StringText(texts.Arg(0).Arg(0)), vm.StringText(texts.Arg(0).Arg(1))
		*entry(number) = layout.ArchiveEntry{Start: start, Length: uint32(len(text)), Header: uint32(len(header))}
		start += uint32(copy(textAt(entry(number)), text))
		texts = texts.Arg(1)
	}
	return true
}

// archived is '$archived'(+Number, -Text): fails if that text has been left out.
func archived(number, text vm.Word) bool {
	e := mustEntry(number)
	return e.Length != 0 && vm.Unify(text, vm.NewString(mem.String(textAt(e))))
}

// archivedHeader is '$archived_header'(+Number, -Header): fails if that text has none.
func archivedHeader(number, header vm.Word) bool {
	e := mustEntry(number)
	return e.Header != 0 && vm.Unify(header, vm.NewString(headerOf(e)))
}

// headersNaming is '$headers_naming'(+Name, -Numbers): these headers may export a predicate of that name.
func headersNaming(name, numbers vm.Word) bool {
	var list vm.ListBuilder
	for number := range mem.At[layout.Archive](vm.Root().Archive).Count {
		if name.IsAtom() && lists(headerOf(entry(number)), vm.AtomText(name)) {
			list.Add(vm.Int(int64(number)))
		}
	}
	return vm.Unify(numbers, list.End(vm.Nil()))
}

// lists reports whether name stands alone in a minified list of indicators: bare, in brackets or in quotes.
func lists(header, name string) bool {
	for at := 1; at+len(name) < len(header); at++ {
		if after := header[at+len(name)]; after != '/' && after != ')' && after != '\'' {
			continue
		}
		if before := header[at-1]; (before == ',' || before == '[' || before == '(' || before == '\'') && header[at:][:len(name)] == name {
			return true
		}
	}
	return false
}

// unarchive is '$unarchive'(+Number): leaves that text out.
//
//wasm:unit building
func unarchive(number vm.Word) bool {
	e := mustEntry(number)
	clear(textAt(e)[min(e.Header, e.Length):])
	e.Length = 0
	return true
}
