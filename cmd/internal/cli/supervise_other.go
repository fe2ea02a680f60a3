//go:build !linux

package cli

func supervise(string) error { return nil }
