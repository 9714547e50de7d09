#!/usr/bin/env bash
# Builds an archive that works wherever it is unpacked, and prints its path.
#   ./release.sh          target/sondeo-VERSION-SYSTEM-MACHINE.tar.gz
#   ./release.sh FOLDER   the same, from what is already built there
set -euo pipefail
built=${1:+$(realpath "$1")}
cd "$(dirname "$0")"
target=$(realpath -m "${CARGO_TARGET_DIR:-target}")
if [ -z "$built" ]; then
  cargo build --profile dist --locked --no-default-features >&2
  built=$target/dist
fi

name=$("$built/sondeo" --version | tr ' ' -)-$(uname -sm | tr 'A-Z ' 'a-z-')
staging=$(mktemp -d)
trap 'rm -rf "$staging"' EXIT
root=$staging/$name
mkdir -p "$root"/{bin,include,lib/sondeo} \
  "$root"/share/{bash-completion/completions,doc/sondeo,fish/vendor_completions.d,man/man1,zsh/site-functions}
cp "$built/sondeo" "$root/bin/"
[ "$(uname)" = Darwin ] && suffix=dylib || suffix=so
for plugin in plugins/*; do
  cp "$built/deps/libsondeo_$(basename "$plugin" | tr - _).$suffix" "$root/lib/sondeo/"
done
cp core/sdk/include/sondeo.h "$root/include/"
cp -R README.md LICENSE-* docs "$root/share/doc/sondeo/"

# The builder's own plugins must not show in these.
sondeo() { SONDEO_PLUGIN_PATH='' XDG_DATA_HOME=$staging "$root/bin/sondeo" "$@"; }
sondeo completions bash >"$root/share/bash-completion/completions/sondeo"
sondeo completions fish >"$root/share/fish/vendor_completions.d/sondeo.fish"
sondeo completions zsh >"$root/share/zsh/site-functions/_sondeo"
sondeo man >"$root/share/man/man1/sondeo.1"

tar -czf "$staging/archive" -C "$staging" "$name"
mv "$staging/archive" "$target/$name.tar.gz"
echo "$target/$name.tar.gz"
