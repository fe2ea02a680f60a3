GO ?= go

.PHONY: build test lint
build:
	CGO_ENABLED=0 $(GO) build -trimpath -o bin/ ./cmd/...

test:
	$(GO) test ./...

lint:
	$(GO) vet ./...
	golangci-lint run --allow-parallel-runners
