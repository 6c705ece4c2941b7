#!/bin/sh
# Installs the tools that `make test` needs: on Debian by itself, and elsewhere by saying what they are.
set -eu

missing=''
need() { command -v "$1" > /dev/null || missing="$missing $2"; }
need cc gcc
need c++ g++
need clang clang
need clang-format clang-format
need clang-tidy clang-tidy
need emcc emscripten
need "${CHROMIUM:-chromium}" chromium
command -v firefox > /dev/null || need firefox-esr firefox-esr
need scsynth supercollider-server
need ffmpeg ffmpeg
need x86_64-w64-mingw32-gcc gcc-mingw-w64-x86-64
need WebKitWebDriver webkit2gtk-driver
need xvfb-run xvfb
need xauth xauth
# WebKit plays through these, which have no program to look for.
if command -v dpkg-query > /dev/null; then
  for package in gstreamer1.0-plugins-base gstreamer1.0-plugins-good; do
    dpkg-query -W -f '${Status}' "$package" 2> /dev/null | grep -q 'ok installed' || missing="$missing $package"
  done
fi
[ -n "$missing" ] || exit 0

if ! grep -qs '^ID=debian' /etc/os-release; then
  echo "Please install these, or their like on your system:$missing" >&2
  exit 1
fi
as_root=''
[ "$(id -u)" = 0 ] || as_root=sudo
echo "Installing:$missing"
$as_root apt-get update -qq
# shellcheck disable=SC2086
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
