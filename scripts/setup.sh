# Sourced by scripts/demo and scripts/test, from the root of the checkout.
# Each function installs only what is missing, and says what that is.

# gmsh needs the first row even without a screen. The second draws 3D pictures without one.
GRAPHICS_PACKAGES=(
    libgl1 libglu1-mesa libx11-6 libxcursor1 libxext6 libxfixes3 libxft2 libxinerama1 libxrender1 libfontconfig1 libgomp1
    libegl1 libosmesa6
)

# Debian packages: all that a run needs, and those given.
install_system_packages() {
    local wanted=("${GRAPHICS_PACKAGES[@]}" "$@") missing=() as_root=() package
    if [[ -z ${FEPIPE_CCX:-} ]] && ! command -v ccx >/dev/null; then wanted+=(calculix-ccx); fi
    if [[ ! -x .venv/bin/pip ]] && ! find_python >/dev/null; then wanted+=(python3-venv); fi
    if ! command -v apt-get >/dev/null; then
        echo "This system has no apt-get, so no system packages are installed. See docs/install.md."
        return
    fi
    for package in "${wanted[@]}"; do
        if [[ $(dpkg-query --show --showformat='${db:Status-Status}' "$package" 2>/dev/null) != installed* ]]; then
            missing+=("$package")
        fi
    done
    if ((${#missing[@]} == 0)); then return; fi
    echo "Installing Debian packages: ${missing[*]}"
    if [[ $(id -u) != 0 ]]; then
        if ! command -v sudo >/dev/null; then
            echo "error: there is no sudo. As root, run: apt-get update && apt-get install ${missing[*]}" >&2
            exit 2
        fi
        as_root=(sudo)
    fi
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "${missing[@]}"
}

# The first Python that is new enough and can make a virtual environment.
find_python() {
    local python
    for python in python3 /usr/bin/python3 python3.13 python3.12 python3.11; do
        if "$python" -c 'import ensurepip, sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
            echo "$python"
            return
        fi
    done
    return 1
}

# fepipe into .venv, with the extra "dev" if that is given. It is done again when pyproject.toml changes.
install_fepipe() {
    local extra=${1:-} python state
    if [[ ! -x .venv/bin/pip ]]; then
        if ! python=$(find_python); then
            echo "error: fepipe needs Python 3.11 or later. See docs/install.md for the conda route." >&2
            exit 2
        fi
        echo "Creating the virtual environment .venv"
        "$python" -m venv .venv
    fi
    state="$(pwd -P) $(cksum <pyproject.toml)"
    if grep -qsxF -e "$state $extra" -e "$state dev" .venv/fepipe-installed; then return; fi
    echo "Installing fepipe and the Python packages of pyproject.toml${extra:+, with the $extra extra,} into .venv"
    .venv/bin/python -m pip install --quiet --disable-pip-version-check --no-compile --editable ".${extra:+[$extra]}"
    echo "$state $extra" >.venv/fepipe-installed
}
