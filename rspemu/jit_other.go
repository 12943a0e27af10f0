//go:build !amd64 || !(unix || windows)

package rspemu

type translator struct{}

// runFast leaves it all to the plain path.
func (m *RSP) runFast(uint64) {}
