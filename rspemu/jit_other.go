//go:build !amd64 || !(unix || windows)

package rspemu

// translator is empty on hosts that have no JIT compiler.
type translator struct{}

// runFast leaves it all to the plain path.
func (m *RSP) runFast(uint64) {}
