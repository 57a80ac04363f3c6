#!/usr/bin/env bash
# Gradescope runs this for each submission, as root.
set -euo pipefail
home="${AUTOGRADER_HOME:-/autograder}"

# The student's code must neither read the seed nor write the results.
mkdir -p "$home/results"
chmod 700 "$home/source" "$home/results"
exec "$home/venv/bin/python" -P -m course_lib._commands.grading.autograder.run "$home"
