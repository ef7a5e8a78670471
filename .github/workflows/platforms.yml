# NOT YET RUN. It tests on real machines what .ci/run can only emulate or inspect.
name: platforms

on: [push, pull_request, workflow_dispatch]

permissions:
  contents: read

jobs:
  prebuilds:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 22 }
      - run: npm run prebuilds
      - run: npm pack
      - uses: actions/upload-artifact@v4
        with: { name: prebuilds, path: prebuilds }
      - uses: actions/upload-artifact@v4
        with: { name: tarball, path: hagane-*.tgz }

  test:
    needs: prebuilds
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04-arm, macos-15, macos-15-intel, windows-2022, windows-11-arm]
        node: [20, 24]
    runs-on: ${{ matrix.os }}
    defaults:
      run: { shell: bash }
    steps:
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: ${{ matrix.node }}
      - uses: actions/download-artifact@v4
        with: { name: prebuilds, path: prebuilds }
      - name: Test the source build
        run: npm test
      - name: Test the prebuild
        if: ${{ !cancelled() }}
        env: { PREBUILDS_ONLY: 1 }
        run: |
          node dist/cli/main.js info | grep 'binary: .*prebuilds'
          npm test

  alpine:
    needs: prebuilds
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, ubuntu-24.04-arm]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/download-artifact@v4
        with: { name: tarball }
      - run: |
          docker run --rm -v "$PWD:/app" -w /app node:22-alpine sh -ec '
            npm install --ignore-scripts ./hagane-*.tgz
            npx --no hagane info | grep "binary: .*musl"
            test "$(npx --no hagane sum package.json)" = "$(sha256sum package.json)"'
