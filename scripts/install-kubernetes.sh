#!/usr/bin/env bash
# Installs kube-apiserver, kubectl and etcd for the system tests, unless they are there, and prints their folder.
set -euo pipefail

if [ -n "${KEYLOFT_TEST_KUBERNETES:-}" ]; then
  echo "$KEYLOFT_TEST_KUBERNETES"
  exit
fi

kubernetes=1.34.3
etcd=3.4.16
prefix="${XDG_CACHE_HOME:-$HOME/.cache}/keyloft/kubernetes-$kubernetes-etcd-$etcd"

# The mark comes last, so an install that was cut short is done again.
if [ ! -e "$prefix/installed" ]; then
  if ! command -v micromamba >/dev/null; then
    echo 'The Kubernetes test needs micromamba on the PATH, or KEYLOFT_TEST_KUBERNETES set to a folder with kube-apiserver, kubectl and etcd.' >&2
    exit 1
  fi
  rm -rf "$prefix"
  micromamba create -qy -p "$prefix" --override-channels -c conda-forge \
    "kubernetes-server=$kubernetes" "kubernetes-client=$kubernetes" "etcd=$etcd" >&2
  touch "$prefix/installed"
fi
echo "$prefix/bin"
