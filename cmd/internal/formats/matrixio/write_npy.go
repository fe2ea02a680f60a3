package matrixio

import (
	"encoding/binary"
	"fmt"
	"strings"
	"unsafe"

	"golang.org/x/sys/cpu"

	"wad/internal/parallel"
)

// NewCondensedNpy writes the upper triangle of a matrix of so many records as a NumPy vector. Each
// row must hold only the distances to later records.
func NewCondensedNpy(out parallel.Output, records int) Dense {
	return newNpy(out, fmt.Sprintf("(%d,)", records*(records-1)/2))
}

// NewNpy writes a rectangle as a NumPy array.
func NewNpy(out parallel.Output, rows, columns int) Dense {
	return newNpy(out, fmt.Sprintf("(%d, %d)", rows, columns))
}

// npy is version 1.0 of NumPy's format. Its header names the byte order, so rows go out as they
// lie in memory.
type npy struct{ out parallel.Output }

func newNpy(out parallel.Output, shape string) Dense {
	const magic, alignment = "\x93NUMPY\x01\x00", 64
	order := '<'
	if cpu.IsBigEndian {
		order = '>'
	}
	header := fmt.Sprintf("{'descr': '%cf8', 'fortran_order': False, 'shape': %s, }", order, shape)
	used := len(magic) + 2 + len(header) + 1
	header += strings.Repeat(" ", (alignment-used%alignment)%alignment) + "\n"
	_, _ = out.Write(append(binary.LittleEndian.AppendUint16([]byte(magic), uint16(len(header))), header...))
	return npy{out}
}

func (n npy) Write(_ []string, rows [][]float64) error {
	for _, row := range rows {
		if _, err := n.out.Write(unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(row))), 8*len(row))); err != nil {
			return err
		}
	}
	return nil
}

// Flush leaves the rows to the output's own buffer: an array that is cut short is of no use.
func (npy) Flush() error { return nil }
