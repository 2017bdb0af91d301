package wasihost

import (
	"io/fs"
	"os"
	"syscall"
)

// identify opens the file, since Windows tells its number only to a handle.
func identify(p place, info fs.FileInfo) identity {
	if !info.Mode().IsRegular() && !info.IsDir() {
		return identity{}
	}
	file, err := p.folder.Open(p.name, os.O_RDONLY)
	if err != nil {
		return identity{}
	}
	defer func() { _ = file.Close() }()
	var facts syscall.ByHandleFileInformation
	if onDisk, ok := file.(*os.File); !ok || syscall.GetFileInformationByHandle(syscall.Handle(onDisk.Fd()), &facts) != nil {
		return identity{}
	}
	index := uint64(facts.FileIndexHigh)<<32 | uint64(facts.FileIndexLow)
	return identity{uint64(facts.VolumeSerialNumber), index, uint64(facts.NumberOfLinks)}
}
