package seqstore

import (
	"encoding/binary"

	"wad/internal/scratch"
)

// A sequence of nothing but A, C, G and T is kept at four bases a byte. Packing takes less time than
// the system does to copy the other three quarters.

// letters are in the order of their second and third bits.
const letters = "ACTG"

var unpacked = func() (table [256]uint32) {
	for b := range table {
		for i := range 4 {
			table[b] |= uint32(letters[b>>(2*i)&3]) << (8 * i)
		}
	}
	return table
}()

// pack returns seq packed in buf, or nothing if it has another letter.
func pack(buf, seq []byte) []byte {
	buf = scratch.Sized(buf, len(seq)/4+2)
	whole, last := len(seq)&^7, []byte("AAAAAAAA")
	copy(last, seq[whole:])
	if !packWords(buf, seq[:whole]) || !packWords(buf[whole/4:], last) {
		return buf[:0]
	}
	return buf[:(len(seq)+3)/4]
}

func packWords(packed, seq []byte) bool {
	for i := range len(seq) / 8 {
		word := binary.LittleEndian.Uint64(seq[8*i : 8*i+8])
		// The product moves the codes of each four letters to their last byte.
		codes := (word >> 1 & 0x0303030303030303) * 0x01041040
		first, second := byte(codes>>24), byte(codes>>56)
		if uint64(unpacked[first])|uint64(unpacked[second])<<32 != word {
			return false
		}
		packed[2*i+1], packed[2*i] = second, first
	}
	return true
}

// unpack spreads the last quarter of buf over all of it.
func unpack(buf []byte) {
	for i, b := range buf[len(buf)/4*3:] {
		binary.LittleEndian.PutUint32(buf[4*i:4*i+4], unpacked[b])
	}
}
