//go:build amd64 || arm64

package engine

import "syscall"

// preferHugePages saves most of the page faults of a growing heap. It is only advice.
func preferHugePages(space []byte) { _ = syscall.Madvise(space, syscall.MADV_HUGEPAGE) }
