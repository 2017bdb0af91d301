package wasi

import (
	"io/fs"
	"os"
	"path"
	"slices"
	"syscall"
)

// maxOpenFiles keeps one module from using up the descriptors of the process.
const maxOpenFiles = 512

// locate returns the folder in argument i, and the name that starts at argument at.
func (s *System) locate(m memory, a arguments, i, at int) (Folder, string, errno) {
	d := s.file(a.u32(i))
	if d == nil || d.mount.Folder == nil {
		return nil, "", errBadDescriptor
	}
	name := path.Clean(string(m.span(a, at)))
	if path.IsAbs(name) || name == ".." || len(name) > 2 && name[:3] == "../" {
		return nil, "", errNotGranted
	}
	return d.mount.Folder, name, success
}

func onPath(action func(Folder, string) error) func(*System, memory, arguments) errno {
	return func(s *System, m memory, a arguments) errno {
		folder, name, problem := s.locate(m, a, 0, 1)
		if problem != success {
			return problem
		}
		return errnoOf(action(folder, name))
	}
}

func removeFile(folder Folder, name string) error {
	if info, err := folder.Lstat(name); err == nil && info.IsDir() {
		return syscall.EISDIR
	}
	return folder.Remove(name)
}

func removeFolder(folder Folder, name string) error {
	if info, err := folder.Lstat(name); err == nil && !info.IsDir() {
		return syscall.ENOTDIR
	}
	return folder.Remove(name)
}

func (s *System) rename(m memory, a arguments) errno {
	folder, from, problem := s.locate(m, a, 0, 1)
	other, to, otherProblem := s.locate(m, a, 3, 4)
	if problem = max(problem, otherProblem); problem != success {
		return problem
	}
	if folder != other {
		return errOtherDevice
	}
	return errnoOf(folder.Rename(from, to))
}

func (s *System) statPath(m memory, a arguments) errno {
	folder, name, problem := s.locate(m, a, 0, 2)
	if problem != success {
		return problem
	}
	info, err := folder.Stat(name)
	if err != nil {
		return errnoOf(err)
	}
	stat := m.at(a.u32(4), 64)
	clear(stat)
	stat[16] = typeOf(info.Mode())
	le.PutUint64(stat[24:], 1)
	le.PutUint64(stat[32:], uint64(info.Size()))
	// File times would tell the real time, and make one build differ from the next.
	for offset := 40; offset < len(stat) && s.realTime; offset += 8 {
		le.PutUint64(stat[offset:], uint64(info.ModTime().UnixNano()))
	}
	return success
}

const (
	openCreate = 1 << iota
	openDirectory
	openExclusive
	openTruncate
)

func openFlag(openFlags uint32, rights uint64, appending bool) int {
	const rightRead, rightWrite = 1 << 1, 1 << 6
	flag := os.O_RDONLY
	switch rights & (rightRead | rightWrite) {
	case rightWrite:
		flag = os.O_WRONLY
	case rightRead | rightWrite:
		flag = os.O_RDWR
	}
	for bit, meaning := range map[uint32]int{openCreate: os.O_CREATE, openExclusive: os.O_EXCL, openTruncate: os.O_TRUNC} {
		if openFlags&bit != 0 {
			flag |= meaning
		}
	}
	if appending {
		flag |= os.O_APPEND
	}
	return flag
}

func (s *System) open(m memory, a arguments) errno {
	folder, name, problem := s.locate(m, a, 0, 2)
	if problem != success {
		return problem
	}
	fd := slices.Index(s.files, nil)
	if fd < 0 {
		if fd = len(s.files); fd >= maxOpenFiles {
			return errTooManyFiles
		}
		s.files = append(s.files, nil)
	}
	m.put32(a.u32(8), fd)
	file, err := folder.Open(name, openFlag(a.u32(4), a[5], a.u32(7)&1 != 0))
	if err != nil {
		return errnoOf(err)
	}
	info, err := file.Stat()
	if err == nil && a.u32(4)&openDirectory != 0 && !info.IsDir() {
		err = syscall.ENOTDIR
	}
	if err != nil {
		_ = file.Close()
		return errnoOf(err)
	}
	s.files[fd] = opened(file, info.Mode())
	return success
}

const (
	typeDevice    = 2
	typeDirectory = 3
	typeRegular   = 4
)

func typeOf(mode fs.FileMode) byte {
	switch {
	case mode.IsDir():
		return typeDirectory
	case mode.IsRegular():
		return typeRegular
	}
	return typeDevice
}
