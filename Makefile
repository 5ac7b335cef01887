PREFIX ?= /usr/local
VENV ?= build/venv
BIN := node_modules/.bin
INSTALLED := node_modules/.package-lock.json
BUILT := build/built

.PHONY: build demo figures test test-interop lint typecheck format test-newest fuzz bench install uninstall clean

build: $(BUILT)

$(INSTALLED): package-lock.json
	npm ci --ignore-scripts --no-audit --no-fund
	touch $@

$(BUILT): $(INSTALLED) tsconfig.json $(shell find lib man)
	npm run --silent prepare
	touch $@

demo: build
	@node examples/demo.js demo

# The README's pictures, from the demo's simulated data.
figures: demo
	node examples/figures.js demo man/figures

test: build
	$(BIN)/tap $(TESTS)

# The tests again, on the newest Node or on NODE_VERSION. npm keeps that Node in its cache.
test-newest: build
	npm exec --yes --package node@$(or $(NODE_VERSION),latest) --call 'node --version && tap $(TESTS)'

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
	PATH="$(abspath $(VENV))/bin:$$PATH" node test/bench/run.js $(BENCH)

install: build
	npm install --global --prefix '$(DESTDIR)$(PREFIX)' --no-audit --no-fund "./build/$$(npm pack --silent --pack-destination build)"
	mkdir -p '$(DESTDIR)$(PREFIX)/share/man'
	cp -R build/man/. '$(DESTDIR)$(PREFIX)/share/man'

uninstall: build
	npm uninstall --global --prefix '$(DESTDIR)$(PREFIX)' sitepipe
	cd build/man && for page in */*; do rm -f '$(abspath $(DESTDIR)$(PREFIX))'/share/man/$$page; done

clean:
	rm -rf build dist demo .tap
