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
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-dotnet@v5
        with:
          global-json-file: global.json
      - uses: actions/setup-node@v5
        with:
          node-version: 22
      - run: bash .ci/run
      - run: dotnet publish src/Functions --output artifacts/function-app
      - uses: actions/upload-artifact@v4
        with:
          name: function-app
          path: artifacts/function-app
          # The host's extensions are in .azurefunctions, and the app does not start without them.
          include-hidden-files: true

  # Runs once the repository has the variables that docs/deploy.md lists.
  deploy:
    if: github.event_name == 'push' && vars.FUNCTION_APP != ''
    needs: check
    runs-on: ubuntu-latest
    timeout-minutes: 15
    concurrency: deploy
    permissions:
      id-token: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          name: function-app
          path: function-app
      - uses: azure/login@v2
        with:
          client-id: ${{ vars.AZURE_CLIENT_ID }}
          tenant-id: ${{ vars.AZURE_TENANT_ID }}
          subscription-id: ${{ vars.AZURE_SUBSCRIPTION_ID }}
      - uses: Azure/functions-action@v1
        with:
          app-name: ${{ vars.FUNCTION_APP }}
          package: function-app
