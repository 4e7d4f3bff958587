name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  packages:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # Cargo cannot install from a shallow clone.
      - name: The tag is the crate's version
        run: cargo pkgid -p braid-auth | grep -q "[#@]${GITHUB_REF_NAME#v}$"
      - run: rustup update stable && .ci/packages

  binaries:
    strategy:
      matrix:
        include:
          # The oldest runners, so that the binaries need no recent C library.
          - { os: ubuntu-22.04, target: x86_64-unknown-linux-gnu }
          - { os: ubuntu-22.04-arm, target: aarch64-unknown-linux-gnu }
          - { os: macos-15, target: aarch64-apple-darwin }
          - { os: macos-15, target: x86_64-apple-darwin }
          - { os: windows-2022, target: x86_64-pc-windows-msvc }
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    env:
      TARGET: ${{ matrix.target }}
    steps:
      - uses: actions/checkout@v4
      - run: rustup update stable && rustup target add "$TARGET"
      - if: runner.os != 'Linux'
        run: cargo install --locked --profile dist --path . --target "$TARGET" --root built
      - if: runner.os == 'Linux'
        uses: actions/setup-node@v4
        with:
          node-version: 24
      - if: runner.os == 'Linux'
        name: Build with profile-guided optimisation
        run: |
          # Ubuntu 22.04's own Redis is older than Braid needs.
          sudo add-apt-repository -y ppa:redislabs/redis
          sudo apt-get update && sudo apt-get install -y lld postgresql redis-server
          rustup component add llvm-tools
          .ci/dist
          install -D target/dist/braid built/bin/braid
      - run: cp LICENSE built/bin && tar -czf "braid-$TARGET.tar.gz" -C built/bin .
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.target }}
          path: braid-*.tar.gz

  publish:
    needs: [packages, binaries]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
      packages: write
    env:
      GH_TOKEN: ${{ github.token }}
    steps:
      - uses: actions/checkout@v4
      - name: Container image
        run: |
          image="ghcr.io/${GITHUB_REPOSITORY,,}"
          docker build -f deploy/Dockerfile -t "$image:${GITHUB_REF_NAME#v}" -t "$image:latest" .
          docker run --rm "$image:latest" check
          docker login ghcr.io --username "$GITHUB_ACTOR" --password-stdin <<<"$GH_TOKEN"
          docker push --all-tags "$image"
      - uses: actions/download-artifact@v4
        with:
          path: dist
          merge-multiple: true
      - name: Release
        working-directory: dist
        run: |
          sha256sum braid-* >SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --generate-notes ./*
