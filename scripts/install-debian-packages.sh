#!/bin/bash
# Installs what is missing of the named groups in debian-packages.txt.
set -euo pipefail

list="$(dirname "$0")/debian-packages.txt"
if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian. If a tool or library is missing, $list names what to install." >&2
    exit 0
fi

missing=()
while read -r group package; do
    if [[ -n $package && " $* " == *" $group "* ]] &&
        [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) != installed* ]]; then
        missing+=("$package")
    fi
done <"$list"
if ((${#missing[@]} == 0)); then
    exit 0
fi

as_root=(env DEBIAN_FRONTEND=noninteractive)
if (($(id -u) != 0)); then
    if ! command -v sudo >/dev/null || ! sudo -v; then
        echo "Packages are missing, and installing them takes root. Have this run, then try again:" >&2
        echo "    apt-get update && apt-get install ${missing[*]}" >&2
        exit 1
    fi
    as_root=(sudo "${as_root[@]}")
fi
echo "Installing ${missing[*]}"
"${as_root[@]}" apt-get update -qq
"${as_root[@]}" apt-get install -qq -y --no-install-recommends "${missing[@]}"
