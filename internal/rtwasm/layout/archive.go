package layout

// Archive starts the block that holds the text of the standard libraries. An
// ArchiveEntry for each follows it, and then the texts.
type Archive struct {
	Count uint32
	Size  uint32 // of all three parts, in bytes
}

// ArchiveEntry says where a text lies, in bytes from the start of the Archive.
// One that has been left out has no Length, but keeps its first Header bytes.
type ArchiveEntry struct{ Start, Length, Header uint32 }

// The sizes of the records above.
const (
	ArchiveSize      = 8
	ArchiveEntrySize = 12
)
