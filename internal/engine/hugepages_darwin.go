package engine

func preferHugePages([]byte) {}
