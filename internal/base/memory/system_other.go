//go:build !linux

package memory

func systemRoom() room { return unlimited }
