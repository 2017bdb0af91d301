package host_test

import (
	"io"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/plwasm/plwasm/host"
	"github.com/plwasm/plwasm/term"
)

// blockedReader returns a machine whose input stalls in the middle of a term,
// until it calls finish/0. The channel gets a value once the machine has read that far.
func blockedReader(t *testing.T, config host.Config) (*host.Machine, <-chan error) {
	in, typed := io.Pipe()
	t.Cleanup(func() { _ = typed.Close() })
	config.Stdin, config.Clock = in, true
	m := start(t, config, "finish(_) :- finish.")
	require.NoError(t, m.Register("finish", func() {
		go func() { _, _ = io.WriteString(typed, "whole).\n") }()
	}))
	stalled := make(chan error, 1)
	go func() {
		_, err := io.WriteString(typed, "term(stays, ")
		stalled <- err
	}()
	return m, stalled
}

func TestAPostedGoalRunsDuringABlockedRead(t *testing.T) {
	m, stalled := blockedReader(t, host.Config{})
	go func() {
		assert.NoError(t, <-stalled)
		assert.NoError(t, m.Post(term.Atom("finish")))
	}()
	assert.Equal(t, "X = term(stays,whole)", answers(t.Context(), m, "read(X)"))
}

func TestATimerGoesOffDuringABlockedRead(t *testing.T) {
	m, _ := blockedReader(t, host.Config{})
	assert.Equal(t, "X = term(stays,whole)", answers(t.Context(), m, "alarm(0.1, finish, _), read(X)"))
}

func TestAGrantedSignalRunsItsHandler(t *testing.T) {
	var watched []string
	deliveries := make(chan func(), 1)
	m, stalled := blockedReader(t, host.Config{Signal: func(name string, deliver func()) {
		if watched = append(watched, name); deliver != nil {
			deliveries <- deliver
		}
	}})
	go func() {
		assert.NoError(t, <-stalled)
		(<-deliveries)()
	}()
	assert.Equal(t, "X = term(stays,whole)",
		answers(t.Context(), m, "on_signal(usr1, _, finish), read(X), on_signal(usr1, _, default)"))
	assert.Equal(t, []string{"usr1", "usr1"}, watched)
}
