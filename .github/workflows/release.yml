name: Release

on:
  push:
    tags: ['v*']
  workflow_dispatch:

permissions:
  contents: read

jobs:
  package:
    # Each download is built on its own system, so that it can be started there. macOS also signs it as it builds.
    strategy:
      matrix:
        include:
          - { runtime: linux-x64, os: ubuntu-24.04 }
          - { runtime: linux-arm64, os: ubuntu-24.04-arm }
          - { runtime: win-x64, os: windows-2025 }
          - { runtime: osx-x64, os: macos-15-intel }
          - { runtime: osx-arm64, os: macos-15 }
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - run: scripts/package ${{ matrix.runtime }}
      - name: Load a sale with the download
        run: |
          cd "$(mktemp -d)"
          download=$(echo "$GITHUB_WORKSPACE"/artifacts/downloads/*)
          if [[ $download == *.zip ]]; then unzip -q "$download"; else tar -xzf "$download"; fi
          printf 'time,product,amount\n2025-03-01 10:00,Tea,3.30\n' >sales.csv
          LiveInsight/program/liveinsight ingest sales.csv
          LiveInsight/program/liveinsight query sales --measures revenue --format csv | grep -q '^3\.3'
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.runtime }}
          path: artifacts/downloads/*

  release:
    if: github.ref_type == 'tag'
    needs: package
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - run: sha256sum liveinsight-* >SHA256SUMS
      - run: gh release create "$GITHUB_REF_NAME" liveinsight-* SHA256SUMS --draft --generate-notes --repo "$GITHUB_REPOSITORY"
        env:
          GH_TOKEN: ${{ github.token }}
