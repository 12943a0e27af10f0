// Package architecture holds the rules of docs/architecture.md that the compiler does not.
package architecture

import (
	"go/token"
	"go/types"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"

	"tesslab/internal/testutil/longtest"
	"tesslab/internal/testutil/must"
)

const root = "../../.."

// layers lists folders from the top down. A package may import those of its own row's folder, and of any later row.
var layers = [][]string{
	{"cmd"},
	{"screenshots"},
	{"internal/ui"},
	{"internal/budget"},
	{"internal/lab"},
	{"gpu", "n64", "scenes"},
	{"shaders", "rspemu", "internal/canvas", "internal/mesh"},
	{"compare"},
	{"internal/files", "internal/mesh/sampling"},
	{"geom"},
	{"internal/base"},
}

func isWithin(path, folder string) bool { return path == folder || strings.HasPrefix(path, folder+"/") }

// layerOf looks from the bottom up, so that a package may lie lower than the rest of its folder.
func layerOf(path string) (row int, folder string) {
	for row, folders := range slices.Backward(layers) {
		for _, folder := range folders {
			if isWithin(path, folder) {
				return row, folder
			}
		}
	}
	return -1, ""
}

// faultOfImport says why one package may not import another, or returns "".
func faultOfImport(from, to string, isPackage func(string) bool) string {
	fromRow, fromFolder := layerOf(from)
	toRow, toFolder := layerOf(to)
	parent := path.Dir(to)
	switch {
	case fromRow < 0 || toRow < 0:
		return "one of them is in no layer"
	case fromFolder != toFolder && toRow <= fromRow:
		return "it is not in a lower layer"
	case isWithin(parent, "internal") && isPackage(parent) && !isWithin(from, parent):
		return "it is another package's child"
	}
	return ""
}

func load(t *testing.T, mode packages.LoadMode) map[string]*packages.Package {
	byPath := map[string]*packages.Package{}
	for _, p := range must.Get(packages.Load(&packages.Config{Mode: packages.NeedName | mode, Dir: root}, "./...")) {
		if len(p.Errors) > 0 {
			t.Fatal(p.Errors)
		}
		if short := strings.TrimPrefix(p.PkgPath, "tesslab/"); !isWithin(short, "internal/testutil") {
			byPath[short] = p
		}
	}
	return byPath
}

func TestImportsPointDown(t *testing.T) {
	all := load(t, packages.NeedImports)
	isPackage := func(path string) bool { return all[path] != nil }
	for from, p := range all {
		for imported := range p.Imports {
			to, isOurs := strings.CutPrefix(imported, "tesslab/")
			if fault := faultOfImport(from, to, isPackage); isOurs && fault != "" {
				t.Errorf("%s imports %s, but %s", from, to, fault)
			}
		}
	}

	for from, to := range map[string]string{
		"internal/lab":      "internal/ui/figure",
		"gpu":               "scenes",
		"internal/budget":   "internal/lab/truth",
		"internal/mesh/bvh": "internal/testutil/must",
	} {
		if faultOfImport(from, to, isPackage) == "" {
			t.Errorf("%s would be allowed to import %s", from, to)
		}
	}
}

func TestInternalHasFewFolders(t *testing.T) {
	const most = 8
	if folders := must.Get(os.ReadDir(filepath.Join(root, "internal"))); len(folders) > most {
		t.Errorf("it has %d", len(folders))
	}
}

// exportedMembers returns an exported declaration, and for a type its exported methods and fields, by name.
func exportedMembers(object types.Object) map[string]types.Type {
	named, isNamed := object.Type().(*types.Named)
	if _, isType := object.(*types.TypeName); !isType || !isNamed {
		return map[string]types.Type{object.Name(): object.Type()}
	}
	var members []types.Object
	for method := range named.Methods() {
		members = append(members, method)
	}
	found := map[string]types.Type{}
	if structure, isStruct := named.Underlying().(*types.Struct); isStruct {
		for field := range structure.Fields() {
			members = append(members, field)
		}
	} else {
		found[object.Name()] = named.Underlying()
	}
	for _, member := range members {
		if member.Exported() {
			found[object.Name()+"."+member.Name()] = member.Type()
		}
	}
	return found
}

// Another module cannot name an internal type, so it could not use such a declaration.
func TestNoMoreExportsUseInternalTypes(t *testing.T) {
	var got []string
	for name, p := range load(t, packages.NeedTypes) {
		if strings.Contains(name, "internal") {
			continue
		}
		for _, declared := range p.Types.Scope().Names() {
			for member, itsType := range exportedMembers(p.Types.Scope().Lookup(declared)) {
				if token.IsExported(declared) && strings.Contains(itsType.String(), "/internal/") {
					got = append(got, name+" "+member)
				}
			}
		}
	}
	slices.Sort(got)
	list := string(must.Get(os.ReadFile(filepath.Join(root, "cmd/tesslab/testdata/internal-types.txt"))))
	if want := strings.Split(strings.TrimSpace(list), "\n"); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

var (
	goBlock      = regexp.MustCompile("(?s)```go\n(.*?)```")
	commandLines = regexp.MustCompile(`(?m)(^    go .*\n)+`)
	printedBlock = regexp.MustCompile("(?s)```text\n(.*?)```")
)

func TestAnotherModuleCanUseOursAsTheDocsSay(t *testing.T) {
	longtest.Skip(t)
	page := string(must.Get(os.ReadFile(filepath.Join(root, "docs/library.md"))))
	ways := commandLines.FindAllString(page, -1)
	if len(ways) != 2 {
		t.Fatalf("the page has %d ways, and not replace and go.work", len(ways))
	}
	for _, commands := range ways {
		folder := t.TempDir()
		must.Do(os.WriteFile(filepath.Join(folder, "main.go"), []byte(goBlock.FindStringSubmatch(page)[1]), 0o644))
		var printed []byte
		for line := range strings.Lines(commands) {
			words := strings.Fields(line)
			for i, word := range words {
				words[i] = strings.Replace(word, "../tesslab", must.Get(filepath.Abs(root)), 1)
			}
			command := exec.CommandContext(t.Context(), words[0], words[1:]...)
			command.Dir = folder
			var complaints strings.Builder
			command.Stderr = &complaints
			var err error
			printed, err = command.Output()
			if err != nil {
				t.Fatalf("%s: %v\n%s", line, err, &complaints)
			}
		}
		if want := printedBlock.FindStringSubmatch(page)[1]; string(printed) != want {
			t.Errorf("after\n%sit prints %q, want %q", commands, printed, want)
		}
	}
}
