package main

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/plwasm/plwasm/host"
)

// What `build --exe` writes is this command's own file, then a module, its length
// in eight bytes, and executableMark. Such a file runs the module and nothing else.
const (
	executableMark = "\x00plwasm executable 1"
	trailerSize    = int64(8 + len(executableMark))
)

func executableFor(module []byte) ([]byte, error) {
	name, err := os.Executable()
	if err != nil {
		return nil, err
	}
	self, err := os.ReadFile(name)
	if err != nil {
		return nil, fmt.Errorf("--exe copies this command, which it cannot read: %w", err)
	}
	return slices.Concat(self, module, binary.LittleEndian.AppendUint64(nil, uint64(len(module))), []byte(executableMark)), nil
}

// attachedModule returns nil unless this process is such an executable.
func attachedModule() ([]byte, error) {
	name, _ := os.Executable()
	self, err := os.Open(name)
	if err != nil {
		return nil, nil //nolint:nilerr // a command may be installed without the right to read it
	}
	defer func() { _ = self.Close() }()
	end, _ := self.Seek(-trailerSize, io.SeekEnd)
	trailer := make([]byte, trailerSize)
	if _, _ = self.ReadAt(trailer, end); !bytes.HasSuffix(trailer, []byte(executableMark)) {
		return nil, nil
	}
	length := binary.LittleEndian.Uint64(trailer)
	if length > uint64(end) {
		return nil, errors.New("this executable is damaged")
	}
	module := make([]byte, length)
	_, err = self.ReadAt(module, end-int64(length))
	return module, err
}

// runAttached gives the module every argument, and all that `plwasm run` gives to sources.
func runAttached(module []byte, args []string) error {
	s := settings{engine: "wazero"}
	options, err := s.options(&cobra.Command{}, nil, nil)
	if err != nil {
		return err
	}
	options.Host.Args, options.Host.Signal = args, s.signals.watch
	return s.limited(context.Background(), func(ctx context.Context) error {
		program, err := host.Load(ctx, module, options.Load...)
		if err != nil {
			return err
		}
		defer func() { _ = program.Close() }()
		return exitWith(program.Run(ctx, options.Host))
	})
}
