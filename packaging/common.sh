# shellcheck shell=bash
# What a release and the action that fetches it must agree on. For bash 3.2, which macOS has.

repository=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

version() {
    sed -n '1,/^version/s/^version = "\(.*\)".*/\1/p' "$repository/Cargo.toml"
}

# Rust's name for this kind of machine. It prints nothing if no release is built for it.
target() {
    case $(uname -sm) in
        'Linux x86_64') echo x86_64-unknown-linux-gnu ;;
        'Linux aarch64') echo aarch64-unknown-linux-gnu ;;
        'Darwin x86_64') echo x86_64-apple-darwin ;;
        'Darwin arm64') echo aarch64-apple-darwin ;;
        MINGW*' x86_64' | MSYS*' x86_64') echo x86_64-pc-windows-msvc ;;
    esac
}

# The one folder in this machine's archive.
package_name() {
    echo "diagcheck-$(version)-$(target)"
}

archive_name() {
    case $(target) in
        *windows*) echo "$(package_name).zip" ;;
        *) echo "$(package_name).tar.gz" ;;
    esac
}

# unpack ARCHIVE FOLDER
unpack() {
    case $1 in
        *.zip) unzip -q "$1" -d "$2" ;;
        *) tar -xzf "$1" -C "$2" ;;
    esac
}

# The SHA-256 sum of standard input.
sha256() {
    if command -v sha256sum >/dev/null; then sha256sum; else shasum -a 256; fi | cut -c 1-64
}

# A hash of all that the program is built from. The version cannot stand for it, since it stays the
# same between releases. A checkout on Windows may have other line ends.
source_id() (
    cd "$repository" || exit
    find Cargo.toml Cargo.lock docs/rules.md queries src -type f |
        LC_ALL=C sort | tr '\n' '\0' | xargs -0 cat | tr -d '\r' | sha256
)
