// Package must keeps tests short, by panicking on the errors that they do not expect.
package must

// Do panics if there is an error.
func Do(err error) {
	if err != nil {
		panic(err)
	}
}

// Get returns the value, and panics if there is an error.
func Get[Value any](value Value, err error) Value {
	Do(err)
	return value
}
