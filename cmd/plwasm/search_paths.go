package main

import (
	"fmt"
	"path/filepath"
	"strings"
)

// searchPaths reads -p as SWI-Prolog does: ALIAS=DIR, with more folders after the system's list separator.
func searchPaths(flags []string) (paths []string, err error) {
	for _, flag := range flags {
		alias, folders, _ := strings.Cut(flag, "=")
		if alias == "" || folders == "" {
			return nil, fmt.Errorf("-p %s: want ALIAS=DIR", flag)
		}
		for _, folder := range filepath.SplitList(folders) {
			paths = append(paths, alias+"="+guestPath(folder))
		}
	}
	return paths, nil
}
