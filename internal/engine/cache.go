package engine

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"
)

const (
	cacheLayout  = "code-v2"
	checksumFile = "checksum"
	cacheEntries = 64
)

// Cached calls compile with a folder that holds what an earlier call left there
// for the same engine and module, or with an empty one to fill. If the cache is
// off or unusable, the folder's name is empty.
//
// Engines run what they find in a cache with few checks. So an entry appears
// whole or not at all, and is used only if it matches its checksum.
func Cached(dir, engine string, wasm []byte, compile func(folder string) (Module, error)) (Module, error) {
	if dir == "" {
		return compile("")
	}
	dir = filepath.Join(dir, cacheLayout)
	entry := filepath.Join(dir, fmt.Sprintf("%s-%x", engine, sha256.Sum256(wasm)))
	if isIntact(entry) {
		if module, err := compile(entry); err == nil || isStop(err) {
			_ = os.Chtimes(entry, time.Time{}, time.Now())
			return module, err
		}
	}
	_ = os.RemoveAll(entry)
	_ = os.MkdirAll(dir, 0o700)
	draft, err := os.MkdirTemp(dir, "draft-")
	if err != nil {
		return compile("")
	}
	defer func() { _ = os.RemoveAll(draft) }()
	module, err := compile(draft)
	if isStop(err) {
		return nil, err
	} else if err != nil {
		return compile("")
	}
	if os.WriteFile(filepath.Join(draft, checksumFile), checksum(draft), 0o600) == nil && os.Rename(draft, entry) == nil {
		prune(dir)
	}
	return module, nil
}

func isStop(err error) bool {
	return errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded)
}

func isIntact(entry string) bool {
	recorded, err := os.ReadFile(filepath.Join(entry, checksumFile))
	return err == nil && bytes.Equal(recorded, checksum(entry))
}

func checksum(entry string) []byte {
	var sums []byte
	files, buffer := os.DirFS(entry), make([]byte, 64<<10) // fresh memory for a whole file would cost more than reading it
	_ = fs.WalkDir(files, ".", func(name string, _ fs.DirEntry, _ error) error {
		file, err := files.Open(name)
		if err != nil {
			return nil //nolint:nilerr // it is then missing from the sums
		}
		defer func() { _ = file.Close() }()
		sum := crc32.NewIEEE()
		if size, err := io.CopyBuffer(sum, struct{ io.Reader }{file}, buffer); err == nil && name != checksumFile {
			sums = fmt.Appendf(sums, "%08x %d %s\n", sum.Sum32(), size, name)
		}
		return nil
	})
	return sums
}

// prune removes all but the entries that were used last.
func prune(dir string) {
	names, _ := os.ReadDir(dir)
	var entries []fs.FileInfo
	for _, name := range names {
		if info, err := name.Info(); err == nil {
			entries = append(entries, info)
		}
	}
	slices.SortFunc(entries, func(a, b fs.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	for _, old := range entries[min(len(entries), cacheEntries):] {
		_ = os.RemoveAll(filepath.Join(dir, old.Name()))
	}
}
