package main

import (
	"os"
	"os/exec"
	"syscall"
	"testing"

	"github.com/stretchr/testify/require"
)

// Without executable memory, wazero interprets. The denial cannot be lifted, so it needs a process of its own.
func TestAHotProgramRunsWhereExecutableMemoryIsDenied(t *testing.T) {
	if os.Getenv("PLWASM_TEST_DENY_EXECUTION") == "" {
		child := exec.CommandContext(t.Context(), "/proc/self/exe", "-test.run=^"+t.Name()+"$")
		child.Env = append(os.Environ(), "PLWASM_TEST_DENY_EXECUTION=1")
		output, err := child.CombinedOutput()
		require.NoError(t, err, "%s", output)
		return
	}
	const setMDWE, refuseExecGain = 65, 1
	if _, _, errno := syscall.Syscall6(syscall.SYS_PRCTL, setMDWE, refuseExecGain, 0, 0, 0, 0); errno != 0 {
		t.Skip("this kernel cannot deny executable memory:", errno)
	}
	inFolder(t, map[string]string{"hot.pl": "count(0) :- !. count(N) :- atom_length(abc, _), M is N-1, count(M)."})
	require.Equal(t, outcome{}, command("run", "hot.pl", "-g", "count(700000)"))
}
