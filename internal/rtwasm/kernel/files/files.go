// Package files holds the built-ins for files, folders, the clock and the environment.
package files

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/stream"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/wasi"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// Word is a Prolog term.
type Word = vm.Word

var (
	status  wasi.FileStat
	entries arena.Vector[byte]
)

func init() {
	entries.Scratch()
	vm.Define1("exists_file", existsFile)
	vm.Define1("exists_directory", existsDirectory)
	vm.Define1("$is_link", isLink)
	vm.Define1("$is_denied", isDenied)
	vm.Define2("access_file", accessFile)
	vm.Define2("size_file", sizeFile)
	vm.Define2("time_file", timeFile)
	vm.Define2("same_file", sameFile)
	vm.Define1("delete_file", deleteFile)
	vm.Define2("rename_file", renameFile)
	vm.Define1("make_directory", makeDirectory)
	vm.Define1("delete_directory", deleteDirectory)
	vm.Define2("directory_files", directoryFiles)
	vm.Define2("working_directory", workingDirectory)
}

// Reset forgets the last file that was described, so that a snapshot holds none of its times.
func Reset() { status = wasi.FileStat{} }

// stat describes file in status.
func stat(file Word) wasi.Errno {
	path, errno := stream.Resolve(file)
	if errno != wasi.Success {
		return errno
	}
	return path.Stat(&status)
}

// mustResolve returns the way to file, or raises the error for the action.
func mustResolve(action, kind mem.Symbol, file Word) wasi.Path {
	path, errno := stream.Resolve(file)
	stream.CheckFile(action, kind, file, errno)
	return path
}

// existsFile is exists_file(+File): File exists, and is not a folder.
func existsFile(file Word) bool { return stat(file) == wasi.Success && status.Type != wasi.Directory }

// existsDirectory is exists_directory(+Folder): Folder exists, and is a folder.
func existsDirectory(file Word) bool {
	return stat(file) == wasi.Success && status.Type == wasi.Directory
}

// isLink is '$is_link'(+File): File is a symbolic link.
func isLink(file Word) bool {
	path, errno := stream.Resolve(file)
	return errno == wasi.Success && path.StatLink(&status) == wasi.Success && status.Type == wasi.SymbolicLink
}

// isDenied is '$is_denied'(+File): the program may not read File, or may not even look for it.
func isDenied(file Word) bool {
	errno := stat(file)
	if errno == wasi.Success {
		return !canOpen(file, wasi.RightRead)
	}
	return errno == wasi.AccessDenied || errno == wasi.NotPermitted || errno == wasi.NotGranted
}

// accessFile is access_file(+File, +Mode): File allows read, write, append,
// exist, search, execute or none. WASI shows no permissions, so a folder allows
// them all, and so a new file can be written wherever its folder exists.
func accessFile(file, mode Word) bool {
	exists := stat(file) == wasi.Success
	folder := exists && status.Type == wasi.Directory
	switch vm.MustAtom(mode) {
	case vm.Atom("none"):
		return true
	case vm.Atom("exist"):
		return exists
	case vm.Atom("search"), vm.Atom("execute"):
		return folder
	case vm.Atom("read"):
		return folder || exists && canOpen(file, wasi.RightRead)
	case vm.Atom("write"), vm.Atom("append"):
		if !exists {
			return existsDirectory(vm.NewString(directoryName(stream.FileName(file))))
		}
		return folder || canOpen(file, wasi.RightWrite)
	}
	vm.DomainError("io_mode", mode)
	return false
}

// canOpen tries the file that status describes. It spares a pipe, whose opening has effects.
func canOpen(file Word, rights wasi.Rights) bool {
	if status.Type != wasi.RegularFile {
		return true
	}
	fd, errno := mustResolve("open", "file", file).Open(0, rights)
	return errno == wasi.Success && wasi.Close(fd) == wasi.Success
}

// sizeFile is size_file(+File, -Size): the number of bytes in File.
func sizeFile(file, size Word) bool {
	stream.CheckFile("size", "file", file, stat(file))
	return vm.Unify(size, vm.Int(int64(status.Size)))
}

// timeFile is time_file(+File, -Stamp): when File was last changed, as get_time/1 gives it.
func timeFile(file, stamp Word) bool {
	stream.CheckFile("time", "file", file, stat(file))
	return vm.Unify(stamp, seconds(status.Modified))
}

// sameFile is same_file(+File1, +File2): both names lead to one file.
func sameFile(a, b Word) bool {
	if stream.Absolute(a, false) == stream.Absolute(b, true) {
		return true
	}
	if stat(a) != wasi.Success {
		return false
	}
	device, inode := status.Device, status.Inode
	return inode != 0 && stat(b) == wasi.Success && status.Device == device && status.Inode == inode
}

// deleteFile is delete_file(+File): removes File.
func deleteFile(file Word) bool {
	stream.CheckFile("delete", "file", file, mustResolve("delete", "file", file).Unlink())
	return true
}

// renameFile is rename_file(+File, +New): moves File, replacing any file named New.
func renameFile(file, to Word) bool {
	from := mustResolve("rename", "file", file)
	target, errno := stream.Locate(stream.Absolute(to, true))
	stream.CheckFile("rename", "file", to, errno)
	stream.CheckFile("rename", "file", file, from.Rename(target))
	return true
}

// makeDirectory is make_directory(+Folder): creates Folder.
func makeDirectory(file Word) bool {
	stream.CheckFile("create", "directory", file, mustResolve("create", "directory", file).MakeDirectory())
	return true
}

// deleteDirectory is delete_directory(+Folder): removes Folder, which must be empty.
func deleteDirectory(file Word) bool {
	stream.CheckFile("delete", "directory", file, mustResolve("delete", "directory", file).RemoveDirectory())
	return true
}

// directoryFiles is directory_files(+Folder, -Names): the entries of Folder, with . and .. first.
func directoryFiles(file, result Word) bool {
	var names vm.ListBuilder
	names.Add(vm.Atom("."))
	names.Add(vm.Atom(".."))
	for rest := readDirectory(file); len(rest) >= wasi.EntryHeaderSize; {
		end := wasi.EntryHeaderSize + *mem.At[int](mem.SliceAddr(rest) + wasi.EntryLengthOffset)
		if name := stream.ValidText(rest[wasi.EntryHeaderSize:end]); name != "." && name != ".." {
			names.Add(vm.Intern(name))
		}
		rest = rest[end:]
	}
	return vm.Unify(result, names.End(vm.Nil()))
}

// readDirectory returns all the entries of a folder. It asks for them in one
// call, so that it cannot unwind while the folder is open.
func readDirectory(file Word) []byte {
	for size := 16 << 10; ; size *= 4 {
		entries.Truncate(0)
		room := entries.Extend(size)
		fd, errno := mustResolve("open", "directory", file).Open(wasi.OnlyDirectory, wasi.RightReadDir)
		stream.CheckFile("open", "directory", file, errno)
		used, errno := wasi.ReadDir(fd, room, 0) //nolint:staticcheck // it takes the import below for a panic
		wasi.Close(fd)
		stream.CheckFile("read", "directory", file, errno)
		if used+wasi.LargestEntry < size {
			return room[:used]
		}
	}
}

// workingDirectory is working_directory(-Old, +New): relative file names
// started from Old, and now start from New. The host's own is not changed.
func workingDirectory(old, folder Word) bool {
	current := vm.Intern(join(stream.Shown(stream.Absolute(vm.Atom("."), false)), "/", ""))
	if !vm.Unify(old, current) {
		return false
	}
	if folder = folder.Deref(); folder == current || folder == vm.Atom("") {
		return true
	}
	errno := stat(folder)
	if errno == wasi.Success && status.Type != wasi.Directory {
		errno = wasi.NotDirectory
	}
	stream.CheckFile("chdir", "directory", folder, errno)
	stream.SetWorkingDirectory(stream.Absolute(folder, false))
	return true
}
