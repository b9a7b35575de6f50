#!/bin/bash
# %both SPEC [TRACE] [FLAG...]: runs a specification interpreted and compiled, and passes on their
# output, errors and status. If the two disagree it dies by a signal, which `not` does not excuse.
set -u

work=$1 spec=$2
shift 2

lolac_flags=() monitor_flags=()
while (($#)); do
  case $1 in
    -I) lolac_flags+=("$1" "$2") && shift ;;
    --allow-unbounded) lolac_flags+=("$1") ;;
    --past-command) monitor_flags+=("$@") && break ;;
    *) monitor_flags+=("$1") ;;
  esac
  shift
done

fail() {
  echo "%both $spec: $1" >&2
  kill -TERM $$
}

# One folder per specification, so that lolac skips the build when a test runs it again.
work+=/$(realpath "$spec" | cksum | cut -d ' ' -f 1)
mkdir -p "$work"
cat > "$work/input"
lolac "$spec" "${lolac_flags[@]}" -o "$work/monitor" 2> "$work/diagnostics" ||
  fail "does not compile:"$'\n'"$(cat "$work/diagnostics")"

record() {
  local way=$1
  shift
  "$@" "${monitor_flags[@]}" < "$work/input" > "$work/$way.output" 2> "$work/$way.errors"
  echo $? > "$work/$way.status"
}

record interpreted lolac run "$spec" "${lolac_flags[@]}"
# The interpreter finds adapters beside the specification.
PATH=$(dirname "$(realpath "$spec")"):$PATH record compiled "$work/monitor"

for part in status errors output; do
  diff -u "$work/interpreted.$part" "$work/compiled.$part" >&2 ||
    fail "interpreted and compiled differ in their $part"
done
cat "$work/compiled.output"
cat "$work/compiled.errors" >&2
exit "$(cat "$work/compiled.status")"
