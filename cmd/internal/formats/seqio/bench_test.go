package seqio

import (
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"
)

func BenchmarkFASTQ(b *testing.B) {
	for _, length := range []int{150, 1500} {
		random := rand.New(rand.NewPCG(1, 2))
		var data strings.Builder
		for i := 0; data.Len() < 16<<20; i++ {
			seq := make([]byte, length)
			for j := range seq {
				seq[j] = "ACGT"[random.IntN(4)]
			}
			fmt.Fprintf(&data, "@M1:7:FC:1:1101:%d 1:N:0:3\n%s\n+\n%s\n", i, seq, strings.Repeat("I", length))
		}
		files := save(b, data.String())
		b.Run(fmt.Sprint(length), func(b *testing.B) {
			b.SetBytes(int64(data.Len()))
			for b.Loop() {
				r := NewReader(files, Flags{}, nil)
				var err error
				for err == nil {
					_, err = r.Read()
				}
				if !errors.Is(err, io.EOF) {
					b.Fatal(err)
				}
			}
		})
	}
}
