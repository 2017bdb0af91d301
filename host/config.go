package host

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"slices"
	"time"

	"github.com/plwasm/plwasm/internal/guestpath"
	"github.com/plwasm/plwasm/internal/wasihost"
)

// Config sets a machine's limits and says what it may reach. The zero Config
// grants nothing: no files, environment, standard streams or real clock.
type Config struct {
	// MemoryLimit caps all of the machine's memory, in bytes. At 0 the module's
	// own default applies, which is 1 GiB unless it was built with another.
	MemoryLimit uint64

	// InferenceLimit, if not 0, caps the calls that each query may make.
	InferenceLimit int64

	// StopGrace is how long cleanup handlers may run once a query's context has
	// ended. The default is 20 ms.
	StopGrace time.Duration

	// Stdin is empty, and output is discarded, where these are nil. A read that
	// a query abandoned goes on in the background until Stdin returns. So does
	// a write to a pipe, a terminal or a connection; any other is never abandoned.
	Stdin          io.Reader
	Stdout, Stderr io.Writer

	// Args is the flag argv, program name first.
	Args []string

	// Env holds environment variables, each as NAME=value.
	Env []string

	// Mounts are the folders that the machine sees.
	Mounts []Mount

	// AllFiles grants every file that the process can reach, under its own name.
	AllFiles bool

	// WorkingDir is where relative file names start, as the machine sees it.
	// The default is "/".
	WorkingDir string

	// Clock grants the real time, and real sleep. Without it the clock starts at
	// the year 2000 and gains a millisecond whenever it is read.
	Clock bool

	// Signal grants signals. It is called when the program sets a handler for one,
	// such as "int" or "usr1", and with a nil deliver when it drops the handler.
	// Call deliver, from any goroutine, whenever that signal arrives.
	Signal func(name string, deliver func())

	// Report receives each warning and error about source text. If it is nil,
	// their text goes to Stderr.
	Report func(Diagnostic)
}

// Mount grants a folder. Set either Dir or FS.
type Mount struct {
	// At is the folder's name for the machine. A relative one starts from WorkingDir.
	At string

	// Dir is a folder on disk. Neither ".." nor a symbolic link leads out of it.
	Dir      string
	ReadOnly bool

	// FS is always read-only, and is as confined as its implementation makes it.
	FS fs.FS
}

const defaultStopGrace = 20 * time.Millisecond

func (c *Config) newSystem() (*wasihost.System, error) {
	workingDir := path.Join("/", guestpath.Native.ToGuest(c.WorkingDir))
	grants := wasihost.Grants{
		Args: c.Args, Env: slices.Concat([]string{"PWD=" + workingDir}, c.Env),
		Stdin: c.Stdin, Stdout: c.Stdout, Stderr: c.Stderr, Clock: c.Clock,
	}
	if c.AllFiles {
		grants.Mounts = append(grants.Mounts, wasihost.Mount{Name: "/", Folder: wasihost.Everything()})
	}
	for _, mount := range c.Mounts {
		folder, err := mount.open()
		if err != nil {
			wasihost.New(grants).Close()
			return nil, fmt.Errorf("granting a folder: %w", err)
		}
		name := path.Clean(guestpath.Native.ToGuest(mount.At))
		if !path.IsAbs(name) {
			name = path.Join(workingDir, name)
		}
		grants.Mounts = append(grants.Mounts, wasihost.Mount{Name: name, Folder: folder})
	}
	return wasihost.New(grants), nil
}

func (m Mount) open() (wasihost.Folder, error) {
	switch {
	case (m.Dir == "") == (m.FS == nil):
		return nil, errors.New("a Mount needs either a Dir or an FS")
	case m.FS != nil:
		return wasihost.ReadOnly(m.FS), nil
	}
	return wasihost.Confined(m.Dir, m.ReadOnly)
}

func (c *Config) stopWhen(done <-chan struct{}) wasihost.Stop {
	return wasihost.Stop{Done: done, Grace: cmp.Or(c.StopGrace, defaultStopGrace)}
}
