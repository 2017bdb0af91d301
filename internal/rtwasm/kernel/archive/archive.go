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
	vm.Define1("$unarchive", unarchive)
}

func entry(number uint32) *layout.ArchiveEntry {
	return mem.At[layout.ArchiveEntry](vm.Root().Archive + layout.ArchiveSize + mem.Addr(number)*layout.ArchiveEntrySize)
}

func textAt(e *layout.ArchiveEntry) []byte {
	return mem.Slice[byte](vm.Root().Archive+mem.Addr(e.Start), int(e.Length))
}

func mustEntry(number vm.Word) *layout.ArchiveEntry {
	n := vm.MustNatural(number)
	if n >= int64(mem.At[layout.Archive](vm.Root().Archive).Count) {
		vm.DomainError("archive_entry", number)
	}
	return entry(uint32(n))
}

// setArchive is '$set_archive'(+Texts): the archive is from now on this list of strings.
func setArchive(texts vm.Word) bool {
	var count, length uint32
	for list := texts; vm.IsCons(list); list = list.Arg(1) {
		count, length = count+1, length+uint32(len(vm.StringText(list.Arg(0))))
	}
	start := layout.ArchiveSize + count*layout.ArchiveEntrySize
	vm.Root().Archive = arena.AllocZeroed(uint64(start + length))
	*mem.At[layout.Archive](vm.Root().Archive) = layout.Archive{Count: count, Size: start + length}
	for number := range count {
		text := vm.StringText(texts.Arg(0))
		*entry(number) = layout.ArchiveEntry{Start: start, Length: uint32(len(text))}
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

// unarchive is '$unarchive'(+Number): leaves that text out.
func unarchive(number vm.Word) bool {
	e := mustEntry(number)
	clear(textAt(e))
	e.Length = 0
	return true
}
