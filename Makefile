PREFIX ?= /usr/local
VENV ?= build/venv
BIN := node_modules/.bin
INSTALLED := node_modules/.package-lock.json
BUILT := build/built
SIMULATED := build/simulated
COVERAGE := build/coverage

# Test files start in this order, so the pipelines, which take longest, come first.
ALL_TESTS := test/pipelines test
# The functions of test/support/shell.js that start tools, which is where most of the tests' time goes.
STARTS_TOOLS := \<(run|attempt|refuses|start)\(
QUICK_TESTS = $(shell find test -name '*.test.js' ! -path 'test/pipelines/*' | sort | xargs grep -LE '$(STARTS_TOOLS)')
# Node 20 reads NODE_EXTRA_CA_CERTS at every start, which takes it longer than most tools need. No test has a use for it.
NO_CERTIFICATES := env -u NODE_EXTRA_CA_CERTS
RUN_TESTS := $(NO_CERTIFICATES) node test/run.js
WITH_DATA := SIMULATED_DATA=$(SIMULATED)

.PHONY: build demo figures manual test test-quick coverage watch test-interop lint typecheck format test-newest fuzz bench archive install uninstall clean

build: $(BUILT)

$(INSTALLED): package-lock.json
	npm ci --ignore-scripts --no-audit --no-fund
	touch $@

$(BUILT): $(INSTALLED) tsconfig.json $(shell find lib man examples/demo.js examples/simulate)
	npm run --silent prepare
	touch $@

demo: build
	@bin/sitepipe demo demo

# The pictures of the README and the tutorials, from the demo's simulated data.
figures: demo
	node examples/figures.js demo man/figures

# Writes each tool's synopsis and flags into its page.
manual: build
	node dist/build/update-manual.js

# The tests copy this data. One that is run by itself simulates its own.
$(SIMULATED): $(BUILT) $(shell find examples/simulate.js examples/simulate)
	rm -rf $@ $@.part
	node examples/simulate.js $@.part
	mv $@.part $@

# TESTS picks files or folders. Those are not made to wait for data that they may not need.
test: build $(if $(TESTS),,$(SIMULATED))
	$(if $(TESTS),,$(WITH_DATA)) $(RUN_TESTS) $(or $(TESTS),$(ALL_TESTS))

# The files outside test/pipelines/ that call none of STARTS_TOOLS.
test-quick: build
	@$(RUN_TESTS) $(QUICK_TESTS)

# The lines of lib/ that the tests reach, in their own processes and in the tools that they start.
coverage: build $(SIMULATED)
	rm -rf $(COVERAGE)
	mkdir -p $(COVERAGE)/bin
	for tool in $$(ls bin); do ln -s ../../../test/support/unbundled-tool.js $(COVERAGE)/bin/$$tool; done
	ln -sf ../../../bin/sitepipe $(COVERAGE)/bin
	$(WITH_DATA) TOOLS_FOLDER=$(COVERAGE)/bin $(BIN)/c8 $(RUN_TESTS) $(or $(TESTS),$(ALL_TESTS))
	rm -rf $(COVERAGE)/tmp

# Builds again whenever a source changes, and then runs TESTS, if any are given.
watch:
	@mkdir -p build
	@while :; do \
	  touch build/watched; \
	  $(MAKE) --no-print-directory $(if $(TESTS),test,build); \
	  echo 'Waiting for a change. Ctrl-C ends this.'; \
	  until find lib man test examples -newer build/watched | grep -q .; do sleep 1; done; \
	done

# The tests again, on the newest Node or on NODE_VERSION. npm keeps that Node in its cache.
test-newest: build
	npm exec --yes --package node@$(or $(NODE_VERSION),latest) --call 'node --version && $(RUN_TESTS) $(or $(TESTS),$(ALL_TESTS))'

# Damages files for each parser, or for those in FUZZ, for FUZZ_SECONDS of CPU time each.
fuzz: build
	node test/fuzz/run.js $(FUZZ)

$(VENV)/installed: test/interop/requirements.txt
	python3 -m venv $(VENV)
	$(VENV)/bin/pip install --quiet --disable-pip-version-check --requirement $<
	touch $@

build/nextflow/fetched: test/interop/nextflow/pom.xml
	rm -rf $(@D)
	mvn --batch-mode --quiet --file $< dependency:copy-dependencies -DoutputDirectory='$(abspath $(@D))'
	touch $@

# Outside programs check what we write. They need Python, and the Debian packages in .ci/packages.
test-interop: build $(VENV)/installed build/nextflow/fetched
	PATH="$(abspath $(VENV))/bin:$$PATH" $(BIN)/tap $(or $(TESTS),test/interop/*.interop.js)

lint: build
	$(BIN)/eslint --max-warnings 0 .
	$(BIN)/prettier --log-level warn --check '**/*.{ts,js}'

typecheck: $(INSTALLED)
	$(BIN)/tsc --noEmit --incremental false --tsBuildInfoFile null

format: $(INSTALLED)
	$(BIN)/prettier --log-level warn --write '**/*.{ts,js}'

# BENCH picks benchmarks by name, and SCALE multiplies their input.
bench: build $(VENV)/installed
	PATH="$(abspath $(VENV))/bin:$$PATH" $(NO_CERTIFICATES) node test/bench/run.js $(BENCH)

# One folder that needs only Node, packed as build/archive/sitepipe-VERSION-PLATFORM.tar.gz.
archive: build
	node dist/build/archive.js

INSTALL_ROOT = $(DESTDIR)$(PREFIX)

# The links are relative, so that a tree staged under DESTDIR works wherever it goes.
install: archive
	rm -rf '$(INSTALL_ROOT)/lib/sitepipe'
	mkdir -p '$(INSTALL_ROOT)/bin' '$(INSTALL_ROOT)/lib/sitepipe' '$(INSTALL_ROOT)/share/man'
	cp -R build/archive/sitepipe/. '$(INSTALL_ROOT)/lib/sitepipe'
	for tool in $$(ls bin); do ln -sf ../lib/sitepipe/bin/$$tool '$(INSTALL_ROOT)/bin'; done
	cp -R build/man/. '$(INSTALL_ROOT)/share/man'

uninstall:
	cd '$(INSTALL_ROOT)/lib/sitepipe' && for file in bin/* share/man/*/*; do rm -f ../../$$file; done
	rm -rf '$(INSTALL_ROOT)/lib/sitepipe'

clean:
	rm -rf build dist demo .tap
