package wasihost

import (
	"cmp"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"syscall"
)

// maxOpenFiles keeps one module from using up the descriptors of the process.
const maxOpenFiles = 512

// place is a name in a granted folder.
type place struct {
	folder Folder
	name   string
}

// locate returns the place named from the folder in argument i, by the text that starts at argument at.
func (s *System) locate(m memory, a arguments, i, at int) (place, errno) {
	d, given := s.file(a.u32(i)), string(m.span(a, at))
	switch name := path.Clean(given); {
	case d == nil:
		return place{}, errBadDescriptor
	case d.fileType != typeDirectory:
		return place{}, errNotDirectory
	case given == "":
		return place{}, errNoEntry
	case path.IsAbs(name) || name == ".." || strings.HasPrefix(name, "../"):
		return place{}, errNotGranted
	}
	p := place{d.place.folder, path.Join(d.place.name, given)}
	if strings.HasSuffix(given, "/") {
		if info, err := p.stat(true); err == nil && !info.IsDir() {
			return place{}, errNotDirectory
		}
	}
	return p, success
}

func (p place) stat(followLink bool) (fs.FileInfo, error) {
	if followLink {
		return p.folder.Stat(p.name)
	}
	return p.folder.Lstat(p.name)
}

// ownType returns the type of what is at p, even if that is a link.
func (p place) ownType() (fileType, error) {
	info, err := p.stat(false)
	if err != nil {
		return typeUnknown, err
	}
	// A junction on Windows is a link to a folder, but its mode does not say so.
	if info.Mode()&fs.ModeIrregular != 0 && !info.IsDir() {
		if target, err := p.stat(true); err == nil && target.IsDir() {
			return typeLink, nil
		}
	}
	return typeOf(info.Mode()), nil
}

func onPath(action func(place) error) func(*System, memory, arguments) errno {
	return func(s *System, m memory, a arguments) errno {
		p, problem := s.locate(m, a, 0, 1)
		if problem != success {
			return problem
		}
		return errnoOf(action(p))
	}
}

func makeFolder(p place) error { return p.folder.Mkdir(p.name) }

func removeFile(p place) error {
	if kind, _ := p.ownType(); kind == typeDirectory {
		return syscall.EISDIR
	}
	return p.folder.Remove(p.name)
}

func removeFolder(p place) error {
	if kind, err := p.ownType(); err == nil && kind != typeDirectory {
		return syscall.ENOTDIR
	}
	return p.folder.Remove(p.name)
}

func (s *System) rename(m memory, a arguments) errno {
	from, problem := s.locate(m, a, 0, 1)
	to, otherProblem := s.locate(m, a, 3, 4)
	if problem = cmp.Or(problem, otherProblem); problem != success {
		return problem
	}
	if from.folder != to.folder {
		return errOtherDevice
	}
	if replaced, err := to.stat(false); err == nil && replaced.IsDir() {
		return errnoOf(renameOverFolder(from, to, replaced))
	}
	return errnoOf(from.folder.Rename(from.name, to.name))
}

// renameOverFolder does what package os refuses to: a folder may replace an empty one.
func renameOverFolder(from, to place, replaced fs.FileInfo) error {
	moved, err := from.stat(false)
	switch {
	case err != nil || from == to:
		return err
	case !moved.IsDir():
		return syscall.EISDIR
	case strings.HasPrefix(to.name, from.name+"/"):
		return syscall.EINVAL
	case os.SameFile(moved, replaced): // the names differ only in case
		return from.folder.Rename(from.name, to.name)
	}
	if err := to.folder.Remove(to.name); err != nil {
		return err
	}
	if err = from.folder.Rename(from.name, to.name); err != nil {
		_ = makeFolder(to)
	}
	return err
}

// The lookup flag, and the flags of a descriptor.
const (
	followLink = 1

	flagAppend      = 1
	flagNonBlocking = 4
)

// identity tells files apart. An inode of 0 says that the folder cannot.
type identity struct{ device, inode, links uint64 }

func (s *System) statPath(m memory, a arguments) errno {
	p, problem := s.locate(m, a, 0, 2)
	if problem != success {
		return problem
	}
	follows := a.u32(1)&followLink != 0
	info, err := p.stat(follows)
	if err != nil {
		return errnoOf(err)
	}
	kind, id := typeOf(info.Mode()), identify(p, info)
	if !follows && info.Mode()&fs.ModeIrregular != 0 {
		kind, _ = p.ownType()
	}
	stat := m.at(a.u32(4), 64)
	clear(stat)
	le.PutUint64(stat, id.device)
	le.PutUint64(stat[8:], id.inode)
	stat[16] = byte(kind)
	le.PutUint64(stat[24:], max(id.links, 1))
	le.PutUint64(stat[32:], uint64(info.Size()))
	// File times would tell the real time, and make one build differ from the next.
	for offset := 40; offset < len(stat) && s.realTime && info.ModTime().Unix() > 0; offset += 8 {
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

func openFlag(openFlags uint32, wanted rights, appending bool) int {
	flag := os.O_RDONLY
	switch wanted & (rightRead | rightWrite) {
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
	p, problem := s.locate(m, a, 0, 2)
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
	file, problem := s.openFile(p, a)
	if problem != success {
		return problem
	}
	info, err := file.Stat()
	if err != nil {
		_ = file.Close()
		return errnoOf(err)
	}
	s.files[fd] = openedFile(file, info, p, rights(a[5]))
	s.files[fd].appends = a.u32(7)&flagAppend != 0
	return success
}

// openFile looks before it opens, since opening may block or truncate.
func (s *System) openFile(p place, a arguments) (fs.File, errno) {
	openFlags, fdFlags := a.u32(4), a.u32(7)
	flag := openFlag(openFlags, rights(a[5]), fdFlags&flagAppend != 0)
	switch info, err := p.stat(a.u32(1)&followLink != 0); {
	case openFlags&openDirectory != 0 && openFlags&(openCreate|openTruncate) != 0:
		return nil, errInvalid
	case err != nil:
	case typeOf(info.Mode()) == typeLink:
		return nil, errLinkLoop
	case openFlags&openDirectory != 0 && !info.IsDir():
		return nil, errNotDirectory
	case info.Mode()&fs.ModeNamedPipe != 0:
		return s.openSlowly(p, flag, fdFlags&flagNonBlocking != 0)
	}
	file, err := p.folder.Open(p.name, flag)
	return file, errnoOf(err)
}
