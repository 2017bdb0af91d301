//go:build unix

package wasihost

import (
	"io/fs"
	"syscall"
)

func identify(_ place, info fs.FileInfo) identity {
	if stat, ok := info.Sys().(*syscall.Stat_t); ok {
		return identity{uint64(stat.Dev), stat.Ino, uint64(stat.Nlink)} //nolint:unconvert // the types differ between systems
	}
	return identity{}
}
