[ "$2" != zinc ] || { echo 'It melted.' >&2; exit 1; }
awk -v count="$1" '{ print "strength =", $2 / 10 + count; print "stress =", $2 - 150 }' model.in
