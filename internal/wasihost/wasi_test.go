//go:build unix

package wasihost

import (
	"errors"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/creack/pty"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The first granted folder, and places in memory.
const root, result, vector, data = 3, 8, 64, 4096

// module makes calls as a module would.
type module struct {
	*System
	memory memory
}

// newModule is granted the folder that it returns, which holds file, folder/, empty/ and links to the first two.
func newModule(t *testing.T, grants Grants) (*module, string) {
	dir := t.TempDir()
	in := func(name string) string { return filepath.Join(dir, name) }
	folder, err := Confined(dir, false)
	require.NoError(t, errors.Join(err,
		os.WriteFile(in("file"), []byte("text"), 0o600), os.MkdirAll(in("folder/inner"), 0o700), os.Mkdir(in("empty"), 0o700),
		os.Symlink("file", in("link")), os.Symlink("folder", in("way"))))
	grants.Mounts = []Mount{{"/", folder}}
	m := &module{New(grants), make([]byte, 1<<16)}
	t.Cleanup(m.Close)
	return m, dir
}

// call passes a string as its address and length.
func (m *module) call(name string, args ...any) errno {
	var words []uint64
	free := 1024
	for _, arg := range args {
		switch arg := arg.(type) {
		case string:
			words = append(words, uint64(free), uint64(len(arg)))
			free += copy(m.memory[free:], arg)
		case rights:
			words = append(words, uint64(arg))
		default:
			words = append(words, uint64(arg.(int)))
		}
	}
	return errno(Calls[name].Serve(m.System, m.memory, words))
}

func (m *module) u64(addr int) uint64 { return le.Uint64(m.memory[addr:]) }

func (m *module) mustOpen(t *testing.T, name string, wanted rights, fdFlags int) int {
	require.Equal(t, success, m.call("path_open", root, followLink, name, 0, wanted, 0, fdFlags, result))
	return int(le.Uint32(m.memory[result:]))
}

func TestALinkIsFollowedOnlyOnRequest(t *testing.T) {
	m, _ := newModule(t, Grants{})
	stat := func(name string, lookup int) (fileType, uint64) {
		require.Equal(t, success, m.call("path_filestat_get", root, lookup, name, data))
		return fileType(m.memory[data+16]), m.u64(data + 8)
	}
	_, inode := stat("file", 0)
	kind, followed := stat("link", followLink)
	assert.Equal(t, typeRegular, kind)
	assert.NotZero(t, inode)
	assert.Equal(t, inode, followed)
	kind, own := stat("link", 0)
	assert.Equal(t, typeLink, kind)
	assert.NotEqual(t, inode, own)
	assert.Equal(t, errLinkLoop, m.call("path_open", root, 0, "link", openTruncate, rightWrite, 0, 0, result))
}

func TestBadCallsGetTheirOwnErrorsAndChangeNothing(t *testing.T) {
	m, dir := newModule(t, Grants{})
	file := m.mustOpen(t, "file", rightRead, 0)
	for _, c := range []struct {
		want errno
		name string
		args []any
	}{
		{errNoEntry, "path_filestat_get", []any{root, 0, "", data}},
		{errNotGranted, "path_filestat_get", []any{root, 0, "folder/../..", data}},
		{errNotDirectory, "path_filestat_get", []any{file, 0, "x", data}},
		{errNotDirectory, "path_unlink_file", []any{root, "file/"}},
		{errIsDirectory, "path_unlink_file", []any{root, "empty"}},
		{errNotDirectory, "path_remove_directory", []any{root, "way"}},
		{errNotEmpty, "path_remove_directory", []any{root, "folder"}},
		{errIsDirectory, "path_rename", []any{root, "file", root, "empty"}},
		{errNotEmpty, "path_rename", []any{root, "empty", root, "folder"}},
		{errInvalid, "path_rename", []any{root, "folder", root, "folder/inner"}},
		{errInvalid, "path_open", []any{root, 0, "file", openDirectory | openTruncate, rightWrite, 0, 0, result}},
		{errExists, "path_open", []any{root, 0, "file", openCreate | openExclusive, rightWrite, 0, 0, result}},
		{errInvalid, "fd_seek", []any{file, 0, 3, result}},
		{errNotSeekable, "fd_seek", []any{0, 0, 0, result}},
		{errBadDescriptor, "fd_write", []any{file, vector, 0, result}},
		{success, "fd_read", []any{file, vector, 0, result}},
		{errNotDirectory, "fd_readdir", []any{file, data, 100, 0, result}},
		{errBadDescriptor, "fd_prestat_dir_name", []any{file, data, 100}},
		{errInvalid, "clock_time_get", []any{9, 0, result}},
		{errFault, "random_get", []any{1 << 20, 8}},
	} {
		assert.Equal(t, c.want, m.call(c.name, c.args...), "%s%v", c.name, c.args)
	}
	text, err := os.ReadFile(filepath.Join(dir, "file"))
	require.NoError(t, err)
	assert.Equal(t, "text", string(text))
	assert.DirExists(t, filepath.Join(dir, "folder/inner"))
	assert.DirExists(t, filepath.Join(dir, "empty"))
}

func TestAFolderReplacesAnEmptyOne(t *testing.T) {
	m, dir := newModule(t, Grants{})
	require.Equal(t, success, m.call("path_rename", root, "folder", root, "empty"))
	assert.DirExists(t, filepath.Join(dir, "empty/inner"))
}

func TestAnyFolderCanBeListedAndNamedFrom(t *testing.T) {
	m, _ := newModule(t, Grants{})
	const link = 3 // the place of that name in the order of the alphabet
	require.Equal(t, success, m.call("fd_readdir", root, data, 100, link, result))
	assert.Equal(t, typeLink, fileType(m.memory[data+20]))

	folder := m.mustOpen(t, "folder", 0, 0)
	listed := func() uint32 {
		require.Equal(t, success, m.call("fd_readdir", folder, data, 100, 0, result))
		return le.Uint32(m.memory[result:])
	}
	assert.EqualValues(t, 24+len("inner"), listed())
	require.Equal(t, success, m.call("path_remove_directory", folder, "inner"))
	assert.Zero(t, listed())
}

func TestOnlyATerminalIsADeviceThatCannotSeek(t *testing.T) {
	must := func(file *os.File, err error) *os.File {
		require.NoError(t, err)
		t.Cleanup(func() { _ = file.Close() })
		return file
	}
	keyboard, terminal, err := pty.Open()
	must(keyboard, err)
	pipe, other, err := os.Pipe()
	must(other, err)
	for _, file := range []*os.File{must(terminal, nil), must(pipe, nil), must(os.Open(os.DevNull)), must(os.Open("/dev/zero"))} {
		m, _ := newModule(t, Grants{Stdin: file})
		require.Equal(t, success, m.call("fd_fdstat_get", 0, data))
		got := fileType(m.memory[data]) == typeDevice && rights(m.u64(data+8))&rightSeek == 0
		assert.Equal(t, file == terminal, got, file.Name())
	}
}

func TestADescriptorTellsItsFlagsAndRights(t *testing.T) {
	m, _ := newModule(t, Grants{})
	require.Equal(t, success, m.call("fd_fdstat_get", m.mustOpen(t, "file", rightWrite, flagAppend), data))
	assert.EqualValues(t, flagAppend, m.memory[data+2])
	assert.Equal(t, rightWrite|rightSeek|rightPoll, rights(m.u64(data+8)))
}

func TestAPollTakesAMomentAsWellAsADelay(t *testing.T) {
	m, _ := newModule(t, Grants{})
	le.PutUint64(m.memory[data+24:], uint64(pretendEpoch+time.Hour))
	m.memory[data+40] = 1
	require.Equal(t, success, m.call("poll_oneoff", data, data+48, 1, result))
	assert.Equal(t, time.Hour, m.elapsed)
}
