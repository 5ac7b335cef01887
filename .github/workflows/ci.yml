name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    # .ci/run installs Debian's packages, and this image is Debian with the oldest line of Node that we support.
    container:
      image: node:20-bookworm
      # Tests kill processes, and without an init their orphans would stay as zombies that seem to be alive.
      options: --init
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - run: .ci/run
