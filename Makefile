# build, demo, test, install and dist need only Go and make. `make help` lists the targets.

GO        ?= go
PYTHON    ?= python3
QEMU      ?= qemu-aarch64
FUZZTIME  ?= 50000x
PREFIX    ?= /usr/local
PLATFORMS ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64
# The experiment's data sets. With none, it downloads the paper's three.
TABLES    ?= $(wildcard $(addprefix ../shared/data/,splice.tsv strseq.tsv repeat_motifs.tsv))

# Every target compiles alike, so that Go's cache serves them all.
export CGO_ENABLED := 0
export GOFLAGS     := $(sort $(shell $(GO) env GOFLAGS) -trimpath)

BIN     := bin
TOOLS   := $(notdir $(wildcard cmd/wad-*))
RELEASE := $(shell sed -n 's/^const release = "\(.*\)"/\1/p' cmd/internal/cli/version.go)
# --version names the commit, if this is a clone that git is willing to read.
STAMP   := $(shell test -e .git && git rev-parse HEAD >/dev/null 2>&1 && echo auto || echo false)
BUILD   := $(GO) build -buildvcs=$(STAMP)
# On linux/amd64 the tools check ulimit -v before Go's runtime starts: see cmd/internal/cli/memory.
ENTRY   := $(if $(filter-out linux amd64,$(shell $(GO) env GOOS GOARCH)),,-E=wad/cmd/internal/cli/memory.start)
# The end-to-end tests run the tools, which Go's test cache cannot see.
TEST    := $(GO) test -count=1 -vet=off
# The end-to-end scripts that spend their time in other programs, or on real data.
PEER_SCRIPTS := TestScripts/(peers|python|real|matrices_)
ROOT     = $(DESTDIR)$(PREFIX)
# The programs that write the assembly for amd64, each a module of its own.
GENERATORS := $(dir $(wildcard lib/internal/*/gen/go.mod cmd/internal/cli/*/gen/go.mod))

# The last release's commit. Programs written against it must still compile.
BASELINE := f921612adf73d57a2c957924bc5819551f41d08d
APIDIFF  := golang.org/x/exp/cmd/apidiff@v0.0.0-20261121134650-e1094eeca1b5
# $(call importers,PACKAGE) lists the packages whose code imports it.
importers = $$($(GO) list -f '{{range .Imports}}{{if eq . "$1"}}{{$$.ImportPath}}{{end}}{{end}}' ./...)

.PHONY: build demo pictures check test test-race test-race-all test-arm64 fuzz apidiff lint generate install install-share uninstall dist bench experiment clean help
.DELETE_ON_ERROR:

build: ## Build the tools in bin/
	$(BUILD) -ldflags='$(STRIP) $(ENTRY)' -o "$(BIN)/" $(addprefix ./cmd/,$(TOOLS))

demo: build ## Cluster the simulated reads in testdata/, and find the alleles of a simulated family
	cat testdata/reads.fa | bin/wad-matrix --rho 0.6 | bin/wad-cluster
	bin/wad-variants testdata/alleles.fq

pictures: build ## Redraw the pictures of the README and the tutorial
	bin/wad-matrix --rho 0.6 testdata/reads.fa | bin/wad-cluster --plot docs/img/clusters.png >/dev/null
	bin/wad-variants --samples testdata/tutorial/nanopore/samples.csv --plot docs/img/strains.png \
		testdata/tutorial/nanopore/fastq_pass >/dev/null
	grep FMR1 testdata/tutorial/family/repeats.bed | \
		bin/wad-variants --regions - --plot docs/img/waterfall.png testdata/tutorial/family/*.bam >/dev/null

check: ## A quick check before a commit: go vet, and the tests without their large cases
	$(GO) vet ./...
	$(GO) test -short $$($(GO) list ./... | grep -v /e2e)
	$(TEST) -short -run 'TestScripts|TestRelease|TestManuals|TestDocs' -skip '$(PEER_SCRIPTS)' ./cmd/e2e

test: build ## Run the Go tests, and those of the kernel's users again with each slower kernel
	WAD_BIN="$(CURDIR)/bin" $(TEST) ./...
	@slower=; for kernel in go neon avx2 avx512; do \
		WAD_KERNEL=$$kernel bin/wad-matrix -o /dev/null testdata/reads.fa 2>/dev/null || continue; \
		if [ "$$slower" ]; then \
			echo "WAD_KERNEL=$$slower"; WAD_KERNEL=$$slower $(TEST) $(call importers,wad/lib/internal/kernel) || exit; \
		fi; \
		slower=$$kernel; \
	done; [ "$$slower" ] && echo "The first run had the fastest kernel of this CPU: $$slower"

# The tools that the end-to-end tests build get the flag too, and exit at once in spite of it.
test-race test-race-all: export GORACE = atexit_sleep_ms=0
test-race test-race-all: export CGO_ENABLED = 1
threaded = $$(grep -rlE --include='*.go' --exclude='*_test.go' '^\s+go [a-z]|wad/internal/parallel' $1 | sed 's,/[^/]*$$,,' | sort -u)
test-race: ## Run the race detector on the packages that start goroutines; in lib, on their tests of threads
	$(TEST) -race -short $(call threaded,./internal ./cmd/internal)
	$(TEST) -race -short -run 'Threads|Cancel|Goroutines' $(call threaded,./lib)

test-race-all: ## Run it on all their quick tests, and on the tools themselves
	$(TEST) -race -short $$($(GO) list ./lib/... | grep -Ev '/internal/|/distance')
	GOFLAGS="$(GOFLAGS) -race" $(TEST) -short -run 'Threads|TestScripts' -skip '$(PEER_SCRIPTS)' ./cmd/e2e

# Emulation is slow, so it leaves out what works only in integers or only repeats other tests at length.
SLOW_EMULATED := TestRandomAndRepetitiveStrings|TestLongStrings|TestSearchesByBalls
test-arm64: ## Test the arithmetic for linux/arm64 under qemu-user, and compare the tools' output with this machine's
	GOOS=linux GOARCH=arm64 $(TEST) -short -timeout 20m -exec $(QEMU) -skip '$(SLOW_EMULATED)' \
		./lib/distance ./lib/matrix $$($(GO) list ./lib/internal/... | grep -Ev '/(edit|ngram|suffix)$$')
	GOOS=linux GOARCH=arm64 $(BUILD) -o bin/arm64/ $(addprefix ./cmd/,$(TOOLS))
	@if $(GO) tool objdump -s '^wad/lib/(group|variant|internal/portable)' bin/arm64/wad-variants | grep -E 'FN?M(ADD|SUB)'; then \
		echo "These are fused on arm64, and so round otherwise. Put the product in float64()."; exit 1; fi
	WAD_EMULATOR=$(QEMU) WAD_EMULATED_BIN="$(CURDIR)/bin/arm64" $(TEST) -run TestSameBytesUnderEmulation ./cmd/e2e

# The limits are counts: Go 1.26 can report the end of a time as a failure (go.dev/issue/75804), and would spend a minute shrinking one input.
fuzz: ## Run every fuzz target for FUZZTIME, or 50,000 inputs; an input that fails is kept in its package's testdata
	@$(GO) test -list '^Fuzz' ./... | awk '/^Fuzz/ { names[n++] = $$1 } /^ok/ { while (n) print $$2, names[--n] }' | { \
		failed=0; while read -r package target; do \
			echo "$$package $$target"; \
			log=$$($(GO) test -run '^$$' -fuzz "^$$target\$$" -fuzztime $(FUZZTIME) -fuzzminimizetime 100x $$package 2>&1) || { echo "$$log"; failed=1; }; \
		done; exit $$failed; }

apidiff: ## Check that the library still exports all that the last release did
	@if ! git cat-file -e $(BASELINE) 2>/dev/null; then \
		echo "skipped: apidiff needs commit $(BASELINE), which a shallow clone or an archive lacks"; exit; \
	fi; \
	set -e; old=$$(mktemp -d); trap 'rm -rf "$$old"' EXIT; \
	git archive $(BASELINE) go.mod go.sum lib internal | tar -x -C "$$old"; \
	GOBIN="$$old" $(GO) install $(APIDIFF); \
	(cd "$$old" && ./apidiff -m -w api wad); \
	broken=$$("$$old/apidiff" -m -incompatible "$$old/api" wad 2>"$$old/log") || { cat "$$old/log"; exit 1; }; \
	echo "$${broken:-The library is compatible with the last release.}"; [ -z "$$broken" ]

lint: ## Run go vet, golangci-lint, mandoc and shellcheck
	$(GO) vet ./...
	golangci-lint run --allow-parallel-runners
	@# In one workspace, avo is analysed only once.
	set -e; work=$$(mktemp -d); trap 'rm -r "$$work"' EXIT; export GOWORK="$$work/go.work"; \
	(cd "$$work" && $(GO) work init $(foreach dir,$(GENERATORS),"$(CURDIR)/$(dir)")); \
	$(GO) vet $(addprefix ./,$(GENERATORS)); golangci-lint run --allow-parallel-runners $(GENERATORS)
	mandoc -Tlint docs/man/*
	shellcheck -x $$(grep -rlE '^#(!/bin/sh|!/usr/bin/env bash| shellcheck shell)' .ci workflows)

generate: ## Write the assembly kernels again
	for dir in $(GENERATORS) lib/internal/kernel/genneon; do (cd $$dir && $(GO) run .) || exit; done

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
		GOOS=$$os GOARCH=$$arch $(MAKE) build STRIP=-s BIN=$$top/bin; \
		cp -R dist/common/share README.md docs testdata $$top; \
		rm -r $$top/testdata/golden $$top/testdata/release; \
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
