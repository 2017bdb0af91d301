package main

import (
	"errors"
	"regexp"
	"strconv"
	"strings"
)

// byteSize is a flag that gives an amount of memory. Its units are powers of 1024.
type byteSize uint64

var sizePattern = regexp.MustCompile(`^(\d+(?:\.\d+)?) ?(?:([KMG])I?)?B?$`)

func (s *byteSize) Set(text string) error {
	parts := sizePattern.FindStringSubmatch(strings.ToUpper(text))
	if parts == nil {
		return errors.New("want a size such as 512K, 32M or 2G")
	}
	count, err := strconv.ParseFloat(parts[1], 64)
	size := count * map[string]float64{"": 1, "K": 1 << 10, "M": 1 << 20, "G": 1 << 30}[parts[2]]
	if err != nil || size < 1 || size > 4<<30 {
		return errors.New("want more than 0, and at most WebAssembly's 4G")
	}
	*s = byteSize(size)
	return nil
}

func (s *byteSize) String() string { return strconv.FormatUint(uint64(*s), 10) }

func (s *byteSize) Type() string { return "size" }
