package shell

import "testing"

func TestCommandLinesSuitTheSystem(t *testing.T) {
	words := []string{"view", `C:\my dir\`, "it's", `100% "a"`}
	for system, want := range map[string]string{
		"linux":   `tesslab view 'C:\my dir\' 'it'\''s' '100% "a"'`,
		"windows": `tesslab view "C:\my dir\\" "it's" "100"^%" ""a"""`,
	} {
		if got := commandLineFor(system, "tesslab", words); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
