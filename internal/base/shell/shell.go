// Package shell writes commands that can be pasted into a terminal.
package shell

import (
	"regexp"
	"runtime"
	"strings"
)

var plainWord = regexp.MustCompile(`^[\w./:=,+-]+$`)

// CommandLine quotes words for this system's shell.
func CommandLine(program string, words ...string) string {
	return commandLineFor(runtime.GOOS, program, words)
}

func commandLineFor(system, program string, words []string) string {
	quote := quoteForPOSIX
	if system == "windows" {
		quote = quoteForCmd
	}
	line := program
	for _, word := range words {
		if !plainWord.MatchString(word) {
			word = quote(word)
		}
		line += " " + word
	}
	return line
}

func quoteForPOSIX(word string) string { return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'" }

var (
	// Backslashes count double before a quote, and the word's end and its percent signs are about to have one.
	backslashesBeforeQuote = regexp.MustCompile(`(\\+)("|%|$)`)
	// cmd.exe expands a percent sign even within quotes, and a caret stops that only outside them.
	cmdEscapes = strings.NewReplacer(`"`, `""`, `%`, `"^%"`)
)

func quoteForCmd(word string) string {
	return `"` + cmdEscapes.Replace(backslashesBeforeQuote.ReplaceAllString(word, "$1$1$2")) + `"`
}
