VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo unknown)
SCENE ?= teapot

.PHONY: run build quick test race drivers bench dist dist-windows

# Opens the window; with no display, writes the same comparison as a picture.
run: build
	@if [ "$$(uname)" != Linux ] || [ -n "$$DISPLAY" ]; then bin/tesslab "$(SCENE)"; \
	else mkdir -p out && bin/tesslab compare "$(SCENE)" -o out/comparison.png && \
		echo "There is no display, so the comparison is in $(CURDIR)/out/comparison.png"; fi

build:
	@bash scripts/setup.sh run
	go build -ldflags "-X main.version=$(VERSION)" -o bin/ ./cmd/tesslab

# The tests that take under a second each, and the screenshot suite.
quick:
	@bash scripts/setup.sh test
	go test -short ./...

test:
	@bash scripts/setup.sh test
	bash scripts/lint.sh
	bash scripts/promises.sh
	go test -tags "$(TAGS)" -timeout 30m ./...

# Apart from test, as it takes longer than all of that. The longest fits are skipped, as shorter ones run the same code.
race:
	@bash scripts/setup.sh test
	go test -timeout 40m -race -skip 'SharedModelsFit|FittingHelps|ReduceBoundsAFit' \
		./internal/lab ./internal/ui/viewer ./internal/ui/worker ./internal/ui/talk

# Linux only: doctor and the screenshot suite, on stand-ins for other people's drivers.
drivers: build
	@bash scripts/setup.sh test drivers
	bash scripts/drivers.sh

# One package at a time, so that benchmarks do not share the cores.
bench:
	@bash scripts/setup.sh bench
	go test -p 1 -tags peers -run '^$$' -bench '$(or $(BENCH),.)' -timeout 60m ./...

dist:
	@bash scripts/setup.sh run
	bash scripts/dist.sh "$(VERSION)"

dist-windows:
	@bash scripts/setup.sh windows
	GOOS=windows GOARCH=amd64 CC=x86_64-w64-mingw32-gcc bash scripts/dist.sh "$(VERSION)"
