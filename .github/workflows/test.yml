name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      # The minimum version. A newer clippy brings new warnings, which are errors here.
      - run: rustup toolchain install 1.95.0 --profile minimal --component clippy,rustfmt
      - run: rustup default 1.95.0
      - run: cargo xtask test
      - run: cargo xtask test swiftshader
        if: runner.os == 'Linux'

  # The C interface, with Microsoft's compilers and Windows' software device.
  msvc:
    runs-on: windows-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install 1.95.0-x86_64-pc-windows-msvc --profile minimal
      - run: rustup default 1.95.0-x86_64-pc-windows-msvc
      - run: cargo test --package shadecast-c
      - run: cargo xtask test c
      - run: cargo xtask package c
      - uses: actions/upload-artifact@v4
        with:
          name: shadecast-c-msvc
          path: target/package/shadecast-c
