# List the recipes.
default:
    @just --list

# Run the tests. Those that need Node skip without it.
test *args:
    go test {{args}} ./...

# Look for data races in the Go interface, which needs a C compiler.
test-race:
    go test -race -run 'Goroutines|Sharing|Context|Event|Post|Sequence|Enforced|StoppedWrite|FIFO' ./host

# Run the tests that use wasmtime, which needs a C compiler.
test-wasmtime:
    go test -tags wasmtime -run Wasmtime ./conformance ./cmd/...

# Check formatting, and run the linters, for Windows and macOS too.
lint:
    test -z "$(gofmt -l . | tee /dev/stderr)"
    go vet -tags wasmtime ./...
    GOOS=windows go vet ./...
    GOOS=darwin GOARCH=arm64 go vet ./...
    golangci-lint run

# Lint, type-check and test the JavaScript package. The browser test skips without Chromium.
test-js:
    cd host/js && npm ci && npm run lint && npm test

# Lint, type-check and test the playground, as it is embedded. It needs Chromium.
test-playground: _playground-packages
    cd playground && npm run lint && npm test

# Take the README's picture of the playground.
screenshot: _playground-packages
    cd playground && npm run screenshot

_playground-packages:
    cd playground && { [ node_modules/.package-lock.json -nt package-lock.json ] || npm ci; }

# Refresh the generated files, such as the runtime and the playground.
generate: _playground-packages
    go generate ./...
    cd playground && npm run build

# Fail if a generated file is stale. It is then left refreshed.
check-generated:
    #!/bin/sh
    set -e
    before=$(git diff --binary | cksum)
    {{quote(just_executable())}} generate
    [ "$before" = "$(git diff --binary | cksum)" ] || { git diff --stat; echo "stale: run just generate" >&2; exit 1; }

# Compare speed with other Prolog systems.
bench *args:
    go run ./conformance/bench {{args}}

# Rewrite the figures and the chart of docs/performance.md.
bench-report *args:
    go run ./conformance/bench --report docs/performance.md --runs 3 {{args}}

# Time the Go interface.
bench-host:
    go test -run '^$' -bench . -benchmem ./host

# Run the outside ISO suite from the folder that holds iso.tst. docs/language.md explains the cases that fail.
iso folder:
    #!/bin/sh
    set -e
    work=$(mktemp -d)
    trap 'rm -rf "$work"' EXIT
    go build -o "$work/plwasm" ./cmd/plwasm
    cp {{quote(folder)}}/* conformance/iso/harness.pl "$work"
    chmod u+w "$work"/*
    cd "$work"
    ./plwasm run --iso harness.pl -g run_suite </dev/null
