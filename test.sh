#!/usr/bin/env bash
# Builds everything and runs every test. It needs the .NET SDK and Node.js, and installs the rest.
# Arguments go to 'dotnet test', as in: ./test.sh --filter Serving
set -euo pipefail
cd "$(dirname "$0")"

fail() {
  echo "test.sh: $1" >&2
  exit 1
}

has() {
  command -v "$1" >/dev/null
}

has_browser() {
  [[ -n ${IDKS_BROWSER:-} ]] || has chromium || has chromium-browser || has google-chrome || has microsoft-edge
}

install_chromium() {
  local advice="The page tests need a Chromium browser: install one, or set IDKS_BROWSER to its path."
  has apt-get || fail "$advice"
  local as_root=()
  ((EUID == 0)) || as_root=(sudo)
  echo "Installing Chromium, for the page tests."
  "${as_root[@]}" apt-get update -qq || fail "$advice"
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq --yes --no-install-recommends chromium >/dev/null || fail "$advice"
}

has dotnet || fail "Install the .NET 10 SDK: https://dotnet.microsoft.com/download"
has npm || fail "Install Node.js 20 or later, with npm: https://nodejs.org"
has_browser || install_chromium
[[ -d node_modules/adaptivecards ]] || npm ci --ignore-scripts --no-audit --no-fund

dotnet build --configuration Release
dotnet test --configuration Release --no-build --blame-hang-timeout 6m --blame-hang-dump-type none "$@"
