# A GitHub Actions workflow for a clone's repository; copy it to .github/workflows/.
# It expects lcdcosim as a submodule in tools/lcdcosim, and `lcdcosim init verify` to have been run.
name: conformance
on: [push, pull_request]

env:
  LCDCOSIM: ${{ github.workspace }}/tools/lcdcosim/build/lcdcosim

jobs:
  shard:
    runs-on: ubuntu-24.04
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2, 3, 4]
    steps:
      - uses: actions/checkout@v4
        with:
          submodules: true
      - run: make -C tools/lcdcosim deps all
      # The verdict is the merge's, so a failing design does not fail this step.
      - run: verify/ci.sh --shard ${{ matrix.shard }}/4 --json shard-${{ matrix.shard }}.json || test $? = 1
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: shard-${{ matrix.shard }}
          path: |
            verify/shard-*.json
            verify/waves/

  merge:
    needs: shard
    if: ${{ !cancelled() }}
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
        with:
          submodules: true
      - run: make -C tools/lcdcosim deps all
      - uses: actions/download-artifact@v4
        with:
          pattern: shard-*
          merge-multiple: true
      - run: '"$LCDCOSIM" merge shard-*.json --json report.json --junit report.xml'
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: report
          path: report.*
