//go:build unix

package host_test

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"testing/iotest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/plwasm/plwasm/host"
	"github.com/plwasm/plwasm/term"
)

func withLinks(t *testing.T) string {
	dir := t.TempDir()
	in := func(name string) string { return filepath.Join(dir, name) }
	require.NoError(t, errors.Join(
		os.Mkdir(in("keep"), 0o700), os.Mkdir(in("tmp"), 0o700), os.WriteFile(in("keep/a.pl"), []byte("a."), 0o600),
		os.Symlink("../keep", in("tmp/link")), os.Symlink(".", in("tmp/loop")), os.Symlink("none", in("tmp/.dangling")),
		os.Link(in("keep/a.pl"), in("hard")),
	))
	return dir
}

func TestLinksAreNotTakenForTheirTargets(t *testing.T) {
	released := must(host.Load(t.Context(), must(os.ReadFile("../testdata/released/79beef4/shop.wasm"))))
	defer func() { _ = released.Close() }()
	for _, program := range []*host.Program{bareProgram(), released} {
		for _, confined := range []bool{false, true} {
			dir := withLinks(t)
			config := host.Config{WorkingDir: dir, AllFiles: !confined}
			if confined {
				config.Mounts = []host.Mount{{At: ".", Dir: dir}}
			}
			m := must(program.New(t.Context(), config))
			assert.Equal(t, "P = 'tmp/.dangling'; P = 'tmp/link'; P = 'tmp/loop'",
				answers(t.Context(), m, "limit(9, directory_member(tmp, P, [recursive(true)]))"))
			assert.Equal(t, "X = 1", answers(t.Context(), m, `same_file('tmp/link', keep), same_file(hard, 'keep/a.pl'), \+ same_file(tmp, keep), X = 1`))
			assert.Regexp(t, "^permission_error", formalError(t, m, "copy_file('keep/a.pl', 'tmp/link')"))
			assert.Equal(t, "X = 1", answers(t.Context(), m, "delete_directory_and_contents(tmp), X = 1"))
			assert.NoDirExists(t, filepath.Join(dir, "tmp"))
			assert.Equal(t, "a.", string(must(os.ReadFile(filepath.Join(dir, "keep/a.pl")))))
			require.NoError(t, m.Close())
		}
	}
}

func TestTheOptionsOfDirectoryMember(t *testing.T) {
	m := start(t, host.Config{Mounts: []host.Mount{{At: "/", Dir: withLinks(t)}}}, "")
	for options, want := range map[string]string{
		"hidden(false)": "tmp/link tmp/link/a.pl tmp/loop",
		"hidden(false), exclude_directory('l*k')": "tmp/link tmp/loop",
		"file_type(prolog)":                       "tmp/link/a.pl",
		"file_type(directory), exclude('*p')":     "tmp/link",
		"matches('*n*'), access(exist)":           "tmp/link",
	} {
		goal := "findall(_P, directory_member(tmp, _P, [recursive(true), follow_links(true), " + options + "]), _Ps), atomic_list_concat(_Ps, ' ', X)"
		assert.Equal(t, "X = '"+want+"'", answers(t.Context(), m, goal), options)
	}
	assert.Empty(t, answers(t.Context(), m, "directory_member(none, _, [file_errors(fail)])"))
}

func TestWindowsFileNames(t *testing.T) {
	c, d := t.TempDir(), withLinks(t)
	m := start(t, host.Config{WorkingDir: "/C:/work", Mounts: []host.Mount{{At: "/C:/work", Dir: c}, {At: "/D:", Dir: d}, {At: "/UNC:/srv/share", Dir: d}}}, "")
	for goal, want := range map[string]string{
		`working_directory(X, X)`:                                                 "C:/work/",
		`absolute_file_name('a\\b\\..\\c', X)`:                                    "C:/work/a/c",
		`absolute_file_name('d:\\keep\\..\\..', X)`:                               "D:/",
		`absolute_file_name('c:notes', X)`:                                        "C:/work/notes",
		`absolute_file_name('\\\\srv\\share\\keep', X)`:                           "//srv/share/keep",
		`file_base_name('C:\\a.b\\c.pl', X)`:                                      "c.pl",
		`file_directory_name('C:\\a\\c', X)`:                                      "C:/a",
		`file_directory_name('C:/a', X)`:                                          "C:/",
		`directory_file_path(a, 'D:/b', X)`:                                       "D:/b",
		`size_file('\\\\srv\\share\\hard', 2), X = 'Yes'`:                         "Yes",
		`exists_directory('c:/WORK'), X = 'Yes'`:                                  "Yes",
		`consult('D:\\keep\\a'), source_file(a, X)`:                               "D:/keep/a.pl",
		`tell('C:\\work\\new'), told, absolute_file_name(new, X, [access(read)])`: "C:/work/new",
	} {
		assert.Equal(t, "X = '"+want+"'", answers(t.Context(), m, goal), goal)
	}
	assert.FileExists(t, filepath.Join(c, "new"))

	elsewhere := start(t, host.Config{WorkingDir: "/work"}, "")
	assert.Equal(t, `X = '/work/C:/a\\b'`, answers(t.Context(), elsewhere, `absolute_file_name('C:/a\\b', X)`))
}

func TestStandardInputFromAFileCanSeek(t *testing.T) {
	name := filepath.Join(t.TempDir(), "input")
	require.NoError(t, os.WriteFile(name, []byte("taken a"+strings.Repeat(".", 40_000)+"z"), 0o600))
	file := must(os.Open(name))
	defer func() { _ = file.Close() }()
	must(file.Seek(int64(len("taken ")), io.SeekStart))
	m := start(t, host.Config{Stdin: file}, "")
	assert.Equal(t, "At = 40001, Last = z, First = a",
		answers(t.Context(), m, "seek(user_input, -1, eof, At), get_char(Last), seek(user_input, 0, bof, _), get_char(First)"))
	assert.Regexp(t, "^permission_error", formalError(t, start(t, host.Config{}, ""), "seek(user_input, 0, bof, _)"))
}

func TestAByteOrderMarkOnStandardInputIsSkipped(t *testing.T) {
	for _, c := range []struct{ input, goal, want string }{
		{"\uFEFFa.\n", "read(X)", "X = a"},
		{"\uFEFFab\n", "read_line_to_string(user_input, X)", `X = "ab"`},
		{"\uFEFF\uFEFF", "peek_code(X), get_code(X), get_code(-1)", "X = 65279"},
		{"\xFF\xFEa\x00.\x00", "read(X)", "X = a"},
		{"\uFEFF", "set_stream(user_input, type(binary)), get_byte(X)", "X = 239"},
	} {
		m := start(t, host.Config{Stdin: iotest.OneByteReader(strings.NewReader(c.input))}, "")
		assert.Equal(t, c.want, answers(t.Context(), m, c.goal), c.goal)
	}
}

// nonBlocking answers every other call with EAGAIN, and takes writes in parts.
type nonBlocking struct {
	io.Reader
	strings.Builder
	reads int
}

func (n *nonBlocking) Read(into []byte) (int, error) {
	if n.reads++; n.reads%2 == 1 {
		return 0, syscall.EAGAIN
	}
	return n.Reader.Read(into)
}

func (n *nonBlocking) Write(bytes []byte) (int, error) {
	if n.reads++; n.reads%2 == 1 {
		return 0, syscall.EAGAIN
	} else if len(bytes) > 5000 {
		return must(n.Builder.Write(bytes[:5000])), syscall.EAGAIN
	}
	return n.Builder.Write(bytes)
}

func TestNonBlockingStreamsLoseNothing(t *testing.T) {
	text := strings.Repeat("0123456789", 5000)
	out := &nonBlocking{}
	m := start(t, host.Config{Stdin: &nonBlocking{Reader: strings.NewReader(text)}, Stdout: out}, "")
	_, err := m.Once(t.Context(), "copy_stream_data(user_input, user_output)", nil)
	require.NoError(t, err)
	assert.Equal(t, text, out.String())
}

func requireTimesOut(t *testing.T, m *host.Machine, goal string) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
	defer cancel()
	_, err := m.Once(ctx, goal, nil)
	require.ErrorIs(t, err, context.DeadlineExceeded, goal)
}

func TestAStoppedWriteIsNeitherLostNorRepeated(t *testing.T) {
	reader, writer, err := os.Pipe()
	require.NoError(t, err)
	m := start(t, host.Config{Stdout: writer, Clock: true}, "count :- between(1, inf, N), nb_setval(begun, N), format('~d~n', [N]), fail.")
	must(m.Once(t.Context(), "nb_setval(begun, 0)", nil))
	requireTimesOut(t, m, "count")
	all := make(chan []byte)
	go func() { all <- must(io.ReadAll(reader)) }()
	begun := must(m.Once(t.Context(), "nb_getval(begun, N)", nil)).Get("N").(term.Int)
	require.NoError(t, writer.Close())
	lines := strings.Fields(string(<-all))
	assert.InDelta(t, int(begun), len(lines), 1)
	for i, line := range lines {
		require.Equal(t, term.Int(i+1).String(), line)
	}
}

func withFIFO(t *testing.T) (*host.Machine, string) {
	dir := t.TempDir()
	require.NoError(t, syscall.Mkfifo(filepath.Join(dir, "fifo"), 0o600))
	return start(t, host.Config{Mounts: []host.Mount{{At: "/", Dir: dir}}, Clock: true}, ""), filepath.Join(dir, "fifo")
}

func TestOpeningAFIFOCanBeStopped(t *testing.T) {
	m, fifo := withFIFO(t)
	for _, goal := range []string{"open(fifo, read, _)", "open(fifo, write, _)", "consult(fifo)"} {
		requireTimesOut(t, m, goal)
	}
	assert.Equal(t, "E = time_limit_exceeded", answers(t.Context(), m, "catch(call_with_time_limit(0.02, see(fifo)), E, true)"))
	go func() { check(os.WriteFile(fifo, []byte("\uFEFFsent.\n"), 0o600)) }()
	assert.Equal(t, "X = sent", answers(t.Context(), m, `open(fifo, read, _S), \+ stream_property(_S, tty(true)), read(_S, X), close(_S)`))
}

func TestAWriteToAnUnreadFIFOCanBeStopped(t *testing.T) {
	m, fifo := withFIFO(t)
	idle := must(os.OpenFile(fifo, os.O_RDWR, 0))
	defer func() { _ = idle.Close() }()
	const flood = "(repeat, write(out, 'some text'), fail)"
	assert.Equal(t, "E = time_limit_exceeded",
		answers(t.Context(), m, "open(fifo, write, _, [alias(out)]), catch(call_with_time_limit(0.2, "+flood+"), E, true)"))
	requireTimesOut(t, m, flood)
	require.NoError(t, idle.Close())
	_ = m.Close() // what it still held is lost
}

func TestCloseSaysIfItLosesOutput(t *testing.T) {
	m, fifo := withFIFO(t)
	reader := must(os.OpenFile(fifo, os.O_RDWR, 0))
	must(m.Once(t.Context(), "tell(fifo), write(text)", nil))
	require.NoError(t, reader.Close())
	require.ErrorContains(t, m.Close(), "could not be written")
}
