# build, demo, test, install and dist need only Go and make. `make help` lists the targets.

GO        ?= go
PYTHON    ?= python3
QEMU      ?= qemu-aarch64
PREFIX    ?= /usr/local
PLATFORMS ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64
# The experiment's data sets. With none, it downloads the paper's three.
TABLES    ?= $(wildcard $(addprefix ../shared/data/,splice.tsv strseq.tsv repeat_motifs.tsv))

TOOLS   := wad-pair wad-matrix wad-cluster wad-thetas
RELEASE := $(shell sed -n 's/^const release = "\(.*\)"/\1/p' cmd/internal/cli/version.go)
# --version names the commit, if this is a clone that git is willing to read.
STAMP   := $(shell test -e .git && git rev-parse HEAD >/dev/null 2>&1 && echo auto || echo false)
BUILD   := CGO_ENABLED=0 $(GO) build -trimpath -buildvcs=$(STAMP)
# The end-to-end tests build the tools themselves, which Go's test cache cannot see.
TEST    := $(GO) test -count=1
ROOT     = $(DESTDIR)$(PREFIX)
# The programs that write the assembly, each a module of its own.
GENERATORS := $(dir $(wildcard lib/internal/*/gen/go.mod))

.PHONY: build demo test test-arm64 lint generate install install-share uninstall dist bench experiment clean help
.DELETE_ON_ERROR:

build: ## Build the four tools in bin/
	$(BUILD) -o bin/ $(addprefix ./cmd/,$(TOOLS))

demo: build ## Cluster the simulated reads in testdata/
	cat testdata/reads.fa | bin/wad-matrix --rho 0.6 | bin/wad-cluster

test: build ## Run the Go tests, and the library's again with each kernel that this CPU has
	$(TEST) ./...
	@for kernel in go avx2 avx512; do \
		if WAD_KERNEL=$$kernel bin/wad-matrix -o /dev/null testdata/reads.fa; then \
			echo "WAD_KERNEL=$$kernel"; WAD_KERNEL=$$kernel $(TEST) ./lib/... || exit; \
		else \
			echo "skipped: the $$kernel kernel"; \
		fi; \
	done

test-arm64: ## Run the tests for linux/arm64 under qemu-user, and compare its output with this machine's
	GOOS=linux GOARCH=arm64 $(TEST) -short -timeout 40m -exec $(QEMU) $$($(GO) list ./... | grep -v /e2e)
	GOOS=linux GOARCH=arm64 $(BUILD) -o bin/arm64/ $(addprefix ./cmd/,$(TOOLS))
	WAD_EMULATOR=$(QEMU) WAD_EMULATED_BIN="$(CURDIR)/bin/arm64" $(TEST) -run TestSameBytesUnderEmulation ./cmd/e2e

lint: ## Run go vet, golangci-lint and mandoc
	$(GO) vet ./...
	golangci-lint run --allow-parallel-runners
	for dir in $(GENERATORS); do (cd $$dir && $(GO) vet . && golangci-lint run --allow-parallel-runners) || exit; done
	mandoc -Tlint docs/man/*

generate: ## Write the assembly kernels again
	for dir in $(GENERATORS); do (cd $$dir && $(GO) run .) || exit; done

install: install-share ## Install the tools, manuals and completions under DESTDIR and PREFIX
	install -d "$(ROOT)/bin"
	install -m 755 $(addprefix bin/,$(TOOLS)) "$(ROOT)/bin"

# $(call shared-files,TOOL) is where a tool's manual and completions go, under share/.
shared-files = man/man1/$1.1 bash-completion/completions/$1 zsh/site-functions/_$1 fish/vendor_completions.d/$1.fish

install-share: build
	for dir in man/man7 $(dir $(call shared-files,tool)); do install -d "$(ROOT)/share/$$dir" || exit; done
	install -m 644 docs/man/*.1 "$(ROOT)/share/man/man1"
	install -m 644 docs/man/*.7 "$(ROOT)/share/man/man7"
	set -e; umask 022; for tool in $(TOOLS); do \
		set -- $(call shared-files,$$tool); \
		bin/$$tool --completion bash >"$(ROOT)/share/$$2"; \
		bin/$$tool --completion zsh >"$(ROOT)/share/$$3"; \
		bin/$$tool --completion fish >"$(ROOT)/share/$$4"; \
	done

uninstall: ## Remove what install put there
	cd "$(ROOT)" && rm -f share/man/man7/wad.7 \
		$(foreach tool,$(TOOLS),bin/$(tool) $(addprefix share/,$(call shared-files,$(tool))))

dist: ## Write static archives for PLATFORMS, and their checksums, in dist/
	rm -rf dist
	$(MAKE) install-share DESTDIR= PREFIX=dist/common
	set -e; for platform in $(PLATFORMS); do \
		os=$${platform%/*}; arch=$${platform#*/}; name=wad-$(RELEASE)-$$os-$$arch; \
		if [ $$os = windows ]; then type=zip; else type=tar.gz; fi; \
		top=dist/stage/$$name.$$type/$$name; \
		GOOS=$$os GOARCH=$$arch $(BUILD) -ldflags=-s -o $$top/bin/ $(addprefix ./cmd/,$(TOOLS)); \
		cp -R dist/common/share README.md docs testdata $$top; \
	done
	$(GO) run ./internal/pack dist/stage dist
	rm -rf dist/stage dist/common

bench: build .venv/bench/installed ## Measure against the peers; BENCH=--help lists the choices
	.venv/bench/bin/python -m bench $(BENCH)

experiment: build .venv/experiment/installed ## Run the paper's experiment on TABLES; EXPERIMENT holds flags for Snakemake
	PATH="$(CURDIR)/bin:$$PATH" .venv/experiment/bin/snakemake -s workflows/experiment/Snakefile \
		--cores all $(EXPERIMENT) --config tables="$(TABLES)"

.venv/bench/installed: bench/requirements.txt
.venv/experiment/installed: workflows/experiment/requirements.txt
.venv/bench/installed .venv/experiment/installed:
	$(PYTHON) -m venv $(@D)
	$(@D)/bin/pip install --quiet -r $^
	touch $@

clean: ## Remove bin/, dist/ and the virtual environments
	rm -rf bin dist .venv

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z0-9-]+:.*## / { printf "%-12s %s\n", $$1, $$2 }' Makefile
