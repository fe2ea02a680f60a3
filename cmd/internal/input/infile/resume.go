package infile

import (
	"bufio"
	"io"
	"os"
)

// ResumeBAM opens a BAM file at the compressed block that starts at offset. It is otherwise OpenCounted.
func ResumeBAM(name string, offset int64, onBytes func(n int64)) (*Reader, error) {
	file, err := os.Open(name)
	if err != nil {
		return nil, named(name, err)
	}
	r := &Reader{name: name, closers: []func(){func() { _ = file.Close() }}}
	r.needsEndBlock.Store(true)
	gzip := &codecs[0]
	rest := io.NewSectionReader(file, offset, 1<<62)
	stream, err := gzip.open(bufio.NewReaderSize(counted{rest, onBytes}, chunk), r.noEndBlock)
	if err != nil {
		_ = r.Close()
		return nil, named(name, gzip.explain(err))
	}
	r.closers = append(r.closers, func() { _ = stream.Close() })
	r.bam = bufio.NewReaderSize(&sticky{in: explained{stream, gzip}}, chunk)
	return r, nil
}
