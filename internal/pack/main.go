// Command pack makes the archives of make dist, which then needs no tar, zip or sha256sum.
//
//	pack STAGE DIST
//
// Each directory in STAGE is named for an archive, and holds its contents.
package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"log"
	"os"
	"path/filepath"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 3 {
		log.Fatal("usage: pack STAGE DIST")
	}
	if err := packAll(os.Args[1], os.Args[2]); err != nil {
		log.Fatal("pack: ", err)
	}
}

func packAll(stage, dist string) error {
	entries, err := os.ReadDir(stage)
	if err != nil {
		return err
	}
	var sums []byte
	for _, entry := range entries {
		pack := packTarGz
		if filepath.Ext(entry.Name()) == ".zip" {
			pack = packZip
		}
		var archive bytes.Buffer
		if err := pack(&archive, os.DirFS(filepath.Join(stage, entry.Name()))); err != nil {
			return err
		}
		if err := os.WriteFile(filepath.Join(dist, entry.Name()), archive.Bytes(), 0o666); err != nil {
			return err
		}
		sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(archive.Bytes()), entry.Name())
	}
	return os.WriteFile(filepath.Join(dist, "SHA256SUMS"), sums, 0o666)
}

func packZip(w io.Writer, files fs.FS) error {
	archive := zip.NewWriter(w)
	return errors.Join(archive.AddFS(files), archive.Close())
}

func packTarGz(w io.Writer, files fs.FS) error {
	compressor := gzip.NewWriter(w)
	archive := tar.NewWriter(compressor)
	return errors.Join(archive.AddFS(files), archive.Close(), compressor.Close())
}
