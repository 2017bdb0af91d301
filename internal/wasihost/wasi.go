// Package wasihost serves the WASI preview 1 calls that plwasm modules import.
//
// The engines have WASI layers of their own, but neither can end a blocked call
// or confine a folder with os.Root, and their behaviour differs. This one is
// the same on every engine, and checks every address that a module gives it.
package wasihost

import (
	"encoding/binary"
	"io"
	"time"
)

// ModuleName is the module from which the calls are imported.
const ModuleName = "wasi_snapshot_preview1"

// Grants is all that a module may reach. Its zero value grants nothing.
type Grants struct {
	Args, Env      []string
	Stdin          io.Reader
	Stdout, Stderr io.Writer
	Mounts         []Mount
	Clock          bool
}

// Mount makes a folder visible under a name.
type Mount struct {
	Name   string
	Folder Folder
}

// System is the outside world of one module instance.
type System struct {
	// Stop ends waits and long built-ins.
	Stop Stop

	// Repeatable makes random seeds the same every time.
	Repeatable bool

	mounts []Mount // as they were granted

	args, env  []string
	files      []*descriptor // nil where closed
	nudge      chan struct{} // holds a value after EndWaits
	opening    *opening      // nil unless the module has left one
	closing    closing
	lostOutput bool
	realTime   bool
	started    time.Time
	elapsed    time.Duration // on the pretend clock
}

// New returns a System that owns the folders in grants.
func New(grants Grants) *System {
	s := &System{nudge: make(chan struct{}, 1), args: grants.Args, env: grants.Env, realTime: grants.Clock, started: time.Now()}
	s.files = []*descriptor{standardSource(grants.Stdin), standardSink(grants.Stdout), standardSink(grants.Stderr)}
	for _, mount := range grants.Mounts {
		s.files = append(s.files, grantedFolder(mount))
	}
	s.mounts = grants.Mounts
	return s
}

// Close closes the folders, and the files that the module left open.
func (s *System) Close() {
	s.dropOpening()
	for _, d := range s.files {
		if d != nil {
			_ = d.close() // nothing is buffered here, so nothing is lost
		}
	}
	s.files = nil
}

// Call is one imported function.
type Call struct {
	// Params has an i for each 32-bit parameter and an I for each 64-bit one.
	Params string

	serve func(s *System, m memory, a arguments) errno
}

// Calls holds the functions by name. Each has one 32-bit result, except that
// proc_exit has none. A hosted module never calls that one.
var Calls = map[string]Call{
	"args_get":              {"ii", func(s *System, m memory, a arguments) errno { return m.putStrings(s.args, a) }},
	"args_sizes_get":        {"ii", func(s *System, m memory, a arguments) errno { return m.putSizes(s.args, a) }},
	"environ_get":           {"ii", func(s *System, m memory, a arguments) errno { return m.putStrings(s.env, a) }},
	"environ_sizes_get":     {"ii", func(s *System, m memory, a arguments) errno { return m.putSizes(s.env, a) }},
	"clock_time_get":        {"iIi", (*System).clockTime},
	"random_get":            {"ii", (*System).random},
	"poll_oneoff":           {"iiii", (*System).poll},
	"sched_yield":           {"", (*System).yield},
	"proc_exit":             {"i", func(*System, memory, arguments) errno { return errNotSupported }},
	"fd_close":              {"i", (*System).closeFile},
	"fd_fdstat_get":         {"ii", onFile((*descriptor).stat)},
	"fd_prestat_get":        {"ii", onFile((*descriptor).mountNameLength)},
	"fd_prestat_dir_name":   {"iii", onFile((*descriptor).mountName)},
	"fd_read":               {"iiii", (*System).read},
	"fd_write":              {"iiii", (*System).write},
	"fd_seek":               {"iIii", onFile((*descriptor).seek)},
	"fd_readdir":            {"iiiIi", onFile((*descriptor).readDir)},
	"path_open":             {"iiiiiIIii", (*System).open},
	"path_filestat_get":     {"iiiii", (*System).statPath},
	"path_create_directory": {"iii", onPath(makeFolder)},
	"path_remove_directory": {"iii", onPath(removeFolder)},
	"path_unlink_file":      {"iii", onPath(removeFile)},
	"path_rename":           {"iiiiii", (*System).rename},
}

// Serve runs the call on a module's memory, and returns its error number.
func (c Call) Serve(s *System, linear []byte, args []uint64) (result uint32) {
	defer func() {
		if cause := recover(); cause == (outOfBounds{}) {
			result = uint32(errFault)
		} else if cause != nil {
			panic(cause)
		}
	}()
	return uint32(c.serve(s, linear, args))
}

type arguments []uint64

func (a arguments) u32(i int) uint32 { return uint32(a[i]) }

// memory is linear memory. An access outside it ends the call with errFault.
type memory []byte

type outOfBounds struct{}

var le = binary.LittleEndian

func (m memory) at(addr uint32, size uint64) []byte {
	end := uint64(addr) + size
	if end > uint64(len(m)) {
		panic(outOfBounds{})
	}
	return m[addr:end:end]
}

// span returns the bytes whose address is argument i, and whose count follows it.
func (m memory) span(a arguments, i int) []byte { return m.at(a.u32(i), uint64(a.u32(i+1))) }

func (m memory) put32(addr uint32, n int) errno {
	le.PutUint32(m.at(addr, 4), uint32(n))
	return success
}

func (m memory) put64(addr uint32, n int64) errno {
	le.PutUint64(m.at(addr, 8), uint64(n))
	return success
}

func (m memory) putSizes(texts []string, a arguments) errno {
	size := 0
	for _, text := range texts {
		size += len(text) + 1
	}
	m.put32(a.u32(0), len(texts))
	return m.put32(a.u32(1), size)
}

func (m memory) putStrings(texts []string, a arguments) errno {
	pointer, next := a.u32(0), a.u32(1)
	for _, text := range texts {
		m.put32(pointer, int(next))
		pointer += 4
		next += uint32(copy(m.at(next, uint64(len(text))+1), text+"\x00"))
	}
	return success
}

// firstBuffer returns the first buffer that is not empty among the vectors of a
// read or a write. WASI lets either stop short, so the others can wait.
func (m memory) firstBuffer(a arguments) []byte {
	const vectorSize = 8
	for vectors := m.at(a.u32(1), uint64(a.u32(2))*vectorSize); len(vectors) > 0; vectors = vectors[vectorSize:] {
		if size := le.Uint32(vectors[4:]); size != 0 {
			return m.at(le.Uint32(vectors), uint64(size))
		}
	}
	return nil
}
