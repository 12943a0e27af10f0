// Command style checks what gofmt and the vetters leave: long lines, and assignments hidden in conditions.
// Its arguments are the folders to check.
package main

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"unicode/utf8"
)

const (
	maxColumns = 120
	tabColumns = 4
)

func main() {
	var faults []string
	for _, folder := range os.Args[1:] {
		faults = append(faults, checkFolder(folder)...)
	}
	for _, fault := range faults {
		fmt.Fprintln(os.Stderr, fault)
	}
	if len(faults) > 0 {
		os.Exit(1)
	}
}

func checkFolder(folder string) (faults []string) {
	err := filepath.WalkDir(folder, func(path string, _ fs.DirEntry, err error) error {
		extension := filepath.Ext(path)
		if err != nil || extension != ".go" && extension != ".glsl" {
			return err
		}
		source, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		faults = append(faults, longLines(path, string(source))...)
		if extension == ".go" {
			faults = append(faults, hiddenAssignments(path, string(source))...)
		}
		return nil
	})
	if err != nil {
		faults = append(faults, err.Error())
	}
	return faults
}

func longLines(path, source string) (faults []string) {
	for i, line := range strings.Split(source, "\n") {
		columns := utf8.RuneCountInString(line) + (tabColumns-1)*strings.Count(line, "\t")
		if columns > maxColumns {
			faults = append(faults, fmt.Sprintf("%s:%d: the line has %d columns", path, i+1, columns))
		}
	}
	return faults
}

func hiddenAssignments(path, source string) (faults []string) {
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, path, source, parser.SkipObjectResolution)
	if err != nil {
		return []string{err.Error()}
	}
	for node := range ast.Preorder(file) {
		var first ast.Stmt
		switch statement := node.(type) {
		case *ast.IfStmt:
			first = statement.Init
		case *ast.SwitchStmt:
			first = statement.Init
		}
		if first != nil && !declaresOneResult(first) {
			faults = append(faults, fmt.Sprintf("%s: the condition hides a statement", files.Position(first.Pos())))
		}
	}
	return faults
}

// declaresOneResult allows Go's own idiom, as in "if err := f(); err != nil", which changes nothing outside.
func declaresOneResult(statement ast.Stmt) bool {
	assignment, ok := statement.(*ast.AssignStmt)
	return ok && assignment.Tok == token.DEFINE && len(assignment.Rhs) == 1
}
