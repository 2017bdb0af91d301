package main

import (
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/plwasm/plwasm/host"
	"github.com/plwasm/plwasm/internal/guestpath"
)

// guestPath returns a file's name as a program writes it.
func guestPath(name string) string { return guestpath.Native.ToGuest(name) }

// workingDir has no link in it. A program cancels ".." against the step before
// it, and only so does that lead where it does for every other command.
func workingDir() (string, error) {
	dir, err := os.Getwd()
	if err != nil {
		return "", err
	}
	if physical, err := filepath.EvalSymlinks(dir); err == nil {
		return physical, nil
	}
	return dir, nil
}

// parseMounts returns what one --dir grants. Relative names start from the
// working directory's real name, so an absolute folder has its real name too.
func parseMounts(flag string) []host.Mount {
	dir, at, renamed := guestpath.Native.CutAtColon(flag)
	if renamed {
		return []host.Mount{{At: at, Dir: dir}}
	}
	mounts := []host.Mount{{At: guestPath(dir), Dir: dir}}
	if physical, err := filepath.EvalSymlinks(dir); err == nil && filepath.IsAbs(dir) && physical != filepath.Clean(dir) {
		mounts = append(mounts, host.Mount{At: guestPath(physical), Dir: dir})
	}
	return mounts
}

// sourceFiles is a file system that holds only the files on the command line.
type sourceFiles map[string]string

func newSourceFiles(workingDir string, files []string) sourceFiles {
	sources := sourceFiles{}
	for _, file := range files {
		name := guestPath(file)
		if !path.IsAbs(name) {
			name = path.Join(guestPath(workingDir), name)
		}
		sources[path.Clean(name)[1:]] = file
	}
	return sources
}

func (s sourceFiles) Open(name string) (fs.File, error) {
	if file, ok := s[name]; ok {
		return os.Open(file)
	}
	return nil, fs.ErrNotExist
}

// Stat keeps package fs from opening the file, which blocks if it is a FIFO.
func (s sourceFiles) Stat(name string) (fs.FileInfo, error) {
	if file, ok := s[name]; ok {
		return os.Stat(file)
	}
	return nil, fs.ErrNotExist
}

// checkedFiles is what check may read: the files on the command line and, unless
// onlyNamed, every Prolog source that they might load. It refuses any other that exists.
type checkedFiles struct {
	named     sourceFiles
	onlyNamed bool
}

func (c checkedFiles) locate(name string) (string, error) {
	if file, ok := c.named[name]; ok {
		return file, nil
	} else if c.onlyNamed {
		return "", fs.ErrPermission
	}
	file := guestpath.Native.ToHost("/" + name)
	info, err := os.Stat(file)
	if err == nil && !slices.Contains(strings.Fields(".pl .plt .pro .prolog .ecl"), path.Ext(name)) {
		if err = fs.ErrPermission; info.IsDir() {
			err = fs.ErrNotExist // so that a missing lib.pl beside a folder lib is reported as missing
		}
	}
	return file, err
}

func (c checkedFiles) Open(name string) (fs.File, error) {
	file, err := c.locate(name)
	if err != nil {
		return nil, err
	}
	return os.Open(file)
}

func (c checkedFiles) Stat(name string) (fs.FileInfo, error) {
	file, err := c.locate(name)
	if err != nil {
		return nil, err
	}
	return os.Stat(file)
}
