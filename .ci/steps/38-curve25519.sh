# Too slow or too particular for every build: the limb bounds throughout the curve formulas, what
# each compiler leaves on the stack, and RFC 7748's million iterations.
need_packages cmake ninja-build clang-19

# run_target FOLDER COMPILER TARGET [ARGUMENT...] shares its folder with an earlier step.
run_target() {
  local folder=".cache/cmake/$1"
  [ -f "$folder/build.ninja" ] ||
    cmake -S native -B "$folder" -G Ninja --log-level=WARNING -DCMAKE_C_COMPILER="$2" >/dev/null
  cmake --build "$folder" --target "$3" -- --quiet
  "$folder/$3" "${@:4}"
  echo "$2: ${*:3} passed"
}

run_target default cc curve25519_bounds
run_target default cc curve25519_stack_residue
run_target matrix-clang clang-19 curve25519_stack_residue
run_target default cc curve25519_test million
