package iupac

import (
	"testing"

	"github.com/shenwei356/bio/seq"
)

func TestTurnAgreesWithSeqkitsLibrary(t *testing.T) {
	letters := append(seq.DNAredundant.Letters(), "Nn-."...)
	for length := range len(letters) + 1 {
		peer, err := seq.NewSeq(seq.DNAredundant, letters[:length])
		if err != nil {
			t.Fatal(err)
		}
		ours := append([]byte{}, letters[:length]...)
		if Turn(ours); string(ours) != string(peer.RevCom().Seq) {
			t.Errorf("%s turns into %s, want %s", letters[:length], ours, peer.RevCom().Seq)
		}
	}
}
