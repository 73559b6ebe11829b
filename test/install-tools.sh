#!/usr/bin/env bash
# Gets the programs that the tests drive from apt, where they are missing.
set -euo pipefail

# Debian keeps nginx and apache2 in sbin, which is not on every user's PATH.
PATH="$PATH:/usr/sbin"
has() { command -v "$1" >/dev/null; }

missing=()
has "${CHROMIUM_PATH:-chromium}" || missing+=(chromium)
has "${FIREFOX_PATH:-firefox-esr}" || missing+=(firefox-esr)
has "${NGINX_PATH:-nginx}" || missing+=(nginx)
[ -f /usr/lib/nginx/modules/ngx_http_brotli_static_module.so ] ||
  missing+=(libnginx-mod-http-brotli-static)
has "${APACHE_PATH:-apache2}" || missing+=(apache2-bin)
has "${CADDY_PATH:-caddy}" || missing+=(caddy)
has nghttp || missing+=(nghttp2-client)
for tool in curl git openssl zstd; do
  has "$tool" || missing+=("$tool")
done
[ ${#missing[@]} -gt 0 ] || exit 0

give_up() {
  echo "The tests need ${missing[*]}, but $1. On Debian, run:" >&2
  echo "  sudo apt-get update && sudo apt-get install --no-install-recommends ${missing[*]}" >&2
  exit 1
}

has apt-get || give_up 'this machine has no apt-get'
as_root=()
if [ "$EUID" -ne 0 ]; then
  has sudo || give_up 'installing takes root, and there is no sudo'
  # Without a terminal, sudo cannot ask for a password.
  if [ -t 0 ]; then as_root=(sudo); else as_root=(sudo --non-interactive); fi
fi

echo "Installing what the tests need: ${missing[*]}"
apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq)
"${apt[@]}" update || give_up 'apt-get update failed'
"${apt[@]}" install --no-install-recommends "${missing[@]}" || give_up 'apt-get install failed'
