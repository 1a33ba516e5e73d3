# This workflow has not yet been run on GitHub.
name: Compose stack

on:
  push:
    branches: [main]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  smoke:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - run: scripts/compose-smoke
        env:
          SCREENSHOTS: ${{ runner.temp }}/screenshots
          CHROME: google-chrome
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: kibana-dashboards
          path: ${{ runner.temp }}/screenshots
