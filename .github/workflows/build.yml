name: Test and build

on: [push, pull_request, workflow_dispatch]

permissions:
  contents: read

jobs:
  test-and-build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { system: windows-latest, task: windows, python: .venv/Scripts/python }
          - { system: macos-latest, task: build, python: .venv/bin/python }
          - { system: ubuntu-24.04, task: build, python: .venv/bin/python }
    runs-on: ${{ matrix.system }}
    timeout-minutes: 120
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - name: Give Windows NSIS, and a screen that the window fits
        if: runner.os == 'Windows'
        shell: powershell
        run: |
          Set-DisplayResolution -Width 1920 -Height 1080 -Force
          choco install nsis --yes --no-progress
      - name: Test
        run: python packaging/tasks.py test
      - name: Build
        run: python packaging/tasks.py ${{ matrix.task }}
      - name: Test what was built
        run: ${{ matrix.python }} -m pytest tests/installed
      - uses: actions/upload-artifact@v6
        with:
          name: carf-workbench-${{ matrix.system }}
          path: |
            dist/carf-workbench-*
            dist/SHA256SUMS.txt
