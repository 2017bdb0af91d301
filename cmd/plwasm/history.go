package main

import (
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/peterh/liner"
)

// history keeps each query as one entry, however many lines it had. It is a
// convenience, so a file that cannot be read or written is no error.
type history struct {
	lock  sync.Mutex
	liner *liner.State
	file  string
	lines []string // of the query being typed
}

func historyFile() string {
	if file, set := os.LookupEnv("PLWASM_HISTORY"); set {
		return file
	}
	dir, err := os.UserConfigDir()
	if err != nil {
		return ""
	}
	return filepath.Join(dir, "plwasm", "history")
}

func (h *history) load(state *liner.State) {
	h.liner, h.file = state, historyFile()
	text, _ := os.ReadFile(h.file)
	for entry := range strings.Lines(string(text)) {
		state.AppendHistory(strings.TrimSuffix(entry, "\n"))
	}
}

func (h *history) addLine(line string) {
	h.lock.Lock()
	defer h.lock.Unlock()
	if line = strings.TrimSpace(line); line != "" {
		h.lines = append(h.lines, line)
	}
}

// endQuery appends to the file, so that several terminals can share it.
func (h *history) endQuery() {
	h.lock.Lock()
	defer h.lock.Unlock()
	entry := strings.Join(h.lines, " ")
	if h.lines = nil; entry == "" {
		return
	}
	h.liner.AppendHistory(entry)
	if h.file == "" || os.MkdirAll(filepath.Dir(h.file), 0o700) != nil {
		return
	}
	if file, err := os.OpenFile(h.file, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600); err == nil {
		_, _ = file.WriteString(entry + "\n")
		_ = file.Close()
	}
}
