package wasi

import "github.com/plwasm/plwasm/internal/wasmgen/mem"

// FD is a file descriptor.
type FD int32

// The descriptors that a program starts with. Granted folders follow them.
const (
	Stdin FD = iota
	Stdout
	Stderr
	FirstPreopen
)

// FileType is the kind of a file.
type FileType uint8

// The kinds of file that the kernel tells apart.
const (
	CharacterDevice FileType = 2
	Directory       FileType = 3
	RegularFile     FileType = 4
	SymbolicLink    FileType = 7
)

// Rights is a set of operations on a descriptor.
type Rights uint64

// The rights that the kernel asks for.
const (
	RightRead    Rights = 1 << 1
	RightSeek    Rights = 1 << 2
	RightTell    Rights = 1 << 5
	RightWrite   Rights = 1 << 6
	RightReadDir Rights = 1 << 14
	RightStat    Rights = 1 << 21
	RightPoll    Rights = 1 << 27
)

// OpenFlags say how Open treats a file that is, or is not, there.
type OpenFlags uint32

// The flags of Open.
const (
	Create OpenFlags = 1 << iota
	OnlyDirectory
	Exclusive
	Truncate

	// These are flags of the descriptor.
	Append
	_
	NonBlocking
)

// Whence is the origin of a seek.
type Whence uint32

// The origins.
const (
	FromStart Whence = iota
	FromHere
	FromEnd
)

// FileStat describes a file. Its times are in nanoseconds since 1970.
type FileStat struct {
	Device, Inode               uint64
	Type                        FileType
	Links, Size                 uint64
	Accessed, Modified, Changed uint64
}

// FDStat describes a descriptor.
type FDStat struct {
	Type              FileType
	Flags             uint16
	Rights, Inherited Rights
}

// Path names a file from a granted folder.
type Path struct {
	Dir  FD
	Name string
}

type ioVector struct {
	base   mem.Addr
	length int
}

const followLinks = 1

// Where calls leave their results.
var (
	vector  ioVector
	count   int
	offset  int64
	opened  FD
	preopen struct{ kind, nameLength int32 }
)

func address(text string) mem.Addr { return mem.SliceAddr(mem.Bytes(text)) }

//wasm:import wasi_snapshot_preview1 fd_read
func fdRead(fd FD, vectors *ioVector, n int, count *int) Errno { panic("imported") }

// Read reads up to len(into) bytes. It gives 0 at the end of the file.
func Read(fd FD, into []byte) (int, Errno) {
	vector = ioVector{mem.SliceAddr(into), len(into)}
	errno := fdRead(fd, &vector, 1, &count)
	return count, errno
}

//wasm:import wasi_snapshot_preview1 fd_write
func fdWrite(fd FD, vectors *ioVector, n int, count *int) Errno { panic("imported") }

// Write writes up to len(from) bytes.
func Write(fd FD, from []byte) (int, Errno) {
	vector = ioVector{mem.SliceAddr(from), len(from)}
	errno := fdWrite(fd, &vector, 1, &count)
	return count, errno
}

//wasm:import wasi_snapshot_preview1 fd_seek
func fdSeek(fd FD, distance int64, whence Whence, offset *int64) Errno { panic("imported") }

// Seek moves within a file and returns the new offset.
func Seek(fd FD, distance int64, whence Whence) (int64, Errno) {
	errno := fdSeek(fd, distance, whence, &offset)
	return offset, errno
}

// Close releases a descriptor.
//
//wasm:import wasi_snapshot_preview1 fd_close
func Close(fd FD) Errno { panic("imported") }

// StatFD describes a descriptor.
//
//wasm:import wasi_snapshot_preview1 fd_fdstat_get
func StatFD(fd FD, stat *FDStat) Errno { panic("imported") }

//wasm:import wasi_snapshot_preview1 fd_prestat_get
func fdPrestatGet(fd FD, prestat mem.Addr) Errno { panic("imported") }

// PreopenNameLength returns the size of the name of a granted folder.
func PreopenNameLength(fd FD) (int, Errno) {
	errno := fdPrestatGet(fd, mem.AddrOf(&preopen))
	return int(preopen.nameLength), errno
}

//wasm:import wasi_snapshot_preview1 fd_prestat_dir_name
func fdPrestatDirName(fd FD, name mem.Addr, length int) Errno { panic("imported") }

// PreopenName reads the name of a granted folder.
func PreopenName(fd FD, into []byte) Errno {
	return fdPrestatDirName(fd, mem.SliceAddr(into), len(into))
}

//wasm:import wasi_snapshot_preview1 path_open
func pathOpen(dir FD, lookup uint32, name mem.Addr, length int, flags OpenFlags,
	rights, inherited Rights, fdFlags uint32, fd *FD) Errno {
	panic("imported")
}

// Open opens a file or a folder.
func (p Path) Open(flags OpenFlags, rights Rights) (FD, Errno) {
	errno := pathOpen(p.Dir, followLinks, address(p.Name), len(p.Name), flags%Append, rights, 0,
		uint32(flags/Append), &opened)
	return opened, errno
}

//wasm:import wasi_snapshot_preview1 path_filestat_get
func pathFilestatGet(dir FD, lookup uint32, name mem.Addr, length int, stat *FileStat) Errno {
	panic("imported")
}

// Stat describes a file.
func (p Path) Stat(stat *FileStat) Errno {
	return pathFilestatGet(p.Dir, followLinks, address(p.Name), len(p.Name), stat)
}

// StatLink is Stat, but describes a symbolic link itself.
func (p Path) StatLink(stat *FileStat) Errno {
	return pathFilestatGet(p.Dir, 0, address(p.Name), len(p.Name), stat)
}

//wasm:import wasi_snapshot_preview1 path_unlink_file
func pathUnlinkFile(dir FD, name mem.Addr, length int) Errno { panic("imported") }

// Unlink deletes a file.
func (p Path) Unlink() Errno { return pathUnlinkFile(p.Dir, address(p.Name), len(p.Name)) }

//wasm:import wasi_snapshot_preview1 path_create_directory
func pathCreateDirectory(dir FD, name mem.Addr, length int) Errno { panic("imported") }

// MakeDirectory creates a folder.
func (p Path) MakeDirectory() Errno { return pathCreateDirectory(p.Dir, address(p.Name), len(p.Name)) }

//wasm:import wasi_snapshot_preview1 path_remove_directory
func pathRemoveDirectory(dir FD, name mem.Addr, length int) Errno { panic("imported") }

// RemoveDirectory deletes an empty folder.
func (p Path) RemoveDirectory() Errno {
	return pathRemoveDirectory(p.Dir, address(p.Name), len(p.Name))
}

//wasm:import wasi_snapshot_preview1 path_rename
func pathRename(dir FD, name mem.Addr, length int, toDir FD, toName mem.Addr, toLength int) Errno {
	panic("imported")
}

// Rename moves a file.
func (p Path) Rename(to Path) Errno {
	return pathRename(p.Dir, address(p.Name), len(p.Name), to.Dir, address(to.Name), len(to.Name))
}

// An entry that ReadDir gives is a header and then a name, with no alignment.
const (
	EntryHeaderSize   = 24
	LargestEntry      = EntryHeaderSize + 1024 // 255 characters of 4 bytes
	EntryLengthOffset = 16                     // of the name's 32-bit length; the next entry's 64-bit cookie is first
)

//wasm:import wasi_snapshot_preview1 fd_readdir
func fdReaddir(fd FD, into mem.Addr, length int, cookie uint64, used *int) Errno { panic("imported") }

// ReadDir reads entries from the one that cookie names. If the last does not
// fit, most hosts cut it short, but deno and bun leave it out.
func ReadDir(fd FD, into []byte, cookie uint64) (int, Errno) {
	errno := fdReaddir(fd, mem.SliceAddr(into), len(into), cookie, &count)
	return count, errno
}
