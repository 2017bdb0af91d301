package wasihost

import (
	"io/fs"
	"os"
	"syscall"

	"github.com/plwasm/plwasm/internal/guestpath"
)

// Folder is a tree of files. Names are relative to it, with slashes.
type Folder interface {
	Open(name string, flag int) (fs.File, error)
	Stat(name string) (fs.FileInfo, error)
	Lstat(name string) (fs.FileInfo, error)
	Mkdir(name string) error
	Remove(name string) error
	Rename(from, to string) error
	Close() error
}

const (
	newFileMode   = 0o666
	newFolderMode = 0o777
)

// Confined returns a folder on disk that neither ".." nor a symbolic link can leave.
func Confined(dir string, readOnly bool) (Folder, error) {
	root, err := os.OpenRoot(dir)
	if err != nil {
		return nil, err
	}
	if readOnly {
		return &readOnlyFolder{root.FS(), root.Close}, nil
	}
	return confinedFolder{root}, nil
}

type confinedFolder struct{ *os.Root }

func (f confinedFolder) Open(name string, flag int) (fs.File, error) {
	return f.OpenFile(name, flag, newFileMode)
}

func (f confinedFolder) Mkdir(name string) error { return f.Root.Mkdir(name, newFolderMode) }

// Everything returns all the files that this process can reach.
func Everything() Folder { return wholeDisk{} }

type wholeDisk struct{}

func absolute(name string) string { return guestpath.Native.ToHost("/" + name) }

func (wholeDisk) Open(name string, flag int) (fs.File, error) {
	return os.OpenFile(absolute(name), flag, newFileMode)
}

func (wholeDisk) Stat(name string) (fs.FileInfo, error)  { return os.Stat(absolute(name)) }
func (wholeDisk) Lstat(name string) (fs.FileInfo, error) { return os.Lstat(absolute(name)) }
func (wholeDisk) Mkdir(name string) error                { return os.Mkdir(absolute(name), newFolderMode) }
func (wholeDisk) Remove(name string) error               { return os.Remove(absolute(name)) }
func (wholeDisk) Rename(from, to string) error           { return os.Rename(absolute(from), absolute(to)) }
func (wholeDisk) Close() error                           { return nil }

// ReadOnly returns a folder with the files of fsys.
func ReadOnly(fsys fs.FS) Folder { return &readOnlyFolder{fsys, func() error { return nil }} }

type readOnlyFolder struct {
	fsys  fs.FS
	close func() error
}

func (f *readOnlyFolder) Open(name string, flag int) (fs.File, error) {
	if flag != os.O_RDONLY {
		return nil, syscall.EROFS
	}
	return f.fsys.Open(name)
}

func (f *readOnlyFolder) Stat(name string) (fs.FileInfo, error)  { return fs.Stat(f.fsys, name) }
func (f *readOnlyFolder) Lstat(name string) (fs.FileInfo, error) { return fs.Lstat(f.fsys, name) }
func (f *readOnlyFolder) Mkdir(string) error                     { return syscall.EROFS }
func (f *readOnlyFolder) Remove(string) error                    { return syscall.EROFS }
func (f *readOnlyFolder) Rename(_, _ string) error               { return syscall.EROFS }
func (f *readOnlyFolder) Close() error                           { return f.close() }
