# shellcheck shell=bash disable=SC2154,SC2034 # ci/mutate sets and reads the shared variables.
# `ci/mutate limits`. Nothing is rebuilt: bench/tests/support/hooks.cpp loads the changed file.

# Prints a line for each change: file, family, line, column and length of the value, its key, and
# the new value. A frequency changes by 1 ps of its period.
list_changes() {
  awk -v family="$2" '
    BEGIN { ps["ps"] = 1; ps["ns"] = 1e3; ps["us"] = 1e6; ps["ms"] = 1e9; ps["s"] = 1e12
            hz["Hz"] = 1; hz["kHz"] = 1e3; hz["MHz"] = 1e6; hz["GHz"] = 1e9 }
    /^\[/ { table = substr($1, 2, length($1) - 2) }
    {
      sub(/#.*/, "")
      for (at = 0; match(substr($0, at + 1), /"[0-9.]+ ?([pnum]?s|[kMG]?Hz)"/); at = start + size - 1) {
        start = at + RSTART; size = RLENGTH
        unit = value = substr($0, start + 1, size - 2)
        sub(/^[0-9. ]*/, "", unit)
        time = unit in hz ? int(1e12 / (value * hz[unit])) : int(value * ps[unit] + 0.5)
        key = table "." $1
        if (match(substr($0, 1, start - 1), /[{,] *(typ|max) *= *$/)) {
          key = key (substr($0, RSTART, RLENGTH) ~ /typ/ ? ".typ" : ".max")
        }
        for (step = 1; step >= (time > 0 ? -1 : 1); step -= 2) {
          printf "%s %s %d %d %d %s %.0fps\n", FILENAME, family, FNR, start, size, key, time + step
        }
      }
    }' "$1"
}

family_of() {
  local family
  family=$(sed -n 's/^family = "\(.*\)"/\1/p' "$1")
  [[ $family ]] || family=$(family_of "cxxmodels/parts/$(sed -n 's/^base = "\(.*\)"/\1/p' "$1").toml")
  echo "$family"
}

try_limit() {
  local file=$1 family=$2 line=$3 column=$4 size=$5 key=$6 value=$7 lines tags verdict=survived
  local folder=build/mutants/limits/$BASHPID
  mkdir "$folder"
  mapfile -t lines <"$file"
  lines[line - 1]=${lines[line - 1]:0:column-1}\"$value\"${lines[line - 1]:column-1+size}
  printf '%s\n' "${lines[@]}" >"$folder/${file##*/}"
  for tags in '[ac]' '~[ac]'; do
    VF_PARTS=$folder "build/tests/test_$family" --abort "$tags" >"$folder/log" 2>&1 && continue
    # A file that does not load fails every test, and shows nothing about any of them.
    if grep -qE "\.toml:[0-9]" "$folder/log"; then verdict=refused; else verdict=caught; fi
    break
  done
  echo "$verdict $file:$line: $key = $value"
  rm -r "$folder"
}

mutate_limits() {
  local out=build/mutants/limits files=(cxxmodels/parts/*.toml) part file family total caught
  (($# == 0)) || files=()
  for part; do
    files+=("cxxmodels/parts/$part.toml")
    [[ -f ${files[-1]} ]] || die "there is no file ${files[-1]}" 2
  done
  ci/setup
  build test_nand test_spinand test_nor
  rm -rf $out
  mkdir $out
  for file in "${files[@]}"; do
    list_changes "$file" "$(family_of "$file")"
  done | awk -v stride="$stride" '(NR - 1) % stride == 0' >$out/changes
  total=$(wc -l <$out/changes)
  ((total > 0)) || die 'these parts have no times of their own, only those of their bases' 2

  while read -r family; do
    VF_PARTS=cxxmodels/parts "build/tests/test_$family" >$out/log 2>&1 ||
      die "test_$family fails with no change: see $out/log"
  done < <(cut -d' ' -f2 $out/changes | sort -u)

  in_parallel try_limit <$out/changes >>$out/results
  caught=$(grep -c ^caught $out/results || true)
  grep -v ^caught $out/results || true
  echo "limits: the tests caught $caught of $total changes"
  ((caught == total)) || status=1
}
