package conformance_test

import (
	"fmt"
	"io/fs"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/plwasm/plwasm"
	"github.com/plwasm/plwasm/host"
)

// meteredFS counts the bytes that are read from its files.
type meteredFS struct {
	fstest.MapFS
	bytes *int
}

type seekableFile interface {
	fs.File
	Seek(offset int64, whence int) (int64, error)
}

type meteredFile struct {
	seekableFile
	bytes *int
}

func (m meteredFS) Open(name string) (fs.File, error) {
	file, err := m.MapFS.Open(name)
	if seekable, ok := file.(seekableFile); ok {
		return meteredFile{seekable, m.bytes}, err
	}
	return file, err
}

func (f meteredFile) Read(into []byte) (int, error) {
	n, err := f.seekableFile.Read(into)
	*f.bytes += n
	return n, err
}

// checkingWork checks a file of count numbered copies of a clause, each with one warning.
func checkingWork(t *testing.T, clause string, count int) (inferences, bytes int) {
	var text strings.Builder
	for i := range count {
		text.WriteString(strings.Repeat(" ", 1000)) // so that the file is larger than a stream's buffer
		fmt.Fprintf(&text, clause, i)
	}
	files := meteredFS{fstest.MapFS{"many.pl": {Data: []byte(text.String())}}, &bytes}
	warnings := 0
	m, err := plwasm.Start(t.Context(), nil, nil, plwasm.Options{Host: host.Config{
		Mounts: []host.Mount{{FS: files}}, Clock: true, Report: func(host.Diagnostic) { warnings++ },
	}})
	require.NoError(t, err)
	defer func() { assert.NoError(t, m.Close()) }()
	solution, err := m.Once(t.Context(), "check_files([many]), statistics(inferences, Inferences)", nil)
	require.NoError(t, err)
	var work struct{ Inferences int }
	require.NoError(t, solution.Scan(&work))
	require.Equal(t, count, warnings)
	return work.Inferences, bytes
}

func TestCheckingGrowsLinearly(t *testing.T) {
	for name, clause := range map[string]string{
		"undefined procedures":             "p%[1]d :- missing%[1]d.\n",
		"undefined procedures on one line": "p%[1]d :- missing%[1]d. ",
		"singletons on one line":           "p%d(X). ",
	} {
		t.Run(name, func(t *testing.T) {
			inferences, bytes := checkingWork(t, clause, 200)
			moreInferences, moreBytes := checkingWork(t, clause, 800)
			assert.Less(t, moreInferences, 5*inferences)
			assert.Less(t, moreBytes, 6*bytes)
		})
	}
}
