package main

import (
	"bytes"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"unicode"
	"unicode/utf8"

	"github.com/peterh/liner"
	"golang.org/x/term"

	"github.com/plwasm/plwasm/host"
	"github.com/plwasm/plwasm/internal/blocking"
)

// The top level's prompts, by which the editor tells a query from a program's own input.
const (
	queryPrompt        = "?- "
	continuationPrompt = "|    "
)

// editor is a machine's standard input at a terminal. Its prompt is whatever the
// machine has written on the current line, so it serves a program's questions too.
type editor struct {
	names      atomic.Pointer[[]string] // for completion, sorted
	interrupts chan<- os.Signal
	screen     screen

	keyboard        sync.Mutex // held while keys are read
	liner           *liner.State
	normal, editing liner.ModeApplier
	unread          []byte

	history history
}

func canEdit(config host.Config) bool {
	stdout, _ := config.Stdout.(output)
	return config.Stdin == os.Stdin && stdout.File == os.Stdout && liner.TerminalSupported() &&
		term.IsTerminal(int(os.Stdin.Fd())) && term.IsTerminal(int(os.Stdout.Fd()))
}

// newEditor returns an editor that sends Ctrl-C to interrupts.
func newEditor(interrupts chan<- os.Signal) *editor {
	e := &editor{interrupts: interrupts, screen: screen{prompted: make(chan struct{}, 1)}}
	e.normal, _ = liner.TerminalMode()
	e.liner = liner.NewLiner()
	e.editing, _ = liner.TerminalMode()
	apply(e.normal)
	e.names.Store(new([]string))
	e.liner.SetCtrlCAborts(true)
	e.liner.SetMultiLineMode(true)
	e.liner.SetTabCompletionStyle(liner.TabPrints)
	e.liner.SetWordCompleter(func(line string, cursor int) (string, []string, string) {
		return complete(*e.names.Load(), line, cursor)
	})
	e.history.load(e.liner)
	return e
}

func apply(mode liner.ModeApplier) {
	if mode != nil {
		_ = mode.ApplyMode()
	}
}

func (e *editor) attach(config *host.Config) {
	config.Stdin, config.Stdout = e, &terminalOutput{os.Stdout, &e.screen}
	if term.IsTerminal(int(os.Stderr.Fd())) {
		config.Stderr, config.Report = &terminalOutput{os.Stderr, &e.screen}, nil
	}
}

func (e *editor) close() {
	e.history.endQuery()
	_ = e.liner.Close()
}

// Stat shows the machine that its input is a terminal.
func (e *editor) Stat() (fs.FileInfo, error) { return os.Stdin.Stat() }

func (e *editor) Read(into []byte) (int, error) {
	if len(e.unread) == 0 {
		line, err := e.readLine()
		for errors.Is(err, liner.ErrPromptAborted) {
			e.interrupt()
			line, err = e.readLine()
		}
		if err != nil {
			return 0, err
		}
		e.unread = []byte(line + "\n")
	}
	n := copy(into, e.unread)
	e.unread = e.unread[n:]
	return n, nil
}

func (e *editor) readLine() (string, error) {
	e.keyboard.Lock()
	defer e.keyboard.Unlock()
	prompt := e.screen.takeLine()
	if prompt != continuationPrompt {
		e.history.endQuery()
	}
	apply(e.editing)
	defer apply(e.normal)
	_, _ = os.Stdout.WriteString("\r")
	line, err := e.liner.Prompt(prompt)
	if errors.Is(err, liner.ErrInvalidPrompt) {
		_, _ = os.Stdout.WriteString("\n")
		line, err = e.liner.Prompt("")
	}
	if errors.Is(err, io.EOF) {
		_, _ = os.Stdout.WriteString("\n")
	}
	if err == nil && (prompt == queryPrompt || prompt == continuationPrompt) {
		e.history.addLine(line)
	}
	return line, err
}

// interrupt ends the query, and waits until the next one asks for its first line.
func (e *editor) interrupt() {
	select {
	case <-e.screen.prompted:
	default:
	}
	e.interrupts <- os.Interrupt
	<-e.screen.prompted
}

// readKey is get_single_char/1: it waits for one key, and does not show it.
func (e *editor) readKey(ctx context.Context) (int, error) {
	const ctrlC, ctrlD = 3, 4
	e.keyboard.Lock()
	defer e.keyboard.Unlock()
	state, err := term.MakeRaw(int(os.Stdin.Fd()))
	if err != nil {
		return 0, err
	}
	defer func() { _ = term.Restore(int(os.Stdin.Fd()), state) }()
	var keys [utf8.UTFMax]byte
	n := 0
	for ; n < len(keys) && !utf8.FullRune(keys[:n]); n++ {
		if _, err := os.Stdin.Read(keys[n : n+1]); errors.Is(err, io.EOF) {
			return -1, nil
		} else if err != nil {
			return 0, err
		}
	}
	switch key, _ := utf8.DecodeRune(keys[:n]); key {
	case ctrlD:
		return -1, nil
	case ctrlC:
		e.interrupts <- os.Interrupt
		<-ctx.Done()
		return 0, ctx.Err()
	default:
		return int(key), nil
	}
}

// complete offers the names that start with the word before the cursor, which counts characters.
func complete(names []string, line string, cursor int) (head string, words []string, tail string) {
	before := string([]rune(line)[:cursor])
	head = strings.TrimRightFunc(before, func(c rune) bool {
		return c == '_' || unicode.IsLetter(c) || unicode.IsDigit(c)
	})
	if word := before[len(head):]; word != "" {
		for _, name := range names {
			if strings.HasPrefix(name, word) {
				words = append(words, name)
			}
		}
	}
	return head, words, line[len(before):]
}

// screen remembers the line that the machine has not yet ended.
type screen struct {
	lock     sync.Mutex
	line     []byte
	prompted chan struct{} // receives when that line becomes queryPrompt
}

func (s *screen) note(text []byte) {
	const longestPrompt = 1 << 12
	s.lock.Lock()
	defer s.lock.Unlock()
	if end := bytes.LastIndexAny(text, "\r\n"); end >= 0 {
		s.line, text = s.line[:0], text[end+1:]
	}
	if len(s.line) < longestPrompt {
		s.line = append(s.line, text...)
	}
	if string(s.line) == queryPrompt {
		select {
		case s.prompted <- struct{}{}:
		default:
		}
	}
}

func (s *screen) takeLine() string {
	s.lock.Lock()
	defer s.lock.Unlock()
	line := string(s.line)
	s.line = s.line[:0]
	return line
}

type terminalOutput struct {
	file   *os.File
	screen *screen
}

func (t *terminalOutput) Stat() (fs.FileInfo, error) { return t.file.Stat() }

func (t *terminalOutput) Write(text []byte) (int, error) {
	n, err := blocking.Write(t.file, text)
	t.screen.note(text[:n])
	return n, err
}
