#!/usr/bin/env bash
# Holds the exported Go names to those of each release. The rest of the promises are in promises_test.go.
#   promises.sh                 checks this tree
#   promises.sh freeze COMMIT   writes down the names and the interface of COMMIT; it needs the history
set -euo pipefail

releases=$PWD/cmd/tesslab/testdata/releases
apidiff=$(go tool -n apidiff)

# No other module can use the few declarations that take or return internal types, so those types may change.
without_internal_types() {
	awk -v package="$1" '
		FNR == NR { if ($1 == package) exempt[$2 ":"] = 1; next }
		{ name = $2; gsub(/[(*)]/, "", name) }
		!(name in exempt && $3 == "changed")
	' "$releases/../internal-types.txt" -
}

check() {
	local frozen package broken status=0
	for frozen in "$releases"/*/api/*.export; do
		package=tesslab/$(basename "$frozen" .export | tr - /)
		# apidiff exits with 0 whatever it finds.
		broken=$("$apidiff" -incompatible "$frozen" "$package" | without_internal_types "${package#tesslab/}")
		if [ -n "$broken" ]; then
			printf '%s breaks programs written for release %s:\n%s\n' \
				"$package" "$(basename "${frozen%/api/*}")" "$broken" >&2
			status=1
		fi
	done
	return $status
}

freeze() {
	local package api=$releases/$1/api
	tree=$(mktemp -d)
	trap 'rm -rf "$tree"' EXIT
	git archive "$1" | tar -x -C "$tree"
	mkdir -p "$api"
	(
		cd "$tree"
		go build -o released ./cmd/tesslab
		export GOFLAGS=-trimpath
		for package in $(go list ./... | grep -vE '/(internal|cmd)(/|$)'); do
			"$apidiff" -w "$api/$(echo "${package#tesslab/}" | tr / -).export" "$package"
		done
	)
	go test ./cmd/tesslab -run "TestReleasedInterface/$1" -freeze "$tree/released"
}

if [ "${1:-}" = freeze ]; then freeze "$2"; else check; fi
