#!/bin/sh
# Packs the dosegrain command from this checkout, and installs it in place of any earlier one.
# It is installed for the current user, unless the arguments name a place: --tool-path FOLDER.
set -eu

[ $# -gt 0 ] || set -- --global
packages=$(mktemp -d)
trap 'rm -rf "$packages"' EXIT

dotnet pack "$(dirname "$0")/src/Client" --output "$packages" --verbosity quiet
if dotnet tool list DoseGrain "$@" >/dev/null 2>&1; then
  dotnet tool uninstall DoseGrain "$@"
fi
dotnet tool install DoseGrain --source "$packages" "$@"
