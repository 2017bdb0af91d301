package wasihost

import (
	"io"
	"io/fs"
	"strings"
	"syscall"
	"time"

	"golang.org/x/term"
)

// descriptor is a standard stream, a granted folder or an open file.
type descriptor struct {
	fileType fileType
	terminal bool
	appends  bool

	reader io.Reader
	writer io.Writer   // nil if slow is not
	slow   *slowWriter // for a sink that may block
	seeker io.Seeker
	closer io.Closer // nil for what the host keeps

	place     place  // of a folder
	grantedAs string // empty unless it is a granted folder
	entries   []fs.DirEntry
}

type fileType byte

// WASI has no type for a pipe.
const (
	typeUnknown     fileType = 0
	typeBlockDevice fileType = 1
	typeDevice      fileType = 2
	typeDirectory   fileType = 3
	typeRegular     fileType = 4
	typeSocket      fileType = 6
	typeLink        fileType = 7
)

func typeOf(mode fs.FileMode) fileType {
	switch {
	case mode&fs.ModeSymlink != 0:
		return typeLink
	case mode.IsDir():
		return typeDirectory
	case mode&fs.ModeCharDevice != 0:
		return typeDevice
	case mode&fs.ModeDevice != 0:
		return typeBlockDevice
	case mode&fs.ModeSocket != 0:
		return typeSocket
	case mode&fs.ModeNamedPipe != 0:
		return typeUnknown
	}
	return typeRegular
}

// describe returns a descriptor that can neither read nor write yet. It also
// reports whether stream is a file.
func describe(stream any) (d *descriptor, isFile bool) {
	if file, ok := stream.(interface{ Stat() (fs.FileInfo, error) }); ok {
		if info, err := file.Stat(); err == nil {
			return describeFile(stream, info), true
		}
	}
	return &descriptor{}, false
}

func describeFile(file any, info fs.FileInfo) *descriptor {
	d := &descriptor{fileType: typeOf(info.Mode())}
	d.terminal = d.fileType == typeDevice && isTerminal(file)
	if d.fileType == typeRegular || d.fileType == typeBlockDevice {
		d.seeker, _ = file.(io.Seeker)
	}
	return d
}

// isTerminal asks the system about a character device. One that hides its
// descriptor, such as a line editor, stands for a terminal.
func isTerminal(device any) bool {
	terminal := true
	if file, ok := device.(syscall.Conn); ok {
		if raw, err := file.SyscallConn(); err == nil {
			_ = raw.Control(func(fd uintptr) { terminal = term.IsTerminal(int(fd)) })
		}
	}
	return terminal
}

func (d *descriptor) readFrom(r io.Reader) {
	if d.reader = r; d.fileType != typeRegular {
		d.reader = &slowReader{source: r}
	}
}

func (d *descriptor) writeTo(w io.Writer, mayAbandon bool) {
	if mayAbandon && d.fileType != typeRegular && (d.fileType != typeDevice || d.terminal) {
		d.slow = &slowWriter{sink: w}
	} else {
		d.writer = w
	}
}

func standardSource(r io.Reader) *descriptor {
	if r == nil {
		return &descriptor{reader: strings.NewReader("")}
	}
	d, _ := describe(r)
	d.readFrom(r)
	return d
}

// standardSink leaves a write running only on what is known to be safe for that:
// the host may look at any other writer, such as a buffer, once its query returns.
func standardSink(w io.Writer) *descriptor {
	if w == nil {
		return &descriptor{writer: io.Discard}
	}
	d, isFile := describe(w)
	_, isPipe := w.(*io.PipeWriter)
	_, isConnection := w.(interface{ SetWriteDeadline(time.Time) error })
	d.writeTo(w, isFile || isPipe || isConnection)
	return d
}

func grantedFolder(mount Mount) *descriptor {
	return &descriptor{fileType: typeDirectory, closer: mount.Folder, place: place{mount.Folder, "."}, grantedAs: mount.Name}
}

func openedFile(file fs.File, info fs.FileInfo, at place, rights rights) *descriptor {
	d := describeFile(file, info)
	if d.closer = file; d.fileType == typeDirectory {
		d.place = at
		return d
	}
	if rights&rightRead != 0 {
		d.readFrom(file)
	}
	if w, ok := file.(io.Writer); ok && rights&rightWrite != 0 {
		d.writeTo(w, true)
	}
	return d
}

func (d *descriptor) close() error {
	if d.closer == nil {
		return nil
	}
	return d.closer.Close()
}

type rights uint64

const (
	rightRead  rights = 1 << 1
	rightSeek  rights = 1<<2 | 1<<5 // and to tell
	rightWrite rights = 1 << 6
	rightPoll  rights = 1 << 27

	// To make folders and files, open, list, rename, describe and remove.
	rightsOfFolder rights = 1<<9 | 1<<10 | 1<<13 | 1<<14 | 1<<16 | 1<<17 | 1<<18 | 1<<25 | 1<<26
)

// rights follows the C library's rule that a terminal is a device with no right to seek.
func (d *descriptor) rights() (own, inherited rights) {
	if d.fileType == typeDirectory {
		return rightsOfFolder, rightsOfFolder | rightRead | rightSeek | rightWrite | rightPoll
	}
	if own = rightPoll; d.reader != nil {
		own |= rightRead
	}
	if d.writer != nil || d.slow != nil {
		own |= rightWrite
	}
	if d.seeker != nil || d.fileType == typeDevice && !d.terminal {
		own |= rightSeek
	}
	return own, 0
}
