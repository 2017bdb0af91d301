// Package playground holds the browser playground as a static site. The page's
// source is in /playground, and `just generate` refreshes what is embedded here.
package playground

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"embed"
	"fmt"
	"io/fs"
	"maps"
	"net/http"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/plwasm/plwasm/internal/link"
	"github.com/plwasm/plwasm/internal/rtwasm"
)

//go:generate go run ./generate

//go:embed site
var embedded embed.FS

// Site holds the contents of the playground's files, by name. There are no folders.
//
// The large files end in .gz and are unpacked by the page, so that they travel
// compressed from any server.
type Site map[string][]byte

// New returns the site for this binary's runtime.
func New() (Site, error) {
	entries, err := fs.ReadDir(embedded, "site")
	if err != nil {
		return nil, err
	}
	runtime, err := link.Lean(rtwasm.Runtime)
	if err != nil {
		return nil, err
	}
	// Only the compiler needs the whole runtime.
	site := Site{
		"runtime.wasm.gz":       compress(runtime),
		"runtime-named.wasm.gz": compress(rtwasm.Runtime),
	}
	for _, entry := range entries {
		if site[entry.Name()], err = embedded.ReadFile("site/" + entry.Name()); err != nil {
			return nil, err
		}
	}
	return site, site.addLibraries(rtwasm.Libraries())
}

// addLibraries gives dcg/basics.pl the name library.dcg.basics.pl.gz.
func (s Site) addLibraries(libraries fs.FS) error {
	return fs.WalkDir(libraries, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		text, err := fs.ReadFile(libraries, name)
		s["library."+strings.ReplaceAll(name, "/", ".")+".gz"] = compress(text)
		return err
	})
}

func compress(contents []byte) []byte {
	// The level is valid, and writing to a buffer cannot fail.
	var compressed bytes.Buffer
	writer, _ := gzip.NewWriterLevel(&compressed, gzip.BestCompression)
	_, _ = writer.Write(contents)
	_ = writer.Close()
	return compressed.Bytes()
}

// Export writes the files into dir, which it makes if need be. It refuses, before
// it writes anything, to replace a file unless dir holds an earlier export.
func (s Site) Export(dir string) error {
	names := slices.Sorted(maps.Keys(s))
	if page, _ := os.ReadFile(filepath.Join(dir, "index.html")); !bytes.Contains(page, []byte(signature)) {
		for _, name := range names {
			if _, err := os.Lstat(filepath.Join(dir, name)); err == nil {
				return fmt.Errorf("%s already holds %s, which is not the playground's; choose another folder", dir, name)
			}
		}
	}
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return err
	}
	// The page goes first, so that an export that is cut short can be repeated.
	for _, name := range slices.Concat([]string{"index.html"}, names) {
		if err := os.WriteFile(filepath.Join(dir, name), s[name], 0o644); err != nil {
			return err
		}
	}
	return nil
}

// signature is in the index.html of every release.
const signature = `<meta name="generator" content="plwasm playground"`

var contentTypes = map[string]string{
	".html": "text/html; charset=utf-8",
	".js":   "text/javascript; charset=utf-8",
	".css":  "text/css; charset=utf-8",
	".txt":  "text/plain; charset=utf-8",
	".svg":  "image/svg+xml",
	".gz":   "application/gzip",
}

// Handler serves the files at the root, compressed for clients that accept that.
func (s Site) Handler() http.Handler {
	mux := http.NewServeMux()
	for name, contents := range s {
		handler := fileHandler(name, contents)
		mux.Handle("GET /"+name, handler)
		if name == "index.html" {
			mux.Handle("GET /{$}", handler)
		}
	}
	return mux
}

func fileHandler(name string, plain []byte) http.HandlerFunc {
	var compressed []byte
	if path.Ext(name) != ".gz" {
		compressed = compress(plain)
	}
	tag := fmt.Sprintf(`W/"%.8x"`, sha256.Sum256(plain))
	return func(w http.ResponseWriter, r *http.Request) {
		header, contents := w.Header(), plain
		header.Set("Content-Type", contentTypes[path.Ext(name)])
		header.Set("Cache-Control", "no-cache")
		header.Set("ETag", tag)
		header.Set("Vary", "Accept-Encoding")
		if compressed != nil && strings.Contains(r.Header.Get("Accept-Encoding"), "gzip") {
			header.Set("Content-Encoding", "gzip")
			contents = compressed
		}
		http.ServeContent(w, r, name, time.Time{}, bytes.NewReader(contents))
	}
}
