// Package needs lets a test say which outside programs it needs.
package needs

import (
	"os"
	"os/exec"
	"testing"
)

// Program skips the test if name is not installed. When CI is set it fails the
// test instead, so that a broken installation cannot hide it.
func Program(t testing.TB, name string) {
	t.Helper()
	if _, err := exec.LookPath(name); err == nil {
		return
	}
	if os.Getenv("CI") != "" {
		t.Fatalf("%s is not installed", name)
	}
	t.Skipf("%s is not installed", name)
}
