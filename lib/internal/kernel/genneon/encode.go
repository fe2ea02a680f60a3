package main

import (
	"fmt"
	"strings"
)

// form is a vector instruction with all but its registers chosen.
type form struct {
	syntax string // Arm's, with % for the number of each register
	bits   uint32 // the encoding when every register is v0
}

// encode returns the machine code and the text of the instruction on the given registers.
func (f form) encode(registers []vector) (word uint32, text string) {
	if len(registers) != strings.Count(f.syntax, "%") {
		panic(fmt.Sprint(f.syntax, " cannot take ", registers))
	}
	word, text = f.bits, f.syntax
	for i, r := range registers {
		word |= uint32(r) << [...]int{0, 5, 16}[i]
		text = strings.Replace(text, "%", fmt.Sprint(r), 1)
	}
	return word, text
}

// The letter that ends a name is the size of a lane of the result: B, H, S and D are 1, 2, 4 and 8
// bytes. Some come in pairs, for the low half of their sources and for the high.
var (
	moviZero      = form{"movi v%.2d, #0", 0x6f00e400}
	fmovMinusHalf = form{"fmov v%.2d, #-0.5", 0x6f07f400}

	and = form{"and v%.16b, v%.16b, v%.16b", 0x4e201c00}
	bic = form{"bic v%.16b, v%.16b, v%.16b", 0x4e601c00}
	bit = form{"bit v%.16b, v%.16b, v%.16b", 0x6ea01c00}
	eor = form{"eor v%.16b, v%.16b, v%.16b", 0x6e201c00}
	orr = form{"orr v%.16b, v%.16b, v%.16b", 0x4ea01c00}
	tbl = form{"tbl v%.16b, {v%.16b}, v%.16b", 0x4e000000}

	addH      = form{"add v%.8h, v%.8h, v%.8h", 0x4e608400}
	addS      = form{"add v%.4s, v%.4s, v%.4s", 0x4ea08400}
	addD      = form{"add v%.2d, v%.2d, v%.2d", 0x4ee08400}
	subD      = form{"sub v%.2d, v%.2d, v%.2d", 0x6ee08400}
	mlaS      = form{"mla v%.4s, v%.4s, v%.4s", 0x4ea09400}
	sqdmulhH  = form{"sqdmulh v%.8h, v%.8h, v%.8h", 0x4e60b400}
	shl8D     = form{"shl v%.2d, v%.2d, #8", 0x4f485400}
	shl48D    = form{"shl v%.2d, v%.2d, #48", 0x4f705400}
	cntB      = form{"cnt v%.16b, v%.16b", 0x4e205800}
	addpB     = form{"addp v%.16b, v%.16b, v%.16b", 0x4e20bc00}
	uaddlpH   = form{"uaddlp v%.8h, v%.16b", 0x6e202800}
	addvH     = form{"addv h%, v%.8h", 0x4e71b800}
	umaxpS    = form{"umaxp v%.4s, v%.4s, v%.4s", 0x6ea0a400}
	cmeqH     = form{"cmeq v%.8h, v%.8h, v%.8h", 0x6e608c00}
	cmgtZeroD = form{"cmgt v%.2d, v%.2d, #0", 0x4ee08800}

	zipH   = [2]form{{"zip1 v%.8h, v%.8h, v%.8h", 0x4e403800}, {"zip2 v%.8h, v%.8h, v%.8h", 0x4e407800}}
	zipS   = [2]form{{"zip1 v%.4s, v%.4s, v%.4s", 0x4e803800}, {"zip2 v%.4s, v%.4s, v%.4s", 0x4e807800}}
	uxtlS  = [2]form{{"uxtl v%.4s, v%.4h", 0x2f10a400}, {"uxtl2 v%.4s, v%.8h", 0x6f10a400}}
	sxtlD  = [2]form{{"sxtl v%.2d, v%.2s", 0x0f20a400}, {"sxtl2 v%.2d, v%.4s", 0x4f20a400}}
	uaddwH = [2]form{{"uaddw v%.8h, v%.8h, v%.8b", 0x2e201000}, {"uaddw2 v%.8h, v%.8h, v%.16b", 0x6e201000}}
	umlalH = [2]form{{"umlal v%.8h, v%.8b, v%.8b", 0x2e208000}, {"umlal2 v%.8h, v%.16b, v%.16b", 0x6e208000}}
	umlalS = [2]form{{"umlal v%.4s, v%.4h, v%.4h", 0x2e608000}, {"umlal2 v%.4s, v%.8h, v%.8h", 0x6e608000}}

	scvtf      = form{"scvtf v%.2d, v%.2d", 0x4e61d800}
	scvtfFixed = form{"scvtf v%.2d, v%.2d, #48", 0x4f50e400} // the binary places of an angle.Root
	fsub       = form{"fsub v%.2d, v%.2d, v%.2d", 0x4ee0d400}
	fmul       = form{"fmul v%.2d, v%.2d, v%.2d", 0x6e60dc00}
	fmla       = form{"fmla v%.2d, v%.2d, v%.2d", 0x4e60cc00}
	fmls       = form{"fmls v%.2d, v%.2d, v%.2d", 0x4ee0cc00}
	fsqrt      = form{"fsqrt v%.2d, v%.2d", 0x6ee1f800}
	fmin       = form{"fmin v%.2d, v%.2d, v%.2d", 0x4ee0f400}
	fcmgt      = form{"fcmgt v%.2d, v%.2d, v%.2d", 0x6ee0e400}
)
