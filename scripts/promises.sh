#!/usr/bin/env bash
# Holds the exported Go names to those of the release. The rest of the promises are in promises_test.go.
#   promises.sh                 checks this tree
#   promises.sh freeze COMMIT   makes COMMIT the release; it needs the history
set -euo pipefail

fixtures=$PWD/cmd/tesslab/testdata/release
apidiff=$(go tool -n apidiff)

check() {
	local frozen package broken status=0
	for frozen in "$fixtures"/api/*.export; do
		package=tesslab/$(basename "$frozen" .export | tr - /)
		# apidiff exits with 0 whatever it finds.
		broken=$("$apidiff" -incompatible "$frozen" "$package")
		if [ -n "$broken" ]; then
			printf '%s breaks programs written for release %s:\n%s\n' \
				"$package" "$(cat "$fixtures/commit.txt")" "$broken" >&2
			status=1
		fi
	done
	return $status
}

freeze() {
	local package
	tree=$(mktemp -d)
	trap 'rm -rf "$tree"' EXIT
	git archive "$1" | tar -x -C "$tree"
	rm -rf "$fixtures/api"
	mkdir "$fixtures/api"
	(
		cd "$tree"
		go build -o released ./cmd/tesslab
		export GOFLAGS=-trimpath
		for package in $(go list ./... | grep -vE '/(internal|cmd)(/|$)'); do
			"$apidiff" -w "$fixtures/api/$(echo "${package#tesslab/}" | tr / -).export" "$package"
		done
	)
	go test ./cmd/tesslab -run TestReleasedInterface -freeze "$tree/released"
	git rev-parse --short "$1" >"$fixtures/commit.txt"
}

if [ "${1:-}" = freeze ]; then freeze "$2"; else check; fi
