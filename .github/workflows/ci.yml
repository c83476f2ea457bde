# This workflow has not been run yet.
name: Tests and wheels

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      # Without CI set, Netlib is downloaded, and tests that need other data are skipped.
      - run: env -u CI make test
      - run: cargo fmt --check
      - run: cargo clippy --workspace --all-targets -- -D warnings
      - run: cargo doc --workspace --no-deps
        env:
          RUSTDOCFLAGS: -D warnings
      - run: target/python/bin/ruff check . && target/python/bin/mypy
      - run: .ci/cross-check

  wheel:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-22.04, ubuntu-22.04-arm, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.10"
      - run: make wheel
      - name: Run it in a fresh environment
        run: |
          python -m venv "$RUNNER_TEMP/fresh"
          "$RUNNER_TEMP/fresh/bin/pip" install dist/*.whl
          "$RUNNER_TEMP/fresh/bin/python" -c "import actipm; assert actipm.linprog([-1], bounds=(0, 2)).fun == -2"
          "$RUNNER_TEMP/fresh/bin/actipm" solve crates/actipm/examples/bakery.lp
      - uses: actions/upload-artifact@v4
        with:
          name: dist-${{ matrix.os }}
          path: dist
