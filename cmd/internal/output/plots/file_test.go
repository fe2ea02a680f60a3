package plots

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"os/exec"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg/draw"

	"wad/internal/testkit"
)

// corner is an image whose top left quarter is black.
type corner struct{}

func (corner) Save(file *File) error {
	img := image.NewGray(image.Rect(0, 0, 20, 20))
	for i := range img.Pix {
		if i%20 >= 10 || i/20 >= 10 {
			img.Pix[i] = 0xff
		}
	}
	return file.save(72, 72, func(c draw.Canvas) { c.DrawImage(c.Rectangle, img) })
}

func TestOtherProgramsShowAnImageUpright(t *testing.T) {
	for name, command := range map[string][]string{"a.pdf": {"pdftoppm", "-png"}, "a.svg": {"rsvg-convert"}} {
		t.Run(name, func(t *testing.T) {
			testkit.RequirePeer(t, command[0])
			viewer := exec.Command(command[0], command[1:]...)
			viewer.Stdin = strings.NewReader(drawn(t, corner{}, name))
			shown, err := viewer.Output()
			if err != nil {
				t.Fatal(err)
			}
			img, err := png.Decode(bytes.NewReader(shown))
			if err != nil {
				t.Fatal(err)
			}
			quarter := img.Bounds().Dx() / 4
			if top, bottom := img.At(quarter, quarter), img.At(quarter, 3*quarter); color.GrayModel.Convert(top) != (color.Gray{}) || top == bottom {
				t.Errorf("the left is %v at the top and %v at the bottom", top, bottom)
			}
		})
	}
}
