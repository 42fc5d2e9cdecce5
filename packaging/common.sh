# shellcheck shell=bash
# What the packaging scripts share. It is read at the top of the checkout.

target=${CARGO_TARGET_DIR:-$PWD/target}
version=$(sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)

# Puts the manual, the examples and every licence into a folder, for a program that is built for a target.
documents() {
    mkdir -p "$1/assets/fonts" "$1/packaging"
    cp -R README.md LICENSE docs projects "$1"
    cp packaging/README.md "$1/packaging"
    cp assets/fonts/README.md assets/fonts/*-LICENSE.txt "$1/assets/fonts"
    rm "$1/docs/screenshots"
    cargo tree --locked --target "$2" --edges normal --prefix none --format '{p}: {l}' |
        sed 's/ ([^)]*):/:/; s/ (\*)$//' | sort -u >"$1/libraries.txt"
}
