package wasihost

import (
	"errors"
	"io/fs"
	"strings"
	"syscall"
)

type errno uint16

const (
	success          errno = 0
	errAccess        errno = 2
	errTryAgain      errno = 6
	errBadDescriptor errno = 8
	errBusy          errno = 10
	errQuota         errno = 19
	errExists        errno = 20
	errFault         errno = 21
	errTooLarge      errno = 22
	errInterrupted   errno = 27
	errInvalid       errno = 28
	errIO            errno = 29
	errIsDirectory   errno = 31
	errLinkLoop      errno = 32
	errTooManyFiles  errno = 33
	errNameTooLong   errno = 37
	errNoEntry       errno = 44
	errNoSpace       errno = 51
	errNotDirectory  errno = 54
	errNotEmpty      errno = 55
	errNotSupported  errno = 58
	errNoDevice      errno = 60
	errBrokenPipe    errno = 64
	errReadOnly      errno = 69
	errNotSeekable   errno = 70
	errTextBusy      errno = 74
	errOtherDevice   errno = 75
	errNotGranted    errno = 76
)

// ENOTEMPTY comes before fs.ErrExist, which it also matches.
var causes = []struct {
	err    error
	number errno
}{
	{syscall.ENOTEMPTY, errNotEmpty},
	{fs.ErrExist, errExists},
	{fs.ErrNotExist, errNoEntry},
	{fs.ErrPermission, errAccess},
	{fs.ErrInvalid, errInvalid},
	{syscall.EBADF, errBadDescriptor},
	{syscall.EBUSY, errBusy},
	{syscall.EDQUOT, errQuota},
	{syscall.EFBIG, errTooLarge},
	{syscall.EINVAL, errInvalid},
	{syscall.EISDIR, errIsDirectory},
	{syscall.ELOOP, errLinkLoop},
	{syscall.EMFILE, errTooManyFiles},
	{syscall.ENAMETOOLONG, errNameTooLong},
	{syscall.ENFILE, errTooManyFiles},
	{syscall.ENOSPC, errNoSpace},
	{syscall.ENOTDIR, errNotDirectory},
	{syscall.ENXIO, errNoDevice},
	{syscall.EPIPE, errBrokenPipe},
	{syscall.EROFS, errReadOnly},
	{syscall.ESPIPE, errNotSeekable},
	{syscall.ETXTBSY, errTextBusy},
	{syscall.EXDEV, errOtherDevice},
}

func errnoOf(err error) errno {
	if err == nil {
		return success
	}
	for _, cause := range causes {
		if errors.Is(err, cause.err) {
			return cause.number
		}
	}
	// os.Root does not export this error.
	if strings.HasSuffix(err.Error(), "path escapes from parent") {
		return errNotGranted
	}
	return errIO
}
