package wasihost

import (
	"cmp"
	"errors"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"
	"syscall"

	"github.com/plwasm/plwasm/internal/blocking"
)

func (s *System) file(fd uint32) *descriptor {
	if uint64(fd) >= uint64(len(s.files)) {
		return nil
	}
	return s.files[fd]
}

func onFile(action func(*descriptor, memory, arguments) errno) func(*System, memory, arguments) errno {
	return func(s *System, m memory, a arguments) errno {
		if d := s.file(a.u32(0)); d != nil {
			return action(d, m, a)
		}
		return errBadDescriptor
	}
}

func (s *System) closeFile(_ memory, a arguments) errno {
	d := s.file(a.u32(0))
	if d == nil {
		return errBadDescriptor
	}
	s.files[a.u32(0)] = nil
	return errnoOf(d.close())
}

func (d *descriptor) stat(m memory, a arguments) errno {
	stat := m.at(a.u32(1), 24)
	clear(stat)
	if stat[0] = byte(d.fileType); d.appends {
		stat[2] = flagAppend
	}
	own, inherited := d.rights()
	le.PutUint64(stat[8:], uint64(own))
	le.PutUint64(stat[16:], uint64(inherited))
	return success
}

func (d *descriptor) mountNameLength(m memory, a arguments) errno {
	if d.grantedAs == "" {
		return errBadDescriptor
	}
	return m.put64(a.u32(1), int64(len(d.grantedAs))<<32)
}

func (d *descriptor) mountName(m memory, a arguments) errno {
	if d.grantedAs == "" {
		return errBadDescriptor
	}
	if copy(m.span(a, 1), d.grantedAs) < len(d.grantedAs) {
		return errNameTooLong
	}
	return success
}

func (s *System) read(m memory, a arguments) errno {
	d := s.file(a.u32(0))
	if d == nil || d.reader == nil {
		return errBadDescriptor
	}
	into := m.firstBuffer(a)
	if m.put32(a.u32(3), 0); len(into) == 0 {
		return success
	}
	if pending := d.request(); pending != nil {
		if problem := s.await(pending, forever, s.nudge); problem != success {
			return problem
		}
	}
	n, err := io.ReadAtLeast(d.reader, into, 1)
	if err != nil && !errors.Is(err, io.EOF) {
		return errnoOf(err)
	}
	return m.put32(a.u32(3), n)
}

// request returns nil if a read would not block, and otherwise what to wait for.
func (d *descriptor) request() <-chan struct{} {
	if slow, ok := d.reader.(*slowReader); ok {
		return slow.request()
	}
	return nil
}

func (s *System) write(m memory, a arguments) errno {
	d := s.file(a.u32(0))
	if d == nil || d.writer == nil && d.slow == nil {
		return errBadDescriptor
	}
	data := m.firstBuffer(a)
	if m.put32(a.u32(3), 0); len(data) == 0 {
		return success
	}
	var n int
	var problem errno
	if d.slow != nil {
		n, problem = s.writeSlowly(d.slow, data)
	} else {
		written, err := blocking.Write(d.writer, data)
		n, problem = written, errnoOf(err)
	}
	if n == 0 {
		s.lostOutput = s.lostOutput || s.closing != 0 && d.closer != nil
		// To answer that nothing was written would have the module try for ever.
		return cmp.Or(problem, errIO)
	}
	return m.put32(a.u32(3), n)
}

func (d *descriptor) seek(m memory, a arguments) errno {
	switch {
	case d.fileType == typeDirectory:
		return errBadDescriptor
	case d.seeker == nil:
		return errNotSeekable
	case a.u32(2) > io.SeekEnd:
		return errInvalid
	}
	offset, err := d.seeker.Seek(int64(a[1]), int(a.u32(2)))
	if err != nil {
		return errnoOf(err)
	}
	return m.put64(a.u32(3), offset)
}

// readDir gives entries in the order of their names. A cookie is an index, and 0 reads the folder afresh.
func (d *descriptor) readDir(m memory, a arguments) errno {
	if d.fileType != typeDirectory {
		return errNotDirectory
	}
	if a[3] == 0 || d.entries == nil {
		var err error
		if d.entries, err = d.place.list(); err != nil {
			return errnoOf(err)
		}
	}
	buffer, used := m.span(a, 1), 0
	for i := a[3]; i < uint64(len(d.entries)) && used < len(buffer); i++ {
		var header [24]byte
		name := d.entries[i].Name()
		le.PutUint64(header[:], i+1)
		le.PutUint32(header[16:], uint32(len(name)))
		header[20] = byte(typeOf(d.entries[i].Type()))
		used += copy(buffer[used:], append(header[:], name...))
	}
	return m.put32(a.u32(4), used)
}

func (p place) list() ([]fs.DirEntry, error) {
	file, err := p.folder.Open(p.name, os.O_RDONLY)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	folder, ok := file.(fs.ReadDirFile)
	if !ok {
		return nil, syscall.ENOTDIR
	}
	entries, err := folder.ReadDir(-1)
	slices.SortFunc(entries, func(a, b fs.DirEntry) int { return strings.Compare(a.Name(), b.Name()) })
	return entries, err
}
