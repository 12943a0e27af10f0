package tomlfile

import (
	"errors"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

type camera struct {
	Pitch float64 `toml:"pitch"`
}

type chapter struct {
	Title string `toml:"title,omitempty"`
}

type content struct {
	Version  int       `toml:"version"`
	Name     string    `toml:"name"`
	Camera   *camera   `toml:"camera"`
	Chapters []chapter `toml:"chapter"`
}

func TestDecodeReadsTextAsWindowsSavesIt(t *testing.T) {
	const text = "version = 1\nname = 'é'\n[camera]\npitch = 2.5\n[[chapter]]\ntitle = 'one'\n"
	saved := "\ufeff" + strings.ReplaceAll(text, "\n", "\r\n")
	var got content
	file, err := Decode("a.toml", []byte(saved), &got)
	if err != nil {
		t.Fatal(err)
	}

	want := content{Version: 1, Name: "é", Camera: &camera{Pitch: 2.5}, Chapters: []chapter{{Title: "one"}}}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
	if file.Path != "a.toml" || string(file.Text) != text {
		t.Errorf("the file is %s, with the text %q", file.Path, file.Text)
	}
}

func TestAbsentKeysKeepTheirDefaults(t *testing.T) {
	got := content{Name: "default"}
	if _, err := Decode("a.toml", []byte("version = 1"), &got); err != nil || got.Name != "default" {
		t.Errorf("got %+v and the error %v", got, err)
	}
}

func TestErrorsNameTheFileTheLineAndTheCause(t *testing.T) {
	for _, c := range []struct{ name, text, want string }{
		{
			name: "no version",
			text: "name = 'x'",
			want: "a.toml: this tesslab reads files that say version = 1",
		},
		{
			name: "a later version with its own keys",
			text: "novel = true\nversion = 2",
			want: "a.toml: line 2: this tesslab reads files that say version = 1",
		},
		{
			name: "a version in quotes",
			text: "version = '1'",
			want: "a.toml: line 1: cannot decode TOML string into a key of type int",
		},
		{
			name: "the first of two unknown keys",
			text: "version = 1\nnane = 'x'\nother = 1",
			want: "a.toml: line 2: there is no key nane; did you mean name?",
		},
		{
			name: "an unknown table",
			text: "version = 1\n[camra]\npitch = 1",
			want: "a.toml: line 2: there is no key camra; did you mean camera?",
		},
		{
			name: "an unknown key in a table",
			text: "version = 1\n[camera]\npich = 1",
			want: "a.toml: line 3: there is no key camera.pich; did you mean camera.pitch?",
		},
		{
			name: "an unknown key in an array of tables",
			text: "version = 1\n[[chapter]]\ntitel = ''",
			want: "a.toml: line 3: there is no key chapter.titel; did you mean chapter.title?",
		},
		{
			name: "a key outside its table",
			text: "version = 1\npitch = 1",
			want: "a.toml: line 2: there is no key pitch; did you mean camera.pitch?",
		},
		{
			name: "a key like no other",
			text: "version = 1\n[camera]\nzoom = 1",
			want: "a.toml: line 3: there is no key camera.zoom; there are pitch",
		},
		{
			name: "a value of the wrong type",
			text: "version = 1\n[camera]\npitch = 'up'",
			want: "a.toml: line 3: cannot decode TOML string into a key of type float64",
		},
		{
			name: "a key set twice",
			text: "version = 1\nname = 'x'\nname = 'y'",
			want: "a.toml: line 3: key name is already defined",
		},
		{
			name: "a string with no end",
			text: "version = 1\n\nname = 'x",
			want: "a.toml: line 3: unterminated literal string",
		},
	} {
		t.Run(c.name, func(t *testing.T) {
			_, err := Decode("a.toml", []byte(c.text), new(content))
			if err == nil || err.Error() != c.want {
				t.Errorf("got %v, want %s", err, c.want)
			}
		})
	}
}

func TestAtFindsTheFirstLineThatSetsAKey(t *testing.T) {
	file := File{Path: "a.toml", Text: []byte("# size = 1\nsizes = 2\n\t Size\t= 3\nsize = 4\n")}
	cause := errors.New("too large")
	for key, want := range map[string]string{
		"size":   "a.toml: line 3: too large",
		"sizes":  "a.toml: line 2: too large",
		"absent": "a.toml: too large",
		"s.ze":   "a.toml: too large", // a key is no pattern
	} {
		if err := file.At(key, cause); !errors.Is(err, cause) || err.Error() != want {
			t.Errorf("%s: got %v, want %s", key, err, want)
		}
	}
	if err := file.At("size", nil); err != nil {
		t.Errorf("no error became %v", err)
	}
}
