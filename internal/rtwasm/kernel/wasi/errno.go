package wasi

// Errno is the result of a WASI call.
type Errno uint32

// The results that the kernel tells apart.
const (
	Success       Errno = 0
	AccessDenied  Errno = 2
	TryAgain      Errno = 6
	BadDescriptor Errno = 8
	Busy          Errno = 10
	OverQuota     Errno = 19
	Exists        Errno = 20
	TooLarge      Errno = 22
	Interrupted   Errno = 27
	Invalid       Errno = 28
	IsDirectory   Errno = 31
	LinkLoop      Errno = 32
	TooManyFiles  Errno = 33
	NameTooLong   Errno = 37
	NoEntry       Errno = 44
	NoSpace       Errno = 51
	NotDirectory  Errno = 54
	NotEmpty      Errno = 55
	NoDevice      Errno = 60
	NotPermitted  Errno = 63
	BrokenPipe    Errno = 64
	ReadOnly      Errno = 69
	NotSeekable   Errno = 70
	TextBusy      Errno = 74
	OtherDevice   Errno = 75
	NotGranted    Errno = 76
)

// Message says what went wrong, for a person.
func (e Errno) Message() string {
	switch e {
	case AccessDenied, NotPermitted:
		return "Permission denied"
	case BadDescriptor:
		return "Bad file descriptor"
	case Busy, TextBusy:
		return "Device or resource busy"
	case OverQuota:
		return "Disk quota exceeded"
	case TooLarge:
		return "File too large"
	case NoDevice:
		return "No such device or address"
	case Exists:
		return "File exists"
	case Invalid:
		return "Invalid argument"
	case IsDirectory:
		return "Is a directory"
	case LinkLoop:
		return "Too many levels of symbolic links"
	case TooManyFiles:
		return "Too many open files"
	case NameTooLong:
		return "File name too long"
	case NoEntry:
		return "No such file or directory"
	case NoSpace:
		return "No space left on device"
	case NotDirectory:
		return "Not a directory"
	case NotEmpty:
		return "Directory not empty"
	case BrokenPipe:
		return "Broken pipe"
	case ReadOnly:
		return "Read-only file system"
	case NotSeekable:
		return "Illegal seek"
	case OtherDevice:
		return "Not on the same file system"
	case NotGranted:
		return "Outside the folders that the program was granted"
	default:
		return "Input/output error"
	}
}
