# A tag vX.Y.Z becomes a release. Started by hand on a branch, it builds and tries the packages only.
name: Release

on:
  push:
    tags: ['v[0-9]+.[0-9]+.[0-9]+']
  workflow_dispatch:

permissions: {}

concurrency:
  group: release-${{ github.ref }}

defaults:
  run:
    shell: bash

jobs:
  build:
    name: Build on ${{ matrix.runner }}
    runs-on: ${{ matrix.runner }}
    permissions:
      contents: read # for the checkout
    strategy:
      fail-fast: false
      matrix:
        # Each builds for itself, so that it can run what it built.
        runner: [ubuntu-24.04, ubuntu-24.04-arm, macos-15, macos-15-intel, windows-2025]
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false

      - name: Compare the tag with the version
        if: github.ref_type == 'tag'
        run: |
          source packaging/common.sh
          if [ "$GITHUB_REF_NAME" != "v$(version)" ]; then
            echo "::error::the tag is $GITHUB_REF_NAME, but Cargo.toml says $(version)"
            exit 1
          fi

      - name: Install Rust and maturin
        run: |
          rustup toolchain install stable --profile minimal --no-self-update
          rustup default stable
          pipx install maturin==1.16.0

      - name: Build the archive and the wheel
        run: packaging/build target/packages

      - name: Try them
        run: packaging/try target/packages

      - uses: actions/upload-artifact@043fb46d1a93c77aae656e7c1c64a875d1fc6a0a # v7.0.1
        with:
          name: ${{ matrix.runner }}
          path: target/packages
          if-no-files-found: error

  publish:
    name: Publish
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-24.04
    permissions:
      contents: write # to create the release
    steps:
      - uses: actions/download-artifact@3e5f45b2cfb9172054b4087a40e8e0b5a5461e7c # v8.0.1
        with:
          path: packages
          merge-multiple: true

      - name: Create the release
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes packages/*
