package packing

// Expand fills plain from the coding Repeats: a number of bytes and those bytes, then
// how many more to copy and from how far back, and so on. The copy may overlap itself.
func Expand(plain, coded []byte) {
	rest := stream(coded)
	for at := 0; at < len(plain); {
		for range rest.number() {
			plain[at] = byte(rest.byte())
			at++
		}
		for end, back := at+int(rest.number()), int(rest.number()); at < end; at++ {
			plain[at] = plain[at-back]
		}
	}
}
