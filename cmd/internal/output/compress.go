package output

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"sync/atomic"

	"github.com/biogo/hts/bgzf"
	"github.com/dsnet/compress/bzip2"
	"github.com/klauspost/compress/zstd"
	"github.com/klauspost/pgzip"
	"github.com/ulikunitz/xz"
)

type compressor func(io.Writer) (io.WriteCloser, error)

// compressorFor returns the compressor that a name asks for, or nil for plain text.
func compressorFor(name string) (compressor, error) {
	switch extension := strings.ToLower(filepath.Ext(name)); extension {
	case ".gz", ".gzip":
		return func(w io.Writer) (io.WriteCloser, error) { return pgzip.NewWriter(w), nil }, nil
	case ".bgz", ".bgzf":
		return newBlockGzip, nil
	case ".zst", ".zstd":
		return func(w io.Writer) (io.WriteCloser, error) {
			// A fixed concurrency keeps the bytes independent of --threads.
			return zstd.NewWriter(w, zstd.WithEncoderConcurrency(2), zstd.WithZeroFrames(true))
		}, nil
	case ".bz2":
		return func(w io.Writer) (io.WriteCloser, error) { return bzip2.NewWriter(w, nil) }, nil
	case ".xz":
		return func(w io.Writer) (io.WriteCloser, error) { return xz.NewWriter(w) }, nil
	case ".zip", ".7z", ".lz4", ".lzma", ".npz", ".xlsx":
		return nil, NameError(fmt.Sprintf("cannot write %s: %s files are not supported; to compress, end the name in .gz, .bgz, .zst, .bz2 or .xz", name, extension))
	}
	return nil, nil
}

// Extension returns a name's extension in lower case, passing over that of a compression.
func Extension(name string) string {
	if compress, _ := compressorFor(name); compress != nil {
		name = strings.TrimSuffix(name, filepath.Ext(name))
	}
	return strings.ToLower(filepath.Ext(name))
}

// blockGzip writes BGZF. bgzf.Writer can block for ever once a write has failed, so the failure is
// kept from it and reported here.
type blockGzip struct {
	blocks *bgzf.Writer
	out    *errorKeeper
}

func newBlockGzip(w io.Writer) (io.WriteCloser, error) {
	const concurrency = 4
	out := &errorKeeper{w: w}
	return blockGzip{bgzf.NewWriter(out, concurrency), out}, nil
}

func (b blockGzip) Write(p []byte) (int, error) {
	n, err := b.blocks.Write(p)
	return n, cmp.Or(b.out.failure(), err)
}

func (b blockGzip) Close() error { return cmp.Or(b.blocks.Close(), b.out.failure()) }

// errorKeeper is a writer that never fails, and drops all that follows the first error.
type errorKeeper struct {
	w   io.Writer
	err atomic.Pointer[error]
}

func (k *errorKeeper) Write(p []byte) (int, error) {
	if k.failure() == nil {
		if _, err := k.w.Write(p); err != nil {
			k.err.Store(&err)
		}
	}
	return len(p), nil
}

func (k *errorKeeper) failure() error {
	if err := k.err.Load(); err != nil {
		return *err
	}
	return nil
}
