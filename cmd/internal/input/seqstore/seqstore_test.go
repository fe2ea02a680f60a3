package seqstore

import (
	"bytes"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"wad/internal/simulate"
)

func useTemporary(t *testing.T, folder string) {
	for _, name := range []string{"TMPDIR", "TMP"} {
		t.Setenv(name, folder)
	}
}

func TestEverySequenceComesBack(t *testing.T) {
	folder := t.TempDir()
	useTemporary(t, folder)
	source := rand.NewChaCha8([32]byte{})
	seqs := [][]byte{nil}
	for _, length := range []int{1000, blockSize - 1000, 0, 7, 2*blockSize + 3, 0, 500} {
		seqs = append(seqs, make([]byte, length))
		_, _ = source.Read(seqs[len(seqs)-1])
	}
	// DNA is packed, unless it has another letter anywhere.
	rng := rand.New(source)
	for _, length := range []int{1, 2, 3, 4, 9, 23, 4*blockSize + 5} {
		seq := simulate.RandomDNA(rng, length)
		seqs = append(seqs, []byte(seq), []byte("a"+seq[:min(length, 99)]), []byte(seq[:min(length, 99)]+"U"))
	}
	for _, blocks := range []int64{0, 1, 2, 10} {
		for count := range len(seqs) + 1 {
			s := New(blocks * blockSize)
			for _, seq := range seqs[:count] {
				if err := s.Add(seq); err != nil {
					t.Fatal(err)
				}
			}
			if err := s.Finish(); err != nil || s.Len() != count {
				t.Fatal(err, s.Len())
			}
			for i, seq := range seqs[:count] {
				if got, err := s.Append([]byte("x"), i); err != nil || got[0] != 'x' || !bytes.Equal(got[1:], seq) {
					t.Fatalf("with %d blocks of memory, sequence %d of %d differs (%v)", blocks, i, count, err)
				}
			}
			s.Close()
		}
	}
	if left, err := os.ReadDir(folder); err != nil || len(left) > 0 {
		t.Error(left, err)
	}
}

func TestShortSequencesComeBackInAnyOrder(t *testing.T) {
	useTemporary(t, t.TempDir())
	rng, s := rand.New(rand.NewPCG(1, 0)), New(0)
	defer s.Close()
	seqs := make([]string, 5000)
	for i := range seqs {
		seqs[i] = simulate.RandomDNA(rng, rng.IntN(2000)) + "N"[:i%2]
		if err := s.Add([]byte(seqs[i])); err != nil {
			t.Fatal(err)
		}
	}
	if err := s.Finish(); err != nil || s.file == nil {
		t.Fatal("no file was written:", err)
	}
	for _, step := range []int{1, 3, 40, len(seqs) - 1} {
		for i := 0; i < step*len(seqs); i += step {
			if got, err := s.Append(nil, i%len(seqs)); err != nil || string(got) != seqs[i%len(seqs)] {
				t.Fatalf("in steps of %d, sequence %d differs (%v)", step, i%len(seqs), err)
			}
		}
	}
}

func TestAnUnusableFolderIsNamed(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "absent")
	useTemporary(t, folder)
	if err := New(0).Add(make([]byte, blockSize)); err == nil || !strings.Contains(err.Error(), folder) || !strings.Contains(err.Error(), "TMPDIR") {
		t.Errorf("got %v", err)
	}
}
