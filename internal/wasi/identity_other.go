//go:build !unix && !windows

package wasi

import "io/fs"

func identify(place, fs.FileInfo) identity { return identity{} }
