# shellcheck shell=bash disable=SC2154,SC2034 # ci/mutate sets and reads the shared variables.
# `ci/mutate rtl`. One netlist holds all the mutants of a core, and VF_MUTANT picks one at run time;
# 0 is none. It keeps the RTL's hierarchy and names, so that the bench top still skips idle clocks.

readonly mutants=100 mutant_seed=1 least_percent=90

# The class that gets the mutants, and its parameters as in bench/rigs.
describe_core() {
  case $1 in
    onfi) class=Vonfi parameters='ECC_BITS=8 ECC_PAGE_BYTES=4096' ;;
    qspi) class=Vqspi parameters='' ;;
    nor) class=Vnor parameters='CLK_HZ=400000000' ;;
    *) die "unknown core '$1'; there are onfi, qspi and nor" 2 ;;
  esac
  top=vf_$1_ctrl out=build/mutants/$1 program=build/mutants/test_$1_ctrl
}

# Flip-flops and memories are left out: the logic on either side of them is mutated, and a bench top
# writes into some of them. The BCH engine stays as RTL.
make_netlist() {
  local setting settings='' load
  for setting in $parameters; do settings+=" -chparam ${setting%%=*} ${setting#*=}"; done
  load="read_verilog -lib -Irtl/ecc rtl/ecc/vf_bch.v
    read_verilog -defer -pwires -Irtl/$core $(printf '%s\n' rtl/{common,"$core"}/*.v | grep -v _pads.v | xargs)
    hierarchy -check -top $top $settings; rename -top $top; rename -hide $top/a:parameter; prep -top $top"
  yosys -q -l "$out/yosys.log" -p "$load
    mutate -list $mutants -seed $mutant_seed -ctrl mutant 8 1 -o $out/list c:* t:\$dff t:\$mem_v2 %u %d
    script $out/list
    delete -port $top/mutant; pmuxtree; opt_clean; write_verilog -noattr $out/netlist.v"
  # The bench sets parameters, which a netlist has lost.
  awk -v top="$top" -v parameters="$(sed -n 's/^ *parameter *\([A-Z_]*\) *=.*/parameter \1 = 0;/p' \
    "rtl/$core/$top.v" | xargs)" '
    BEGIN { print "/* verilator tracing_off */" }
    $1 == "module" { inside = $2 ~ "^" top "\\(" }
    inside && $1 == "endmodule" {
      print parameters
      print "initial mutant = $c8(\"atoi(getenv(\\\"VF_MUTANT\\\"))\");"
    }
    inside && $1 == "wire" && $3 == "mutant;" { $1 = "reg" }
    { print }' "$out/netlist.v" >"$out/$class.v"
  if ! cmp -s "$out/$class.v" "build/mutants/$class.v"; then
    cp "$out/$class.v" build/mutants/
    rm -f "$out/results"
  fi
}

list_tests() {
  if "$program" --help | grep list-test-names-only >/dev/null; then
    "$program" --list-test-names-only || true # Catch2 2 exits with their number.
  else
    "$program" --list-tests --verbosity quiet
  fi
}

# run_test MUTANT NAME
run_test() {
  local name=${2//,/\\,}
  VF_MUTANT=$1 "$program" --abort --warn NoTests "${name//\[/\\[}"
}

# Prints a test with the milliseconds of processor time that it takes with no mutant.
time_test() {
  local TIMEFORMAT='%3U %3S' name user system log=$out/test.$1.log
  name=$(sed -n "$1p" "$out/names")
  { time run_test 0 "$name" >"$log" 2>&1; } 2>"$log.time" || die "'$name' fails: see $log"
  read -r user system <"$log.time"
  echo "$((10#${user//[.,]/} + 10#${system//[.,]/})) $name"
  rm "$log" "$log.time"
}

# A mutant hangs if a test takes four times its usual processor time, and 2 s more.
try_mutant() {
  local milliseconds name code
  while read -r milliseconds name; do
    code=0
    {
      (
        ulimit -S -c 0 -t $((milliseconds * 4 / 1000 + 3))
        run_test "$1" "$name"
      ) </dev/null || code=$?
    } >"$out/$1.log" 2>&1
    case $code in
      0) continue ;;
      $((128 + $(kill -l XCPU)))) echo "$1 hung $name" ;;
      $((128 + $(kill -l TERM))) | $((128 + $(kill -l KILL))) | 126 | 127) echo "$1 survived" ;;
      *) echo "$1 failed $name" ;;
    esac
    return
  done <"$out/tests"
  echo "$1 survived"
}

describe_mutant() {
  sed -n "$1p" "$out/list" | awk -v number="$1" '{
    for (i = 2; i < NF; i++) if ($i != "-src" || $(i + 1) ~ /:[1-9]/) is[$i] = $(i + 1)
    sub(/\.[0-9]+-.*/, "", is["-src"]); sub(/^\$/, "", is["-cell"]); sub(/\$.*/, "", is["-cell"])
    printf "  %3d %s: %s on %s[%s] of %s", number, is["-src"], is["-mode"], is["-port"], is["-portbit"], is["-cell"]
    print ("-wire" in is) ? ", " is["-wire"] "[" is["-wirebit"] "]" : ""
  }'
}

mutate_core() {
  local number caught
  list_tests | grep -E -- "$only_tests" >"$out/names" || die "no test of $core matches '$only_tests'" 2
  seq "$(wc -l <"$out/names")" | in_parallel time_test | sort -n >"$out/tests"
  (($(wc -l <"$out/tests") == $(wc -l <"$out/names"))) || die "$core fails with no mutant"

  if $only_survivors && [[ -f $out/results ]]; then
    sed -i '/^[0-9]* survived$/d' "$out/results"
  else
    : >"$out/results"
  fi
  seq $mutants | grep -vxFf <(cut -d' ' -f1 "$out/results") >"$out/open" || true
  in_parallel try_mutant <"$out/open" >>"$out/results"
  sort -n -o "$out/results" "$out/results"

  caught=$(grep -cE '^[0-9]+ (failed|hung)' "$out/results" || true)
  echo "$core: the tests caught $caught of $mutants mutants," \
    "$(grep -cE '^[0-9]+ hung' "$out/results" || true) of them as a hang"
  while read -r number _; do describe_mutant "$number"; done < <(grep -E '^[0-9]+ survived' "$out/results")
  ((caught * 100 >= mutants * least_percent)) || status=1
}

mutate_rtl() {
  local core class parameters top out program targets=()
  (($#)) || set -- onfi qspi nor
  for core; do describe_core "$core"; done
  ci/setup build test mutate
  for core; do
    describe_core "$core"
    mkdir -p "$out"
    make_netlist
    targets+=("test_${core}_ctrl_mutants")
  done
  build "${targets[@]}"
  for core; do
    describe_core "$core"
    mutate_core
  done
}
