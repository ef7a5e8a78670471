# Counts the conditional branches in the assembly of branches.c, for x86, arm64 and s390x.
/^[a-z_][a-z_0-9.]*:/ { name = $1 }
name !~ /^loop_/ { next }
{ count[name] += 0 }
$1 ~ /^j/ && $1 !~ /^(j|jmp[lq]?)$/ { count[name]++ }
$1 ~ /^(b\.?(eq|ne|cs|cc|hs|lo|mi|pl|vs|vc|hi|ls|ge|lt|gt|le)|[ct]bn?z)$/ { count[name]++ }
$1 ~ /^(cl?g?[ri]j[a-z]*|brctg?|brx[a-z]+|bn?(e|h|l|o|he|le|lh)r)$/ { count[name]++ }

END {
  for (name in count) {
    divides = name ~ /^loop_division/
    divisions += divides
    if (divides ? count[name] < 2 : count[name] != 1) {
      print name, count[name], "conditional branches"
      failed = 1
    }
  }
  if (!divisions) print "found no division"
  exit failed || !divisions
}
