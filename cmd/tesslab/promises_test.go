package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"tesslab/internal/testutil/must"
)

var freeze = flag.String("freeze", "", "write down the interface of this released `program`")

// release holds what the last release offered, and files that were stored with it.
var release = must.Get(filepath.Abs("testdata/release"))

func enterStoredFiles(t *testing.T) {
	folder := t.TempDir()
	must.Do(os.CopyFS(folder, os.DirFS(filepath.Join(release, "stored"))))
	t.Chdir(folder)
}

func linesOf(text string) []string { return strings.Split(strings.TrimSpace(text), "\n") }

// runner runs this build of tesslab, or a released one.
type runner func(args ...string) outcome

var (
	commandInHelp = regexp.MustCompile(`(?m)^  ([a-z]+) +[A-Z]`)
	flagInHelp    = regexp.MustCompile(`(?m)^ +(?:(-\w), )?(--[\w-]+)( \S)?`)
)

// flagFacts lists, from the help, the flags of a command and of all below it.
func flagFacts(run runner, command ...string) (facts []string) {
	help := run(append(command, "--help")...).stdout
	name := strings.Join(append([]string{"tesslab"}, command...), " ")
	_, flags, _ := strings.Cut(help, "\nFlags:")
	_, commands, _ := strings.Cut(help, "\nAvailable Commands:")
	for _, match := range flagInHelp.FindAllStringSubmatch(flags, -1) {
		short, long, takesValue := match[1], match[2], match[3] != ""
		fact := name + " has " + long
		if takesValue {
			fact += " VALUE"
		}
		facts = append(facts, fact)
		if short != "" {
			facts = append(facts, name+" has "+short+" for "+long)
		}
	}
	for _, match := range commandInHelp.FindAllStringSubmatch(commands, -1) {
		facts = append(facts, flagFacts(run, append(slices.Clone(command), match[1])...)...)
	}
	return facts
}

// keyFacts lists the path and the type of every value in some JSON.
func keyFacts(path string, value json.RawMessage) (facts []string) {
	switch value[0] {
	case '{':
		var object map[string]json.RawMessage
		must.Do(json.Unmarshal(value, &object))
		for key, member := range object {
			facts = append(facts, keyFacts(path+"."+key, member)...)
		}
		return facts
	case '[':
		var list []json.RawMessage
		must.Do(json.Unmarshal(value, &list))
		for _, member := range list {
			facts = append(facts, keyFacts(path+"[]", member)...)
		}
		return facts
	case '"':
		return []string{path + " as a string"}
	case 't', 'f':
		return []string{path + " as a boolean"}
	case 'n':
		return []string{path + " as null"}
	}
	return []string{path + " as a number"}
}

// interfaceFacts lists all that a script can rely on: flags, and the exit statuses and JSON of sample runs.
func interfaceFacts(run runner) []string {
	facts := flagFacts(run)
	for _, line := range linesOf(read(filepath.Join(release, "runs.txt"))) {
		args := strings.Fields(line)
		got := run(args...)
		facts = append(facts, fmt.Sprintf("%s exits with %d", line, got.status))
		if json.Valid([]byte(got.stdout)) {
			facts = append(facts, keyFacts(args[0]+" prints ", json.RawMessage(got.stdout))...)
		}
	}
	slices.Sort(facts)
	return slices.Compact(facts)
}

func TestReleasedInterfaceStillExists(t *testing.T) {
	enterStoredFiles(t)
	facts := interfaceFacts(func(args ...string) outcome {
		cmd := program(t, args...)
		if *freeze != "" {
			cmd.Path = *freeze
		}
		return finish(t, cmd)
	})

	frozen := filepath.Join(release, "interface.txt")
	if *freeze != "" {
		write(frozen, strings.Join(facts, "\n")+"\n")
	}
	for _, fact := range linesOf(read(frozen)) {
		if !slices.Contains(facts, fact) {
			t.Errorf("it is no longer so that %s", fact)
		}
	}
}

// Between them the cases set every key of a scene file, so their goldens show that none is ignored.
func TestReleasedSuiteStillPasses(t *testing.T) {
	enterStoredFiles(t)
	wantText(t, runLine(t, 0, "test suite").stdout, "4 passed, 0 failed")
}

func TestReleasedDemoScriptsStillPlay(t *testing.T) {
	enterStoredFiles(t)
	for script, seconds := range map[string]int{"talk.toml": 94, "every-key-talk.toml": 2} {
		runLine(t, 0, "demo --size 320x180 --fps 1 --record frames-of-"+stem(script)+" "+script)
		if frames := must.Get(os.ReadDir("frames-of-" + stem(script))); len(frames) != seconds {
			t.Errorf("%s lasts %d seconds, want %d", script, len(frames), seconds)
		}
	}
}

func TestReleasedBinaryListIsStillWritten(t *testing.T) {
	enterStoredFiles(t)
	runLine(t, 0, "export patch -m n64:ucode=direct -o again.bin")
	if read("again.bin") != read("patch.bin") {
		t.Error("the TSDL file differs from the release's")
	}
}
