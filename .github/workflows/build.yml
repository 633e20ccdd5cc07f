name: Build and self-check

on: [push, pull_request, workflow_dispatch]

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        system: [windows-latest, macos-latest, ubuntu-22.04]
    runs-on: ${{ matrix.system }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: python packaging/tasks.py build
      - run: dist/carf-workbench/carf self-check
        shell: bash
      - uses: actions/upload-artifact@v4
        with:
          name: carf-workbench-${{ matrix.system }}
          path: dist/carf-workbench-*
