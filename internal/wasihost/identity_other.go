//go:build !unix && !windows

package wasihost

import "io/fs"

func identify(place, fs.FileInfo) identity { return identity{} }
