package main

import (
	"encoding/binary"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"tesslab/internal/testutil/longtest"
	"tesslab/internal/testutil/must"
	"tesslab/n64"
)

var freeze = flag.String("freeze", "", "write down the interface of this released `program`")

// releases has a folder for each: what it offered, and files that were stored with it.
var releases = must.Get(filepath.Abs("testdata/releases"))

// The commits that were released.
const firstRelease, secondRelease = "bbd6a07", "8a28667"

func enterStoredFiles(t *testing.T, release string) {
	folder := t.TempDir()
	must.Do(os.CopyFS(folder, os.DirFS(filepath.Join(releases, release, "stored"))))
	t.Chdir(folder)
}

// forEachRelease runs a subtest among a copy of each release's stored files.
func forEachRelease(t *testing.T, test func(t *testing.T, release string)) {
	for _, folder := range must.Get(os.ReadDir(releases)) {
		t.Run(folder.Name(), func(t *testing.T) {
			enterStoredFiles(t, folder.Name())
			test(t, folder.Name())
		})
	}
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
func interfaceFacts(run runner, release string) []string {
	facts := flagFacts(run)
	for _, line := range linesOf(read(filepath.Join(releases, release, "runs.txt"))) {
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
	longtest.Skip(t)
	forEachRelease(t, func(t *testing.T, release string) {
		facts := interfaceFacts(func(args ...string) outcome {
			cmd := program(t, args...)
			if *freeze != "" {
				cmd.Path = *freeze
			}
			return finish(t, cmd)
		}, release)

		frozen := filepath.Join(releases, release, "interface.txt")
		if *freeze != "" {
			write(frozen, strings.Join(facts, "\n")+"\n")
		}
		for _, fact := range linesOf(read(frozen)) {
			if !slices.Contains(facts, fact) {
				t.Errorf("it is no longer so that %s", fact)
			}
		}
	})
}

// Between them the cases set every key of a scene file, so their goldens show that none is ignored. One runs a
// copy of the released source of draw as a user's own microcode.
func TestReleasedSuitesStillPassAndCanBeUpdated(t *testing.T) {
	longtest.Skip(t)
	forEachRelease(t, func(t *testing.T, _ string) {
		updating := runLine(t, 0, "test suite --update").stdout
		wantText(t, updating, "4 held to the other-driver standard")
		if strings.Count(updating, "passed   ") != 4 {
			t.Errorf("not all of them passed as they were:\n%s", updating)
		}
		wantText(t, runLine(t, 0, "test suite").stdout, "4 held to the same-driver standard", "4 passed, 0 failed")
	})
}

func TestReleasedDemoScriptsStillPlay(t *testing.T) {
	longtest.Skip(t)
	secondsOfTalk := map[string]int{firstRelease: 94, secondRelease: 124}
	forEachRelease(t, func(t *testing.T, release string) {
		for script, seconds := range map[string]int{"talk.toml": secondsOfTalk[release], "every-key-talk.toml": 2} {
			runLine(t, 0, "demo --size 320x180 --fps 1 --record frames-of-"+stem(script)+" "+script)
			if frames := must.Get(os.ReadDir("frames-of-" + stem(script))); len(frames) != seconds {
				t.Errorf("%s lasts %d seconds, want %d", script, len(frames), seconds)
			}
		}
	})
}

func TestReleasedBinaryListIsStillWritten(t *testing.T) {
	enterStoredFiles(t, firstRelease)
	runLine(t, 0, "export patch -m n64:ucode=direct -o again.bin")
	if read("again.bin") != read("patch.bin") {
		t.Error("the TSDL file differs from the release's")
	}
}

func TestAReleasedJobAndItsRecordsStillDraw(t *testing.T) {
	const jobPointer, jobAddress = 0xff0, 0x1000 // in DMEM, and in the stored RDRAM
	enterStoredFiles(t, secondRelease)
	runLine(t, 0, "rsp asm draw -o draw.imem --dmem-out draw.dmem")
	dmem := make([]byte, jobPointer)
	copy(dmem, read("draw.dmem"))
	write("draw.dmem", string(binary.BigEndian.AppendUint32(dmem, jobAddress)))

	runLine(t, 0, "rsp run draw.imem --dmem draw.dmem --rdram job/task.rdram --rdp-out again.rdp")
	if read("again.rdp") != read("job/commands.rdp") {
		t.Error("the RDP's commands differ from the release's")
	}
}

// These are the symbols that the docs name, and those of commands.inc, which a user's microcode may include.
func TestReleasedSymbolsStillExist(t *testing.T) {
	for _, line := range linesOf(read(filepath.Join(releases, secondRelease, "symbols.txt"))) {
		microcode, symbol, _ := strings.Cut(line, " ")
		if _, exists := must.Get(n64.Load(microcode)).Program.Symbols[symbol]; !exists {
			t.Errorf("%s no longer has the symbol %s", microcode, symbol)
		}
	}
}
