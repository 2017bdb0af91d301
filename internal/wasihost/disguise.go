package wasihost

import (
	"errors"
	"fmt"
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"syscall"

	"github.com/plwasm/plwasm/internal/guestpath"
)

// A Disguise shows folders under names that are the same wherever they lie, so
// that nothing in a machine's memory depends on where it runs. The first is
//
//	/plwasm-build/0/%/%/%/%/%/%/%/%/%/%/%/%
//
// in which each % that ".." takes off leads to a parent. Other names mean what they did.
type Disguise struct {
	// Confused is called when the machine opens one file under two names, which it will take for two files,
	// or uses a name that the disguise makes it misread.
	Confused func()

	folders []string
	opened  map[string]string // the name that the machine used, by the true one
}

// DisguiseMark starts every disguised name.
const DisguiseMark = "/plwasm-build/"

const disguiseLevels = 12

var disguisedName = regexp.MustCompile(DisguiseMark + `(\d+)((?:/%)*)`)

// Name returns the disguised name of a folder, given its absolute one.
func (d *Disguise) Name(folder string) string {
	if !slices.Contains(d.folders, folder) {
		d.folders = append(d.folders, folder)
	}
	return fmt.Sprint(DisguiseMark, slices.Index(d.folders, folder), strings.Repeat("/%", disguiseLevels))
}

// Reveal returns text with true names in place of disguised ones.
func (d *Disguise) Reveal(text string) string {
	var revealed strings.Builder
	done := 0
	for _, at := range disguisedName.FindAllStringSubmatchIndex(text, -1) {
		number, err := strconv.Atoi(text[at[2]:at[3]])
		if err != nil || number >= len(d.folders) {
			continue
		}
		levels := (at[5] - at[4]) / len("/%")
		folder := path.Join(d.folders[number], strings.Repeat("../", max(disguiseLevels-levels, 0)),
			strings.Repeat("%/", max(levels-disguiseLevels, 0)))
		if strings.HasPrefix(text[at[1]:], "/") {
			folder = strings.TrimSuffix(folder, "/")
		}
		revealed.WriteString(text[done:at[0]] + folder)
		done = at[1]
	}
	return revealed.String() + text[done:]
}

// Wear makes s show its working directory as d names it, and all its folders as one. The
// machine must not have looked at a file yet.
func (s *System) Wear(d *Disguise) {
	const standardStreams = 3
	whole := &disguisedFolder{d, s.mounts}
	s.files = append(s.files[:standardStreams], New(Grants{Mounts: []Mount{{"/", whole}}}).files[standardStreams])
	s.env = slices.Clone(s.env)
	if at := slices.IndexFunc(s.env, func(entry string) bool { return strings.HasPrefix(entry, "PWD=") }); at >= 0 {
		s.env[at] = "PWD=" + d.Name(strings.TrimPrefix(s.env[at], "PWD="))
	}
}

type disguisedFolder struct {
	*Disguise
	mounts []Mount
}

// locate chooses among the mounts as a machine does: the first of those with the longest name.
func (f *disguisedFolder) locate(name string) (folder Folder, within string) {
	// The disguise hides the drive, and with it the sign that names are those of Windows.
	if guestpath.Native == guestpath.Windows && strings.ContainsAny(name, `\:`) && f.Confused != nil {
		f.Confused()
	}
	name = path.Clean(f.Reveal("/" + name))
	folder, longest := ReadOnly(nothing{}), -1
	for _, mount := range f.mounts {
		prefix := strings.TrimSuffix(mount.Name, "/") + "/"
		if rest, found := strings.CutPrefix(name+"/", prefix); found && len(prefix) > longest {
			folder, within, longest = mount.Folder, strings.Trim(rest, "/"), len(prefix)
		}
	}
	return folder, path.Clean(within)
}

type nothing struct{}

func (nothing) Open(string) (fs.File, error) { return nil, fs.ErrNotExist }

func (f *disguisedFolder) Open(name string, flag int) (fs.File, error) {
	if f.opened == nil {
		f.opened = map[string]string{}
	}
	trueName := f.Reveal("/" + name)
	if earlier, found := f.opened[trueName]; found && earlier != name && f.Confused != nil {
		f.Confused()
		return nil, fs.ErrPermission
	}
	f.opened[trueName] = name
	folder, name := f.locate(name)
	return folder.Open(name, flag)
}

func (f *disguisedFolder) Stat(name string) (fs.FileInfo, error) {
	folder, name := f.locate(name)
	return folder.Stat(name)
}

func (f *disguisedFolder) Lstat(name string) (fs.FileInfo, error) {
	folder, name := f.locate(name)
	return folder.Lstat(name)
}

func (f *disguisedFolder) Mkdir(name string) error {
	folder, name := f.locate(name)
	return folder.Mkdir(name)
}

func (f *disguisedFolder) Remove(name string) error {
	folder, name := f.locate(name)
	return folder.Remove(name)
}

func (f *disguisedFolder) Rename(from, to string) error {
	folder, from := f.locate(from)
	other, to := f.locate(to)
	if folder != other {
		return syscall.EXDEV
	}
	return folder.Rename(from, to)
}

func (f *disguisedFolder) Close() (err error) {
	for _, mount := range f.mounts {
		err = errors.Join(err, mount.Folder.Close())
	}
	return err
}
