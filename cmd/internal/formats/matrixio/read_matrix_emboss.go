package matrixio

import (
	"bytes"
	"strconv"
)

// EMBOSS's distmat writes some lines about its method, the columns' numbers, and an upper triangle
// whose rows end with their name and number. Tabs separate the cells:
//
//	Distance Matrix
//	---------------
//	Uncorrected for Multiple Substitutions
//	     1     2
//	  0.00  3.33     a 1
//	        0.00     b 2

func isEmboss(first, second line) bool {
	return string(bytes.TrimSpace(first.text)) == "Distance Matrix" && bytes.HasPrefix(second.text, []byte("-----"))
}

func openEmboss(in *lines) (*denseMatrix, error) {
	header, ok := in.next()
	for ok && header.text[0] != '\t' {
		header, ok = in.next()
	}
	if !ok || !header.ended {
		return nil, errCutEarly
	}
	m, err := newMatrix(countWords(header.text), blanks, func(i, _ int) (string, line, error) {
		l, ok := in.next()
		text, numbered := bytes.CutSuffix(bytes.TrimSpace(l.text), []byte(" "+strconv.Itoa(i+1)))
		tab := bytes.LastIndexByte(text, '\t')
		switch {
		case !ok || !numbered && !l.ended:
			return "", l, errNoRow
		case !numbered || tab < 0:
			return "", l, l.errorf("row %d of this EMBOSS matrix does not end with its name and number", i+1)
		}
		l.text = text[:tab]
		return string(bytes.TrimSpace(text[tab:])), l, nil
	})
	if err != nil {
		return nil, header.errorf("%w", err)
	}
	m.shape = upperAndDiagonal
	return m, nil
}
