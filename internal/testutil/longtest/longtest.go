// Package longtest marks the tests that `make quick` leaves out.
package longtest

import "testing"

// Skip skips a test under -short.
func Skip(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("it takes over a second")
	}
}
