package files

import (
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/arena"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/stream"
	"github.com/plwasm/plwasm/internal/rtwasm/kernel/vm"
	"github.com/plwasm/plwasm/internal/wasmgen/mem"
)

var joined arena.Vector[byte]

func init() {
	joined.Scratch()
	vm.Define2("file_base_name", fileBaseName)
	vm.Define2("file_directory_name", fileDirectoryName)
	vm.Define3("file_name_extension", fileNameExtension)
	vm.Define1("is_absolute_file_name", isAbsoluteFileName)
	vm.Define2("$absolute_file_name", absoluteFileName)
}

// join returns three texts end to end. The result lasts until the next call.
func join(a, b, c string) string {
	joined.Truncate(0)
	bytes := joined.Extend(len(a) + len(b) + len(c))
	copy(bytes, a)
	copy(bytes[len(a):], b)
	copy(bytes[len(a)+len(b):], c)
	return mem.String(bytes)
}

// nameOf returns the text of a file name or a part of one, which lasts as long as the built-in.
func nameOf(w Word) string { return vm.StringText(vm.NewString(stream.FileName(w))) }

// unifyName is Unify with an atom, for which any text will do.
func unifyName(w Word, name string) bool {
	if w = w.Deref(); w.IsVar() {
		return vm.Unify(w, vm.Intern(name))
	}
	return stream.FileName(w) == name
}

func trimSlashes(name string) string {
	for len(name) > max(stream.RootLength(name), 1) && name[len(name)-1] == '/' {
		name = name[:len(name)-1]
	}
	return name
}

// lastInBase returns the index of the last c that no slash follows, or -1.
func lastInBase(name string, c byte) int {
	for i := len(name) - 1; i >= 0; i-- {
		if name[i] == c {
			return i
		} else if name[i] == '/' {
			break
		}
	}
	return -1
}

func directoryName(name string) string {
	name = trimSlashes(name)
	if slash := lastInBase(name, '/'); slash >= 0 {
		return trimSlashes(name[:slash+1])
	}
	return "."
}

// fileBaseName is file_base_name(+Path, -Name): Name is the last step of Path.
func fileBaseName(path, base Word) bool {
	name := trimSlashes(nameOf(path))
	if len(name) > stream.RootLength(name) {
		name = name[lastInBase(name, '/')+1:]
	}
	return unifyName(base, name)
}

// fileDirectoryName is file_directory_name(+Path, -Folder): Folder is Path without its last step.
func fileDirectoryName(path, folder Word) bool { return unifyName(folder, directoryName(nameOf(path))) }

// fileNameExtension is file_name_extension(?Base, ?Extension, ?Name): takes
// Name apart at its last dot, or adds Extension to a Base that lacks it.
func fileNameExtension(base, extension, file Word) bool {
	if file.IsVar() {
		name, suffix := nameOf(base), withoutDot(nameOf(extension))
		if suffix != "" && !hasExtension(name, suffix) {
			name = join(name, ".", suffix)
		}
		return unifyName(file, name)
	}
	name, suffix := nameOf(file), ""
	if dot := lastInBase(name, '.'); dot >= 0 {
		name, suffix = name[:dot], name[dot+1:]
	}
	if extension.IsVar() {
		return unifyName(base, name) && unifyName(extension, suffix)
	}
	name, suffix = nameOf(file), withoutDot(nameOf(extension))
	if suffix == "" {
		return lastInBase(name, '.') < 0 && unifyName(base, name)
	}
	return hasExtension(name, suffix) && unifyName(base, name[:len(name)-len(suffix)-1])
}

func hasExtension(name, suffix string) bool {
	dot := len(name) - len(suffix) - 1
	return dot >= 0 && name[dot] == '.' && name[dot+1:] == suffix
}

func withoutDot(suffix string) string {
	if suffix != "" && suffix[0] == '.' {
		return suffix[1:]
	}
	return suffix
}

// isAbsoluteFileName is is_absolute_file_name(@Name): Name is text that starts with a slash, or on Windows with a drive.
func isAbsoluteFileName(file Word) bool {
	if !file.IsAtom() && !file.IsString() {
		return false
	}
	return stream.RootLength(stream.WithSlashes(file)) != 0
}

// absoluteFileName is '$absolute_file_name'(+Name, -Absolute): with no . or .. and no final slash.
func absoluteFileName(file, result Word) bool {
	name := stream.Shown(stream.Absolute(file, false))
	if withSlash := join(name, "/", ""); stream.RootLength(withSlash) == len(withSlash) {
		name = withSlash
	}
	return unifyName(result, name)
}
