package stream

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/wasi"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

// WASI has no working directory and no absolute paths, only granted folders
// with names. So a file name is made absolute here, and is then opened from the
// granted folder whose name is its longest prefix. Absolute names are kept with
// no final slash, which makes the root's empty.

// A folder's absolute name is folderNames[start:end].
type folder struct {
	fd         wasi.FD
	start, end int
}

var (
	foldersKnown bool
	folders      arena.Vector[folder]
	folderNames  arena.Vector[byte]
	working      arena.Vector[byte]

	absolute, hostText arena.Vector[byte]
)

func init() {
	absolute.Scratch()
	hostText.Scratch()
}

func forgetFolders() {
	foldersKnown, onWindows = false, false
	folders.Release()
	folderNames.Release()
	working.Release()
}

func learnFolders() {
	if foldersKnown {
		return
	}
	forgetFolders()
	if directory, ok := Getenv("PWD"); ok {
		onWindows = startsWithVolume(directory)
		appendAbsolute(&working, withSlashes(directory))
	}
	for fd := wasi.FirstPreopen; ; fd++ {
		length, errno := wasi.PreopenNameLength(fd)
		if errno != wasi.Success {
			break
		}
		hostText.Truncate(0)
		if wasi.PreopenName(fd, hostText.Extend(length)) == wasi.Success {
			name, _ := CutAtNUL(hostText.Items())
			start := folderNames.Len()
			appendAbsolute(&folderNames, withSlashes(ValidText(name)))
			folders.Push(folder{fd, start, folderNames.Len()})
		}
	}
	foldersKnown = true
}

// appendAbsolute appends the absolute form of name.
func appendAbsolute(out *arena.Vector[byte], name string) {
	root := out.Len()
	if onWindows {
		name = appendStartOnWindows(out, name)
		root += volumeLength(mem.String(out.Items()[root:]))
	} else if name == "" || name[0] != '/' {
		appendText(out, mem.String(working.Items()))
	}
	appendPath(out, root, name)
}

// appendPath follows the steps of path from the absolute name in out[root:].
func appendPath(out *arena.Vector[byte], root int, path string) {
	for start, end := 0, 0; start < len(path); start = end + 1 {
		for end = start; end < len(path) && path[end] != '/'; {
			end++
		}
		switch step := path[start:end]; step {
		case "", ".":
		case "..":
			for out.Len() > root {
				if out.Pop() == '/' {
					break
				}
			}
		default:
			out.Push('/')
			appendText(out, step)
		}
	}
}

// FileName returns the text of a file name. It lasts until the next call.
func FileName(file Word) string {
	name := WithSlashes(file)
	if _, rest := CutAtNUL(mem.Bytes(name)); rest != nil {
		vm.DomainError("file_name", file)
	}
	return name
}

// Absolute returns the absolute form of a file name, with no "." or ".." and no
// final slash. It lasts until the built-in ends, or Absolute is called with keep false.
func Absolute(file Word, keep bool) string {
	name := FileName(file)
	if !keep {
		// With room for a second name, the first does not move.
		absolute.Truncate(0)
		absolute.Reserve(2 * (maxPath + len(shares) + 1))
	}
	if working.Len()+len(name) >= maxPath {
		vm.RepresentationError("max_path_length")
	}
	start := absolute.Len()
	appendAbsolute(&absolute, name)
	return mem.String(absolute.Items()[start:])
}

const maxPath = 4096

// Locate returns the way to the file with an absolute name, or wasi.NotGranted.
func Locate(name string) (wasi.Path, wasi.Errno) {
	path, errno, longest := wasi.Path{}, wasi.NotGranted, -1
	for _, f := range folders.Items() {
		prefix := mem.String(folderNames.Items()[f.start:f.end])
		n := len(prefix)
		if n <= longest || n > len(name) || !sameName(name[:n], prefix) {
			continue
		}
		if n == len(name) {
			return wasi.Path{Dir: f.fd, Name: "."}, wasi.Success
		}
		if name[n] == '/' {
			path, errno, longest = wasi.Path{Dir: f.fd, Name: name[n+1:]}, wasi.Success, n
		}
	}
	return path, errno
}

// Resolve is Locate for a file name as a term. The path lasts until the next call.
func Resolve(file Word) (wasi.Path, wasi.Errno) {
	if FileName(file) == "" {
		return wasi.Path{}, wasi.NoEntry
	}
	return Locate(Absolute(file, false))
}

// SetWorkingDirectory makes relative names start from an absolute name.
func SetWorkingDirectory(name string) {
	working.Reserve(len(name))
	working.Truncate(0)
	appendText(&working, name)
}

// CheckFile raises the error for a failed action on a file of some kind, unless errno is success.
func CheckFile(action, kind mem.Symbol, file Word, errno wasi.Errno) {
	switch errno {
	case wasi.Success:
	case wasi.Interrupted:
		vm.CheckNow()
		throwSystemError(vm.Term2("io_error", vm.Atom(action), file), errno)
	case wasi.NoEntry, wasi.NotDirectory:
		throwSystemError(vm.Term2("existence_error", vm.Atom(kind), file), errno)
	case wasi.TooManyFiles:
		throwSystemError(vm.Term1("resource_error", vm.Atom("max_files")), errno)
	default:
		throwSystemError(vm.Term3("permission_error", vm.Atom(action), vm.Atom(kind), file), errno)
	}
}

// CutAtNUL returns the bytes before the first NUL and those after it, or nil if there is none.
func CutAtNUL(bytes []byte) (before, after []byte) {
	for i, b := range bytes {
		if b == 0 {
			return bytes[:i], bytes[i+1:]
		}
	}
	return bytes, nil
}
