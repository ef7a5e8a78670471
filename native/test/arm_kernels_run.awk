# Reads qemu's in_asm log of a static program, then its symbols from `readelf -sW`. Fails unless
# every function of every ARM kernel in the program was entered.
function plain(address) {
  sub(/^(0x)?0*/, "", address)
  sub(/:$/, "", address)
  return address
}

NR == FNR {
  if ($1 ~ /^0x[0-9a-f]+:$/) executed[plain($1)] = 1
  next
}

# A file's name comes before its static functions.
$4 == "FILE" { file = $8 }

$4 == "FUNC" && ($5 == "LOCAL" ? file ~ /(neon|armv8)\.c$/ : $8 ~ /^hg_.*_(neon|armv8)$/) {
  name = ($5 == "LOCAL" ? file ":" : "") $8
  if (plain($2) in executed) ran = ran " " name
  else missed = missed " " name
}

END {
  print "ran:" ran
  if (missed != "") print "never ran:" missed
  exit ran == "" || missed != ""
}
