#!/usr/bin/env bash
# Checks all code, tests too, and that the packages without cgo suit other systems.
set -euo pipefail

unformatted=$(gofmt -l .)
if [ -n "$unformatted" ]; then
	printf 'Not formatted:\n%s\n' "$unformatted" >&2
	exit 1
fi
go run ./internal/testutil/style .
go vet -tags "${TAGS:-}" ./...
go tool staticcheck -tags "${TAGS:-}" ./...

portable=$(go list -test -f '{{.ImportPath}} {{.Deps}}' ./... | grep -v go-gl | grep -o '^tesslab[^ .]*' | sort -u)
with_gl=$(go list -test -f '{{.ImportPath}} {{.Deps}}' ./... | grep go-gl | grep -o '^tesslab[^ .]*' | sort -u)
portable=$(comm -23 <(echo "$portable") <(echo "$with_gl") | grep -v _test)
for system in darwin/arm64 darwin/amd64 windows/amd64 linux/arm64; do
	echo "go vet for $system"
	# shellcheck disable=SC2086 # one word a package
	CGO_ENABLED=0 GOOS=${system%/*} GOARCH=${system#*/} go vet $portable
done
