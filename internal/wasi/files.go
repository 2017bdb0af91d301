package wasi

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"
)

// descriptor is a standard stream, a granted folder or an open file.
type descriptor struct {
	fileType byte // 0 for the first two
	mount    Mount
	file     fs.File
	reader   io.Reader
	writer   io.Writer
	entries  []fs.DirEntry
}

func sink(w io.Writer) *descriptor {
	if w == nil {
		w = io.Discard
	}
	return &descriptor{writer: w}
}

func opened(file fs.File, mode fs.FileMode) *descriptor {
	d := &descriptor{fileType: typeOf(mode), file: file, reader: file}
	d.writer, _ = file.(io.Writer)
	if d.fileType == typeDevice {
		d.reader = newSlowReader(file)
	}
	return d
}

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

func (d *descriptor) close() error {
	switch {
	case d.file != nil:
		return d.file.Close()
	case d.mount.Folder != nil:
		return d.mount.Folder.Close()
	}
	return nil
}

// standardType lets a program tell a terminal from a pipe or a file.
func standardType(stream any) byte {
	if file, ok := stream.(interface{ Stat() (fs.FileInfo, error) }); ok {
		if info, err := file.Stat(); err == nil && info.Mode()&fs.ModeCharDevice != 0 && !isNullDevice(info) {
			return typeDevice
		}
	}
	return 0
}

func isNullDevice(info fs.FileInfo) bool {
	null, err := os.Stat(os.DevNull)
	return err == nil && os.SameFile(info, null)
}

func (d *descriptor) stat(m memory, a arguments) errno {
	stat := m.at(a.u32(1), 24)
	clear(stat)
	switch input, isInput := d.reader.(*slowReader); {
	case d.file != nil:
		stat[0] = d.fileType
	case d.mount.Folder != nil:
		stat[0] = typeDirectory
	case isInput:
		stat[0] = standardType(input.source)
	default:
		stat[0] = standardType(d.writer)
	}
	return success
}

func (d *descriptor) mountNameLength(m memory, a arguments) errno {
	if d.mount.Folder == nil {
		return errBadDescriptor
	}
	return m.put64(a.u32(1), int64(len(d.mount.Name))<<32)
}

func (d *descriptor) mountName(m memory, a arguments) errno {
	if copy(m.span(a, 1), d.mount.Name) < len(d.mount.Name) {
		return errNameTooLong
	}
	return success
}

func (s *System) read(m memory, a arguments) errno {
	d := s.file(a.u32(0))
	if d == nil || d.reader == nil {
		return errBadDescriptor
	}
	if slow, ok := d.reader.(*slowReader); ok {
		if problem := s.await(slow, forever); problem != success {
			return problem
		}
	}
	n, err := io.ReadAtLeast(d.reader, m.firstBuffer(a), 1)
	if err != nil && !errors.Is(err, io.EOF) {
		return errnoOf(err)
	}
	return m.put32(a.u32(3), n)
}

func (d *descriptor) write(m memory, a arguments) errno {
	if d.writer == nil {
		return errBadDescriptor
	}
	n, err := d.writer.Write(m.firstBuffer(a))
	if n == 0 && err != nil {
		return errnoOf(err)
	}
	return m.put32(a.u32(3), n)
}

func (d *descriptor) seek(m memory, a arguments) errno {
	seeker, ok := d.file.(io.Seeker)
	if !ok {
		return errNotSeekable
	}
	offset, err := seeker.Seek(int64(a[1]), int(a.u32(2)))
	if err != nil {
		return errnoOf(err)
	}
	return m.put64(a.u32(3), offset)
}

// readDir gives entries in the order of their names. A cookie is an index.
func (d *descriptor) readDir(m memory, a arguments) errno {
	if d.entries == nil {
		folder, ok := d.file.(fs.ReadDirFile)
		if !ok {
			return errNotDirectory
		}
		entries, err := folder.ReadDir(-1)
		if err != nil {
			return errnoOf(err)
		}
		slices.SortFunc(entries, func(a, b fs.DirEntry) int { return strings.Compare(a.Name(), b.Name()) })
		d.entries = entries
	}
	buffer, used := m.span(a, 1), 0
	for i := a[3]; i < uint64(len(d.entries)) && used < len(buffer); i++ {
		var header [24]byte
		name := d.entries[i].Name()
		le.PutUint64(header[:], i+1)
		le.PutUint32(header[16:], uint32(len(name)))
		header[20] = typeOf(d.entries[i].Type())
		used += copy(buffer[used:], append(header[:], name...))
	}
	return m.put32(a.u32(4), used)
}
