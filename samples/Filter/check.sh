#!/usr/bin/env bash
# Runs the study in the current folder with this checkout's Release build of the tool, and requires a close fit.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
cmaes() { dotnet "$here/../../src/Cmaes.Tool/bin/Release/net10.0/Cmaes.Tool.dll" "$@"; }

cp "$here/study.toml" "$here/filter.cir" .
# One worker makes the run the same each time.
cmaes run study.toml --workers 1
cmaes plot study.toml
cmaes show study.toml | awk '{ print } /^Best error:/ { close_enough = $3 + 0 < 0.3 } END { exit !close_enough }'
