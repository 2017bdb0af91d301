package guestpath

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestWindowsNamesGoThereAndBack(t *testing.T) {
	for _, c := range []struct{ given, guest, back string }{
		{`D:\data\x.pl`, "/D:/data/x.pl", `D:\data\x.pl`},
		{`d:/data`, "/D:/data", `D:\data`},
		{`C:\`, "/C:/", `C:\`},
		{`\\server\share\x`, "/UNC:/server/share/x", `\\server\share\x`},
		{`\\?\C:\x`, "/C:/x", `C:\x`},
		{`\\?\UNC\server\share`, "/UNC:/server/share", `\\server\share`},
		{`\temp`, "/temp", `\temp`},
	} {
		assert.Equal(t, c.guest, Windows.ToGuest(c.given))
		assert.Equal(t, c.back, Windows.ToHost(c.guest))
		assert.Equal(t, c.given, Unix.ToGuest(c.given))
		assert.Equal(t, c.guest, Unix.ToHost(c.guest))
	}
	assert.Equal(t, "../a/b", Windows.ToGuest(`..\a\b`))
	assert.Equal(t, `C:\`, Windows.ToHost("/C:"))
}

func TestADrivesColonDividesNothing(t *testing.T) {
	cut := func(style Style, text string) [2]string {
		name, rest, _ := style.CutAtColon(text)
		return [2]string{name, rest}
	}
	assert.Equal(t, [2]string{`C:\data`, ""}, cut(Windows, `C:\data`))
	assert.Equal(t, [2]string{`\\?\C:\data`, "/d"}, cut(Windows, `\\?\C:\data:/d`))
	assert.Equal(t, [2]string{"data", `C:\x`}, cut(Windows, `data:C:\x`))
	assert.Equal(t, [2]string{"d", "/x"}, cut(Unix, "d:/x"))
}
