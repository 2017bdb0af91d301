package playground

import (
	"compress/gzip"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestHandler(t *testing.T) {
	site, err := New()
	require.NoError(t, err)
	handler := site.Handler()
	get := func(path string, header http.Header) *httptest.ResponseRecorder {
		request, response := httptest.NewRequest(http.MethodGet, path, nil), httptest.NewRecorder()
		request.Header = header
		handler.ServeHTTP(response, request)
		return response
	}

	page := get("/", nil)
	assert.Contains(t, page.Body.String(), signature)
	assert.Equal(t, http.StatusNotModified, get("/", http.Header{"If-None-Match": {page.Header().Get("ETag")}}).Code)
	assert.Equal(t, http.StatusNotFound, get("/absent", nil).Code)
	for name := range site {
		assert.NotEmpty(t, get("/"+name, nil).Header().Get("Content-Type"), name)
	}

	unpacker, err := gzip.NewReader(get("/main.js", http.Header{"Accept-Encoding": {"br, gzip"}}).Body)
	require.NoError(t, err)
	script, err := io.ReadAll(unpacker)
	require.NoError(t, err)
	assert.Equal(t, site["main.js"], script)
}

func TestExportReplacesOnlyAnEarlierExport(t *testing.T) {
	site := Site{"index.html": []byte(signature), "main.js": []byte("new")}
	dir := filepath.Join(t.TempDir(), "made", "here")
	require.NoError(t, site.Export(dir))
	require.NoError(t, site.Export(dir))
	assert.FileExists(t, filepath.Join(dir, "main.js"))

	other := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(other, "main.js"), []byte("precious"), 0o644))
	require.ErrorContains(t, site.Export(other), "already holds main.js")
	assert.NoFileExists(t, filepath.Join(other, "index.html"))
}
