name: Tests

on: [push, pull_request]

permissions:
  contents: read

jobs:
  tests:
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - name: Install what Qt needs, and the tools for the tests in a real window
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install -y xvfb xauth xdotool x11-xkb-utils librsvg2-bin poppler-utils
          sudo apt-get install -y $(cd hsstudio && python -c "import system as s; print(*{each.apt for each in s.BASE_LIBRARIES + s.PLATFORM_LIBRARIES['xcb']})")
      - name: Run the tests, and list the reason for each one that is skipped
        run: python run.py test -rs
      - name: Build the download that needs no Python
        id: bundle
        if: ${{ !cancelled() }}
        run: python run.py bundle
      - name: Keep the download
        if: ${{ !cancelled() && steps.bundle.outcome == 'success' }}
        uses: actions/upload-artifact@v4
        with:
          name: hsstudio-${{ runner.os }}-${{ runner.arch }}
          path: dist/hsstudio-*
          if-no-files-found: error
          compression-level: 0
      - name: Use the download
        if: ${{ !cancelled() && steps.bundle.outcome == 'success' }}
        run: python run.py test bundle/check.py -n 0
