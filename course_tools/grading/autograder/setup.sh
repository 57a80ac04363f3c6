#!/usr/bin/env bash
# Gradescope runs this once, as root, when it builds the image.
set -euo pipefail
home="${AUTOGRADER_HOME:-/autograder}"

# The student's code runs as nobody, so Python must be one that anybody can run: none under /root.
python=
for candidate in /usr/bin/python3 /usr/local/bin/python3; do
  if "$candidate" -c 'import sys, ensurepip; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
    python="$candidate"
  fi
done

if [ -z "$python" ]; then
  export DEBIAN_FRONTEND=noninteractive
  apt-get update
  apt-get install -y python3 python3-venv
  python=/usr/bin/python3
  # Ubuntu 22.04 has only 3.10, and a release candidate of 3.11.
  if ! "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))'; then
    apt-get install -y software-properties-common
    add-apt-repository -y ppa:deadsnakes/ppa
    apt-get install -y python3.12 python3.12-venv
    python=/usr/bin/python3.12
  fi
fi

"$python" -m venv "$home/venv"
# SciPy is no part of the course, but some problems allow it.
"$home/venv/bin/python" -m pip install --no-cache-dir "$home/source/course" scipy
