#!/usr/bin/env bash
# Uses every command of the installed tool, whose path is the argument, in an empty folder.
set -euo pipefail
cmaes=$1
mkdir tool
cd tool

"$cmaes" init
cat >model <<'END'
#!/bin/sh
awk -v length_="$4" -v metal="$8" 'BEGIN { print (length_ - 120)^2 / 100 + (metal != "brass") }'
END
chmod +x model
"$cmaes" run --json --quiet | tee result.json
grep -q '"evaluations":100,"failures":0' result.json

# Drawing needs the native library that the package brings.
"$cmaes" plot
test -s study.png

sed -i 's/^budget = 100/budget = 102/' study.toml
"$cmaes" ask --count 2 | sed 's/,$/,-1/' | "$cmaes" tell study.toml -
"$cmaes" show --json | grep -q '"value":-1,.*"evaluations":102'
