#!/bin/bash
# levels-agree.sh WORK SPEC: like %both on a random trace of `key` and `x`, and for -O0 as well.
set -u
work=$1 spec=$2

awk 'BEGIN { srand(1); print "key,x"; for (i = 0; i < 500; i++) print int(rand() * 30) "," int(rand() * 100) }' > "$work.csv"
"$(dirname "$0")/../../both.sh" "$work" "$spec" "$work.csv" > "$work.optimised"
status=$?
lolac "$spec" -O0 -o "$work.plain" || kill $$
diff "$work.optimised" <("$work.plain" "$work.csv" 2> /dev/null) || kill $$
test -s "$work.optimised" || kill $$
exit $status
