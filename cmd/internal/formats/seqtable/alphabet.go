package seqtable

// An alphabet is a set of bytes.
type alphabet [256]bool

// marks are what a sequence may have among its letters.
const marks = "-.*"

var (
	bases         = newAlphabet("ACGTUNacgtun")
	iupac         = newAlphabet("ACGTUNRYSWKMBDHVacgtunryswkmbdhv " + marks)
	gapsAndSpaces = newAlphabet("-. ")
)

func newAlphabet(members string) *alphabet {
	var a alphabet
	for _, c := range []byte(members) {
		a[c] = true
	}
	return &a
}

// holds reports whether every byte of text is in the alphabet.
func (a *alphabet) holds(text []byte) bool {
	for _, c := range text {
		if !a[c] {
			return false
		}
	}
	return true
}

func (a *alphabet) count(text []byte) (n int) {
	for _, c := range text {
		if a[c] {
			n++
		}
	}
	return n
}
