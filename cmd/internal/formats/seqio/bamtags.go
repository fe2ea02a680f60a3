package seqio

import (
	"bytes"
	"encoding/binary"
	"strconv"
	"strings"
)

// The tags of a read's haplotype, as WhatsHap and HiPhase write it, and of its place in a duplex pair, as dorado does.
const haplotypeTag, duplexTag = "HP:i:", "dx:i:"

// usedTags appends, as SAM writes them, those of a BAM record's optional fields that the tools use. It also
// returns the CIGAR, if that was too long for its own place. It stops at any damage.
func usedTags(text, fields []byte) (_, cigar []byte) {
	if text == nil {
		text = []byte{}
	}
	for len(fields) > 3 {
		name, kind, value := fields[:2], fields[2], fields[3:]
		size := sizeOfValue(kind, value)
		if size <= 0 || size > len(value) {
			break
		}
		value, fields = value[:size], value[size:]
		switch string(name) {
		case "RG", "BC":
			if kind == 'Z' {
				text = append(append(append(append(text, '\t'), name...), ":Z:"...), value[:size-1]...)
			}
		case haplotypeTag[:2], duplexTag[:2]:
			if strings.IndexByte("cCsSiI", kind) >= 0 { // their values fit the first byte
				text = strconv.AppendInt(append(append(append(text, '\t'), name...), ":i:"...), int64(int8(value[0])), 10)
			}
		case "CG":
			if kind == 'B' && value[0] == 'I' {
				cigar = value[5:]
			}
		}
	}
	return text, cigar
}

// sizeOfValue returns 0 for an unknown kind.
func sizeOfValue(kind byte, value []byte) int {
	switch kind {
	case 'A', 'c', 'C':
		return 1
	case 's', 'S':
		return 2
	case 'i', 'I', 'f':
		return 4
	case 'Z', 'H':
		return bytes.IndexByte(value, 0) + 1
	case 'B':
		if len(value) >= 5 && value[0] != 'B' {
			return 5 + int(binary.LittleEndian.Uint32(value[1:]))*sizeOfValue(value[0], nil)
		}
	}
	return 0
}
