#!/usr/bin/env bash
# Gradescope runs this for each submission, as root.
set -euo pipefail
home="${AUTOGRADER_HOME:-/autograder}"

python="$home/venv/bin/python"
if [ ! -x "$python" ]; then # a trial without setup.sh, where the course's packages are installed
  python=python3
  export PYTHONPATH="$home/source/course"
fi

# The student's code must neither read the seed nor write the results.
mkdir -p "$home/results"
chmod 700 "$home/source" "$home/results"
exec "$python" -P -m course_tools.grading.autograder.run "$home"
