#!/bin/sh
# Makes a cluster's passwords, API token and TLS certificates with OpenSSL.
# Usage: deploy/make-secrets.sh [FOLDER]    (default: deploy/secrets)
set -eu

folder=${1:-$(dirname "$0")/secrets}
if [ -e "$folder" ]; then
  echo "$folder exists, and a running cluster may depend on it. Remove it to make new secrets." >&2
  exit 2
fi

# The folder keeps other users out. The files in it must be readable by the containers' own users.
umask 022
draft=$(mktemp -d "$folder.XXXXXX")
trap 'rm -rf "$draft"' EXIT
(
  cd "$draft"
  for name in token redis-password grafana-password; do
    printf %s "$(openssl rand -hex 24)" >"$name"
  done
  printf 'requirepass %s\nappendonly yes\nmaxmemory-policy noeviction\n' "$(cat redis-password)" >redis.conf

  openssl ecparam -name prime256v1 -genkey -noout -out ca-key.pem
  openssl ecparam -name prime256v1 -genkey -noout -out key.pem
  cat >openssl.conf <<'END'
[req]
distinguished_name = name
[name]
[authority]
basicConstraints = critical, CA:true
keyUsage = critical, keyCertSign
[member]
extendedKeyUsage = serverAuth, clientAuth
subjectAltName = DNS:frrgrid, DNS:localhost, IP:127.0.0.1
END
  openssl req -config openssl.conf -x509 -extensions authority -key ca-key.pem -subj "/CN=FrrGrid authority" -days 3650 -out ca.pem
  openssl req -config openssl.conf -new -key key.pem -subj /CN=frrgrid -out request.pem
  openssl x509 -req -in request.pem -CA ca.pem -CAkey ca-key.pem -set_serial "0x$(openssl rand -hex 16)" -days 825 \
    -extfile openssl.conf -extensions member -out cert.pem
  rm openssl.conf request.pem
  chmod 600 ca-key.pem
  chmod 644 key.pem
)
mv "$draft" "$folder"
echo "Wrote $folder. The HTTP API's token is in $folder/token."
