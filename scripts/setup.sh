#!/usr/bin/env bash
# Installs the system packages that are missing for: run, test, drivers, bench or windows.
# Where it cannot, it prints the command to run.
set -euo pipefail

# One row a need: who needs it, a probe for it, and its packages under apt, dnf, pacman and brew.
needs() {
	cat <<'TABLE'
run     | compiles stdlib.h              | build-essential   | gcc                | gcc          |
run     | has pkg-config                 | pkg-config        | pkgconf-pkg-config | pkgconf      | pkgconf
run     | linux compiles GL/glx.h        | libgl1-mesa-dev   | mesa-libGL-devel   | libglvnd     |
run     | linux compiles X11/Xcursor/Xcursor.h X11/extensions/Xrandr.h X11/extensions/Xinerama.h X11/extensions/XInput2.h X11/extensions/xf86vmode.h | libxcursor-dev libxrandr-dev libxinerama-dev libxi-dev libxxf86vm-dev | libXcursor-devel libXrandr-devel libXinerama-devel libXi-devel libXxf86vm-devel | libxcursor libxrandr libxinerama libxi libxxf86vm |
run     | linux library libEGL.so.1 libEGL_mesa.so.0 libGLX_mesa.so.0 | libegl1 libegl-mesa0 libglx-mesa0 libgl1-mesa-dri | mesa-libEGL mesa-libGL mesa-dri-drivers | mesa |
test    | has glslangValidator           | glslang-tools     | glslang            | glslang      | glslang
test    | linux has Xvfb                 | xvfb              | xorg-x11-server-Xvfb | xorg-server-xvfb |
test    | linux has xdotool              | xdotool           | xdotool            | xdotool      |
test    | linux has openbox              | openbox           | openbox            | openbox      |
test    | linux has setxkbmap            | x11-xkb-utils     | setxkbmap          | xorg-setxkbmap |
test    | linux has mips-linux-gnu-ld    | binutils-mips-linux-gnu |              |              |
test    | linux exists /usr/games/mupen64plus | mupen64plus-ui-console |        |              |
test    | linux exists /usr/lib/*/mupen64plus/mupen64plus-rsp-z64.so | mupen64plus-rsp-z64 | |  |
test    | has assimp                     | assimp-utils      | assimp             | assimp       | assimp
test    | test -d /usr/share/assimp/models | assimp-testmodels |                  |              |
drivers | library libvulkan.so.1 libvulkan_lvp.so | mesa-vulkan-drivers | mesa-vulkan-drivers | vulkan-swrast |
bench   | has assimp                     | assimp-utils      | assimp             | assimp       | assimp
bench   | compiles meshoptimizer.h       | libmeshoptimizer-dev |                 |              |
bench   | exists /usr/lib/*/mupen64plus/mupen64plus-rsp-z64.so | mupen64plus-rsp-z64 | |        |
bench   | compiles embree3/rtcore.h      | libembree-dev     |                    |              |
bench   | exists /usr/include/opensubdiv/far/patchTable.h | libosd-dev |          |              |
bench   | linux has Xvfb                 | xvfb              | xorg-x11-server-Xvfb | xorg-server-xvfb |
windows | has x86_64-w64-mingw32-gcc     | gcc-mingw-w64-x86-64 | mingw64-gcc     | mingw-w64-gcc | mingw-w64
windows | has zip                        | zip               | zip                | zip          |
TABLE
}

has() { command -v "$1" >/dev/null; }
exists() { test -e "$1"; }
linux() { [ "$(uname)" != Linux ] || "$@"; }
compiles() { printf '#include <%s>\n' "$@" | cc -E - >/dev/null 2>&1; }
library() {
	local known name
	known=$(PATH=$PATH:/sbin:/usr/sbin ldconfig -p)
	for name; do [[ $known == *"$name"* ]] || return 1; done
}

if ! has go; then
	echo "Go is not installed; tesslab needs the version in go.mod or later, from go.dev/dl." >&2
	exit 2
fi

column=0 install=
if has apt-get; then install="apt-get install -y -q --no-install-recommends"
elif has dnf; then column=1 install="dnf install -y"
elif has pacman; then column=2 install="pacman -S --needed --noconfirm"
elif has brew; then column=3 install="brew install"
fi

missing=()
while IFS='|' read -r -a row; do
	# shellcheck disable=SC2086 # the cells are lists of words
	if [[ " run $* " == *" ${row[0]// /} "* ]] && ! ${row[1]}; then
		read -r -a packages <<<"${row[2 + column]:-}"
		missing+=(${packages[@]+"${packages[@]}"})
	fi
done < <(needs)
[ ${#missing[@]} -gt 0 ] || exit 0

if [ -z "$install" ]; then
	echo "Install what Debian calls: ${missing[*]}" >&2
	exit 2
fi
as_root=
[ "$(id -u)" = 0 ] || [ $column = 3 ] || as_root=sudo
echo "Installing: ${missing[*]}" >&2
if [ -z "$as_root" ] || has sudo; then
	[ $column != 0 ] || $as_root apt-get update -q || true
	$as_root env DEBIAN_FRONTEND=noninteractive $install "${missing[@]}" && exit 0
fi
echo "Could not install them. Run this, then try again:" >&2
echo "    ${as_root:+sudo }$install ${missing[*]}" >&2
exit 2
