package main

import (
	"io/fs"
	"path"
	"regexp"
	"testing/fstest"
)

var (
	declaresStandard = regexp.MustCompile(`(?m)^:- ?unit\(standard\)\.`)
	declaresOptional = regexp.MustCompile(`(?m)^:- ?unit\(optional\)\.`)
	loadsFile        = regexp.MustCompile(`(?m)^:- ?(?:include|use_module|reexport|ensure_loaded)\((library\()?([\w/]+)`)
)

// splitLibraries tells the libraries that every default module holds from the rest.
// The first are those that say so, the system's own, and whatever those load.
func splitLibraries(all fstest.MapFS) (standard, optional fs.FS) {
	held, rest := fstest.MapFS{}, fstest.MapFS{}
	var hold func(name string)
	hold = func(name string) {
		if all[name] == nil || held[name] != nil {
			return
		}
		held[name] = all[name]
		for _, load := range loadsFile.FindAllStringSubmatch(string(all[name].Data), -1) {
			if load[1] == "" {
				hold(path.Join(path.Dir(name), load[2]+".pl"))
			} else {
				hold(load[2] + ".pl")
			}
		}
	}
	for name, file := range all {
		if declaresStandard.Match(file.Data) || path.Dir(name) == "system" && !declaresOptional.Match(file.Data) {
			hold(name)
		}
	}
	for name, file := range all {
		if held[name] == nil {
			rest[name] = file
		}
	}
	return held, rest
}
