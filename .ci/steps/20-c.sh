# The core and the glue, with warnings as errors.
test_c default -DNODE_INCLUDE_DIR="$(dirname "$(readlink -f "$(command -v node)")")/../include/node"
