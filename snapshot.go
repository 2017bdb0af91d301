package plwasm

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"strings"

	"github.com/plwasm/plwasm/host"
	"github.com/plwasm/plwasm/internal/guest"
	"github.com/plwasm/plwasm/internal/wasihost"
)

// snapshotOf returns the memory of a machine that has loaded the files.
//
// Even the length of a folder's name would change that memory, so the machine sees its
// folders in disguise. A program that this does not suit is loaded again, without: one
// that keeps such a name, reads one file by two routes, or has an error.
func snapshotOf(ctx context.Context, fsys fs.FS, files []string, options Options) ([]byte, error) {
	attempt, giveUp := context.WithCancel(ctx)
	defer giveUp()
	disguise := &wasihost.Disguise{Confused: giveUp}
	heard := &transcript{config: options.Host, reveal: disguise.Reveal, muted: attempt.Err, onError: giveUp}
	options.Host = heard.listening()
	snapshot, err := takeSnapshot(attempt, fsys, disguised(disguise, options.Host.WorkingDir, files), options, disguise)
	unsuited := attempt.Err() != nil || bytes.Contains(snapshot, []byte(wasihost.DisguiseMark))
	if !unsuited || ctx.Err() != nil {
		return snapshot, err
	}
	heard.rewind()
	return takeSnapshot(ctx, fsys, files, options, nil)
}

// disguised returns the names of files as they are under a disguise.
func disguised(disguise *wasihost.Disguise, workingDir string, files []string) (names []string) {
	workingDir = path.Join("/", workingDir)
	disguise.Name(workingDir)
	for _, file := range files {
		if !path.IsAbs(file) {
			file = path.Join(workingDir, file)
		}
		name, inside := strings.CutPrefix(path.Clean(file), strings.TrimSuffix(workingDir, "/")+"/")
		if !inside {
			name = path.Join(disguise.Name(path.Dir(name)), path.Base(name))
		}
		names = append(names, name)
	}
	return names
}

// takeSnapshot has a twin in playground/src/worker/build.ts, which must send the
// same messages to get the same bytes. The disguise may be nil.
func takeSnapshot(ctx context.Context, fsys fs.FS, files []string, options Options, disguise *wasihost.Disguise) ([]byte, error) {
	options.Host.Clock = false
	m, err := newLoader(ctx, buildingRuntime, fsys, options)
	if err != nil {
		return nil, err
	}
	defer func() { _ = m.Close() }()
	g := guest.Of(m)
	if g.System.Repeatable = true; disguise != nil {
		g.System.Wear(disguise)
	}
	if err := m.load(ctx, files); err != nil {
		return nil, err
	}
	if len(options.With) > 0 {
		if err := m.step(ctx, "'$add_libraries'(_Names, Errors)", host.Vars{"_Names": options.With}); err != nil {
			return nil, err
		}
	}
	if _, err := m.Once(ctx, "'$prepare_snapshot'", nil); err != nil {
		return nil, err
	}
	if err := check(ctx, m.Machine, disguise); err != nil {
		return nil, err
	}
	finish := "'$finish_build'"
	if options.Strip {
		finish = "'$strip'"
	}
	if _, err := m.Once(ctx, finish, nil); err != nil {
		return nil, err
	}
	snapshot, err := g.Stop(guest.NewWorld)
	if snapshot = bytes.Clone(snapshot); err == nil {
		err = g.Start(guest.NewWorld)
	}
	return snapshot, err
}

// check warns of undefined procedures. It uses a clone, or the snapshot would hold the checker.
func check(ctx context.Context, m *host.Machine, disguise *wasihost.Disguise) error {
	checker, err := m.Clone(ctx)
	if err != nil {
		return err
	}
	if disguise != nil {
		guest.Of(checker).System.Wear(disguise)
	}
	_, err = checker.Once(ctx, "'$check_program'", nil)
	return errors.Join(err, checker.Close())
}

// A transcript passes on what a build says, with true names. After a rewind, it
// leaves out as much as it had passed on before.
type transcript struct {
	config  host.Config
	reveal  func(string) string
	muted   func() error
	onError func()

	stdout, stderr, reports progress
}

// progress counts bytes or reports.
type progress struct{ now, furthest int }

// advance returns how many of the next n have been passed on already.
func (p *progress) advance(n int) (known int) {
	known = min(p.furthest-p.now, n)
	p.now += n
	p.furthest = max(p.furthest, p.now)
	return known
}

func (t *transcript) rewind() {
	t.stdout.now, t.stderr.now, t.reports.now = 0, 0, 0
	t.muted, t.onError = func() error { return nil }, func() {}
}

func (t *transcript) listening() host.Config {
	config := t.config
	config.Stdout, config.Stderr = t.writer(config.Stdout, &t.stdout), t.writer(config.Stderr, &t.stderr)
	config.Report = t.report
	return config
}

func (t *transcript) report(d host.Diagnostic) {
	if d.Severity == "error" {
		t.onError()
	}
	if t.muted() != nil || t.reports.advance(1) == 1 {
		return
	}
	d.File, d.Message, d.Rendered = t.reveal(d.File), t.reveal(d.Message), t.reveal(d.Rendered)
	if t.config.Report != nil {
		t.config.Report(d)
	} else if t.config.Stderr != nil {
		_, _ = fmt.Fprint(t.config.Stderr, d.Rendered)
	}
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(p []byte) (int, error) { return f(p) }

func (t *transcript) writer(to io.Writer, sent *progress) io.Writer {
	return writerFunc(func(p []byte) (n int, err error) {
		if to != nil && t.muted() == nil {
			text := t.reveal(string(p))
			_, err = io.WriteString(to, text[sent.advance(len(text)):])
		}
		return len(p), err
	})
}
