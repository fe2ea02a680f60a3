package edit

import "golang.org/x/sys/cpu"

//go:generate go run -C gen .

// wavefrontLag is how many columns the last word of a strip runs behind the first: see gen.
const wavefrontLag = 6

func fastestLevenshtein() crossing {
	if cpu.X86.HasAVX2 {
		return crossLevenshteinAVX2
	}
	return crossLevenshtein
}

func crossLevenshteinAVX2(s strip, m matcher, text []int32, carries []uint8) int {
	if len(text) < wavefrontLag {
		return crossLevenshtein(s, m, text, carries)
	}
	var up, down vector
	wavefrontAVX2(&up, &down, text, &carries[0], m.slots, &m.masks[0])
	return s.count(&up) - s.count(&down)
}
